import { posix } from "node:path";
import pLimit, { type LimitFunction } from "p-limit";
import { type HadoopError, Unsettled } from "../../core/errors";
import { allFinished, DEFAULT_CONCURRENCY, inParallel } from "../../core/parallel";
import type { FileStatus, HdfsClient } from "../client";
import { HdfsError, isHdfsError } from "../dialect";
import { Garbled } from "../upload";
import { adjust, OWNER_ALL, widened } from "./attributes";
import { type Batch, batchesOf } from "./batches";
import { statusesIn } from "./listing";
import { type Located, move, reveal } from "./replace";
import { ContentError, persistently, send } from "./send";
import type { FileJob, FolderJob, PublishOptions } from "./types";

/** A copy holds two connections to a DataNode, so too many at once would wait for each other. */
const COPIES_AT_ONCE = 4;

interface Staged<File> extends Located {
  file: File;
}

function concernsOneJob(error: unknown): error is HadoopError {
  if (error instanceof HdfsError) return error.exception !== "SafeModeException";
  return error instanceof ContentError || error instanceof Garbled;
}

class Publication<File extends FileJob, Folder extends FolderJob> {
  private readonly concurrency: number;
  private readonly limit: LimitFunction;
  private readonly copying = pLimit(COPIES_AT_ONCE);
  /** By the path of a new folder: settles when it is in place, or with the reason why it is not. */
  private readonly created = new Map<string, Promise<Error | undefined>>();
  /** New folders whose mode shuts us out. They get it last. */
  private readonly toClose: Folder[] = [];
  private stopped: { error: unknown } | undefined;

  constructor(
    private readonly hdfs: HdfsClient,
    private readonly options: PublishOptions<File, Folder>,
  ) {
    this.concurrency = options.concurrency ?? DEFAULT_CONCURRENCY;
    this.limit = pLimit(this.concurrency);
  }

  async run(batches: Batch<File, Folder>[]): Promise<void> {
    const start = (batch: Batch<File, Folder>): Promise<unknown> => {
      const work = this.deliver(batch).catch((error: unknown) => this.stop(error));
      if (batch.creates) this.created.set(batch.folder, work);
      return work;
    };
    await inParallel(batches, start, this.concurrency);
    for (const { path, attributes } of this.toClose.reverse()) {
      await this.hdfs.set(path, "SETPERMISSION", { permission: widened(attributes.mode as string, 0) });
    }
  }

  /** Ends all work. Every lane reports the first failure. */
  private stop(error: unknown): never {
    this.stopped ??= { error };
    throw this.stopped.error;
  }

  private async fail(jobs: (File | Folder)[], error: unknown): Promise<Error> {
    if (this.stopped || !concernsOneJob(error)) this.stop(error);
    for (const job of jobs) {
      if (this.options.onFailure) await this.options.onFailure(job, error);
      else this.stop(Object.assign(error, { message: `${job.path}: ${error.message}` }));
    }
    return error;
  }

  /** One step for each file. A file that fails it is cleared away, and left out of the result. */
  private async each<Item extends { file: File; path: string }, Result>(
    items: Item[],
    step: (item: Item) => Promise<Result>,
  ): Promise<Result[]> {
    const results: Result[] = [];
    const attempt = async (item: Item): Promise<void> => {
      if (this.stopped) throw this.stopped.error;
      try {
        results.push(await step(item));
      } catch (error) {
        await this.fail([item.file], error);
        await persistently(this.hdfs, () => this.hdfs.delete(item.path, false));
      }
    };
    await allFinished(items.map((item) => this.limit(() => attempt(item).catch((error: unknown) => this.stop(error)))));
    return results;
  }

  private async deliver({ folder, files, creates }: Batch<File, Folder>): Promise<Error | undefined> {
    const obstacle = await this.created.get(creates ? posix.dirname(folder) : folder);
    if (obstacle) return this.fail(creates ? [creates, ...files] : files, obstacle);
    if (creates) return this.deliverWithFolder(creates, files);
    const items = files.map((file) => ({ file, path: this.options.temporaryPath(file.path) }));
    await this.clearingUp(items, async () => this.revealEach(await this.stage(folder, items)));
    return undefined;
  }

