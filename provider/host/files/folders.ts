// The folders around what we place: made when they are missing, removed when they are empty, and looked into.
import { posix } from "node:path";
import type { Contents } from "../../core/lifecycle";
import { impliedMark, isImplied, ownerOf, sameStack } from "../../core/marks";
import { type Host, onAll, word } from "../host";
import { allNotes, dropNote, notePath, writeNote } from "../notes";
import { isStaging } from "./publish";

/** The search among other people's files ends somewhere. */
const MAX_STRANGERS = 500;
const MAX_LISTING_BYTES = 64 * 1024 * 1024;

/** Outermost first. */
function ancestorsOf(path: string): string[] {
  const parent = posix.dirname(path);
  return parent === "/" || parent === "." ? [] : [...ancestorsOf(parent), parent];
}

/** Notes a folder as one that goes when it is empty. */
export function imply(host: Host, path: string): string {
  return writeNote({ kind: "path", name: path, mark: impliedMark(host.context.mark) });
}

/** One line. */
export function makeParents(host: Host, path: string): string {
  const make = (folder: string): string =>
    `[ -d ${word(folder)} ] || { [ -f ${notePath("path", folder)} ] || { ${imply(host, folder)}; }; mkdir -p ${word(folder)}; }`;
  return [":", ...ancestorsOf(path).map(make)].join("; ");
}

export function pruneParents(path: string): string {
  const prune = (folder: string): string =>
    `if grep -qs '"token":"implied"' ${notePath("path", folder)} && { rmdir ${word(folder)} 2>/dev/null || [ ! -e ${word(folder)} ]; }; then ${dropNote("path", folder)}; fi`;
  return [":", ...ancestorsOf(path).reverse().map(prune)].join("\n");
}

export interface Inventory extends Required<Contents> {
  /** Staging folders and implied ones, outermost first. */
  scaffolding: string[];
}

/** Sorts what lies in a folder by whose it is, nearest entries first. `isOwn` knows the entries that have no note. */
export async function folderContents(
  host: Host,
  root: string,
  isOwn: (path: string) => boolean = () => false,
): Promise<Inventory> {
  const notes = await allNotes(host, "path", "program");
  const holdsNoted = (folder: string): boolean => [...notes.keys()].some((name) => name.startsWith(`${folder}/`));
  const found: Inventory = { data: [], members: [], foreign: [], scaffolding: [] };
  for (let level = [root]; level.length && found.data.length < MAX_STRANGERS; ) {
    const list = onAll(`sh -c 'find "$@" -mindepth 1 -maxdepth 1 -print0' sh`, level);
    const output = await host.ask(`{ { ${list}; } || printf '//\\0'; } | head -c ${MAX_LISTING_BYTES}`);
    level = [];
    for (const path of output.split("\0").filter(Boolean)) {
      const [name, mark] = [path.slice(root.length + 1), notes.get(path)?.mark];
      if (path === "//") found.data.push("what this user may not list");
      else if (isStaging(posix.basename(path))) found.scaffolding.push(path);
      else if (mark && !isImplied(mark)) {
        if (sameStack(mark, host.context.mark)) found.members.push(name);
        else found.foreign.push(`${name} (${ownerOf(mark)})`);
      } else {
        if (mark) found.scaffolding.push(path);
        else if (!isOwn(path)) found.data.push(name);
        if (mark || isOwn(path) || holdsNoted(path)) level.push(path);
      }
    }
  }
  return found;
}

export function clearScaffolding({ scaffolding }: Inventory): string[] {
  return scaffolding
    .toReversed()
    .map((path) =>
      isStaging(posix.basename(path))
        ? `rm -rf ${word(path)}`
        : `if rmdir ${word(path)} 2>/dev/null; then ${dropNote("path", path)}; fi`,
    );
}

/** Removes a folder with all in it, and the notes of that. */
export async function removeWhole(host: Host, root: string): Promise<string[]> {
  const inside = [...(await allNotes(host, "path")).keys()].filter((name) => name.startsWith(`${root}/`));
  return [
    `[ -h ${word(root)} ] || chmod -R u+rwX ${word(root)} 2>/dev/null || :`,
    `rm -rf ${word(root)}`,
    ...inside.map((name) => dropNote("path", name)),
  ];
}
