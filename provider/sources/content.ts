import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { expandHome, regularFileSize, unreadable } from "../core/text-file";

const READ_SIZE = 1024 * 1024;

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
      regularFileSize(path, property);
      yield* createReadStream(expandHome(path), { highWaterMark: READ_SIZE });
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
