import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import type { Deadline } from "../core/deadline";
import { HadoopError } from "../core/errors";
import { expandHome, regularFileSize, unreadable } from "../core/text-file";

const READ_SIZE = 1024 * 1024;
const LEAST_READ_SIZE = 4096;

/** Bytes that can be streamed more than once. */
export type Content = () => AsyncIterable<Buffer>;

export function textContent(text: string): Content {
  return async function* () {
    yield Buffer.from(text, "utf8");
  };
}

/** `property` is the argument that named the file, for errors. */
export function fileContent(path: string, property: string): Content {
  return async function* () {
    try {
      // Each read allocates this much, which adds up over thousands of small files.
      const highWaterMark = Math.min(Math.max(regularFileSize(path, property), LEAST_READ_SIZE), READ_SIZE);
      yield* createReadStream(expandHome(path), { highWaterMark });
    } catch (error) {
      throw unreadable(path, property, error);
    }
  };
}

/** The SHA-256 of the bytes, in hex. */
export async function digestOf(content: Content): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of content()) hash.update(chunk);
  return hash.digest("hex");
}

/** Ends the reading when the time is up. `label` names what is read. */
export function within(deadline: Deadline, label: string, content: Content): Content {
  return async function* () {
    for await (const chunk of content()) {
      deadline.check(`${label} to be read`);
      yield chunk;
    }
  };
}

/** All the bytes, or nothing if there are more than `limit`. */
export async function bytesOf(content: Content, limit: number): Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of content()) {
    size += chunk.length;
    if (size > limit) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export interface Payload {
  content: Content;
  /** The SHA-256 that the preview showed, if there was one. Other content is refused. */
  digest?: string;
}

/** Passes the content on, feeding a checksum. Fails at the end if it is no longer what was planned. */
export async function* checked(
  { content, digest }: Payload,
  checksum?: { update(chunk: Buffer): void },
): AsyncGenerator<Buffer> {
  const hash = digest === undefined ? undefined : createHash("sha256");
  // The last piece waits for the verdict, so that a small file that has changed is not sent at all.
  let held: Buffer | undefined;
  for await (const chunk of content()) {
    hash?.update(chunk);
    checksum?.update(chunk);
    if (held) yield held;
    held = chunk;
  }
  if (hash?.digest("hex") !== digest) {
    throw new HadoopError("its source changed during the deployment. Run pulumi up again when the file is complete.");
  }
  if (held) yield held;
}
