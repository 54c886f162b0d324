// folders, files and trees, on nodes and on HDFS.

import { posix } from "node:path";
import type { Bag } from "../../core/values";
import { word } from "../../host/host";
import { mistake } from "../language/places";
import { pathOfFile } from "../model/defaults";
import { isWanted } from "../model/load";
import type { Host, ItemOf } from "../model/schema";
import { accountStems } from "./accounts";
import { fileStem, folderStem, HDFS, Layout, tidy } from "./paths";
import type { Draft, Outline, Planner, Planning, Variant } from "./planning";
import { contentOf, entriesOf, localPath, type Scheme, schemeOf, templatesOf } from "./sources";
import { becomeOf, labelOf } from "./ssh";

type Placed = ItemOf<"folders" | "files" | "trees">;
type Tree = ItemOf<"trees">;

interface Entries {
  folders: string[];
  /** By relative path: `source` and what goes with it. */
  files: Map<string, Bag>;
}

const kindFor = <Noun extends "Folder" | "File" | "Tree">({ scope }: Placed, noun: Noun): `${"Hdfs" | "Host"}${Noun}` =>
  `${scope === HDFS ? "Hdfs" : "Host"}${noun}`;

async function variantsOf<Item extends Placed>(planning: Planning, item: Item, src = ""): Promise<Variant<Item>[]> {
  const templates = await templatesOf(planning, item, "src", src);
  if (item.scope !== HDFS) return planning.across(item.scope, item, templates);
  return [await planning.seenFrom(planning.relayHost(planning.model.hdfs_relay), item, templates)];
}

function nodeIn(planning: Planning, item: Placed, src: string): { host: Host; path: string } {
  const [, name = "", path = ""] = /^node:\/\/([^/]+)(\/.+)$/.exec(src) ?? [];
  if (item.scope !== HDFS || !path) throw mistake(item, "src", "src must be node://host/path, and the scope hdfs.");
  return { host: planning.hosts.host(item, "src", name), path: tidy(path) };
}

/** What the description itself puts on a node is not there before the first deploy, so its own source is used. */
function originOf(planning: Planning, item: ItemOf<"files" | "trees">, isTree: boolean): ItemOf<"files" | "trees"> {
  if (!item.src.startsWith("node://")) return item;
  const { host, path } = nodeIn(planning, item, item.src);
  const isThere = (other: Placed): boolean =>
    isWanted(other) && other.scope !== HDFS && planning.hosts.inScope(other, other.scope).includes(host.name);
  const file = isTree
    ? undefined
    : planning.model.files.findLast((other) => tidy(pathOfFile(other)) === path && isThere(other));
  const tree = planning.model.trees.findLast(
    (other) => `${path}/`.startsWith(`${tidy(other.dest_folder)}/`) && isThere(other),
  );
  if (file) return { ...file, ...item, src: file.src };
  return tree ? { ...item, src: tree.src.replace(/\/$/, "") + path.slice(tidy(tree.dest_folder).length) } : item;
}

function fromNode(host: Host, path: string): Bag {
  return {
    source: { host: labelOf(host.name), path, become: becomeOf(host) || undefined },
    render: path.endsWith(".j2") ? "none" : undefined,
  };
}

async function entriesIn(planning: Planning, { item, vars }: Variant<Tree>): Promise<Entries> {
  if (!item.src.startsWith("node://")) {
    const { files, folders } = await entriesOf(planning.literal(localPath(planning, item, "src", item.src)));
    return {
      folders,
      files: new Map(files.map((name) => [name, contentOf(planning, item, "src", `${item.src}/${name}`, vars)])),
    };
  }
  const { host, path } = nodeIn(planning, item, item.src);
  const list = async (type: string): Promise<string[]> =>
    ((await planning.remote?.ask(host, `cd ${word(path)} && find -L . -mindepth 1 -type ${type} -print0`)) ?? "")
      .split("\0")
      .filter(Boolean)
      .map((name) => name.slice(2))
      .sort();
  return {
    folders: await list("d"),
    files: new Map((await list("f")).map((name) => [name, fromNode(host, `${path}/${name}`)])),
  };
}

