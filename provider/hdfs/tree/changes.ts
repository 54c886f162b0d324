import { posix } from "node:path";
import { listed, Refusal } from "../../core/errors";
import type { Context } from "../../core/lifecycle";
import { isImplied, type Mark, ownerOf, sameStack } from "../../core/marks";
import type { SourceFile, SourceTree } from "../../sources";
import type { FileStatus } from "../client";
import { ignoring } from "../dialect";
import { clientFor, markIn } from "../entry";
import { inParallel, sameContent } from "../transfer";
import type { Args } from "./args";
import { isUntouched, type Manifest, recordOf, UNKNOWN_DIGEST } from "./manifest";
import { isOurs, ownsFolder, type Tree } from "./survey";

/** What an update has to do, by relative path. */
export interface Changes {
  /** What is ours before anything is written. */
  manifest: Manifest;
  uploads: string[];
  newFolders: string[];
  /** Once ours, and no longer in the source as that kind of entry. */
  obsolete: string[];
}

/** Decides, without a write, how a tree on HDFS becomes its source. */
class Comparison {
  private readonly manifest: Manifest;
  private readonly inTheWay: string[] = [];
  private readonly strangers: string[] = [];

  constructor(
    private readonly context: Context,
    private readonly tree: Tree,
    private readonly args: Args,
    private readonly mayOverwrite: boolean,
  ) {
    this.manifest = { ...structuredClone(tree.manifest), borrowed: new Set() };
  }

  async changesFor({ files, folders }: SourceTree): Promise<Changes> {
    const { tree, manifest } = this;
    const needed = new Set<string>();
    await inParallel(folders, async (path) => (await this.hasFolder(path)) || needed.add(path));
    await inParallel(files, async ([path, file]) => (await this.hasFile(path, file)) || needed.add(path));
    this.refuseObstacles();
    const wantedFolders = new Set(folders);
    const isObsolete = ([path, { type }]: [string, FileStatus]): boolean =>
      type === "DIRECTORY"
        ? ownsFolder(tree, path) && !wantedFolders.has(path)
        : (tree.manifest.files.has(path) || tree.journal.has(path)) && !files.has(path);
    for (const path of manifest.files.keys()) if (tree.entries.get(path)?.type !== "FILE") manifest.files.delete(path);
    for (const path of manifest.folders)
      if (tree.entries.get(path)?.type !== "DIRECTORY") manifest.folders.delete(path);
    return {
      manifest,
      uploads: [...files.keys()].filter((path) => needed.has(path)),
      newFolders: folders.filter((path) => needed.has(path)),
      obsolete: [...tree.entries].filter(isObsolete).map(([path]) => path),
    };
  }

  private async hasFolder(path: string): Promise<boolean> {
    const status = this.statusAs("DIRECTORY", path);
    if (!status) return false;
    const mark = ownsFolder(this.tree, path) ? undefined : await this.markOf(path);
    this.manifest[mark ? "borrowed" : "folders"].add(path);
    return true;
  }

  private async hasFile(path: string, file: SourceFile): Promise<boolean> {
    const status = this.statusAs("FILE", path);
    if (!status) return false;
    const record = this.tree.manifest.files.get(path);
    if (record && record.digest !== UNKNOWN_DIGEST && isUntouched(record, status)) {
      return file.digest.startsWith(record.digest);
    }
    const known = record !== undefined || this.tree.journal.has(path);
    // Another resource's file is written anew, so that it loses its mark and outlives that resource.
    const marked = !known && (await this.markOf(path)) !== undefined;
    const same =
      !marked && (await sameContent(clientFor(this.context), this.absolute(path), status, file).catch(ignoring()));
    if (!(known || same || marked || this.mayOverwrite)) this.strangers.push(path);
    if (same || !known) this.manifest.files.set(path, recordOf(same ? file.digest : UNKNOWN_DIGEST, status));
    return same === true;
  }

  private statusAs(type: FileStatus["type"], path: string): FileStatus | undefined {
    const status = this.tree.entries.get(path);
    if (!status || status.type === type) return status;
    if (!isOurs(this.tree, path, status)) this.inTheWay.push(path);
    return undefined;
  }

  private async markOf(path: string): Promise<Mark | undefined> {
    const mark = markIn(await clientFor(this.context).xattrs(this.absolute(path)).catch(ignoring()));
    if (!mark || isImplied(mark)) return undefined;
    if (sameStack(mark, this.context.mark) || this.args.adopt) return mark;
    throw new Refusal(`${path} in it belongs to ${ownerOf(mark)}. Exclude it, or set adopt: true to take it over.`);
  }

  private absolute(path: string): string {
    return posix.join(this.tree.path, path);
  }

  private refuseObstacles(): void {
    if (this.inTheWay.length) {
      throw new Refusal(
        `a file is where the source has a folder, or the reverse: ${listed(this.inTheWay.sort())}. Move that away, or exclude it.`,
      );
    }
    if (this.strangers.length) {
      throw new Refusal(
        `it would overwrite files that this stack did not put there: ${listed(this.strangers.sort())}. ` +
          "Move them away, exclude them, or set adopt: true to replace them.",
      );
    }
  }
}

export function compare(
  context: Context,
  tree: Tree,
  source: SourceTree,
  args: Args,
  inherited: boolean,
): Promise<Changes> {
  const mayOverwrite = inherited || args.adopt === true || args.forceDestroy === true;
  return new Comparison(context, tree, args, mayOverwrite).changesFor(source);
}
