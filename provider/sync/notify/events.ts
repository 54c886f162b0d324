import { differs, type HdfsClient } from "../../hdfs/transfer";
import { ownershipOf } from "../items";

interface Owned {
  path: string;
  owner: string;
  group: string;
  mode: number;
}

/** A change on HDFS, with hsync's fields in hsync's order. */
export type Change =
  | { action: "FILE_DELETED"; path: string }
  | { action: "FILE_RENAMED"; oldName: string; newName: string }
  | ({ action: "FOLDER_CREATED" | "FOLDER_ADJUSTED" | "FILE_ADJUSTED" } & Owned)
  | ({ action: "FILE_COPIED"; size: number; modificationTime: number } & Owned);

export type SyncEvent =
  | Change
  | { action: "COPY_STARTED"; path: string }
  | { action: "ERROR"; path: string; message: string; exception: string };

export type Message = { clientId: string } & SyncEvent;

/** A change that is about to be made. The inode tells a copy from the file that it replaces. */
export interface Intent {
  change: Change;
  fileId?: number;
}

export function keyOf(event: SyncEvent): string {
  return "path" in event ? event.path : event.oldName;
}

/** Whether HDFS shows the change now. */
export async function tookPlace(hdfs: HdfsClient, { change, fileId }: Intent): Promise<boolean> {
  const status = await hdfs.status("path" in change ? change.path : change.newName);
  if (!status) return change.action === "FILE_DELETED";
  switch (change.action) {
    case "FILE_DELETED":
      return false;
    case "FILE_RENAMED":
      return true;
    case "FOLDER_CREATED":
      return status.type === "DIRECTORY";
    case "FILE_COPIED":
      return (
        status.fileId === fileId && status.length === change.size && status.modificationTime === change.modificationTime
      );
    default:
      return !differs(status, ownershipOf(change));
  }
}
