import type { dynamic } from "@pulumi/pulumi";
import type { Connection } from "../connection/connection";
import { HadoopError, reasonOf } from "./errors";
import { Fleet } from "./fleet";
import type { Ledger } from "./ledger";
import type { Lifecycle } from "./lifecycle";
import { markFor } from "./marks";
import { HalfDone, Operations } from "./operations";
import { Planner } from "./plan";
import { redact, secretValues } from "./secrets";
import { type Declared, decodeInputs, decodeState, encodeInputs, encodeState, isDerived } from "./state";
import { type Bag, filterEntries, holdsUnknown, mapValues, UNKNOWN } from "./values";
import { PREVIEW_STAND_IN, PROVIDER_KEY, stemOf } from "./wire";

/** What all resources of one provider process share. */
export interface Run {
  connection: Connection;
  ledger: Ledger;
  print(line: string): void;
}

/** Speaks Pulumi's dynamic provider protocol for one lifecycle. No other file knows that protocol's traps. */
export class Adapter implements dynamic.ResourceProvider<Bag, Bag> {
  constructor(
    private readonly lifecycle: Lifecycle,
    private readonly currentRun: () => Run,
  ) {}

  private get run(): Run {
    return this.currentRun();
  }

  async check(olds: Bag, news: Bag): Promise<dynamic.CheckResult<Bag>> {
    const next = decodeInputs(this.lifecycle, news);
    const before = Object.keys(olds).length ? decodeInputs(this.lifecycle, olds) : undefined;
    for (const secret of secretValues(next.args, next.secrets)) this.run.ledger.secrets.add(secret);
    const reasons = await this.planner().check(next, before);
    if (!reasons.length) {
      const { mistakes = [], notes = [] } = await this.planner().review(next, before);
      reasons.push(...mistakes);
      this.tell(notes, next);
    }
    if (!reasons.length && !before && !holdsUnknown(next.args)) {
      this.tell(this.lifecycle.diff?.(undefined, next.args, {}, this.run.connection).notes ?? [], next);
    }
    const standIns = mapValues(
      filterEntries(
        news,
        (_, key) => Object.hasOwn(this.lifecycle.outputs, key) && !isDerived(this.lifecycle, key, news),
      ),
      (value) => (value === PREVIEW_STAND_IN ? UNKNOWN : value),
    );
    return {
      inputs: { ...encodeInputs(this.lifecycle, next), ...standIns },
      // Given a property, the engine prints its whole value, secrets included.
      failures: reasons.map((reason) => ({ property: "", reason: this.clean(reason, [next]) })),
    };
  }

  async diff(id: string, olds: Bag, news: Bag): Promise<dynamic.DiffResult> {
    const old = decodeState(this.lifecycle, olds);
    const next = decodeInputs(this.lifecycle, news);
    await this.perform("plan", id, olds, [old, next], (operations) => operations.checkMove(old));
    const { action, replaces, deleteFirst, notes } = this.planner().diff(old, next);
    this.tell(notes, old, next);
    // A delete loads the module that state names, so state must follow one that has moved.
    const hasMoved = [olds, news].every((bag) => bag[PROVIDER_KEY]) && olds[PROVIDER_KEY] !== news[PROVIDER_KEY];
    if (action === "none") return { changes: hasMoved };
    // With `changes` left out the engine shows a diff by key, and `replaceOnChanges` works.
    return { ...(old.repairs?.length && { changes: true }), replaces, deleteBeforeReplace: deleteFirst };
  }

  create(inputs: Bag): Promise<dynamic.CreateResult<Bag>> {
    const next = decodeInputs(this.lifecycle, inputs);
    const id = this.clean(this.lifecycle.name(next.args), [next]);
    return this.perform("create", id, inputs, [next], async (operations) => ({
      id,
      outs: encodeState(await operations.create(next)),
    }));
  }

  async read(id: string, props: Bag = {}): Promise<dynamic.ReadResult<Bag>> {
    const old = decodeState(this.lifecycle, props);
    const now = await this.perform("read", id, props, [old], (operations) => operations.refresh(old));
    return now ? { id, props: encodeState(now), inputs: encodeInputs(this.lifecycle, now) } : {};
  }

  update(id: string, olds: Bag, news: Bag): Promise<dynamic.UpdateResult<Bag>> {
    const old = decodeState(this.lifecycle, olds);
    const next = decodeInputs(this.lifecycle, news);
    return this.perform("update", id, news, [next, old], async (operations) => ({
      outs: encodeState(await operations.update(old, next)),
    }));
  }

  async delete(id: string, props: Bag): Promise<void> {
    const old = decodeState(this.lifecycle, props);
    if (this.run.ledger.spared.stems.includes(stemOf(markFor(old.urn, "").resource)))
      return this.tell(["is left in place."], old);
    return this.perform("delete", id, props, [old], (operations) => operations.delete(old));
  }

  private planner(): Planner {
    return new Planner(this.lifecycle, this.run.connection, this.run.ledger);
  }

  private label({ args }: Declared): string {
    return `${this.lifecycle.noun} ${this.lifecycle.name(args).replaceAll(UNKNOWN, "…")}`;
  }

  private clean(message: string, known: Declared[]): string {
    const secrets = known.flatMap(({ args, secrets }) => secretValues(args, secrets));
    return redact(message, [...secrets, ...this.run.ledger.secrets, ...this.run.connection.revealedCredentials]);
  }

  /** The engine shows our output apart from any resource, so each line names its own. */
  private tell(notes: string[], ...known: [Declared, ...Declared[]]): void {
    for (const note of notes) this.run.print(this.clean(`${this.label(known[0])} ${note}`, known));
  }

  /** Replaces every error, because one that happens to have an `id` would be taken for a half-built resource. */
  private async perform<Result>(
    verb: string,
    id: string,
    bag: Bag,
    known: [Declared, ...Declared[]],
    work: (operations: Operations | Fleet) => Promise<Result>,
  ): Promise<Result> {
    const { connection, ledger } = this.run;
    try {
      const Doer = this.lifecycle.hostsOf ? Fleet : Operations;
      return await work(new Doer(this.lifecycle, connection, ledger, (note) => this.tell([note], ...known)));
    } catch (thrown) {
      const error = thrown instanceof HalfDone ? thrown.failure : thrown;
      const reason =
        error instanceof HadoopError
          ? reasonOf(error)
          : `pulumi-hadoop met something that it does not expect. Please report this:\n${(error as Error).stack}`;
      const message = this.clean(`Cannot ${verb} ${this.label(known[0])}: ${reason}`, known);
      // The host prints the stack of a failed read or delete, which would only bury the message.
      const failure = Object.assign(new Error(message), { stack: "" });
      if (!(thrown instanceof HalfDone)) throw failure;
      const properties = { ...encodeState(thrown.state), [PROVIDER_KEY]: bag[PROVIDER_KEY] };
      throw Object.assign(failure, { id, properties, reasons: [message] });
    }
  }
}
