// A killed run records nothing in state. So a tree first notes on HDFS which paths it is about to write, and the
// next run knows them for its own. The journal goes when the work is done.
import { posix } from "node:path";
import { z } from "zod";
import { HadoopError } from "../../core/errors";
import type { Mark } from "../../core/marks";
import { textContent } from "../../sources/content";
import type { FileStatus, HdfsClient } from "../client";
import { temporarySibling } from "../paths";
import { publish } from "../transfer";

/** Relative paths. A folder's ends with a slash. */
export type Journal = ReadonlySet<string>;

export function journalName(mark: Mark): string {
  return temporarySibling("journal", mark, "journal");
}

export async function readJournal(hdfs: HdfsClient, root: string, mark: Mark): Promise<Journal> {
  const path = posix.join(root, journalName(mark));
  const chunks: Buffer[] = [];
  await hdfs.download(path, (chunk) => chunks.push(chunk));
  try {
    return new Set(z.array(z.string()).parse(JSON.parse(Buffer.concat(chunks).toString())));
  } catch {
    throw new HadoopError(`${path}, the note of an interrupted run, is damaged. Delete it and run the command again.`);
  }
}

export function writeJournal(
  hdfs: HdfsClient,
  root: string,
  mark: Mark,
  journal: Journal,
  existing: FileStatus | undefined,
): Promise<void> {
  const text = JSON.stringify([...journal]);
  const path = posix.join(root, journalName(mark));
  const file = { path, content: textContent(text), size: Buffer.byteLength(text), attributes: {}, existing };
  return publish(hdfs, { files: [file] }, { temporaryPath: (target) => temporarySibling(target, mark) });
}
