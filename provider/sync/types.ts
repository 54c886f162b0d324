import type { FileStatus } from "../hdfs/transfer";

export interface SyncOptions {
  localPath: string;
  /** An absolute path, or an `hdfs://` address. */
  hdfsPath: string;
  owner?: string;
  group?: string;
  fileMode?: number;
  folderMode?: number;
  excludes: string[];
  notifiers: string[];
  reportFile: string[];
  configFile: string[];
  dumpConfigFile?: string;
  principal?: string;
  keytab?: string;
  threads?: number;
  clientId: string;
  dryRun?: boolean;
  url: string[];
  /** A file with a `hadoop:cluster` value. */
  cluster?: string;
  user?: string;
  checksum?: boolean;
  delete?: boolean;
  backup: boolean;
}

/** A file or folder on either side. */
export interface Item {
  /** Relative to the root. */
  path: string;
  kind: "file" | "folder";
  owner: string;
  group: string;
  mode: number;
  size: number;
  modificationTime: number;
}

/** A local entry, with the attributes that it is to have on HDFS. */
export interface LocalItem extends Item {
  /** Changes with every write to the file. */
  stamp: number[];
  /** What HDFS has at its path. */
  existing?: FileStatus;
}

/** Something to take off HDFS. */
export interface Removal extends Item {
  /** A temporary file of a dead run, which needs no trash. */
  leftover: boolean;
  /** The files that go with a folder. */
  content: Item[];
}

export interface Plan {
  foldersToCreate: LocalItem[];
  foldersToAdjust: LocalItem[];
  filesToCreate: LocalItem[];
  filesToReplace: LocalItem[];
  filesToAdjust: LocalItem[];
  removals: Removal[];
  excluded: Item[];
  unchangedFiles: number;
}

export interface Failure {
  /** On HDFS. */
  path: string;
  reason: string;
}

/** What was done or, in a dry run, what would be. */
export interface Outcome {
  dryRun: boolean;
  foldersCreated: number;
  foldersAdjusted: number;
  filesCreated: number;
  filesReplaced: number;
  filesAdjusted: number;
  deleted: number;
  unchanged: number;
  excluded: number;
  bytes: number;
  errors: Failure[];
  warnings: string[];
}

export interface Amount {
  files: number;
  bytes: number;
}

/** How a run reaches its user. */
export interface Observer {
  warn(message: string): void;
  fail(failure: Failure): void;
  /** A line of a `logs://` sink. Resolves when it is written. */
  log(level: "info" | "debug", lines: string[]): Promise<void>;
  progress(done: Amount, total: Amount): void;
}
