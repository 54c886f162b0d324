import { HadoopError } from "../../core/errors";
import type { Content } from "../../sources/content";
import type { FileStatus, HdfsClient } from "../client";
import { HdfsError, ignoring, isHdfsError, RENAME_DECLINED } from "../dialect";
import { adjust } from "./attributes";
import { ContentError, persistently, send } from "./send";

const PIECE = 8 * 1024 * 1024;
const MOST_NAMES_TRIED = 1000;
const MOST_RACES = 5;

export interface Located {
  path: string;
  status: FileStatus;
}

export interface Replacement {
  staged: Located;
  path: string;
  existing: FileStatus | undefined;
  /** A free temporary path beside the file. */
  spare(): string;
  keepAs: ((attempt: number) => string) | undefined;
  /** Runs a copy within the limit on those. */
  copying<Result>(work: () => Promise<Result>): Promise<Result>;
}

/** A rename that outlives a lost reply: the inode tells whether it took place. */
export async function move(hdfs: HdfsClient, from: Located, to: string, overwrite = false): Promise<void> {
  let tries = 0;
  await persistently(hdfs, async () => {
    const { fileId } = from.status;
    if (tries++ && fileId !== undefined && (await hdfs.status(to))?.fileId === fileId) return;
    await hdfs.rename(from.path, to, overwrite);
  });
}

async function moveToFreeName(hdfs: HdfsClient, from: Located, nameFor: (attempt: number) => string): Promise<string> {
  for (let attempt = 0; ; attempt++) {
    const name = nameFor(attempt);
    try {
      await move(hdfs, from, name);
      return name;
    } catch (error) {
      // A file onto a folder, or the reverse, fails with no exception of its own.
      if (!isHdfsError(error) || attempt >= MOST_NAMES_TRIED || !(await hdfs.status(name))) throw error;
    }
  }
}

/** Read in pieces, since a download cannot be slowed to the pace of an upload. */
function storedContent(hdfs: HdfsClient, { path, status }: Located): Content {
  return async function* () {
    for (let offset = 0; offset < status.length; offset += PIECE) {
      const chunks: Buffer[] = [];
      await hdfs.download(path, (chunk) => chunks.push(chunk), { offset, length: PIECE });
      yield* chunks;
    }
    const now = await hdfs.status(path);
    if (now?.fileId !== status.fileId || now?.length !== status.length) throw new HadoopError(`${path} has changed.`);
  };
}

/** HDFS has no links, so only a copy lets the path stay. Gives nothing where no faithful one can be made. */
async function copyOf(hdfs: HdfsClient, old: Located, path: string): Promise<Located | undefined> {
  const { type, aclBit, length: size, owner, group, permission: mode, modificationTime } = old.status;
  if (type !== "FILE" || aclBit) return undefined;
  const attributes = { owner, group, mode, modificationTime };
  try {
    await send(hdfs, path, { path, content: storedContent(hdfs, old), size, attributes });
    const status = await hdfs.status(path);
    if (status?.length === size) return { path, status: await adjust(hdfs, path, status, attributes) };
  } catch (error) {
    if (!(error instanceof HdfsError || error instanceof ContentError)) throw error;
  }
  await hdfs.delete(path, false);
  return undefined;
}

/** Two renames, with the path missing between them. The old entry comes back if the second fails. */
async function swap(hdfs: HdfsClient, staged: Located, old: Located, nameFor: (n: number) => string): Promise<string> {
  const aside = await moveToFreeName(hdfs, old, nameFor);
  await move(hdfs, staged, old.path, true).catch(async (error: unknown) => {
    await hdfs.rename(aside, old.path, false).catch(() => undefined);
    throw error;
  });
  return aside;
}

async function overwrite(hdfs: HdfsClient, { staged, spare }: Replacement, old: Located): Promise<void> {
  try {
    await move(hdfs, staged, old.path, true);
  } catch (error) {
    if (!isHdfsError(error, RENAME_DECLINED)) throw error;
    await hdfs.delete(spare(), false);
    await hdfs.delete(await swap(hdfs, staged, old, (attempt) => spare() + (attempt || "")), false);
  }
}

async function replace(hdfs: HdfsClient, job: Replacement, old: Located): Promise<string | undefined> {
  const { staged, keepAs, spare, copying } = job;
  if (!keepAs) {
    if (old.status.type === "DIRECTORY") {
      throw new HdfsError(`a folder is at ${old.path}. Move it away, or exclude the file.`, undefined);
    }
    await overwrite(hdfs, job, old);
    return undefined;
  }
  const copy = await copying(() => copyOf(hdfs, old, spare()));
  if (!copy) return swap(hdfs, staged, old, keepAs);
  const keptAs = await moveToFreeName(hdfs, copy, keepAs);
  await overwrite(hdfs, job, old);
  return keptAs;
}

/** Renames a complete file into place, and says where the one before it is kept. */
export async function reveal(hdfs: HdfsClient, job: Replacement): Promise<string | undefined> {
  const { staged, path } = job;
  for (let races = 0, status = job.existing; ; races++) {
    try {
      if (status) return await replace(hdfs, job, { path, status });
      await move(hdfs, staged, path);
      return undefined;
    } catch (error) {
      if (!isHdfsError(error) || races >= MOST_RACES) throw error;
      const now = await hdfs.status(path).catch(ignoring());
      if (now?.fileId === status?.fileId && now?.type === status?.type) throw error;
      // Another run has been at the path since the listing.
      status = now;
    }
  }
}
