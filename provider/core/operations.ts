import type { Connection } from "../connection/connection";
import { Deadline } from "./deadline";
import { HadoopError, listed, Refusal, sentences, Unsettled } from "./errors";
import type { Ledger } from "./ledger";
import type { Contents, Context, Found, Lifecycle } from "./lifecycle";
import { markFor, newToken, ownerOf, sameStack } from "./marks";
import { objectKey } from "./plan";
import { DEFAULT_TIMEOUT } from "./schema";
import { type Site, Siting } from "./site";
import type { Declared, Deployed } from "./state";
import { filterEntries } from "./values";

const SETTLE_PAUSES = [500, 1500, 4000];
/** How long a delete waits for objects inside, which Pulumi removes in parallel when no dependency is declared. */
const MEMBER_PATIENCE = 15_000;
const PREVIEW_PATIENCE = "20s";
export const UNFINISHED = "the last attempt did not finish";

/** A create or update that failed after it may have changed the cluster. Pulumi must record `state`. */
export class HalfDone extends Error {
  constructor(
    readonly state: Deployed,
    readonly failure: unknown,
  ) {
    super("half done");
  }
}

/** Runs a lifecycle against the cluster, and keeps the promises that all resources share. */
export class Operations {
  constructor(
    private readonly lifecycle: Lifecycle,
    private readonly connection: Connection,
    private readonly ledger: Ledger,
    private readonly warn: (message: string) => void,
  ) {}

  async create(next: Declared): Promise<Deployed> {
    const replaced = this.ledger.replacing.get(next.urn);
    if (replaced) await this.checkReplacing(replaced, next);
    return this.begin({ ...next, supersedes: replaced?.token }, newToken());
  }

  /** Refuses now: once the new object exists, the old one could only stay in state as a delete that always fails. */
  async checkReplacing(replaced: Deployed, next: Declared): Promise<void> {
    await this.confirmSite(replaced);
    if (!next.retained) await this.checkReplaceable(this.withConsent(replaced));
  }

  async begin(next: Declared & Pick<Deployed, "supersedes">, token: string): Promise<Deployed> {
    const state: Deployed = { ...next, token, memo: {}, reported: {} };
    const context = this.context(state, "create");
    state.site = await this.confirmSite(state, context);
    try {
      return await this.converge(context, state, undefined);
    } catch (error) {
      if (error instanceof Refusal) throw error;
      const live = await this.lifecycle
        .read({ ...context, deadline: Deadline.brief() }, next.args)
        .catch(() => undefined);
      if (live?.mark?.token !== state.token) throw error;
      throw new HalfDone({ ...state, repairs: [UNFINISHED] }, error);
    }
  }

  async update(old: Deployed, next: Declared): Promise<Deployed> {
    const state: Deployed = { ...old, ...next, repairs: undefined };
    const context = this.context(state, "update");
    state.site = await this.confirmSite(old, context);
    const converge = (): Promise<Deployed> => this.converge(context, state, old);
    try {
      return await (this.lifecycle.aroundUpdate?.(context, old.args, state.args, converge) ?? converge());
    } catch (error) {
      // Without the flag, going back to the old program would hide a half-made change.
      throw error instanceof Refusal ? error : new HalfDone({ ...old, repairs: [UNFINISHED] }, error);
    }
  }

  /** The state with live values in place of declared ones, or nothing if the object is gone. */
  async refresh(old: Deployed): Promise<Deployed | undefined> {
    const context = this.context(old, "read");
    const site = await this.confirmSite(old, context);
    const live = await this.settle(context, () => this.lifecycle.read(context, old.args));
    if (!live) return undefined;
    if (live.mark && !this.owns(old, live)) {
      if (!sameStack(live.mark, context.mark))
        this.warn(`now belongs to ${ownerOf(live.mark)}, so it leaves this one.`);
      return undefined;
    }
    const drift = this.drift(live, old, context);
    const repairs = [...drift.repairs, ...(old.repairs ?? []).filter((reason) => reason === UNFINISHED)];
    if (!this.owns(old, live)) repairs.push("its owner mark is gone");
    return {
      ...old,
      site,
      args: { ...old.args, ...drift.args },
      derived: { ...old.derived, ...drift.derived },
      reported: (await this.lifecycle.report?.(live, old.args, context)) ?? {},
      repairs: repairs.length ? repairs : undefined,
    };
  }

