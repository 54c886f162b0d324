import { Deadline } from "../../core/deadline";
import { counted, Refusal, sentences, Unsettled } from "../../core/errors";
import type { Context } from "../../core/lifecycle";
import { filterEntries, fingerprint, same } from "../../core/values";
import { Rejection } from "../api";
import { ElasticsearchClient } from "../client";
import { type Definition, mappingOf } from "../definition";
import { type Settings, WRITE_BLOCK } from "../settings";
import { alike } from "../spelling";
import { putMeta, type StoredIndex, storedIndex } from "../stored-index";
import { meaningOf } from "./args";
import { Copier, CopyFailed, copiesInto, progressOf } from "./copier";
import { type Comparison, withMark } from "./in-place";
import { discard, retireSource, unblock } from "./leftovers";
import { type Draft, nextVersionName, type Site, VERSION_KEY } from "./site";
import { checkCopyable, successorOf } from "./successor";

/** The documents have been through these once already. */
const PIPELINES = ["index.default_pipeline", "index.final_pipeline", "index.required_pipeline"];
const HIDDEN = "index.hidden";
/** Rounds of catching up while writes go on. They end early once one has little to do. */
const ONLINE_ROUNDS = 3;
const FEW_DOCUMENTS = 1000;
/** An older server's block does not wait for the writes that are under way. */
const UNFENCED_PAUSE = 1000;

export function definitionId(definition: Definition): string {
  return fingerprint(meaningOf(definition)).slice(0, 16);
}

/**
 * Moves a name over to a new index. The documents are copied while writes go on, and writes are refused only for the
 * last difference. Each step can be found again from the draft's journal.
 */
export class Migration {
  private readonly client: ElasticsearchClient;
  private readonly successor: Definition;
  /** From here on the alias may have moved, so the old index must take no write. */
  private isSwapping = false;

  constructor(
    private readonly context: Context,
    private readonly name: string,
    private readonly comparison: Comparison & { live: Site },
  ) {
    this.client = new ElasticsearchClient(context);
    this.successor = successorOf(comparison);
  }

  private get old(): Site {
    return this.comparison.live;
  }

  /** Returns the index that now serves. */
  async run(resumed: Draft | undefined): Promise<StoredIndex> {
    checkCopyable(this.old);
    const draft = resumed ?? (await this.createDraft());
    try {
      await this.fill(draft);
      await this.swap(draft);
    } catch (error) {
      throw await this.giveWay(draft, error);
    }
    await retireSource(this.context, draft.index, draft.version);
    return this.read(draft.index);
  }

  private async createDraft(): Promise<Draft> {
    const { client, old, successor } = this;
    const index = await nextVersionName(client, this.name);
    const { settled: since } = await progressOf(client, old);
    const copy = { from: old.index, uuid: old.uuid, since, wasBlocked: alike(old.settings[WRITE_BLOCK], true) };
    const version = { of: this.name, definition: definitionId(this.comparison.wanted), copy };
    const settings = {
      ...filterEntries(successor.settings, (_, key) => !key.startsWith("index.blocks.") && !PIPELINES.includes(key)),
      // So that a search of "name*" does not find each document twice.
      ...((await client.features()).canHideAndFence && { [HIDDEN]: true }),
    };
    const meta = withMark({ ...successor.meta, [VERSION_KEY]: JSON.stringify(version) }, this.context);
    await client.createIndex(
      index,
      { settings, mappings: mappingOf(successor.fields, meta), aliases: {} },
      successor.type,
    );
    return { ...(await this.read(index)), version };
  }

