import { posix } from "node:path";
import { Deadline } from "../core/deadline";
import { Refusal, Unsettled } from "../core/errors";
import type { Context } from "../core/lifecycle";
import { encodeMark, IMPLIED, impliedMark, isImplied } from "../core/marks";
import type { HdfsClient } from "./client";
import { ignoring, isHdfsError, RENAME_DECLINED } from "./dialect";
import { clientFor, MARK_XATTR, markIn } from "./entry";
import { temporarySibling } from "./paths";

/**
 * Builds an entry under a temporary name, then renames it into place. Nobody sees it half made, and no interruption
 * leaves it without its mark.
 */
export async function place(
  context: Context,
  path: string,
  overwrite: boolean,
  build: (temporary: string) => Promise<void>,
): Promise<void> {
  const temporary = temporarySibling(path, context.mark, isImplied(context.mark) ? IMPLIED : "");
  if (!overwrite) await ensureFolder(context, posix.dirname(path));
  try {
    await build(temporary);
    await moveIntoPlace(clientFor(context), temporary, path, overwrite);
  } catch (error) {
    const raced = isHdfsError(error, "FileAlreadyExistsException", "FileNotFoundException", RENAME_DECLINED);
    // What cannot be cleared now is cleared by the next try.
    await clear({ ...context, deadline: Deadline.brief() }, temporary, path, raced || error instanceof Unsettled);
    throw raced ? new Unsettled((error as Error).message) : error;
  }
}

async function moveIntoPlace(hdfs: HdfsClient, temporary: string, path: string, overwrite: boolean): Promise<void> {
  try {
    await hdfs.rename(temporary, path, overwrite);
  } catch (error) {
    if (!overwrite || !isHdfsError(error, RENAME_DECLINED) || !(await hdfs.status(temporary))) throw error;
    // HttpFS cannot rename over a file, so there the path is missing for a moment.
    await hdfs.delete(path, false);
    await hdfs.rename(temporary, path, false);
  }
}

async function clear(context: Context, temporary: string, path: string, triesAgain: boolean): Promise<void> {
  try {
    await clientFor(context).delete(temporary, false);
    if (!triesAgain) await pruneParents(context, path);
  } catch {
    // The first failure is the one to report.
  }
}

/** Creates a missing folder and its missing parents, each marked as implied. */
async function ensureFolder(context: Context, path: string): Promise<void> {
  // Resources that share a parent run in parallel, and would share its temporary name.
  const underWay = context.connection.keep("hdfs.parents", () => new Map<string, Promise<void>>());
  const work = underWay.get(path) ?? createIfMissing(context, path).finally(() => underWay.delete(path));
  underWay.set(path, work);
  await work;
}

async function createIfMissing(context: Context, path: string): Promise<void> {
  const hdfs = clientFor(context);
  const status = await hdfs.status(path);
  if (status?.type === "DIRECTORY") return;
  if (status) throw new Refusal(`${path} is a file, so nothing can lie inside it. Choose another path.`);
  const mark = impliedMark(context.mark);
  await place({ ...context, mark }, path, false, async (temporary) => {
    await hdfs.set(temporary, "MKDIRS", { permission: "755" });
    await hdfs.setXattr(temporary, MARK_XATTR, Buffer.from(encodeMark(mark)));
  });
}

/** Removes the implied folders above a path, as far as they are empty. */
async function pruneParents(context: Context, path: string): Promise<void> {
  const hdfs = clientFor(context);
  const prune = async (): Promise<void> => {
    for (let folder = posix.dirname(path); folder !== "/"; folder = posix.dirname(folder)) {
      const xattrs = await hdfs.xattrs(folder).catch(ignoring("FileNotFoundException"));
      if (!xattrs) continue;
      if (!isImplied(markIn(xattrs))) return;
      await hdfs.delete(folder, false);
    }
  };
  // Not empty, or not ours to touch: either way it stays.
  await prune().catch(ignoring());
}

/** Clears what placing a path left around it, once the path itself is gone. */
export async function sweepAround(context: Context, path: string): Promise<void> {
  await clientFor(context).delete(temporarySibling(path, context.mark), false).catch(ignoring());
  await pruneParents(context, path);
}
