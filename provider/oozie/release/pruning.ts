// A replaced release may have to outlive its resource, and with it the list of its files in state. So its folder bears
// a seal: a fingerprint of those files, by which a later deployment can tell that nothing else lies inside.
import { posix } from "node:path";
import { listed, Refusal } from "../../core/errors";
import type { Context } from "../../core/lifecycle";
import { sameStack } from "../../core/marks";
import { fingerprint } from "../../core/values";
import { applyXattrs, clientFor, type Entry, readEntry } from "../../hdfs/entry";
import { isTemporary } from "../../hdfs/paths";
import { sweepAround } from "../../hdfs/placing";
import { discard } from "../../hdfs/removal";
import { listTree } from "../../hdfs/transfer";
import { decodeManifest, type Memo, stampOf } from "../../hdfs/tree/manifest";
import { dismantle, removeTree } from "../../hdfs/tree/removal";
import { readTree, survey, type Tree } from "../../hdfs/tree/survey";
import { OozieClient } from "../client";
import { usersOf } from "./usage";

/** Both are stored on the cluster, so later releases must go on reading them. */
const SEAL = "user.pulumi-hadoop.seal";
const RETIRED = "retired";
/** Oozie ends the workflows of a killed coordinator a little later. */
const KILL_PATIENCE = 45_000;

/** `entries` are the files' paths with their stamps, and the folders' paths. */
function sealOf(entries: string[]): Buffer {
  return Buffer.from(fingerprint(entries.toSorted()));
}

export async function seal(context: Context<Memo>, path: string): Promise<void> {
  const hdfs = clientFor(context);
  const { files, folders } = decodeManifest(context.memo);
  const value = sealOf([...[...files].map(([name, { stamp }]) => `${name}:${stamp}`), ...folders]);
  const entry = await readEntry(hdfs, path);
  if (entry) await applyXattrs(hdfs, entry, context.mark, new Map([[SEAL, value]]));
}

async function isIntact(context: Context, { path, xattrs }: Entry): Promise<boolean> {
  const entries = [...(await listTree(clientFor(context), path))]
    .filter(([name]) => !isTemporary(posix.basename(name)))
    .map(([name, status]) => (status.type === "DIRECTORY" ? name : `${name}:${stampOf(status)}`));
  return entries.length === 0 || xattrs.get(SEAL)?.equals(sealOf(entries)) === true;
}

/** The releases beside this one that no resource answers for: retired ones, and those of an interrupted run. */
async function formerReleases(context: Context, path: string): Promise<Entry[]> {
  const hdfs = clientFor(context);
  const current = new Set([path, ...context.declared()]);
  const found: Entry[] = [];
  for await (const { pathSuffix, type } of hdfs.list(posix.dirname(path))) {
    const sibling = posix.join(posix.dirname(path), pathSuffix);
    const entry = type === "DIRECTORY" && !current.has(sibling) && (await readEntry(hdfs, sibling));
    if (!entry || !sameStack(entry.mark, context.mark)) continue;
    if (entry.mark?.token === RETIRED || entry.mark?.resource === context.mark.resource) found.push(entry);
  }
  return found;
}

async function removeFormer(context: Context, entry: Entry, force: boolean): Promise<void> {
  const hdfs = clientFor(context);
  if (force || (await isIntact(context, entry))) return discard(hdfs, entry.path);
  // A half-uploaded one has a journal in place of the seal.
  await dismantle(context, await survey({ ...context, memo: {} }, entry));
  if (await hdfs.status(entry.path)) context.warn(`leaves ${entry.path}, which was changed from outside, to you.`);
}

/** Waits until no job uses the folders, unless the application lives on beside them. Returns the jobs that do. */
async function usersAfterWaiting(
  context: Context,
  folders: string[],
  mayStay: boolean,
): Promise<Map<string, string[]>> {
  const oozie = new OozieClient(context.connection, context.deadline);
  const patienceEnds = Date.now() + KILL_PATIENCE;
  return context.deadline.until("the jobs that use its files to end", async () => {
    const users = await usersOf(oozie, folders);
    const jobs = [...new Set([...users.values()].flat())];
    if (mayStay || !jobs.length) return users;
    if (Date.now() < patienceEnds) return false;
    throw new Refusal(
      `its files are in use by ${listed(jobs)}. Run the command again when those jobs have ended, or kill them.`,
    );
  });
}

async function pruneAlone(context: Context<Memo>, path: string, force: boolean): Promise<void> {
  const tree: Tree | undefined = await readTree(context, path);
  const former = await formerReleases(context, path);
  const folders = [...former, ...(tree ? [tree] : [])].map((entry) => entry.path);
  const isReplaced = context.declared().some((other) => posix.dirname(other) === posix.dirname(path));
  const users = await usersAfterWaiting(context, force && !isReplaced ? [] : folders, isReplaced);
  for (const entry of former) if (!users.get(entry.path)?.length) await removeFormer(context, entry, force);
  const jobs = users.get(path) ?? [];
  if (tree && jobs.length) {
    await applyXattrs(clientFor(context), tree, { ...context.mark, token: RETIRED });
    return context.warn(`stays for ${listed(jobs)}. The next release removes it, if no job uses it then.`);
  }
  if (tree) await removeTree(context, tree, force);
  await sweepAround(context, path);
}

/** Removes a release and its forerunners, as far as no job uses them. */
export function prune(context: Context<Memo>, path: string, force: boolean): Promise<void> {
  // After a failed run, Pulumi deletes several releases of one application at once.
  return context.connection.inTurn(posix.dirname(path), context.deadline, () => pruneAlone(context, path, force));
}
