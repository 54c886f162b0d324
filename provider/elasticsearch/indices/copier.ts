import { HadoopError, listed, Unsettled } from "../../core/errors";
import type { Context } from "../../core/lifecycle";
import { type Bag, mapValues } from "../../core/values";
import { type Cause, describeCause } from "../api";
import { ElasticsearchClient } from "../client";
import type { StoredIndex } from "../stored-index";
import type { Positions } from "./site";

const PAGE = 2000;
const SCROLL = "2m";

/** The copy ran and did not bring every document over. Trying again would not help. */
export class CopyFailed extends HadoopError {}

interface Outcome {
  total: number;
  version_conflicts: number;
  timed_out?: boolean;
  canceled?: string;
  failures?: { id?: string; cause?: Cause; reason?: Cause }[];
}

interface ShardCopy {
  routing: { primary: boolean };
  seq_no: { max_seq_no: number; global_checkpoint: number };
}

interface Hit {
  _id: string;
  _routing?: string;
  found?: boolean;
  error?: Cause;
}

interface Page {
  _scroll_id: string;
  hits: { hits: Hit[] };
}

/** How far an index has come. Every copy of a shard has all up to `settled`; none has anything past `latest`. */
export async function progressOf(
  client: ElasticsearchClient,
  { index, settings }: StoredIndex,
): Promise<{ settled: Positions; latest: Positions }> {
  const { indices } = await client.call<{ indices: Record<string, { shards: Record<string, ShardCopy[]> }> }>({
    method: "GET",
    path: [index, "_stats", "docs"],
    query: { level: "shards" },
    action: "to show its shards",
  });
  const primaries = mapValues(
    indices[index]?.shards,
    (copies) => copies.find(({ routing }) => routing.primary)?.seq_no,
  );
  if (Object.values(primaries).filter(Boolean).length !== Number(settings["index.number_of_shards"])) {
    throw new Unsettled(`some shards of ${index} do not answer. Bring the index online.`);
  }
  return {
    settled: mapValues(primaries, (numbers) => numbers?.global_checkpoint as number),
    latest: mapValues(primaries, (numbers) => numbers?.max_seq_no as number),
  };
}

/** The server's tasks that are copying into an index. They outlive the deployment that started them. */
export async function copiesInto(client: ElasticsearchClient, index: string): Promise<string[]> {
  const { nodes = {} } = await client.call<{ nodes?: Record<string, { tasks: Record<string, Bag> }> }>({
    method: "GET",
    path: ["_tasks"],
    query: { actions: "*reindex", detailed: true },
    action: "to list its tasks",
  });
  return Object.values(nodes)
    .flatMap(({ tasks }) => Object.entries(tasks))
    .filter(([, { description }]) => String(description).includes(` to [${index}]`))
    .map(([id]) => id);
}

/** Brings the documents of one index into another, on the server. */
export class Copier {
  private readonly client: ElasticsearchClient;

  constructor(
    private readonly context: Context,
    private readonly from: StoredIndex,
    private readonly to: StoredIndex,
  ) {
    this.client = new ElasticsearchClient(context);
  }

  /** Starts to copy what the target lacks, and returns the task. */
  startAll(): Promise<string> {
    return this.start("external", { match_all: {} });
  }

  /** Nothing if the server has forgotten the task, as it does when its node stops. */
  async outcomeOf(task: string): Promise<Outcome | undefined> {
    const { response, error } = await this.context.deadline.until(`the copy into ${this.to.index}`, async () => {
      const call = { method: "GET" as const, path: ["_tasks", task], action: "to show the copy's task" };
      const state = await this.client.find<{ completed: boolean; response?: Outcome; error?: Cause }>(call);
      return state ? state.completed && state : { response: undefined, error: undefined };
    });
    const failures = (response?.failures ?? []).map(
      ({ id, cause, reason }) => `${id ? `document "${id}": ` : ""}${describeCause(cause ?? reason ?? {})}`,
    );
    const reason = error ? describeCause(error) : listed(failures, 1) || response?.canceled;
    if (reason || response?.timed_out) throw new CopyFailed(reason || "it timed out");
    return response;
  }

  /** Copies what was written after `since`, and says how many documents that took. */
  async catchUp(since: Positions, latest: Positions): Promise<number> {
    const moved = Object.keys(latest).filter((shard) => (latest[shard] as number) > (since[shard] ?? -1));
    if (!moved.length) return 0;
    const query = { range: { _seq_no: { gt: Math.min(...moved.map((shard) => since[shard] ?? -1)) } } };
    const outcome = await this.run("external_gte", query);
    // A document that was deleted and written again may have a lower version than the one that we copied.
    if (outcome.version_conflicts > 0) await this.run("internal", query);
    return outcome.total;
  }

  /** Deletes from the target what has left the source since it was copied. Stops once it has found `count`. */
  async dropSurplus(count: number): Promise<void> {
    const action = "to compare the two indices";
    const body = { size: PAGE, _source: false, sort: ["_doc"] };
    const query = { scroll: SCROLL };
    let page = await this.client.call<Page>({ method: "POST", path: [this.to.index, "_search"], query, body, action });
    for (let left = count; page.hits.hits.length > 0; ) {
      left -= await this.dropMissing(page.hits.hits);
      if (left <= 0) break;
      const next = { ...query, scroll_id: page._scroll_id };
      page = await this.client.call<Page>({ method: "POST", path: ["_search", "scroll"], body: next, action });
    }
    await this.client.find({
      method: "DELETE",
      path: ["_search", "scroll"],
      body: { scroll_id: page._scroll_id },
      action,
    });
  }

  private async dropMissing(hits: Hit[]): Promise<number> {
    const { docs } = await this.client.call<{ docs: Hit[] }>({
      method: "POST",
      repeatable: true,
      path: [this.from.index, "_mget"],
      body: { docs: hits.map(({ _id, _routing }) => ({ _id, routing: _routing, stored_fields: ["_routing"] })) },
      action: "to compare the two indices",
    });
    const error = docs.find((found) => found.error)?.error;
    if (error) throw new Unsettled(`${this.from.index} could not be read: ${describeCause(error)}.`);
    const gone = hits.filter((hit, i) => !docs[i]?.found || docs[i]._routing !== hit._routing);
    const body = gone.map(({ _id, _routing }) => ({ delete: { _id, _type: this.to.type, routing: _routing } }));
    // A delete that fails shows in the count that follows.
    if (gone.length)
      await this.client.call({ method: "POST", path: [this.to.index, "_bulk"], body, action: "a delete" });
    return gone.length;
  }

  private async run(versioning: string, query: Bag): Promise<Outcome> {
    const outcome = await this.outcomeOf(await this.start(versioning, query));
    if (!outcome) throw new Unsettled("the server lost the task that copies the documents. Run pulumi up again.");
    return outcome;
  }

  private async start(versioning: string, query: Bag): Promise<string> {
    await this.client.countDocuments(this.from.index);
    const dest = { index: this.to.index, type: this.to.type, version_type: versioning };
    const { task } = await this.client.call<{ task: string }>({
      method: "POST",
      path: ["_reindex"],
      query: { wait_for_completion: false, slices: "auto" },
      body: { conflicts: "proceed", source: { index: this.from.index, query }, dest },
      action: "to copy the documents",
    });
    return task;
  }
}
