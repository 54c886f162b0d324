import { createHash } from "node:crypto";
import { Unsettled } from "../core/errors";
import { same } from "../core/values";
import { checked, digestOf, type Payload } from "../sources/content";
import { HdfsChecksum, type Layout, layoutOf, md5Of, USUAL_LAYOUT } from "./checksum";
import type { FileChecksum, FileStatus, HdfsClient } from "./client";

export class Garbled extends Unsettled {
  constructor() {
    super("what arrived is not what was sent, so it was not put in place. Check the way to the DataNodes.");
  }
}

export interface Stored {
  status: FileStatus;
  checksum: FileChecksum;
}

/** Encrypted and erasure-coded files are summed over other bytes than their content. */
function computableLayout({ status, checksum }: Stored): Layout | undefined {
  return status.encBit || status.ecBit ? undefined : layoutOf(checksum, status.blockSize);
}

/** Whether a file holds the payload. It is downloaded only where its checksum cannot be computed. */
export async function holds(hdfs: HdfsClient, path: string, stored: Stored, payload: Payload): Promise<boolean> {
  const layout = computableLayout(stored);
  if (!layout) {
    const hash = createHash("sha256");
    await hdfs.download(path, (chunk) => hash.update(chunk));
    return hash.digest("hex") === (payload.digest ?? (await digestOf(payload.content)));
  }
  const checksum = new HdfsChecksum(layout);
  for await (const _ of checked(payload, checksum));
  return checksum.digest() === md5Of(stored.checksum);
}

/** Streams the payload to a path, and proves that all of it arrived. */
export async function upload(
  hdfs: HdfsClient,
  path: string,
  payload: Payload,
  options: { permission: string; replication?: number },
): Promise<Stored> {
  const sent = new HdfsChecksum(USUAL_LAYOUT);
  await hdfs.create(path, checked(payload, sent), options);
  const [status, checksum] = await Promise.all([hdfs.status(path), hdfs.checksum(path)]);
  if (status) {
    const stored = { status, checksum };
    const usual = same(computableLayout(stored), USUAL_LAYOUT);
    if (usual ? sent.digest() === md5Of(checksum) : await holds(hdfs, path, stored, payload)) return stored;
  }
  throw new Garbled();
}
