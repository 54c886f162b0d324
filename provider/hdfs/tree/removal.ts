import { posix } from "node:path";
import type { Contents, Context } from "../../core/lifecycle";
import { impliedMark, isImplied } from "../../core/marks";
import type { FileStatus } from "../client";
import { ignoring } from "../dialect";
import { applyXattrs, clientFor, markIn, readEntry } from "../entry";
import { discard, folderContents } from "../removal";
import { inParallel, whileWritable } from "../transfer";
import { journalName } from "./journal";
import type { Manifest } from "./manifest";
import { isOurs, leftovers, type Tree } from "./survey";

/** The trees that this run has deployed, by path. One that has moved up or down may overlap its old self. */
function deployed({ connection }: Context): Map<string, Manifest> {
  return connection.keep("hdfs.deployedTrees", () => new Map());
}

export function claim(context: Context, root: string, manifest: Manifest): void {
  deployed(context).set(root, manifest);
}

function isClaimedElsewhere(context: Context, tree: Tree, name: string): boolean {
  const path = posix.join(tree.path, name);
  return [...deployed(context)].some(([root, { files, folders, borrowed }]) => {
    const relative = path.slice(root.length + 1);
    return (
      root !== tree.path && path.startsWith(`${root}/`) && [files, folders, borrowed].some((own) => own.has(relative))
    );
  });
}

/** The root and the folders that we write in, by absolute path. */
export function foldersOf(tree: Tree): [string, FileStatus][] {
  const inner = [...tree.entries].filter(([path, status]) => status.type === "DIRECTORY" && isOurs(tree, path, status));
  return [["", tree.status] as const, ...inner].map(([path, status]) => [posix.join(tree.path, path), status]);
}

export function clearLeftovers(context: Context, tree: Tree): Promise<void> {
  return inParallel(leftovers(tree, context), (path) => clientFor(context).delete(posix.join(tree.path, path), true));
}

/** Never recursive. Says whether the folder is gone. */
function removeIfEmpty(context: Context, path: string): Promise<true | undefined> {
  return clientFor(context)
    .delete(path, false)
    .then(() => true as const, ignoring("PathIsNotEmptyDirectoryException"));
}

/** A folder that still holds something stays as an implied one, which goes with the last resource inside. */
async function giveUpFolder(context: Context, path: string): Promise<void> {
  if (await removeIfEmpty(context, path)) return;
  const hdfs = clientFor(context);
  const entry = await readEntry(hdfs, path);
  if (entry) await applyXattrs(hdfs, entry, impliedMark(context.mark));
  // That last resource may have gone just before the mark came.
  await removeIfEmpty(context, path);
}

/** Moves files to the trash and gives up folders, except those that another resource has taken over. */
export async function removeEntries(context: Context, tree: Tree, names: string[]): Promise<void> {
  const hdfs = clientFor(context);
  const remove = async (name: string, how: (path: string) => Promise<void>): Promise<void> => {
    if (isClaimedElsewhere(context, tree, name)) return;
    const path = posix.join(tree.path, name);
    const xattrs = await hdfs.xattrs(path).catch(ignoring("FileNotFoundException"));
    const mark = markIn(xattrs);
    if (xattrs && (!mark || isImplied(mark))) await how(path);
  };
  const isFolder = (name: string): boolean => tree.entries.get(name)?.type === "DIRECTORY";
  const files = names.filter((name) => !isFolder(name));
  await inParallel(files, (name) => remove(name, (path) => discard(hdfs, path)));
  for (const name of names.filter(isFolder).sort().reverse()) await remove(name, (path) => giveUpFolder(context, path));
}

/** Takes out what is ours, entry by entry, and leaves the rest. */
export async function dismantle(context: Context, tree: Tree): Promise<void> {
  const hdfs = clientFor(context);
  deployed(context).delete(tree.path);
  const ours = [...tree.entries].filter(([path, status]) => isOurs(tree, path, status)).map(([path]) => path);
  await whileWritable(hdfs, foldersOf(tree), async () => {
    await clearLeftovers(context, tree);
    await removeEntries(context, tree, ours);
    if (tree.journal.size) await hdfs.delete(posix.join(tree.path, journalName(context.mark)), false);
  });
  if (isClaimedElsewhere(context, tree, "")) await applyXattrs(hdfs, tree, impliedMark(context.mark));
  else await giveUpFolder(context, tree.path);
}

export function treeContents(context: Context, tree: Tree): Promise<Contents> {
  const isAccountedFor = (path: string, status: FileStatus): boolean =>
    isOurs(tree, path, status) || isClaimedElsewhere(context, tree, path);
  return folderContents(clientFor(context), tree, context.mark, isAccountedFor);
}

/** One rename does it where nothing else lies inside, and the trash would catch a file that arrives just then. */
export async function removeTree(context: Context, tree: Tree, force: boolean): Promise<void> {
  const hdfs = clientFor(context);
  const isAlone = async (): Promise<boolean> =>
    (await hdfs.trashRoot(tree.path)) !== undefined &&
    Object.values(await treeContents(context, tree)).every(({ length }) => length === 0);
  const overlaps = ["", ...tree.entries.keys()].some((name) => isClaimedElsewhere(context, tree, name));
  if (overlaps || !(force || (await isAlone()))) return dismantle(context, tree);
  deployed(context).delete(tree.path);
  await discard(hdfs, tree.path);
}
