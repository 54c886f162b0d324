import { lstatSync, readFileSync, type Stats, statSync } from "node:fs";
import { join } from "node:path";
import { HadoopError, reasonOf } from "../core/errors";
import { type Content, fileContent } from "../sources/content";
import { walkFolder } from "../sources/walk";
import { accountNames } from "./accounts";
import type { IsExcluded } from "./exclusions";
import type { Item, LocalItem, SyncOptions } from "./types";

/** Up to this size, one blocking read costs less than a stream. */
const READ_AT_ONCE = 256 * 1024;

export interface LocalTree {
  /** By path, parents first. */
  items: Map<string, LocalItem>;
  excluded: Item[];
  /** By path. Nothing is known of what lies there or below. */
  problems: Map<string, Error>;
}

function stampOf({ ino, size, mtimeMs, ctimeMs }: Stats): number[] {
  return [ino, size, mtimeMs, ctimeMs];
}

export async function scanLocal(root: string, options: SyncOptions, isExcluded: IsExcluded): Promise<LocalTree> {
  const tree: LocalTree = { items: new Map(), excluded: [], problems: new Map() };
  const [userName, groupName] = [accountNames("passwd"), accountNames("group")];
  const itemOf = (path: string, kind: Item["kind"], stats: Stats): LocalItem => ({
    path,
    kind,
    owner: options.owner ?? userName(stats.uid),
    group: options.group ?? groupName(stats.gid),
    mode: (kind === "file" ? options.fileMode : options.folderMode) ?? stats.mode & 0o777,
    size: stats.size,
    // HDFS has no times before 1970.
    modificationTime: Math.max(0, Math.floor(stats.mtimeMs)),
    stamp: stampOf(stats),
    existing: undefined,
  });
  const exclude = (path: string, kind: Item["kind"]): boolean => {
    if (!isExcluded(path)) return false;
    const stats = lstatSync(join(root, path), { throwIfNoEntry: false });
    if (stats) tree.excluded.push(itemOf(path, kind, stats));
    return true;
  };
  const onProblem = (error: Error, path: string): void => void tree.problems.set(path, error);
  for await (const { path, kind, stats } of walkFolder(root, { exclude, onProblem })) {
    tree.items.set(path, itemOf(path, kind, stats));
  }
  return tree;
}

/** The file as it was listed. If it has changed by the end of the reading, that fails. */
export function steadyContent(root: string, { path, size, stamp }: LocalItem): Content {
  return async function* () {
    const file = join(root, path);
    const reading = <Value>(action: () => Value): Value => {
      try {
        return action();
      } catch (error) {
        throw new HadoopError(`${file} cannot be read (${reasonOf(error)}). Check its permissions, or exclude it.`);
      }
    };
    const requireUnchanged = (): void => {
      if (stampOf(reading(() => statSync(file))).every((part, index) => part === stamp[index])) return;
      throw new HadoopError(`${file} changed during the run, so it was not copied. Run again when it is complete.`);
    };
    requireUnchanged();
    if (size <= READ_AT_ONCE) yield reading(() => readFileSync(file));
    else yield* fileContent(file, "--localPath")();
    requireUnchanged();
  };
}
