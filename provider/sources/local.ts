import { readFileSync, type Stats, statSync } from "node:fs";
import { join } from "node:path";
import { codeOf, HadoopError } from "../core/errors";
import { unreadable } from "../core/text-file";
import { type Content, digestOf, fileContent, within } from "./content";
import type { Library, RawTree, Scope, SourceFile } from "./types";
import { type Exclusion, walkFolder } from "./walk";

/** Up to this size, one synchronous read is several times faster than a stream. */
const SMALL_FILE = 256 * 1024;
/** File times tick coarsely, so a file this fresh can change again and keep them. */
const CLOCK_TICK = 20;

export function statOf(path: string): Stats {
  try {
    return statSync(path);
  } catch (error) {
    throw unreadable(path, "source", error);
  }
}

/** Differs once a file has changed: a tool can put the modification time back, but not the change time. */
function stampOf({ dev, ino, ctimeMs, mtimeMs, size }: Stats): string {
  return `${dev}:${ino}:${ctimeMs}:${mtimeMs}:${size}`;
}

/** Works something out from a file once per connection, and again when the file has changed. */
export async function perVersion<Value>(
  purpose: string,
  { path, stats }: { path: string; stats: Stats },
  { connection }: Scope,
  work: () => Promise<Value>,
): Promise<Value> {
  const known = connection.keep(`sources.${purpose}`, () => new Map<string, { stamp: string; value: Value }>());
  const stamp = stampOf(stats);
  const last = known.get(path);
  if (last?.stamp === stamp) return last.value;
  const settled = Math.abs(Date.now() - stats.ctimeMs) > CLOCK_TICK;
  const value = await work();
  if (stampOf(statOf(path)) !== stamp) {
    throw new HadoopError(`${path} changed while it was read. Run the command again once it is fully written.`);
  }
  if (settled) known.set(path, { stamp, value });
  return value;
}

function smallFileContent(path: string): Content {
  return async function* () {
    try {
      yield readFileSync(path);
    } catch (error) {
      throw unreadable(path, "source", error);
    }
  };
}

export async function localFile(path: string, scope: Scope, stats: Stats = statOf(path)): Promise<SourceFile> {
  const content = stats.isFile() && stats.size <= SMALL_FILE ? smallFileContent(path) : fileContent(path, "source");
  const digest = await perVersion("digests", { path, stats }, scope, () =>
    digestOf(within(scope.deadline, path, content)),
  );
  return { content, digest, size: stats.size };
}

export function folderLibrary(root: string): Library {
  return {
    label: (path) => join(root, path),
    find(path) {
      const file = join(root, path);
      try {
        return statSync(file).isFile() ? fileContent(file, "a template") : undefined;
      } catch (error) {
        if (codeOf(error) === "EACCES") throw unreadable(file, "a template", error);
        return undefined;
      }
    },
  };
}

export async function folderTree(root: string, exclude: Exclusion, scope: Scope): Promise<RawTree> {
  const tree: RawTree = { files: new Map(), folders: [], library: folderLibrary(root) };
  for await (const { path, absolutePath, kind, stats } of walkFolder(root, { exclude })) {
    scope.deadline.check(`${root} to be read`);
    if (kind === "folder") tree.folders.push(path);
    else tree.files.set(path, await localFile(absolutePath, scope, stats));
  }
  return tree;
}
