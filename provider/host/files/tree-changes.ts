// Decides, without a write, how a tree on a host becomes its source.
import { posix } from "node:path";
import { listed, Refusal } from "../../core/errors";
import { isImplied, ownerOf, sameStack } from "../../core/marks";
import { entry } from "../../core/values";
import type { SourceTree } from "../../sources";
import { type Host, onAll, word } from "../host";
import { allNotes, dropNote, renote, writeNote } from "../notes";
import { type AtPath, pathNote } from "./entry";
import { type Delivery, setAttributes, type Upload } from "./publish";
import { type Attributes, differs, type Entry, survey } from "./survey";

/** What a tree has put there, by relative path. A file has two digests while a change is under way. */
export interface Manifest {
  files: Record<string, string[]>;
  folders: string[];
}

export interface Tree extends AtPath<Manifest> {
  /** What is at the manifest's paths. */
  entries: Map<string, Entry>;
}

export interface Rules {
  file: Attributes;
  folder: Attributes;
  /** Files that are not ours may be replaced: those of other stacks with `adopt`, unmarked ones with either. */
  adopt: boolean;
  force: boolean;
}

/** Without what lies behind a link that has taken a folder's place. */
export async function surveyBelow(host: Host, root: string, paths: string[]): Promise<Map<string, Entry>> {
  const found = await survey(
    host,
    paths.map((path) => `${root}/${path}`),
  );
  const isBehindLink = (path: string): boolean =>
    path.length > root.length && (found.get(posix.dirname(path))?.type === "link" || isBehindLink(posix.dirname(path)));
  return new Map([...found].flatMap(([path, one]) => (isBehindLink(path) ? [] : [[path.slice(root.length + 1), one]])));
}

export function isUntouched({ note, entries }: Tree, path: string): boolean {
  return entry(note?.files, path)?.includes(entries.get(path)?.digest ?? "") ?? false;
}

/** The steps that remove files and, as far as they are empty then, folders. */
export function removing(root: string, files: string[], folders: string[]): string[] {
  const absolute = (paths: string[]): string[] => paths.map((path) => `${root}/${path}`);
  return [
    onAll("rm -f", absolute(files)),
    `{ ${onAll("rmdir", absolute(folders).sort().reverse())}; } 2>/dev/null || :`,
  ];
}

/** Our folders may shut their own owner out. They get their mode back afterwards. */
export function opening({ path: root, entry: top, entries }: Tree): string[] {
  const closed = [["", top] as const, ...entries].filter(
    ([, { type, mode }]) => type === "folder" && (mode & 0o700) !== 0o700,
  );
  return closed.map(([path]) => `chmod u+rwx ${word(`${root}/${path}`)}`);
}

async function refuseObstacles(
  host: Host,
  root: string,
  source: SourceTree,
  found: Map<string, Entry>,
  isKnown: (path: string) => boolean,
  rules: Rules,
): Promise<string[]> {
  const unknown = [...found].filter(([path]) => !isKnown(path));
  const inTheWay = [...found].filter(([path, { type }]) => {
    const wanted = source.files.has(path) ? "file" : "folder";
    return type !== wanted && !(isKnown(path) && ["file", "folder"].includes(type));
  });
  if (inTheWay.length) {
    throw new Refusal(
      `something of another kind is where the source has ${listed(inTheWay.map(([path]) => path))}. Move that away, or exclude it.`,
    );
  }
  const notes = unknown.length ? await allNotes(host, "path") : new Map();
  const [strangers, noted]: [string[], string[]] = [[], []];
  for (const [path, { type, digest }] of unknown) {
    const mark = notes.get(`${root}/${path}`)?.mark;
    if (mark && !isImplied(mark) && !sameStack(mark, host.context.mark) && !rules.adopt) {
      throw new Refusal(`${path} in it belongs to ${ownerOf(mark)}. Exclude it, or set adopt: true to take it over.`);
    }
    if (mark && (type === "file" || isImplied(mark))) noted.push(`${root}/${path}`);
    else if (type === "file" && digest !== source.files.get(path)?.digest && !rules.adopt && !rules.force)
      strangers.push(path);
  }
  if (!strangers.length) return noted;
  throw new Refusal(
    `it would overwrite files that this stack did not put there: ${listed(strangers.sort())}. ` +
      "Move them away, exclude them, or set adopt: true to replace them.",
  );
}

