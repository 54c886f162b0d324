import { modeBits } from "../core/posix";
import type { Attributes, FileStatus } from "../hdfs/transfer";
import type { Item } from "./types";

export function octal(mode: number): string {
  return mode.toString(8).padStart(4, "0");
}

export function kindOf({ type }: FileStatus): Item["kind"] {
  return type === "DIRECTORY" ? "folder" : "file";
}

export function remoteItem(path: string, status: FileStatus): Item {
  const { owner, group, permission, length: size, modificationTime } = status;
  return { path, kind: kindOf(status), owner, group, mode: modeBits(permission), size, modificationTime };
}

export function ownershipOf({ owner, group, mode }: Pick<Item, "owner" | "group" | "mode">): Attributes {
  return { owner, group, mode: octal(mode) };
}

/** The root is "". */
export function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

/** The nearest of a relative path and its parents that passes the test. */
export function closest(path: string, test: (path: string) => boolean): string | undefined {
  for (let at = path; at; at = parentOf(at)) if (test(at)) return at;
  return undefined;
}
