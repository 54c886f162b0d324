import type { Payload } from "../../sources/content";
import type { FileStatus, HdfsClient } from "../client";
import { holds } from "../upload";

/** Whether a file on HDFS holds this content. Unless the size settles it, it costs the two requests of a checksum. */
export async function sameContent(
  hdfs: HdfsClient,
  path: string,
  status: FileStatus,
  local: Payload & { size: number },
): Promise<boolean> {
  if (status.type !== "FILE" || status.length !== local.size) return false;
  return local.size === 0 || holds(hdfs, path, { status, checksum: await hdfs.checksum(path) }, local);
}
