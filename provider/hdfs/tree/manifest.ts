import { createHash } from "node:crypto";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import type { FileStatus } from "../client";

const DIGEST_DIGITS = 32;
const STAMP_DIGITS = 12;
const RECORD_DIGITS = DIGEST_DIGITS + STAMP_DIGITS;
/** For a file that is ours to replace, whatever it holds. */
export const UNKNOWN_DIGEST = "0".repeat(DIGEST_DIGITS);

export interface FileRecord {
  /** The start of the content's SHA-256. */
  digest: string;
  stamp: string;
}

/** What a tree has put on HDFS, by relative path. */
export interface Manifest {
  files: Map<string, FileRecord>;
  folders: Set<string>;
  /** Folders of the source that are another resource's. We fill them, and leave their attributes alone. */
  borrowed: Set<string>;
}

/** The manifest as state holds it. Later releases must go on reading this shape. */
export interface Memo {
  /** Deflated JSON: the paths of the files, the folders and the borrowed folders. */
  paths: string;
  /** Each file's digest and stamp, in the order of the paths. */
  records: string;
}

/** Tells from a listing alone that a file was written to: anew, it is another inode, whatever its size and time. */
export function stampOf({ fileId, length, modificationTime }: FileStatus): string {
  return createHash("sha256").update(`${fileId} ${length} ${modificationTime}`).digest("hex").slice(0, STAMP_DIGITS);
}

export function recordOf(digest: string, status: FileStatus): FileRecord {
  return { digest: digest.slice(0, DIGEST_DIGITS), stamp: stampOf(status) };
}

export function isUntouched(record: FileRecord | undefined, status: FileStatus | undefined): boolean {
  return status?.type === "FILE" && record?.stamp === stampOf(status);
}

export function encodeManifest({ files, folders, borrowed }: Manifest): Memo {
  const sorted = [...files].sort(([a], [b]) => (a < b ? -1 : 1));
  const paths = [sorted.map(([path]) => path), [...folders].sort(), [...borrowed].sort()];
  return {
    paths: deflateRawSync(JSON.stringify(paths)).toString("base64"),
    records: Buffer.from(sorted.map(([, { digest, stamp }]) => digest + stamp).join(""), "hex").toString("base64"),
  };
}

export function decodeManifest({ paths, records = "" }: Partial<Memo>): Manifest {
  const lists: string[][] = paths ? JSON.parse(inflateRawSync(Buffer.from(paths, "base64")).toString()) : [];
  const [files = [], folders, borrowed] = lists;
  const digits = Buffer.from(records, "base64").toString("hex");
  const recordAt = (start: number): FileRecord => ({
    digest: digits.slice(start, start + DIGEST_DIGITS),
    stamp: digits.slice(start + DIGEST_DIGITS, start + RECORD_DIGITS),
  });
  return {
    files: new Map(files.map((path, index) => [path, recordAt(index * RECORD_DIGITS)])),
    folders: new Set(folders),
    borrowed: new Set(borrowed),
  };
}
