import { posix } from "node:path";
import { ignoring, isHdfsError } from "../hdfs/dialect";
import {
  adjust,
  discard,
  type FileJob,
  type FileStatus,
  type FolderJob,
  inParallel,
  type PublishOptions,
  publish,
  whileWritable,
} from "../hdfs/transfer";
import { backupPath } from "./backups";
import type { Target } from "./cluster";
import { closest, ownershipOf, parentOf } from "./items";
import { steadyContent } from "./local";
import type { Change } from "./notify/events";
import type { Notifier } from "./notify/notifier";
import type { Survey } from "./plan";
import { temporaryPath } from "./runs";
import type { Amount, Item, LocalItem, Outcome, Removal, SyncOptions } from "./types";

type File = FileJob & { item: LocalItem };
type Folder = FolderJob & { item: LocalItem };

export interface Run {
  options: SyncOptions;
  target: Target;
  notifier: Notifier | undefined;
  outcome: Outcome;
  /** Records that one entry has failed. */
  fail(relativePath: string, error: Error): void;
  progress(done: Amount, total: Amount): void;
}

/** Carries out a plan. One entry's failure leaves the others to go on. */
export class Application {
  /** The state of the folders that were adjusted. */
  private readonly adjusted = new Map<string, FileStatus>();

  constructor(
    private readonly run: Run,
    private readonly survey: Survey,
  ) {}

  async apply(): Promise<void> {
    const { plan, remote } = this.survey;
    await this.adjustAll(plan.foldersToAdjust, "FOLDER_ADJUSTED", "foldersAdjusted");
    const touched = [...plan.foldersToCreate, ...plan.filesToCreate, ...plan.filesToReplace, ...plan.removals];
    const parents = [...new Set(touched.map(({ path }) => parentOf(path)))].flatMap((path): [string, FileStatus][] => {
      const status = this.adjusted.get(path) ?? remote.get(path);
      return status?.type === "DIRECTORY" ? [[this.absolute(path), status]] : [];
    });
    await whileWritable(this.run.target.hdfs, parents, async () => {
      await this.removeAll(plan.removals.filter(({ leftover }) => leftover));
      await this.adjustAll(plan.filesToAdjust, "FILE_ADJUSTED", "filesAdjusted");
      await this.copyAll(await this.clearWayForFolders());
      // Last, so that a renamed file is never missing under both names.
      await this.removeAll(plan.removals.filter(({ leftover }) => !leftover));
    });
  }

  private absolute(path: string): string {
    return posix.join(this.run.target.root, path);
  }

  private described({ path, owner, group, mode }: Item): Pick<Item, "path" | "owner" | "group" | "mode"> {
    return { path: this.absolute(path), owner, group, mode };
  }

  /** Moving an item aside to its first free backup name, or to a later one. */
  private renaming({ path }: Item, attempt = 0): Change & { newName: string } {
    const { remote, local } = this.survey;
    const aside = backupPath(path, (other) => remote.has(other) || local.items.has(other), attempt);
    return { action: "FILE_RENAMED", oldName: this.absolute(path), newName: this.absolute(aside) };
  }

  /** Does one step for each item, and announces its changes. Returns the items that failed. */
  private async each<Entry extends Item>(
    items: Entry[],
    changesOf: (item: Entry) => Change[],
    step: (item: Entry) => Promise<void>,
  ): Promise<Set<string>> {
    const { notifier, options, fail } = this.run;
    const failed = new Set<string>();
    notifier?.expect(items.flatMap(changesOf).map((change) => ({ change })));
    const attempt = async (item: Entry): Promise<void> => {
      try {
        await step(item);
        for (const change of changesOf(item)) notifier?.announce(change);
      } catch (error) {
        if (!isHdfsError(error) || isHdfsError(error, "SafeModeException")) throw error;
        failed.add(item.path);
        fail(item.path, error as Error);
      }
    };
    await inParallel(items, attempt, options.threads);
    return failed;
  }

