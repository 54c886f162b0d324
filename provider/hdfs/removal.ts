import { posix } from "node:path";
import { counted, Unsettled } from "../core/errors";
import type { Contents } from "../core/lifecycle";
import { isImplied, type Mark, ownerOf, sameStack } from "../core/marks";
import type { FileStatus, HdfsClient } from "./client";
import { ignoring, isHdfsError } from "./dialect";
import { type Entry, markIn } from "./entry";
import { isTemporary } from "./paths";

/** Each entry's mark costs a request, so the search among other people's data ends somewhere. */
const MAX_STRANGERS = 500;

function markAt(hdfs: HdfsClient, path: string): Promise<Mark | undefined> {
  return hdfs.xattrs(path).then(markIn);
}

/** Sorts what lies in a folder by whose it is, nearest entries first. `isOwn` knows the entries that bear no mark. */
export async function folderContents(
  hdfs: HdfsClient,
  folder: Entry,
  ours: Mark,
  isOwn: (path: string, status: FileStatus) => boolean = () => false,
): Promise<Contents> {
  const contents = { data: [] as string[], members: [] as string[], foreign: [] as string[] };
  const pending = [{ path: folder.path, reported: false }];
  let strangers = 0;
  search: for (const { path: parent, reported } of pending) {
    for await (const status of hdfs.list(parent)) {
      const { pathSuffix, type } = status;
      if (isTemporary(pathSuffix)) continue;
      const path = posix.join(parent, pathSuffix);
      const own = isOwn(posix.relative(folder.path, path), status);
      if (own && type !== "DIRECTORY") continue;
      const mark = await markAt(hdfs, path).catch((error: unknown) => {
        if (isHdfsError(error, "FileNotFoundException")) return "gone" as const;
        return ignoring("AccessControlException")(error) ?? ("closed" as const);
      });
      const name = posix.relative(folder.path, path) + (type === "DIRECTORY" ? "/" : "");
      if (mark === "gone") continue;
      if (own && mark === undefined) pending.push({ path, reported });
      else if (mark === undefined || mark === "closed") {
        if (!reported) contents.data.push(name);
        if (type === "DIRECTORY" && mark !== "closed") pending.push({ path, reported: true });
        if (++strangers >= MAX_STRANGERS) break search;
      } else if (isImplied(mark)) pending.push({ path, reported });
      else if (sameStack(mark, ours)) contents.members.push(name);
      else contents.foreign.push(`${name} (${ownerOf(mark)})`);
    }
  }
  if (contents.data.length) {
    const total = await hdfs.summary(folder.path).catch(ignoring());
    if (total)
      contents.data[0] = `${counted(total.fileCount, "file")} and ${total.length} bytes in all, with ${contents.data[0]}`;
  }
  const snapshots = folder.status.snapshotEnabled ? await hdfs.snapshots(folder.path) : [];
  return { ...contents, data: [...contents.data, ...snapshots.map((name) => `the snapshot ${name}`)] };
}

/** Removes a folder that holds only our scaffolding. No step is recursive, so data that arrives meanwhile is safe. */
export async function removeEmptyFolder(hdfs: HdfsClient, folder: string): Promise<void> {
  for await (const { pathSuffix } of hdfs.list(folder)) {
    const path = posix.join(folder, pathSuffix);
    if (isTemporary(pathSuffix)) await hdfs.delete(path, false);
    else if (isImplied(await markAt(hdfs, path).catch(ignoring()))) await removeEmptyFolder(hdfs, path);
  }
  await hdfs.delete(folder, false).catch((error: unknown) => {
    throw isHdfsError(error, "PathIsNotEmptyDirectoryException") ? new Unsettled((error as Error).message) : error;
  });
}

/** Does what `hdfs dfs -rm -r` does: moves to the trash where the cluster keeps one, else deletes. */
export async function discard(hdfs: HdfsClient, path: string): Promise<void> {
  const trash = await hdfs.trashRoot(path);
  // The trash cannot hold a folder that holds the trash.
  if (!trash || `${trash}/`.startsWith(`${path}/`) || path.startsWith(`${trash}/`)) return hdfs.delete(path, true);
  const moveTo = async (destination: string): Promise<void> => {
    await hdfs.set(posix.dirname(destination), "MKDIRS", { permission: "700" });
    await hdfs.rename(path, destination, false);
  };
  await moveTo(`${trash}/Current${path}`).catch((error: unknown) => {
    // Something deleted earlier is in the way, at the path or above it.
    if (!isHdfsError(error)) throw error;
    return moveTo(`${trash}/Current/${Date.now()}${path}`);
  });
}
