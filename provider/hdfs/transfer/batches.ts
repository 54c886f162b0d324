import { posix } from "node:path";
import type { FileJob, FolderJob } from "./types";

/** A batch becomes visible together, so these bound both the wait for a file and the work that a kill undoes. */
const BATCH_FILES = 250;
const BATCH_BYTES = 32 * 1024 * 1024;

/** Files of one folder, which share a listing. With `creates`, they also share that new folder's one rename. */
export interface Batch<File, Folder> {
  folder: string;
  files: File[];
  creates?: Folder;
}

/** Each batch comes after the one that creates its folder, or its folder's parent. */
export function batchesOf<File extends FileJob, Folder extends FolderJob>(
  folders: readonly Folder[],
  files: readonly File[],
): Batch<File, Folder>[] {
  const batches: Batch<File, Folder>[] = folders
    .toSorted((a, b) => a.path.split("/").length - b.path.split("/").length)
    .map((creates) => ({ folder: creates.path, files: [], creates }));
  const filling = new Map(batches.map((batch) => [batch.folder, { batch, bytes: 0 }]));
  for (const file of files) {
    const folder = posix.dirname(file.path);
    let last = filling.get(folder);
    if (!last || last.batch.files.length >= BATCH_FILES || last.bytes + file.size > BATCH_BYTES) {
      last = { batch: { folder, files: [] }, bytes: 0 };
      batches.push(last.batch);
      filling.set(folder, last);
    }
    last.batch.files.push(file);
    last.bytes += file.size;
  }
  return batches;
}