  async delete(recorded: Deployed): Promise<void> {
    const { lifecycle } = this;
    const old = this.withConsent(recorded);
    if (this.ledger.letGo(objectKey(lifecycle, old), old.token)) return;
    const context = this.context(old, "delete");
    await this.confirmSite(old, context);
    await this.settle(context, async () => {
      const live = await lifecycle.read(context, old.args);
      if (!live) return lifecycle.sweep?.(context, old.args);
      if (!this.owns(old, live)) {
        if (sameStack(live.mark, context.mark)) return;
        return this.warn(
          `is left in place: it ${live.mark ? `belongs to ${ownerOf(live.mark)}` : "has no owner mark"}.`,
        );
      }
      const inside = this.declaredInside(old);
      if (inside.length) {
        this.warn(`is left in place: the program still declares ${listed(inside)}.`);
        return lifecycle.release?.(context, live, old.args);
      }
      await this.checkDeletable(context, live, old);
      await lifecycle.delete(context, live, old.args);
    });
  }

  /** For a preview, which asks the cluster only when all its addresses are new, and does without an answer. */
  async checkMove(old: Deployed): Promise<void> {
    if (!old.site || !new Siting(this.lifecycle, this.connection, old.args).hasMoved(old.site)) return;
    const silent = this.ledger.keep("silent services", () => new Set<string>());
    if (silent.has(this.lifecycle.service)) return;
    await this.confirmSite(old, { deadline: new Deadline(PREVIEW_PATIENCE) }).catch((error: unknown) => {
      if (error instanceof Refusal || !(error instanceof HadoopError)) throw error;
      silent.add(this.lifecycle.service);
    });
  }

  private confirmSite(state: Deployed, within?: Pick<Context, "deadline">): Promise<Site> {
    const context = { ...this.context(structuredClone(state), "read"), ...(within && { deadline: within.deadline }) };
    const hasObject = async (): Promise<boolean> => {
      const live = await this.lifecycle.read(context, state.args);
      return live !== undefined && this.owns(state, live);
    };
    return this.settle(context, () =>
      new Siting(this.lifecycle, this.connection, state.args).confirm(state.site, context, hasObject),
    );
  }

  private context(state: Deployed, phase: "create" | "update" | "delete" | "read"): Context {
    const limit = state.args.timeout ?? (phase === "read" ? undefined : state.timeouts[phase]) ?? DEFAULT_TIMEOUT;
    const { connection, warn } = this;
    const mark = markFor(state.urn, state.token);
    const declared = (): string[] => this.ledger.held(this.lifecycle.service);
    const { memo, derived } = state;
    const keep = this.ledger.keep.bind(this.ledger);
    return { connection, deadline: new Deadline(limit), mark, memo, derived, warn, declared, keep };
  }

  /** Every step reads before it writes, so one whose outcome is unknown can simply run again. */
  private settle<Result>({ deadline }: Context, step: () => Promise<Result>): Promise<Result> {
    return deadline.settle(SETTLE_PAUSES, step).catch((error: unknown) => {
      const lacksAdvice = error instanceof Unsettled && !/\. [A-Z][^.]*[.?]$/.test(error.message);
      throw lacksAdvice ? new Unsettled(sentences(error.message, "Run the command again")) : error;
    });
  }

  private async converge(context: Context, state: Deployed, old: Deployed | undefined): Promise<Deployed> {
    const { lifecycle } = this;
    const { args } = state;
    const live = await this.settle(context, async () => {
      const found = await lifecycle.read(context, args);
      if (found) {
        this.claim(found, state, context, old !== undefined);
        await lifecycle.update(context, found, args, old?.args);
      } else {
        await lifecycle.create(context, args).catch(async (error: unknown) => {
          // If it is there now, an earlier try landed late or someone else was quicker: judge it like any other.
          const appeared = error instanceof HadoopError && (await lifecycle.read(context, args).catch(() => undefined));
          throw appeared ? new Unsettled(error.message) : error;
        });
      }
      const result = await lifecycle.read(context, args);
      if (!result) throw new Unsettled("it is not there after being written. Is something else deleting it?");
      return result;
    });
    const drift = this.drift(live, state, context);
    const wrong = [
      ...Object.entries({ ...drift.args, ...drift.derived }).map(
        ([key, value]) => `${key} is ${JSON.stringify(value)}`,
      ),
      ...drift.repairs,
    ];
    if (wrong.length) {
      throw new HadoopError(
        `the server accepted the change, but afterwards ${wrong.join(", and ")}. ` +
          "Declare a value that this server keeps, or find what else is changing it.",
      );
    }
    this.ledger.hold(objectKey(lifecycle, state), state.token);
    const bears = live.mark?.token ?? null;
    const reported = (await lifecycle.report?.(live, args, context)) ?? {};
    return { ...state, bears: bears === state.token ? undefined : bears, reported };
  }

