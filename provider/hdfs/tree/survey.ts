import { posix } from "node:path";
import { listed } from "../../core/errors";
import type { Context, Drift } from "../../core/lifecycle";
import type { FileStatus } from "../client";
import { clientFor, type Entry, type Ownership, ownershipDrift, readEntry } from "../entry";
import { isTemporary, temporarySibling } from "../paths";
import { listTree } from "../transfer";
import { type Args, fileOwnership, folderOwnership } from "./args";
import { type Journal, journalName, readJournal } from "./journal";
import { decodeManifest, isUntouched, type Manifest, type Memo } from "./manifest";

/** A tree as it is on HDFS, beside what we know to have put there. */
export interface Tree extends Entry {
  /** By relative path. Other people's folders are not entered. */
  entries: Map<string, FileStatus>;
  manifest: Manifest;
  journal: Journal;
}

export function ownsFolder({ manifest, journal }: Pick<Tree, "manifest" | "journal">, path: string): boolean {
  return manifest.folders.has(path) || journal.has(`${path}/`);
}

/** Whether we put this entry there, and nobody has written to it since. */
export function isOurs(tree: Tree, path: string, status: FileStatus): boolean {
  if (status.type === "DIRECTORY") return ownsFolder(tree, path);
  return tree.journal.has(path) || isUntouched(tree.manifest.files.get(path), status);
}

/** Lists the tree's folders and the `further` ones. No request concerns a single file. */
export async function survey(context: Context<Memo>, root: Entry, further: readonly string[] = []): Promise<Tree> {
  const hdfs = clientFor(context);
  const known = { manifest: decodeManifest(context.memo), journal: new Set<string>() as Journal };
  const wanted = new Set([...further, ...known.manifest.borrowed]);
  const list = (): Promise<Map<string, FileStatus>> =>
    listTree(hdfs, root.path, (path) => wanted.has(path) || ownsFolder(known, path));
  const entries = await list();
  if (!entries.has(journalName(context.mark))) return { ...root, ...known, entries };
  known.journal = await readJournal(hdfs, root.path, context.mark);
  return { ...root, ...known, entries: await list() };
}

export async function readTree(context: Context<Memo>, path: string): Promise<Tree | undefined> {
  const root = await readEntry(clientFor(context), path);
  return root && survey(context, root);
}

/** What our interrupted runs left under temporary names. Other resources' temporary files may be in use. */
export function leftovers({ entries, journal }: Tree, { mark }: Context): string[] {
  const found = [...entries.keys()].filter((path) => isTemporary(posix.basename(path)));
  if (!found.length) return [];
  const written = [journalName(mark), ...journal].flatMap((path) => [path, `${path}~`]);
  const ours = new Set(written.map((path) => temporarySibling(path, mark)));
  return found.filter((path) => ours.has(path));
}

function firstDrift(statuses: (FileStatus | undefined)[], wanted: Ownership): Ownership {
  const drifts = statuses.map((status) => status && ownershipDrift(status, wanted));
  const first = (key: keyof Ownership): string | undefined => drifts.find((drift) => drift?.[key])?.[key];
  return { owner: first("owner"), group: first("group"), mode: first("mode") };
}

export function driftOf({ status, entries, manifest, journal }: Tree, args: Args): Drift<Args> {
  const [files, folders] = [[...manifest.files.keys()], [...manifest.folders]];
  const statusOf = (path: string): FileStatus | undefined => entries.get(path);
  const ofFiles = firstDrift(files.map(statusOf), fileOwnership(args));
  const ofFolders = firstDrift([status, ...folders.map(statusOf)], folderOwnership(args));
  const missing = [
    ...[...folders, ...manifest.borrowed].filter((path) => statusOf(path)?.type !== "DIRECTORY"),
    ...files.filter((path) => !entries.has(path)),
  ];
  const edited = files.filter((path) => entries.has(path) && !isUntouched(manifest.files.get(path), statusOf(path)));
  return {
    args: {
      owner: ofFolders.owner ?? ofFiles.owner,
      group: ofFolders.group ?? ofFiles.group,
      fileMode: ofFiles.mode,
      folderMode: ofFolders.mode,
    },
    derived: { digest: missing.length || edited.length ? "other content" : undefined },
    repairs: [
      ...(edited.length ? [`changed from outside: ${listed(edited)}`] : []),
      ...(missing.length ? [`missing: ${listed(missing)}`] : []),
      ...(journal.size ? ["a run was interrupted"] : []),
    ],
  };
}
