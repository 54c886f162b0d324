import type { Payload } from "../../sources/content";
import type { FileStatus } from "../client";
import type { Ownership } from "../entry";

/** `mode` is octal text. What is left out is left to HDFS. */
export interface Attributes extends Ownership {
  /** In whole milliseconds. */
  modificationTime?: number;
}

/** A folder to create. Its parent exists, or is another job of the same call. */
export interface FolderJob {
  path: string;
  attributes: Ownership;
}

/**
 * A file to create or replace. Its folder exists, or is a job of the same call. The content may be read more than
 * once. If it throws, be it after its last byte, the file is not published.
 */
export interface FileJob extends Payload {
  path: string;
  size: number;
  attributes: Attributes;
  /** What the listing showed at the path. A folder there needs `keepAs`. */
  existing?: FileStatus;
}

export interface Published {
  status: FileStatus;
  /** Where the replaced file or folder is now. */
  keptAs?: string;
}

type Done = void | Promise<void>;

/** Hooks get the caller's own job objects, and are awaited. One that throws ends the whole call. */
export interface PublishOptions<File extends FileJob = FileJob, Folder extends FolderJob = FolderJob> {
  /** Files in flight. */
  concurrency?: number;
  /**
   * A path in the same folder, under which a file or a new folder is prepared. Whatever is there is taken over.
   * A killed run leaves both files and whole folders under such names, and the caller clears them first.
   */
  temporaryPath(path: string): string;
  /** Where to keep what a file replaces. Asked again, with `attempt` counting up from 0, while the path is taken. */
  keepAs?(file: File, attempt: number): string;

  onCopyStart?(file: File): Done;
  /** Bytes handed to the server. A second try counts only what goes beyond the first. */
  onBytes?(count: number, file: File): void;
  /** These files are complete, with these statuses, and about to be renamed into place. Any may still fail. */
  beforeVisible?(files: { file: File; status: FileStatus }[]): Done;
  onVisible?(file: File, published: Published): Done;
  /** Comes before `onVisible` of the files in it. */
  onFolderCreated?(folder: Folder): Done;
  /**
   * With this hook the others go on after a failure. A failed folder fails each job inside it. What stops everything
   * (safe mode, an unreachable server, the deadline) is thrown all the same.
   */
  onFailure?(job: File | Folder, error: Error): Done;
}