  private owns(state: Deployed, { mark }: Found): boolean {
    return mark?.token === state.token || (mark?.token ?? null) === state.bears;
  }

  /** This stack's own mark with another token comes from a renamed resource or an interrupted create. */
  private claim(live: Found, state: Deployed, context: Context, deployed: boolean): void {
    if (state.args.adopt || this.owns(state, live) || sameStack(live.mark, context.mark)) return;
    // Overwriting an object from outside often wipes its mark. That is drift, not a new owner.
    if (deployed && !live.mark) return;
    throw new Refusal(
      `it already exists and ${live.mark ? `belongs to ${ownerOf(live.mark)}` : "has no owner mark"}. ` +
        "Choose another name, or set adopt: true to take it over as it is.",
    );
  }

  private drift(
    live: Found,
    { args }: Declared,
    context: Context,
  ): { args: object; derived: Record<string, string>; repairs: string[] } {
    const drift = this.lifecycle.drift(live, args, context);
    const defined = <Value>(map: Record<string, Value | undefined> | undefined): Record<string, Value> =>
      filterEntries(map, (value) => value !== undefined) as Record<string, Value>;
    return { args: defined<unknown>(drift.args), derived: defined(drift.derived), repairs: drift.repairs ?? [] };
  }

  private declaredInside({ args }: Declared): string[] {
    const { service, encloses } = this.lifecycle;
    return encloses ? this.ledger.held(service).filter((name) => encloses(args, name)) : [];
  }

  /** The state of an object to delete, with the `forceDestroy` of the resource that replaces it. */
  private withConsent(old: Deployed): Deployed {
    return { ...old, args: { ...old.args, forceDestroy: this.ledger.consent.get(old.token) ?? old.args.forceDestroy } };
  }

  private refuseLoss(contents: Contents, old: Deployed, subject: string): void {
    if (contents.foreign?.length) {
      throw new Refusal(
        `${subject} holds objects of another stack: ${listed(contents.foreign)}. Destroy or move those first.`,
      );
    }
    if (!contents.data?.length || old.args.forceDestroy) return;
    throw new Refusal(
      `${subject} holds data that this stack did not put there: ${listed(contents.data)}. ` +
        "To delete that too, set forceDestroy: true and run pulumi up. To keep it, set the option retainOnDelete.",
    );
  }

  private async checkReplaceable(old: Deployed): Promise<void> {
    const { lifecycle } = this;
    if (!lifecycle.contents) return;
    const context = this.context(old, "read");
    const live = await this.settle(context, () => lifecycle.read(context, old.args));
    if (!live || !this.owns(old, live)) return;
    const subject = `it would replace ${lifecycle.name(old.args)}, which`;
    this.refuseLoss(await lifecycle.contents(context, live, old.args), old, subject);
  }

  private async checkDeletable(context: Context, live: Found, old: Deployed): Promise<void> {
    const patienceEnds = Date.now() + MEMBER_PATIENCE;
    await context.deadline.until("the objects inside it to be deleted", async () => {
      const contents = (await this.lifecycle.contents?.(context, live, old.args)) ?? {};
      this.refuseLoss(contents, old, "it");
      if (!contents.members?.length || old.args.forceDestroy) return true;
      if (Date.now() < patienceEnds) return false;
      throw new Refusal(
        `it still holds other objects of this stack: ${listed(contents.members)}. ` +
          "Give their resources dependsOn, so that they go first, or set forceDestroy: true.",
      );
    });
  }
}
