import { inParallel } from "../../core/parallel";
import { modeBits } from "../../core/posix";
import type { FileStatus, HdfsClient } from "../client";
import { ignoring } from "../dialect";
import { applyOwnership, ownershipDrift } from "../entry";
import type { Attributes } from "./types";

export const OWNER_READ_WRITE = 0o600;
export const OWNER_ALL = 0o700;

/** An octal mode with more bits set. */
export function widened(mode: string, bits: number): string {
  return (modeBits(mode) | bits).toString(8);
}

function isOtherTime({ modificationTime }: FileStatus, wanted: Attributes): boolean {
  return (wanted.modificationTime ?? modificationTime) !== modificationTime;
}

/** Whether `adjust` has anything to do. */
export function differs(status: FileStatus, wanted: Attributes): boolean {
  return isOtherTime(status, wanted) || Object.values(ownershipDrift(status, wanted)).some(Boolean);
}

/** Sets those attributes that differ from the status, and returns the status as it is then. */
export async function adjust(
  hdfs: HdfsClient,
  path: string,
  status: FileStatus,
  wanted: Attributes,
): Promise<FileStatus> {
  const { owner = status.owner, group = status.group, mode = status.permission } = wanted;
  const { modificationTime = status.modificationTime } = wanted;
  if (isOtherTime(status, wanted)) await hdfs.set(path, "SETTIMES", { modificationtime: modificationTime });
  await applyOwnership(hdfs, { path, status }, wanted);
  return { ...status, owner, group, modificationTime, permission: modeBits(mode).toString(8) };
}

/** Lends the user full rights to those of the folders that are the user's own and read-only, for the work's time. */
export async function whileWritable<Result>(
  hdfs: HdfsClient,
  folders: Iterable<[path: string, status: FileStatus]>,
  work: () => Promise<Result>,
): Promise<Result> {
  const closed = [...folders].filter(
    ([, { owner, permission }]) => owner === hdfs.user && widened(permission, OWNER_ALL) !== permission,
  );
  const setModes = (bits: number): Promise<void> =>
    inParallel(closed, ([path, { permission }]) =>
      hdfs
        .set(path, "SETPERMISSION", { permission: widened(permission, bits) })
        .catch(ignoring("FileNotFoundException")),
    );
  await setModes(OWNER_ALL);
  const result = await work().catch(async (error: unknown) => {
    // The first failure is the one to report.
    await setModes(0).catch(() => undefined);
    throw error;
  });
  await setModes(0);
  return result;
}
