import { posix } from "node:path";
import { HadoopError } from "../core/errors";
import { flawIn } from "../hdfs/paths";
import { differs, type FileStatus, inParallel, listTree, sameContent } from "../hdfs/transfer";
import type { Target } from "./cluster";
import type { IsExcluded } from "./exclusions";
import { closest, kindOf, ownershipOf } from "./items";
import { type LocalTree, scanLocal, steadyContent } from "./local";
import { leftoversIn, straysIn } from "./removals";
import { isSuperuser, limitToRights } from "./rights";
import { isRunTemporary } from "./runs";
import type { LocalItem, Plan, SyncOptions } from "./types";

/** Both sides as they were listed, and what follows from that. */
export interface Survey {
  plan: Plan;
  local: LocalTree;
  remote: ReadonlyMap<string, FileStatus>;
  warning: string | undefined;
}

/** Why a new item cannot go to its path. */
function obstacleTo(item: LocalItem, root: string, { backup }: SyncOptions): string | undefined {
  if (!item.existing) {
    const flaw = flawIn(posix.join(root, item.path));
    return flaw && `a path on HDFS ${flaw}. Rename or exclude it.`;
  }
  const found = kindOf(item.existing);
  if (backup || found === item.kind) return undefined;
  return `HDFS has a ${found} where the local ${item.kind} would go. Remove it, or run without --no-backup.`;
}

/** The items that must be created or replaced, parents first. Those that cannot be become problems. */
async function itemsToWrite({ hdfs, root }: Target, options: SyncOptions, local: LocalTree): Promise<Set<LocalItem>> {
  const written = new Set<LocalItem>();
  const doubtful: LocalItem[] = [];
  const giveUp = (item: LocalItem, error: Error): void => {
    local.problems.set(item.path, error);
    local.items.delete(item.path);
  };
  const isLost = (path: string): boolean => local.problems.has(path);
  for (const item of local.items.values()) {
    const { existing, path } = item;
    if (local.problems.size && closest(path, isLost)) local.items.delete(path);
    else if (!existing || kindOf(existing) !== item.kind) {
      const obstacle = obstacleTo(item, root, options);
      if (obstacle) giveUp(item, new HadoopError(obstacle));
      else written.add(item);
    } else if (item.kind === "folder") continue;
    else if (options.checksum) doubtful.push(item);
    else if (existing.length !== item.size || existing.modificationTime !== item.modificationTime) written.add(item);
  }
  const compare = async (item: LocalItem): Promise<void> => {
    const payload = { content: steadyContent(options.localPath, item), size: item.size };
    try {
      if (!(await sameContent(hdfs, posix.join(root, item.path), item.existing as FileStatus, payload)))
        written.add(item);
    } catch (error) {
      if (!(error instanceof HadoopError)) throw error;
      giveUp(item, error);
      // A cluster that is down would fail every file in turn, and slowly.
      await hdfs.status(root);
    }
  };
  await inParallel(doubtful, compare, options.threads);
  return written;
}

export async function survey(target: Target, options: SyncOptions, isExcluded: IsExcluded): Promise<Survey> {
  // HDFS first: what another run has put there by now is then in the local listing too.
  const [remote, superuser] = await Promise.all([
    listTree(target.hdfs, target.root, (path, { pathSuffix }) => !isRunTemporary(pathSuffix) && !isExcluded(path)),
    isSuperuser(target),
  ]);
  const local = await scanLocal(options.localPath, options, isExcluded);
  for (const item of local.items.values()) item.existing = remote.get(item.path);
  const written = await itemsToWrite(target, options, local);
  const warning = superuser ? undefined : await limitToRights(target, options, local.items, written);

  const plan: Plan = {
    foldersToCreate: [],
    foldersToAdjust: [],
    filesToCreate: [],
    filesToReplace: [],
    filesToAdjust: [],
    removals: [...leftoversIn(remote, local), ...(options.delete ? straysIn(remote, local, isExcluded) : [])],
    excluded: local.excluded,
    unchangedFiles: 0,
  };
  for (const item of local.items.values()) {
    const isFile = item.kind === "file";
    if (written.has(item)) {
      plan[isFile ? (item.existing ? "filesToReplace" : "filesToCreate") : "foldersToCreate"].push(item);
    } else if (differs(item.existing as FileStatus, ownershipOf(item))) {
      plan[isFile ? "filesToAdjust" : "foldersToAdjust"].push(item);
    } else if (isFile) plan.unchangedFiles++;
  }
  return { plan, local, remote, warning };
}
