import { HadoopError, reasonOf } from "../../core/errors";
import { type Content, checked } from "../../sources/content";
import type { HdfsClient } from "../client";
import { upload } from "../upload";
import { OWNER_READ_WRITE, widened } from "./attributes";
import type { FileJob } from "./types";

/** Up to this size, a file's checksum would cost the servers half as much again as its upload. */
export const SMALL_FILE = 1024 * 1024;
const RETRY_PAUSES = [100, 1000];

/** A fault of one file's content, which says nothing about the others. */
export class ContentError extends HadoopError {}

export function persistently<Result>(hdfs: HdfsClient, step: () => Promise<Result>): Promise<Result> {
  return hdfs.deadline.settle(RETRY_PAUSES, step);
}

async function* blamed(file: FileJob): AsyncGenerator<Buffer> {
  try {
    yield* checked(file);
  } catch (error) {
    throw new ContentError(reasonOf(error));
  }
}

function watched(file: FileJob, onBytes: (count: number) => void): Content {
  let counted = 0;
  return async function* () {
    let position = 0;
    for await (const chunk of blamed(file)) {
      yield chunk;
      position += chunk.length;
      if (position > counted) onBytes(position - counted);
      counted = Math.max(counted, position);
    }
    if (position !== file.size) {
      throw new ContentError("its size changed while it was read. Run the command again when the file is complete.");
    }
  };
}

/** Writes a file's bytes and time to a path. A large file is verified here; a small one's length is for the caller. */
export async function send(
  hdfs: HdfsClient,
  path: string,
  file: FileJob,
  onBytes: (count: number) => void = () => {},
): Promise<void> {
  const { mode = "644", modificationTime } = file.attributes;
  const options = { permission: widened(mode, OWNER_READ_WRITE) };
  const content = watched(file, onBytes);
  if (file.size > SMALL_FILE) {
    await persistently(hdfs, () => upload(hdfs, path, { content }, options));
  } else {
    const chunks: Buffer[] = [];
    for await (const chunk of content()) chunks.push(chunk);
    await persistently(hdfs, () => hdfs.create(path, Buffer.concat(chunks), options));
  }
  if (modificationTime !== undefined) await hdfs.set(path, "SETTIMES", { modificationtime: modificationTime });
}
