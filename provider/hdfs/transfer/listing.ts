import { posix } from "node:path";
import { inParallel } from "../../core/parallel";
import type { FileStatus, HdfsClient } from "../client";
import { compareNames } from "../paths";

/**
 * All that lies below a folder, by relative path, parents first. It costs a request per folder and per 1,000 entries.
 * A folder that `enter` turns down is listed without its content. A missing root gives nothing.
 */
export async function listTree(
  hdfs: HdfsClient,
  root: string,
  enter: (path: string, status: FileStatus) => boolean = () => true,
): Promise<Map<string, FileStatus>> {
  const entries = new Map<string, FileStatus>();
  for (let level = [""]; level.length; ) {
    const below: string[] = [];
    await inParallel(level, async (folder) => {
      for await (const status of hdfs.list(posix.join(root, folder))) {
        // A file lists itself, without a name.
        if (!status.pathSuffix) continue;
        const path = folder ? `${folder}/${status.pathSuffix}` : status.pathSuffix;
        entries.set(path, status);
        if (status.type === "DIRECTORY" && enter(path, status)) below.push(path);
      }
    });
    level = below;
  }
  return entries;
}

/** The statuses of some entries of one folder, by name, from as little of its listing as holds them. */
export async function statusesIn(hdfs: HdfsClient, folder: string, names: string[]): Promise<Map<string, FileStatus>> {
  const found = new Map<string, FileStatus>();
  const [first, ...others] = names.toSorted(compareNames);
  if (!first) return found;
  if (!others.length) {
    const status = await hdfs.status(posix.join(folder, first));
    return status ? found.set(first, status) : found;
  }
  const wanted = new Set(names);
  const justBefore = [...first].slice(0, -1).join("");
  for await (const status of hdfs.list(folder, justBefore || undefined)) {
    if (wanted.has(status.pathSuffix)) found.set(status.pathSuffix, status);
    if (found.size === wanted.size) break;
  }
  return found;
}
