// What is at some paths of a host. Any number of them takes one script.
import { modeBits } from "../../core/posix";
import { type Host, onAll } from "../host";

const TYPES: Record<number, Entry["type"]> = { 8: "file", 4: "folder", 10: "link" };
/** No path holds "//", so this ends a name whatever is in it. */
const END = "//\n";
const SUMS = "//sums\n";

export interface Entry {
  type: "file" | "folder" | "link" | "special file";
  mode: number;
  size: number;
  /** By name, then by number. */
  owner: [string, string];
  group: [string, string];
  /** Of a file that we may read. */
  digest?: string;
}

export interface Attributes {
  owner?: string;
  group?: string;
  mode?: string;
}

/** A path that is missing is no failure, but one that we may not look at is. */
export function surveyScript(paths: readonly string[]): string {
  const each = (action: string): string => onAll(`sh -c ${JSON.stringify(action).replaceAll("$", "\\$")} sh`, paths);
  return [
    'for tool in stat sha256sum xargs; do command -v $tool >/dev/null || { echo "$tool: not found" >&2; exit 1; }; done',
    `{ problems=$({ ${each('stat -c "%f %s %u %g %U:%G:%n//" "$@" || :')}; } 2>&1 >&3); } 3>&1`,
    `printf '%s\\n' "$problems" | grep -Ev '^$|No such file or directory|Not a directory' >&2 && exit 1`,
    `printf %s '${SUMS}'`,
    each('find "$@" -prune -type f -exec sha256sum {} + 2>/dev/null || :'),
  ].join("\n");
}

export function parseSurvey(output: string): Map<string, Entry> {
  const [listing = "", sums = ""] = output.split(new RegExp(`(?<=^|${END})${SUMS}`));
  const entries = new Map<string, Entry>();
  for (const record of listing.split(END)) {
    const [, hex, size, uid = "", gid = "", owner = "", group = "", path] =
      /^(\w+) (\d+) (\d+) (\d+) ([^:]*):([^:]*):(.*)$/s.exec(record) ?? [];
    if (!hex || !path) continue;
    const bits = Number.parseInt(hex, 16);
    entries.set(path, {
      type: TYPES[bits >> 12] ?? "special file",
      mode: bits & 0o7777,
      size: Number(size),
      owner: [owner, uid],
      group: [group, gid],
    });
  }
  for (const line of sums.split("\n")) {
    // A name with a backslash or a line break is escaped, and its line says so at the start.
    const [, isEscaped, digest, name = ""] = /^(\\?)([0-9a-f]{64}) [ *](.*)$/s.exec(line) ?? [];
    const entry = entries.get(
      isEscaped ? name.replace(/\\(.)/g, (_, char) => ({ n: "\n", r: "\r" })[char as "n"] ?? char) : name,
    );
    if (entry) entry.digest = digest;
  }
  return entries;
}

export async function survey(host: Host, paths: readonly string[]): Promise<Map<string, Entry>> {
  return paths.length ? parseSurvey(await host.ask(surveyScript(paths))) : new Map();
}

export function attributesOf({ owner, group, mode }: Entry): Required<Attributes> {
  return { owner: owner[1], group: group[1], mode: mode.toString(8).padStart(4, "0") };
}

/** The live values of the declared attributes that differ. */
export function differing(entry: Entry, { owner, group, mode }: Attributes): Attributes {
  return {
    ...(owner !== undefined && !entry.owner.includes(owner) && { owner: entry.owner[0] }),
    ...(group !== undefined && !entry.group.includes(group) && { group: entry.group[0] }),
    ...(mode !== undefined && modeBits(mode) !== entry.mode && { mode: attributesOf(entry).mode }),
  };
}

export function differs(entry: Entry, wanted: Attributes): boolean {
  return Object.keys(differing(entry, wanted)).length > 0;
}
