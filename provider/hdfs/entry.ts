import { Refusal } from "../core/errors";
import type { Context, Found } from "../core/lifecycle";
import { decodeMark, encodeMark, MARK_KEY, type Mark } from "../core/marks";
import { modeBits } from "../core/posix";
import { type FileStatus, HdfsClient } from "./client";
import { ignoring, isHdfsError } from "./dialect";

export const MARK_XATTR = `user.${MARK_KEY}`;
const OWNER_WRITE = 0o200;

/** A file or folder as it is on HDFS. */
export interface Entry extends Found {
  path: string;
  status: FileStatus;
  xattrs: Map<string, Buffer>;
}

export interface Ownership {
  owner?: string;
  group?: string;
  mode?: string;
}

export function clientFor({ connection, deadline }: Pick<Context, "connection" | "deadline">): HdfsClient {
  return new HdfsClient(connection, deadline);
}

export function markIn(xattrs: Map<string, Buffer> | undefined): Mark | undefined {
  return decodeMark(xattrs?.get(MARK_XATTR)?.toString("utf8"));
}

export async function readEntry(hdfs: HdfsClient, path: string): Promise<Entry | undefined> {
  const status = await hdfs.status(path);
  const xattrs = status && (await hdfs.xattrs(path).catch(ignoring("FileNotFoundException")));
  return status && xattrs && { path, status, xattrs, mark: markIn(xattrs) };
}

export function requireType({ status }: Entry, type: "FILE" | "DIRECTORY"): void {
  if (status.type === type) return;
  const found = status.type === "DIRECTORY" ? "a folder" : "a file";
  throw new Refusal(`${found} is at that path. Move it away, or choose another path.`);
}

/** The live values of those that are declared and differ. */
export function ownershipDrift(status: FileStatus, { owner, group, mode: octal }: Ownership): Ownership {
  return {
    owner: owner !== undefined && owner !== status.owner ? status.owner : undefined,
    group: group !== undefined && group !== status.group ? status.group : undefined,
    mode:
      octal !== undefined && modeBits(octal) !== modeBits(status.permission)
        ? status.permission.padStart(4, "0")
        : undefined,
  };
}

/** The owner changes last, since it takes away our right to the rest. */
export async function applyOwnership(
  hdfs: HdfsClient,
  { path, status }: Pick<Entry, "path" | "status">,
  wanted: Ownership,
): Promise<void> {
  const drift = ownershipDrift(status, wanted);
  if (drift.mode) await hdfs.set(path, "SETPERMISSION", { permission: modeBits(wanted.mode)?.toString(8) });
  if (drift.owner || drift.group) {
    await hdfs.set(path, "SETOWNER", { owner: drift.owner && wanted.owner, group: drift.group && wanted.group });
  }
}

/** Sets the given attributes and the mark, and removes the `dropped` ones, writing only what differs. */
export async function applyXattrs(
  hdfs: HdfsClient,
  { path, status, xattrs }: Entry,
  mark: Mark,
  wanted: ReadonlyMap<string, Buffer> = new Map(),
  dropped: readonly string[] = [],
): Promise<void> {
  const all = new Map([[MARK_XATTR, Buffer.from(encodeMark(mark))], ...wanted]);
  const write = async (): Promise<void> => {
    for (const name of dropped) if (xattrs.has(name)) await hdfs.removeXattr(path, name);
    for (const [name, value] of all) if (!xattrs.get(name)?.equals(value)) await hdfs.setXattr(path, name, value);
  };
  const bits = modeBits(status.permission);
  await write().catch(async (error: unknown) => {
    // Even the owner needs the write bit for this.
    if (!isHdfsError(error, "AccessControlException") || status.owner !== hdfs.user || bits & OWNER_WRITE) throw error;
    await hdfs.set(path, "SETPERMISSION", { permission: (bits | OWNER_WRITE).toString(8) });
    await write().finally(() => hdfs.set(path, "SETPERMISSION", { permission: status.permission }));
  });
}