  private async adjustAll(
    items: LocalItem[],
    action: "FOLDER_ADJUSTED" | "FILE_ADJUSTED",
    counter: "foldersAdjusted" | "filesAdjusted",
  ): Promise<void> {
    const changesOf = (item: Item): Change[] => [{ action, ...this.described(item) }];
    await this.each(items, changesOf, async (item) => {
      const { hdfs } = this.run.target;
      const status = await adjust(hdfs, this.absolute(item.path), item.existing as FileStatus, ownershipOf(item));
      if (item.kind === "folder") this.adjusted.set(item.path, status);
      this.run.outcome[counter]++;
    });
  }

  private async removeAll(removals: Removal[]): Promise<void> {
    const { hdfs } = this.run.target;
    const changesOf = (removal: Removal): Change[] =>
      [...removal.content, removal].map(({ path }) => ({ action: "FILE_DELETED", path: this.absolute(path) }));
    await this.each(removals, changesOf, async ({ path, leftover, content }) => {
      const target = this.absolute(path);
      // Another run may have been quicker.
      await (leftover ? hdfs.delete(target, true) : discard(hdfs, target)).catch(ignoring("FileNotFoundException"));
      this.run.outcome.deleted += 1 + content.length;
    });
  }

  /** Moves aside the files that stand where folders are to be. Returns the paths that are still blocked. */
  private clearWayForFolders(): Promise<Set<string>> {
    return this.each(
      this.survey.plan.foldersToCreate.filter(({ existing }) => existing),
      (item) => [this.renaming(item)],
      (item) => this.run.target.hdfs.rename(this.absolute(item.path), this.renaming(item).newName, false),
    );
  }

  private async copyAll(blocked: Set<string>): Promise<void> {
    const { plan } = this.survey;
    const isFree = ({ path }: Item): boolean => closest(path, (other) => blocked.has(other)) === undefined;
    const folders = plan.foldersToCreate
      .filter(isFree)
      .map((item): Folder => ({ item, path: this.absolute(item.path), attributes: ownershipOf(item) }));
    const files = [...plan.filesToReplace, ...plan.filesToCreate].filter(isFree).map(
      (item): File => ({
        item,
        path: this.absolute(item.path),
        size: item.size,
        content: steadyContent(this.run.options.localPath, item),
        attributes: { ...ownershipOf(item), modificationTime: item.modificationTime },
        existing: item.existing,
      }),
    );
    await publish(this.run.target.hdfs, { folders, files }, this.prepareHooks(folders, files));
  }

  private prepareHooks(folders: Folder[], files: File[]): PublishOptions<File, Folder> {
    const { notifier, options, outcome, fail, progress } = this.run;
    const total = { files: files.length, bytes: files.reduce((sum, { size }) => sum + size, 0) };
    const done = { files: 0, bytes: 0 };
    const created = ({ item }: Folder): Change => ({ action: "FOLDER_CREATED", ...this.described(item) });
    const copied = ({ item, size }: File): Change => ({
      action: "FILE_COPIED",
      ...this.described(item),
      size,
      modificationTime: item.modificationTime,
    });
    const keepAs = ({ item }: File, attempt: number): string => {
      const change = this.renaming(item, attempt);
      notifier?.expect([{ change }]);
      return change.newName;
    };
    const advance = (amount: keyof Amount, count: number): void => {
      done[amount] += count;
      progress(done, total);
    };
    notifier?.expect(folders.map((folder) => ({ change: created(folder) })));
    return {
      concurrency: options.threads,
      temporaryPath,
      keepAs: options.backup ? keepAs : undefined,
      onCopyStart: ({ path }) => notifier?.announce({ action: "COPY_STARTED", path }),
      onBytes: (count) => advance("bytes", count),
      beforeVisible: (staged) =>
        notifier?.expect(staged.map(({ file, status }) => ({ change: copied(file), fileId: status.fileId }))),
      onVisible(file, { keptAs }) {
        if (keptAs) notifier?.announce({ action: "FILE_RENAMED", oldName: file.path, newName: keptAs });
        notifier?.announce(copied(file));
        outcome[file.existing ? "filesReplaced" : "filesCreated"]++;
        outcome.bytes += file.size;
        advance("files", 1);
      },
      onFolderCreated(folder) {
        notifier?.announce(created(folder));
        outcome.foldersCreated++;
      },
      onFailure: ({ item }, error) => fail(item.path, error),
    };
  }
}