  /** A new folder is filled under its temporary name, so that one rename shows all its files. */
  private async deliverWithFolder(folder: Folder, files: File[]): Promise<Error | undefined> {
    const { hdfs, options } = this;
    const path = options.temporaryPath(folder.path);
    return this.clearingUp([{ path }], async () => {
      const status = await this.prepareFolder(path, folder).catch((error: unknown) =>
        this.fail([folder, ...files], error),
      );
      if (status instanceof Error) return this.clear([{ path }]).then(() => status);
      const items = files.map((file) => ({ file, path: posix.join(path, posix.basename(file.path)) }));
      const staged = await this.stage(path, items);
      try {
        await move(hdfs, { path, status }, folder.path);
      } catch (error) {
        // Where another run was quicker with the folder, the files join it one by one.
        const shared = isHdfsError(error) && (await hdfs.status(folder.path))?.type === "DIRECTORY";
        const failure = shared ? undefined : await this.fail([folder, ...staged.map(({ file }) => file)], error);
        if (shared) await this.revealEach(staged);
        await this.clear([{ path }]);
        return failure;
      }
      const { mode } = folder.attributes;
      if (mode && widened(mode, 0) !== status.permission) this.toClose.push(folder);
      await options.onFolderCreated?.(folder);
      for (const { file, status } of staged) await options.onVisible?.(file, { status });
      return undefined;
    });
  }

  /** The group is set before any file is written, so that the files inherit it. */
  private async prepareFolder(path: string, { attributes }: Folder): Promise<FileStatus> {
    const permission = widened(attributes.mode ?? "755", OWNER_ALL);
    await this.hdfs.set(path, "MKDIRS", { permission });
    const status = await this.hdfs.status(path);
    if (!status) throw new Unsettled(`${path} vanished while it was prepared. Is something else deleting it?`);
    return adjust(this.hdfs, path, status, { ...attributes, mode: attributes.mode && permission });
  }

  /** Uploads files to paths in one folder, checks them against its listing, and gives them their attributes. */
  private async stage(folder: string, items: { file: File; path: string }[]): Promise<Staged<File>[]> {
    const { hdfs, options } = this;
    const sent = await this.each(items, async (item) => {
      await options.onCopyStart?.(item.file);
      await send(hdfs, item.path, item.file, (count) => options.onBytes?.(count, item.file));
      return item;
    });
    const names = sent.map(({ path }) => posix.basename(path));
    const statuses = await statusesIn(hdfs, folder, names);
    const staged = await this.each(sent, async ({ file, path }) => {
      const status = statuses.get(posix.basename(path));
      if (status?.length !== file.size) throw new Garbled();
      return { file, path, status: await adjust(hdfs, path, status, file.attributes) };
    });
    if (staged.length) await options.beforeVisible?.(staged);
    return staged;
  }

  private async revealEach(files: Staged<File>[]): Promise<void> {
    const { keepAs, temporaryPath } = this.options;
    await this.each(files, async (staged) => {
      const { file, status } = staged;
      const keptAs = await reveal(this.hdfs, {
        staged,
        path: file.path,
        existing: file.existing,
        spare: () => temporaryPath(`${file.path}~`),
        keepAs: keepAs && ((attempt) => keepAs(file, attempt)),
        copying: this.copying,
      });
      await this.options.onVisible?.(file, { status, keptAs });
    });
  }

  private async clearingUp<Result>(temporaries: { path: string }[], work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      await this.clear(temporaries);
      throw error;
    }
  }

  /** What cannot be cleared now is left to the caller's next run. */
  private clear(temporaries: { path: string }[]): Promise<void> {
    const hdfs = this.hdfs.briefly();
    return inParallel(temporaries, ({ path }) => hdfs.delete(path, true)).catch(() => undefined);
  }
}

/**
 * Creates folders and publishes files. Each appears by a rename, complete and with its attributes, and a failure
 * leaves what was at its path. Without `onFailure`, the first failure is thrown, with the path in its message.
 */
export function publish<File extends FileJob, Folder extends FolderJob>(
  hdfs: HdfsClient,
  { folders = [], files = [] }: { folders?: readonly Folder[]; files?: readonly File[] },
  options: PublishOptions<File, Folder>,
): Promise<void> {
  if (!folders.length && !files.length) return Promise.resolve();
  return new Publication(hdfs, options).run(batchesOf(folders, files));
}
