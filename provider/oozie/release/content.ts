import { posix } from "node:path";
import { HadoopError } from "../../core/errors";
import { entry } from "../../core/values";
import { type Exclude, localPathOf, rawTree, type Scope, type Source, textFile } from "../../sources";
import { exclusionOf } from "../../sources/exclude";
import { statOf } from "../../sources/local";
import type { RawTree } from "../../sources/types";

const LAYOUT_FOLDERS = ["properties", "coordinators", "workflows", "bundles", "lib"];
/** What archivers put beside the content. */
const PACKAGING = /^(META-INF|__MACOSX|\.DS_Store)(\/|$)/;

export interface ContentArgs {
  source?: Source;
  exclude?: Exclude;
  /** Further files, by relative path. */
  files?: Record<string, string>;
}

const NOTHING: RawTree = { files: new Map(), folders: [], library: { label: (path) => path, find: () => undefined } };

/** The one folder around everything, such as Maven's assembly plugin adds, with its slash. */
function wrapperOf({ files }: RawTree): string {
  const tops = new Set([...files.keys()].filter((path) => !PACKAGING.test(path)).map((path) => path.split("/")[0]));
  const [top = ""] = tops;
  return tops.size === 1 && !files.has(top) && !LAYOUT_FOLDERS.includes(top) ? `${top}/` : "";
}

/** Globs start inside the wrapper, whose name changes with each version. */
function unwrapped(tree: RawTree, exclude: Exclude | undefined): RawTree {
  const [wrapper, isExcluded] = [wrapperOf(tree), exclusionOf(exclude)];
  const entered = new Set(["."]);
  const inner = (path: string, kind: "file" | "folder"): string[] => {
    const name = path.startsWith(wrapper) ? path.slice(wrapper.length) : "";
    return name && !PACKAGING.test(name) && entered.has(posix.dirname(name)) && !isExcluded(name, kind) ? [name] : [];
  };
  for (const folder of tree.folders.toSorted()) for (const name of inner(folder, "folder")) entered.add(name);
  return {
    files: new Map([...tree.files].flatMap(([path, file]) => inner(path, "file").map((name) => [name, file] as const))),
    folders: [...entered].slice(1),
    library: { label: (path) => tree.library.label(wrapper + path), find: (path) => tree.library.find(wrapper + path) },
  };
}

async function withFiles({ files, folders, library }: RawTree, added: Record<string, string>): Promise<RawTree> {
  const all = { files: new Map(files), folders: new Set(folders) };
  for (const [path, text] of Object.entries(added)) {
    all.files.set(path, await textFile(text));
    for (let folder = posix.dirname(path); folder !== "."; folder = posix.dirname(folder)) all.folders.add(folder);
  }
  const clash = [...all.folders].find((folder) => all.files.has(folder));
  if (clash) throw new HadoopError(`files makes ${clash} both a file and a folder. Rename one of them.`);
  const isAdded = (path: string): boolean => entry(added, path) !== undefined;
  return {
    files: all.files,
    folders: [...all.folders],
    library: {
      label: (path) => (isAdded(path) ? `files["${path}"]` : library.label(path)),
      find: (path) => (isAdded(path) ? all.files.get(path)?.content : library.find(path)),
    },
  };
}

/** All of an application's files, with its templates not yet rendered. */
export async function openContent({ source, exclude, files = {} }: ContentArgs, scope: Scope): Promise<RawTree> {
  if (source === undefined) return withFiles(NOTHING, files);
  const path = localPathOf(source);
  // An excluded folder on disk may be huge or unreadable, so it must not even be entered.
  const early = path !== undefined && statOf(path).isDirectory() ? exclude : undefined;
  return withFiles(unwrapped(await rawTree({ source, exclude: early }, scope), exclude), files);
}