/** A tree that shares its folder with an earlier one, or lies on a node, becomes its single files. */
async function treeDrafts(planning: Planning, layout: Layout, written: Tree): Promise<Draft[]> {
  const all = layout.treesAt(written.scope, written.dest_folder);
  const tree = originOf(planning, written, true) as Tree;
  schemeOf(tree, "src", tree.src, ["file", "tmpl", "node"]);
  const entriesOfAll = (trees: Tree[]): Promise<Entries[]> =>
    Promise.all(
      trees
        .filter(isWanted)
        .map(async (other) =>
          entriesIn(planning, { item: originOf(planning, other, true), vars: {} } as Variant<Tree>),
        ),
    );
  const [earlier, later] = [
    await entriesOfAll(all.slice(0, all.indexOf(written))),
    await entriesOfAll(all.slice(all.indexOf(written) + 1)),
  ];
  const overlaid = new Set(later.flatMap(({ files }) => [...files.keys()]));
  const drafts: Draft[] = [];
  for (const variant of await variantsOf(planning, tree, tree.src)) {
    const { item, placement, tag, vars } = variant;
    const [root, common] = [tidy(item.dest_folder), { ...placement, owner: item.owner, group: item.group }];
    if (all[0] === written && !item.src.startsWith("node://")) {
      const exclude = overlaid.size
        ? [...overlaid].map((name) => `/${name.replace(/[\\*?[\]{}()!+@]/g, "\\$&")}`)
        : undefined;
      const content = contentOf(planning, item, "src", item.src, vars, true);
      drafts.push({
        kind: kindFor(item, "Tree"),
        tag,
        args: { path: root, ...content, exclude, ...common, fileMode: item.file_mode, folderMode: item.folder_mode },
      });
      continue;
    }
    const { files, folders } = await entriesIn(planning, variant);
    const add = (noun: "File" | "Folder", name: string, args: Bag): number =>
      drafts.push({
        kind: kindFor(item, noun),
        tag: [tag, name].filter(Boolean).join(" "),
        args: { path: posix.join(root, name), ...args, ...common },
      });
    const isNew = (name: string): boolean => !earlier.some((other) => other.folders.includes(name));
    for (const name of [...(all[0] === written ? ["."] : []), ...folders.filter(isNew)])
      add("Folder", name, { mode: item.folder_mode });
    for (const [name, content] of files)
      if (!overlaid.has(name)) add("File", name, { ...content, mode: item.file_mode });
  }
  return drafts;
}

async function fileDrafts(planning: Planning, written: ItemOf<"files">): Promise<Draft[]> {
  const file = originOf(planning, written, false) as typeof written;
  const schemes: Scheme[] = ["file", "tmpl", "http", "mvn", "node"];
  return (await variantsOf(planning, file, file.src)).map(({ item, placement, tag, vars }) => {
    const node = schemeOf(item, "src", item.src, schemes) === "node" && nodeIn(planning, item, item.src);
    const content = node ? fromNode(node.host, node.path) : contentOf(planning, item, "src", item.src, vars);
    const { owner, group, mode } = item;
    return {
      kind: kindFor(item, "File"),
      tag,
      args: { path: tidy(pathOfFile(item)), ...content, ...placement, owner, group, mode },
    };
  });
}

export const planFiles: Planner = (planning) => {
  const [{ model }, layout, accounts] = [planning, new Layout(planning), accountStems(planning)];
  const common = (item: Placed, parent: string): Omit<Outline, "stem" | "declare"> => ({
    item,
    inside: [
      ...layout.around(item.scope, parent),
      ...(item.scope === HDFS ? [] : accounts(/\/home\/([^/]+)/.exec(parent)?.[1])),
    ],
    ...(item.scope === HDFS
      ? { phase: "hdfs" }
      : { phase: "files", attribute: item.scope, after: accounts(item.owner, item.group) }),
  });
  const keptTrees = new Set(
    model.folders.filter((folder) => folder.no_remove && isWanted(folder)).map((folder) => layout.treeFor(folder)),
  );
  return [
    ...model.folders
      .filter((folder) => !layout.treeFor(folder))
      .map((folder) => ({
        ...common(folder, posix.dirname(tidy(folder.path))),
        stem: folderStem(folder),
        declare: async () =>
          (await variantsOf(planning, folder)).map(({ item: { path, owner, group, mode }, placement, tag }) => ({
            kind: kindFor(folder, "Folder"),
            tag,
            args: { path: tidy(path), ...placement, owner, group, mode },
          })),
      })),
    ...model.trees.map((tree) => ({
      ...common(
        tree,
        layout.treesAt(tree.scope, tree.dest_folder)[0] === tree
          ? posix.dirname(tidy(tree.dest_folder))
          : tree.dest_folder,
      ),
      stem: layout.treeStem(tree),
      noRemove: tree.no_remove || keptTrees.has(tree),
      declare: () => treeDrafts(planning, layout, tree),
    })),
    ...model.files.map((file) => ({
      ...common(file, posix.dirname(pathOfFile(file))),
      stem: fileStem(file),
      declare: () => fileDrafts(planning, file),
    })),
  ];
};
