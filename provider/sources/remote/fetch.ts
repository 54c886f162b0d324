import { HadoopError } from "../../core/errors";
import type { MavenSource, UrlSource } from "../schema";
import type { LocatedFile, Scope } from "../types";

export interface RemoteFile extends LocatedFile {
  name: string;
  digest: string;
  size: number;
}

export async function fetchSource(_source: UrlSource | MavenSource, _scope: Scope): Promise<RemoteFile> {
  throw new HadoopError("source must be a local path.");
}
