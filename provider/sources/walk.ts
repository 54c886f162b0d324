import { isUtf8 } from "node:buffer";
import { lstatSync, readdirSync, readlinkSync, type Stats, statSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { codeOf, HadoopError, reasonOf } from "../core/errors";

/** Links that fan out can make a small folder endless without ever looping. */
const MAX_ENTRIES = 1_000_000;
/** Synchronous calls are several times faster here, so other work gets a turn after this many. */
const ENTRIES_PER_TURN = 500;
const UNRESOLVED = /^(ENOENT|ENOTDIR|ELOOP)$/;

export type Kind = "file" | "folder";
/** Whether to leave out an entry, by its relative path. An excluded folder is not entered. */
export type Exclusion = (path: string, kind: Kind) => boolean;

export interface WalkEntry {
  /** Relative to the root, with `/` between names. */
  path: string;
  absolutePath: string;
  kind: Kind;
  /** Of the target, for a symlink. */
  stats: Stats;
}

export interface WalkOptions {
  exclude?: Exclusion;
  /** Takes an entry that cannot be used, and the walk goes on without it. Without this, the error is thrown. */
  onProblem?(error: HadoopError, path: string): void;
}

interface Folder {
  path: string;
  absolutePath: string;
  /** The identities of this folder and of those above it. */
  lineage: string[];
}

const identityOf = ({ dev, ino }: Stats): string => `${dev}:${ino}`;

function cannotRead(path: string, error: unknown): HadoopError {
  if (error instanceof HadoopError) return error;
  const fix = UNRESOLVED.test(codeOf(error) ?? "") ? "Check the path" : "Check its permissions, or exclude it";
  return new HadoopError(`${path} cannot be read (${reasonOf(error)}). ${fix}.`);
}

function followed(path: string): Stats {
  try {
    return statSync(path);
  } catch (error) {
    const code = codeOf(error) ?? "";
    if (!UNRESOLVED.test(code) || !lstatSync(path).isSymbolicLink()) throw error;
    const fault = code === "ELOOP" ? "is part of a loop of links" : "does not exist";
    throw new HadoopError(`${path} is a symlink to ${readlinkSync(path)}, which ${fault}. Repair or exclude it.`);
  }
}

function examine(parent: Folder, name: Buffer, path: string, exclude: Exclusion): WalkEntry | undefined {
  const absolutePath = join(parent.absolutePath, name.toString());
  let stats: Stats;
  try {
    stats = isUtf8(name)
      ? followed(absolutePath)
      : statSync(Buffer.concat([Buffer.from(`${parent.absolutePath}/`), name]));
  } catch (error) {
    // Its kind cannot be known, so a pattern for either kind leaves it out.
    if (exclude(path, "file") || exclude(path, "folder")) return undefined;
    throw error;
  }
  const kind = stats.isDirectory() ? "folder" : "file";
  if (exclude(path, kind)) return undefined;
  if (!isUtf8(name)) throw new HadoopError(`${absolutePath} has a name that is not valid UTF-8. Rename or exclude it.`);
  if (kind === "file" && !stats.isFile()) {
    const special = stats.isSocket() ? "socket" : stats.isFIFO() ? "pipe" : "device";
    throw new HadoopError(`${absolutePath} is a ${special}, which cannot be copied. Remove or exclude it.`);
  }
  if (kind === "folder" && parent.lineage.includes(identityOf(stats))) {
    throw new HadoopError(
      `${absolutePath} leads back to a folder that holds it, in a loop. Remove or exclude the link.`,
    );
  }
  return { path, absolutePath, kind, stats };
}

/** Everything below a local folder, depth first and by name, so a folder comes before its content. Follows symlinks. */
export async function* walkFolder(root: string, options: WalkOptions = {}): AsyncGenerator<WalkEntry> {
  const { exclude = (): boolean => false, onProblem } = options;
  let seen = 0;

  function attempt<Value>(path: string, action: () => Value): Value | undefined {
    try {
      return action();
    } catch (error) {
      const problem = cannotRead(join(root, path), error);
      if (!onProblem || !path) throw problem;
      onProblem(problem, path);
      return undefined;
    }
  }

  async function* visit(folder: Folder): AsyncGenerator<WalkEntry> {
    const names = attempt(folder.path, () => readdirSync(folder.absolutePath, { encoding: "buffer" })) ?? [];
    for (const name of names.sort(Buffer.compare)) {
      if (++seen > MAX_ENTRIES) {
        throw new HadoopError(
          `${root} holds over ${MAX_ENTRIES} entries, which is the limit. Split it, or exclude some.`,
        );
      }
      if (seen % ENTRIES_PER_TURN === 0) await nextTurn();
      const path = folder.path ? `${folder.path}/${name}` : name.toString();
      const entry = attempt(path, () => examine(folder, name, path, exclude));
      if (!entry) continue;
      yield entry;
      if (entry.kind === "folder") yield* visit({ ...entry, lineage: [...folder.lineage, identityOf(entry.stats)] });
    }
  }

  const stats = attempt("", () => statSync(root)) as Stats;
  yield* visit({ path: "", absolutePath: root, lineage: [identityOf(stats)] });
}
