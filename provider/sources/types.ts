import type { Connection } from "../connection/connection";
import type { Deadline } from "../core/deadline";
import type { Content } from "./content";

export interface Scope {
  connection: Connection;
  deadline: Deadline;
}

export interface SourceFile {
  content: Content;
  /** The SHA-256, in hex. */
  digest: string;
  size: number;
}

/** Paths are relative, `/`-separated and sorted, so a folder comes before those in it. */
export interface SourceTree {
  files: Map<string, SourceFile>;
  folders: string[];
}

export interface LabelledTree extends SourceTree {
  /** How messages name the file that a relative path came from. */
  label(path: string): string;
}

/** A file on this machine, be it in the cache. */
export interface LocatedFile {
  path: string;
  /** How messages name it. */
  label: string;
}

/** What a template can include. */
export interface Library {
  /** How messages name the file at a relative path. */
  label(path: string): string;
  /** Finds excluded files too, so that a part need not be deployed to be included. */
  find(path: string): Content | undefined;
}

/** A folder or an archive, with its templates not yet rendered. */
export interface RawTree extends SourceTree {
  library: Library;
}