/** Nothing if there is nothing to do. */
export async function deliveryFor(
  host: Host,
  root: string,
  live: Tree | undefined,
  source: SourceTree,
  rules: Rules,
): Promise<Delivery | undefined> {
  const { files: before = {}, folders: oldFolders = [] } = live?.note ?? {};
  const [ownFolders, wantedFolders] = [new Set(oldFolders), new Set(source.folders)];
  const isKnown = (path: string): boolean => Object.hasOwn(before, path) || ownFolders.has(path);
  const wanted = [...source.folders, ...source.files.keys()];
  const others = live
    ? await surveyBelow(
        host,
        root,
        wanted.filter((path) => !isKnown(path)),
      )
    : [];
  const all = new Map([...(live?.entries ?? []), ...others]);
  const found = new Map(wanted.flatMap((path) => (all.has(path) ? [[path, all.get(path) as Entry]] : [])));
  // What another resource had noted is ours from now on, so that its delete leaves it.
  const takenOver = await refuseObstacles(host, root, source, found, isKnown, rules);

  const at = (path: string): string => `${root}/${path}`;
  const uploads: Upload[] = [];
  const adjusted: string[] = [];
  for (const [path, file] of source.files) {
    const existing = found.get(path);
    if (existing?.digest !== file.digest) uploads.push({ path: at(path), file, attributes: rules.file, existing });
    else if (differs(existing, rules.file)) adjusted.push(at(path));
  }
  const newFolders = source.folders.filter((path) => found.get(path)?.type !== "folder");
  const oldFiles = Object.keys(before).filter((path) => !source.files.has(path) && all.get(path)?.type === "file");
  const obsolete = oldFolders.filter((path) => !wantedFolders.has(path) && all.get(path)?.type === "folder");
  const folders = [live?.entry, ...source.folders.map((path) => found.get(path))];
  const isRight = folders.every((folder) => folder?.type === "folder" && !differs(folder, rules.folder));

  const digests = [...source.files].map(([path, { digest }]): [string, string[]] => [path, [digest]]);
  const final = pathNote<Manifest>(root, host.context.mark, {
    files: Object.fromEntries(digests),
    folders: source.folders,
  });
  if (isRight && !uploads.length && !adjusted.length && !renote(live?.note, final).length) return undefined;
  const both = digests.map(([path, next]) => [path, [...new Set([...(entry(before, path) ?? []), ...next])]]);
  const journal = {
    ...final,
    files: { ...before, ...Object.fromEntries(both) },
    folders: [...new Set([...oldFolders, ...source.folders])],
  };
  return {
    beside: root,
    label: root,
    uploads,
    first: [":", ...(live ? opening(live) : [])].join("; "),
    before: [
      writeNote(journal),
      ...takenOver.map((path) => dropNote("path", path)),
      // Of the old entries, only those whose place is needed go before the new ones are there.
      ...removing(
        root,
        oldFiles.filter((path) => wantedFolders.has(path) || isBelowFile(path, source)),
        obsolete.filter((path) => source.files.has(path) || isBelowFile(path, source)),
      ),
      onAll("mkdir -p", newFolders.map(at)),
    ],
    after: [
      ...removing(
        root,
        oldFiles.filter((path) => !wantedFolders.has(path) && !isBelowFile(path, source)),
        obsolete,
      ),
      ...setAttributes(adjusted.map((path) => ({ path, attributes: rules.file }))),
      ...setAttributes([...source.folders.map(at).reverse(), root].map((path) => ({ path, attributes: rules.folder }))),
      writeNote(final),
    ],
  };
}

function isBelowFile(path: string, source: SourceTree): boolean {
  const parent = path.slice(0, Math.max(path.lastIndexOf("/"), 0));
  return parent !== "" && (source.files.has(parent) || isBelowFile(parent, source));
}
