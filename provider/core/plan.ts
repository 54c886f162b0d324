import type { Connection } from "../connection/connection";
import type { Deadline } from "./deadline";
import { HadoopError } from "./errors";
import type { Ledger } from "./ledger";
import type { Lifecycle, Review, ReviewScope } from "./lifecycle";
import { markFor } from "./marks";
import { duration, previewDeadline } from "./schema";
import { type Declared, type Deployed, isDerived, onHost } from "./state";
import { beyondLimits, explain, problemsIn } from "./validate";
import { filterEntries, holdsUnknown, same, UNKNOWN } from "./values";

export interface Plan {
  /** "repair": the object needs work although the program may be unchanged. */
  action: "none" | "update" | "repair" | "replace";
  replaces: string[];
  /** The replacement has the same name, so the old object must go first. */
  deleteFirst: boolean;
  notes: string[];
}

/** Tells an object from all others on the cluster. */
export function objectKey(lifecycle: Lifecycle, { args }: Declared): string {
  const place = lifecycle.hostsOf ? `${args.host}:` : "";
  return `${lifecycle.service}:${place}${lifecycle.namespace ?? ""}${lifecycle.key?.(args) ?? lifecycle.name(args)}`;
}

/** Everything that is decided without a request: mistakes, derived outputs, and what a change calls for. */
export class Planner {
  constructor(
    private readonly lifecycle: Lifecycle,
    private readonly connection: Connection,
    private readonly ledger: Ledger,
  ) {}

  /** Fills in `next.derived` and returns the mistakes. */
  async check(next: Declared, before: Declared | undefined): Promise<string[]> {
    const { lifecycle } = this;
    const tooMuch = Object.entries(next.args).flatMap(([key, value]) => {
      const reason = beyondLimits(value);
      return reason ? [`${key} ${reason}, which is over the limit. Simplify it.`] : [];
    });
    if (tooMuch.length) return tooMuch;

    const failures = problemsIn(lifecycle.schema, next.args).map((found) => explain(found, next.args, next.secrets));
    const valid = failures.length === 0;
    for (const [phase, limit] of Object.entries(next.timeouts)) {
      failures.push(
        ...problemsIn(duration, limit).map((found) => explain(found, limit, [], ["customTimeouts", phase])),
      );
    }
    const attempt = async (step: () => unknown): Promise<void> => {
      try {
        await step();
      } catch (error) {
        if (!(error instanceof HadoopError)) throw error;
        failures.push(error.message);
      }
    };
    await attempt(() => {
      if (lifecycle.service !== "host") this.connection.require(lifecycle.service);
      const problems = (valid && lifecycle.check?.(next.args, before?.args, this.connection)) || [];
      failures.push(...problems.map((problem) => explain(problem, next.args, next.secrets)));
    });
    if (!valid) return failures;

    let keys: string[] = [];
    await attempt(() => {
      keys = this.keysOf(next);
      return this.derive(next);
    });
    const rival = this.ledger.declare(next.urn, keys);
    if (rival) {
      failures.push(
        `The resource "${markFor(rival, "").resource}" already declares ${lifecycle.name(next.args)}. ` +
          "An object can belong to one resource only: merge the two declarations.",
      );
    }
    return failures;
  }

  async review(next: Declared, before: Declared | undefined): Promise<Review> {
    const { args, derived } = next;
    const change = before ? (same([before.args, before.derived], [args, derived]) ? undefined : "changed") : "new";
    const scope: ReviewScope = { ...this.scopeFor(next), derived, change, keep: this.ledger.keep.bind(this.ledger) };
    try {
      return (await this.lifecycle.review?.(args, scope)) ?? {};
    } catch (error) {
      if (!(error instanceof HadoopError)) throw error;
      return { mistakes: [error.message] };
    }
  }

  diff(old: Deployed, next: Declared): Plan {
    const { lifecycle, ledger } = this;
    const named = this.isNamed(next);
    const moved = !lifecycle.key && (!named || lifecycle.name(old.args) !== lifecycle.name(next.args));
    // An unknown value counts as changed, and its old value stands in while the others are judged.
    const unknown = Object.keys(next.args).filter((key) => holdsUnknown(next.args[key]));
    const args = {
      ...filterEntries(next.args, (_, key) => !unknown.includes(key)),
      ...filterEntries(old.args, (_, key) => unknown.includes(key)),
    };
    const changed = unknown.length > 0 || !same(this.essence(old), this.essence({ ...next, args }));
    const difference = changed && !moved ? lifecycle.diff?.(old.args, args, old.memo, this.connection) : undefined;
    const forced = difference?.replace ?? [];
    const replaces = moved
      ? lifecycle.identity.filter((key) => !same(old.args[key], next.args[key]))
      : [...new Set(forced.map(({ property }) => property))];

    if (!ledger.isInProgram(next.urn)) return { ...this.plan(old, changed, []), notes: [] };
    for (const token of [old.token, old.supersedes]) {
      if (token) ledger.consent.set(token, next.args.forceDestroy === true);
    }
    if (moved) ledger.replacing.set(next.urn, old);
    else if (!replaces.length) for (const key of this.keysOf(next)) ledger.hold(key, old.token);

    const notes = replaces.length
      ? forced.map(({ reason }) => `must be replaced: ${reason}.`)
      : [...(difference?.notes ?? []), ...(old.repairs ?? []).map((reason) => `needs an update: ${reason}.`)];
    if (replaces.length && lifecycle.contents && next.args.forceDestroy === true) {
      notes.push("will be deleted with all that it holds, because it is replaced and forceDestroy is set.");
    }
    return { ...this.plan(old, changed, replaces), deleteFirst: forced.length > 0, notes };
  }

  private plan(old: Deployed, changed: boolean, replaces: string[]): Omit<Plan, "notes"> {
    const action = replaces.length ? "replace" : old.repairs?.length ? "repair" : changed ? "update" : "none";
    return { action, replaces, deleteFirst: false };
  }

  /** All that the stored state must follow, even where the cluster need not. */
  private essence({ args, derived, urn, secrets, timeouts }: Declared): unknown {
    const { adopt = false, forceDestroy = false, timeout, ...own } = args;
    const { project, stack } = markFor(urn, "");
    return [this.lifecycle.meaning(own), derived, adopt, forceDestroy, timeout, project, stack, secrets, timeouts];
  }

  /** Of each object that it declares, as far as that is known. */
  private keysOf(next: Declared): string[] {
    const { lifecycle } = this;
    if (!this.isNamed(next) || holdsUnknown(next.args.host)) return [];
    const parts = lifecycle.hostsOf?.(next.args, this.connection).map((host) => onHost(next, host));
    return (parts ?? [next]).map((part) => objectKey(lifecycle, part));
  }

  private isNamed({ args }: Declared): boolean {
    return !this.lifecycle.identity.some((key) => holdsUnknown(args[key]));
  }

  private scopeFor({ args }: Declared): { connection: Connection; deadline: Deadline } {
    return { connection: this.connection, deadline: previewDeadline(args) };
  }

  private async derive(next: Declared): Promise<void> {
    const scope = this.scopeFor(next);
    next.derived = {};
    for (const [name, { from = [], derive }] of Object.entries(this.lifecycle.outputs)) {
      if (!derive || !isDerived(this.lifecycle, name, next.args)) continue;
      const value = from.some((key) => holdsUnknown(next.args[key])) ? UNKNOWN : await derive(next.args, scope);
      if (value !== undefined) next.derived[name] = value;
    }
  }
}
