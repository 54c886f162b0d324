import { isTemporary } from "../hdfs/paths";
import type { FileStatus } from "../hdfs/transfer";
import { isBackup } from "./backups";
import type { IsExcluded } from "./exclusions";
import { closest, kindOf, parentOf, remoteItem } from "./items";
import type { LocalTree } from "./local";
import { isLeftover, isRunTemporary } from "./runs";
import type { Removal } from "./types";

type Listing = ReadonlyMap<string, FileStatus>;

export function leftoversIn(remote: Listing, local: LocalTree): Removal[] {
  const found: Removal[] = [];
  for (const [path, status] of remote) {
    if (local.items.has(path) || !isLeftover(status.pathSuffix, kindOf(status))) continue;
    found.push({ ...remoteItem(path, status), leftover: true, content: [] });
  }
  return found;
}

/** What `--delete` removes. A folder goes in one piece, unless it holds something that must stay. */
export function straysIn(remote: Listing, local: LocalTree, isExcluded: IsExcluded): Removal[] {
  const isKept = (path: string): boolean => {
    const item = local.items.get(path);
    // A folder that gives way to a file is kept aside whole.
    if (item) return item.kind === "file" || local.problems.has(path);
    const status = remote.get(path) as FileStatus;
    const name = status.pathSuffix;
    if (name === ".Trash" || isTemporary(name) || isRunTemporary(name) || isLeftover(name, kindOf(status))) return true;
    return local.problems.has(path) || isExcluded(path) || isBackup(path, (other) => remote.has(other));
  };
  const strays = new Set<string>();
  for (const path of remote.keys()) {
    if (local.items.has(path)) continue;
    if (closest(path, isKept) === undefined) strays.add(path);
    else for (let folder = parentOf(path); strays.delete(folder); ) folder = parentOf(folder);
  }
  const removals = new Map<string, Removal>();
  for (const path of strays) {
    const item = remoteItem(path, remote.get(path) as FileStatus);
    const holder = closest(path, (folder) => removals.has(folder));
    if (holder === undefined) removals.set(path, { ...item, leftover: false, content: [] });
    else if (item.kind === "file") removals.get(holder)?.content.push(item);
  }
  return [...removals.values()];
}
