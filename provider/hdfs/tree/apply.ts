import { posix } from "node:path";
import { listed } from "../../core/errors";
import type { Context } from "../../core/lifecycle";
import type { SourceFile, SourceTree } from "../../sources";
import type { FileStatus } from "../client";
import { applyXattrs, clientFor, type Entry } from "../entry";
import { temporarySibling } from "../paths";
import { adjust, type FileJob, inParallel, publish, whileWritable } from "../transfer";
import { type Args, fileOwnership, folderOwnership } from "./args";
import { type Changes, compare } from "./changes";
import { journalName, writeJournal } from "./journal";
import { encodeManifest, type Memo, recordOf } from "./manifest";
import { claim, clearLeftovers, foldersOf, removeEntries } from "./removal";
import { isOurs, leftovers, survey, type Tree } from "./survey";

async function adjustAll(
  context: Context,
  tree: Tree,
  { manifest, uploads, obsolete }: Changes,
  args: Args,
): Promise<void> {
  const hdfs = clientFor(context);
  const leaving = new Set([...uploads, ...obsolete]);
  const staying = [...manifest.folders, ...manifest.files.keys()].filter((path) => !leaving.has(path));
  tree.status = await adjust(hdfs, tree.path, tree.status, folderOwnership(args));
  await inParallel(staying, async (path) => {
    const status = tree.entries.get(path) as FileStatus;
    const wanted = status.type === "DIRECTORY" ? folderOwnership(args) : fileOwnership(args);
    tree.entries.set(path, await adjust(hdfs, posix.join(tree.path, path), status, wanted));
  });
}

async function transfer(context: Context, tree: Tree, source: SourceTree, changes: Changes, args: Args): Promise<void> {
  const hdfs = clientFor(context);
  const { manifest } = changes;
  const files = changes.uploads.map((name): FileJob & SourceFile & { name: string } => {
    const found = tree.entries.get(name);
    const existing = found?.type === "FILE" ? found : undefined;
    const attributes = { ...fileOwnership(args), mode: args.fileMode ?? existing?.permission };
    return { ...(source.files.get(name) as SourceFile), name, path: posix.join(tree.path, name), attributes, existing };
  });
  const folders = changes.newFolders.map((name) => ({
    name,
    path: posix.join(tree.path, name),
    attributes: folderOwnership(args),
  }));
  await publish(
    hdfs,
    { folders, files },
    {
      temporaryPath: (path) => temporarySibling(path, context.mark),
      onFolderCreated: ({ name }) => void manifest.folders.add(name),
      onVisible: ({ name, digest }, { status }) => void manifest.files.set(name, recordOf(digest, status)),
    },
  );
  // Another resource was quicker to create these, as the parents of its own path.
  for (const { name, path, attributes } of folders.filter((folder) => !manifest.folders.has(folder.name))) {
    const status = await hdfs.status(path);
    if (status) await adjust(hdfs, path, status, attributes);
    manifest.folders.add(name);
  }
}

async function retire(context: Context, tree: Tree, { manifest }: Changes, paths: string[], args: Args): Promise<void> {
  const mayGo = (path: string): boolean =>
    args.forceDestroy === true || isOurs(tree, path, tree.entries.get(path) as FileStatus);
  const edited = paths.filter((path) => !mayGo(path));
  if (edited.length) context.warn(`keeps what has left the source but was changed from outside: ${listed(edited)}.`);
  await removeEntries(context, tree, paths.filter(mayGo));
  for (const path of paths) {
    manifest.files.delete(path);
    manifest.folders.delete(path);
  }
}

/** Files leave last, so that a job that starts meanwhile misses none. Only what stands in the way goes first. */
async function write(context: Context, tree: Tree, source: SourceTree, changes: Changes, args: Args): Promise<void> {
  const hdfs = clientFor(context);
  const { uploads, newFolders, obsolete } = changes;
  const arriving = new Set([...uploads, ...newFolders]);
  const blocks = (path: string): boolean => path !== "." && (arriving.has(path) || blocks(posix.dirname(path)));
  const name = journalName(context.mark);

  await clearLeftovers(context, tree);
  await retire(context, tree, changes, obsolete.filter(blocks), args);
  if (arriving.size) {
    const journal = new Set([...tree.journal, ...uploads, ...newFolders.map((path) => `${path}/`)]);
    await writeJournal(hdfs, tree.path, context.mark, journal, tree.entries.get(name));
    await transfer(context, tree, source, changes, args);
  }
  const rest = obsolete.filter((path) => !blocks(path));
  await retire(context, tree, changes, rest, args);
  if (arriving.size || tree.journal.size) await hdfs.delete(posix.join(tree.path, name), false);
}

/** Brings a folder in line with the source. `inherited`: it was this tree under another name, or in a lost run. */
export async function apply(
  context: Context<Memo>,
  root: Entry,
  source: SourceTree,
  args: Args,
  inherited: boolean,
): Promise<void> {
  const hdfs = clientFor(context);
  const tree = await survey(context, root, source.folders);
  const changes = await compare(context, tree, source, args, inherited);
  const { manifest, uploads, newFolders, obsolete } = changes;
  claim(context, tree.path, manifest);
  try {
    await applyXattrs(hdfs, tree, context.mark);
    await adjustAll(context, tree, changes, args);
    if (![uploads, newFolders, obsolete, [...tree.journal], leftovers(tree, context)].some(({ length }) => length))
      return;
    await whileWritable(hdfs, foldersOf(tree), () => write(context, tree, source, changes, args));
  } finally {
    Object.assign(context.memo, encodeManifest(manifest));
  }
}
