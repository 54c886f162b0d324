import type { Context } from "../../core/lifecycle";
import { ElasticsearchClient } from "../client";
import { WRITE_BLOCK } from "../settings";
import { alike } from "../spelling";
import { putMeta } from "../stored-index";
import { copiesInto } from "./copier";
import { type Draft, type Journal, VERSION_KEY, type Version } from "./site";

/** For requests that chose the old index just before the alias moved. */
const GRACE = 1000;
/** How long searches and scrolls that are under way may keep the old index alive. */
const READER_PATIENCE = 60_000;

/** Lets the source of a copy take writes again, if it is we who stopped them. */
export async function unblock(client: ElasticsearchClient, { from, uuid, wasBlocked }: Journal): Promise<void> {
  const settings = wasBlocked ? undefined : (await client.index(from))?.settings;
  if (settings?.["index.uuid"] !== uuid || !alike(settings[WRITE_BLOCK], true)) return;
  await client.putSettings(from, { [WRITE_BLOCK]: null });
}

/** Undoes an unfinished migration. The draft goes last, because it holds the record of the rest. */
export async function discard(context: Context, { index, version }: Draft): Promise<void> {
  const client = new ElasticsearchClient(context);
  await unblock(client, version.copy);
  // A copy that went on would create the index again.
  await context.deadline.until(`the copy into ${index} to stop`, async () => {
    const tasks = await copiesInto(client, index);
    for (const task of tasks) {
      await client.find({
        method: "POST",
        repeatable: true,
        path: ["_tasks", task, "_cancel"],
        action: "to stop a copy",
      });
    }
    return tasks.length === 0;
  });
  await client.deleteIndex(index);
}

async function awaitReaders({ deadline }: Context, client: ElasticsearchClient, index: string): Promise<void> {
  const awaited = `the last searches on ${index}`;
  const patienceEnds = Date.now() + READER_PATIENCE;
  await deadline.pause(GRACE, awaited);
  await deadline.until(awaited, async () => {
    const call = { method: "GET" as const, path: [index, "_stats", "search"], action: "to show its searches" };
    const stats = await client.find<{ _all: { total: { search?: { open_contexts: number } } } }>(call);
    return !stats?._all.total.search?.open_contexts || Date.now() > patienceEnds;
  });
}

/** Deletes the index that the serving one was copied from. */
export async function retireSource(context: Context, index: string, { copy, ...version }: Version): Promise<void> {
  if (!copy) return;
  const client = new ElasticsearchClient(context);
  if ((await client.index(copy.from))?.settings["index.uuid"] === copy.uuid) {
    await awaitReaders(context, client, copy.from);
    await client.deleteIndex(copy.from);
  }
  await putMeta(client, index, VERSION_KEY, JSON.stringify(version));
}