  private async fill(draft: Draft): Promise<void> {
    const { client, old, context } = this;
    const { index, version } = draft;
    // Templates may have given it aliases and pipelines.
    await client.changeAliases(Object.keys(draft.aliases).map((alias) => ({ remove: { index, alias } })));
    const inTheWay = [...PIPELINES, WRITE_BLOCK].filter((key) => key in draft.settings);
    await client.putSettings(index, Object.fromEntries(inTheWay.map((key) => [key, null])));

    const copier = new Copier(context, old, draft);
    await context.deadline.until(`the copy into ${index}`, async () => !(await copiesInto(client, index)).length);
    while (!version.copy.task || !(await copier.outcomeOf(version.copy.task))) {
      await unblock(client, version.copy);
      version.copy.task = await copier.startAll();
      await putMeta(client, index, VERSION_KEY, JSON.stringify(version));
    }
    let { since } = version.copy;
    for (let round = 0, copied = Number.POSITIVE_INFINITY; round < ONLINE_ROUNDS && copied > FEW_DOCUMENTS; round++) {
      const { settled, latest } = await progressOf(client, old);
      copied = await copier.catchUp(since, latest);
      since = settled;
    }

    await this.blockWrites();
    const { latest } = await progressOf(client, old);
    await copier.catchUp(since, latest);
    const expected = await client.countDocuments(old.index);
    const surplus = (await client.countDocuments(index)) - expected;
    if (surplus > 0) await copier.dropSurplus(surplus);
    const found = await client.countDocuments(index);
    if (!same(latest, (await progressOf(client, old)).latest)) {
      throw new Unsettled(`${old.index} took a write after it was blocked. Is something lifting ${WRITE_BLOCK}?`);
    }
    if (found !== expected) throw new CopyFailed(`it gave ${counted(found, "document")}, not ${expected}`);
  }

  private async blockWrites(): Promise<void> {
    const { index } = this.old;
    if ((await this.client.features()).canHideAndFence) {
      await this.client.call({
        method: "PUT",
        repeatable: true,
        path: [index, "_block", "write"],
        action: "the block",
      });
      return;
    }
    await this.client.putSettings(index, { [WRITE_BLOCK]: true });
    await this.context.deadline.pause(UNFENCED_PAUSE, "the last writes");
  }

  private async swap({ index, version, settings }: Draft): Promise<void> {
    const { client, name, old, successor } = this;
    const heldBack: Settings = {
      ...(HIDDEN in settings && { [HIDDEN]: successor.settings[HIDDEN] ?? null }),
      ...filterEntries(successor.settings, (_, key) => PIPELINES.includes(key)),
      ...(version.copy.wasBlocked && { [WRITE_BLOCK]: true }),
    };
    await client.putSettings(index, heldBack);
    const { aliases } = await this.read(old.index);
    const adding = Object.entries({ [name]: {}, ...aliases }).map(([alias, options]) => ({
      add: { ...options, index, alias },
    }));
    // An alias cannot have the name of an index, so a plain one must go in the same step.
    const removing =
      old.index === name
        ? [{ remove_index: { index: name } }]
        : Object.keys(aliases).map((alias) => ({ remove: { index: old.index, alias } }));
    this.isSwapping = true;
    await client.changeAliases([...removing, ...adding]);
  }

  /** Leaves the old index serving, and returns the error to report. */
  private async giveWay(draft: Draft, error: unknown): Promise<unknown> {
    if (error instanceof CopyFailed || (error instanceof Rejection && error.status < 500)) {
      await discard(this.context, draft);
      const reason = error instanceof CopyFailed && `the copy into ${draft.index} failed: ${error.message}`;
      const advice = reason && "Correct those documents or the definition, and run pulumi up again";
      return new Refusal(sentences(reason || error.message, `${this.old.index} serves as before`, advice));
    }
    if (this.isSwapping) return error;
    // The draft stays, for the next run to go on with.
    const client = new ElasticsearchClient({ ...this.context, deadline: Deadline.brief() });
    await unblock(client, draft.version.copy).catch(() =>
      this.context.warn(`may refuse writes until the next pulumi up, or until ${WRITE_BLOCK} is lifted.`),
    );
    return error;
  }

  private async read(index: string): Promise<StoredIndex> {
    const state = await this.client.index(index);
    if (!state) throw new Unsettled(`${index} was deleted just now.`);
    return storedIndex(index, state);
  }
}
