// Which described folders and trees lie around a path.
import { posix } from "node:path";
import { pathOfFile } from "../model/defaults";
import { isWanted } from "../model/load";
import type { ItemOf } from "../model/schema";
import { type Planning, stem } from "./planning";

export const HDFS = "hdfs";

export function tidy(path: string): string {
  return posix.normalize(path).replace(/(?<=.)\/$/, "");
}

export const folderStem = ({ scope, path }: ItemOf<"folders">): string => stem("folder", scope, tidy(path));
export const fileStem = (file: ItemOf<"files">): string => stem("file", file.scope, tidy(pathOfFile(file)));

export class Layout {
  /** By scope and folder, in the order of the description. The first is a tree; the others are laid over it. */
  private readonly trees = new Map<string, ItemOf<"trees">[]>();
  private readonly holders = new Map<string, { scope: string; stem: string }[]>();

  constructor({ model }: Pick<Planning, "model">) {
    for (const tree of model.trees) {
      const key = `${tree.scope}:${tidy(tree.dest_folder)}`;
      this.trees.set(key, [...(this.trees.get(key) ?? []), tree]);
      if (isWanted(tree) && this.treesAt(tree.scope, tree.dest_folder)[0] === tree)
        this.hold(tree.scope, tree.dest_folder, this.treeStem(tree));
    }
    for (const folder of model.folders)
      if (isWanted(folder) && !this.treeFor(folder)) this.hold(folder.scope, folder.path, folderStem(folder));
  }

  treesAt(scope: string, path: string): ItemOf<"trees">[] {
    return this.trees.get(`${scope}:${tidy(path)}`) ?? [];
  }

  /** One path has one owner, so a tree stands in for a folder at its own path. */
  treeFor({ scope, path }: ItemOf<"folders">): ItemOf<"trees"> | undefined {
    const [first] = this.treesAt(scope, path);
    return first && isWanted(first) ? first : undefined;
  }

  treeStem(tree: ItemOf<"trees">): string {
    const isFirst = this.treesAt(tree.scope, tree.dest_folder)[0] === tree;
    return stem("tree", tree.scope, tidy(tree.dest_folder) + (isFirst ? "" : ` from ${tree.src}`));
  }

  /** The stems of all that hold a path, itself included. Any two scopes of nodes may share a host. */
  around(scope: string, path: string): string[] {
    const here = (this.holders.get(tidy(path)) ?? []).filter((holder) => (holder.scope === HDFS) === (scope === HDFS));
    const parent = posix.dirname(tidy(path));
    return [...here.map((holder) => holder.stem), ...(parent === tidy(path) ? [] : this.around(scope, parent))];
  }

  private hold(scope: string, path: string, name: string): void {
    this.holders.set(tidy(path), [...(this.holders.get(tidy(path)) ?? []), { scope, stem: name }]);
  }
}
