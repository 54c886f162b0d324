// An inventory in Ansible's INI format, as the map that its YAML format would give.
import { HadoopError } from "../../core/errors";
import type { Bag } from "../../core/values";
import { Mistake } from "../language/places";

export interface Group {
  hosts?: Record<string, Bag | null> | null;
  vars?: Bag | null;
  children?: Record<string, Group | null> | null;
}

const MAX_HOSTS = 100_000;

/** As a POSIX shell splits a line, up to a comment. */
export function shellWords(line: string): string[] {
  const words = line.match(/#.*|(?:[^\s"'\\]|\\.|"(?:[^"\\]|\\.)*"|'[^']*')+|["']/g) ?? [];
  if (words.some((word) => /^["']$/.test(word))) throw new HadoopError("a quote is not closed.");
  return words
    .filter((word) => !word.startsWith("#"))
    .map((word) =>
      word.replace(
        /\\(.)|"((?:[^"\\]|\\.)*)"|'([^']*)'/g,
        (_, escaped, double, single) => escaped ?? double?.replace(/\\(["\\])/g, "$1") ?? single,
      ),
    );
}

/** The hosts that `web[01:20]` or `db-[a:c]` stands for. */
export function hostsIn(pattern: string): string[] {
  const [, before, from, to, step = "1", after = ""] =
    /^(.*?)\[(\d+|[a-z]):(\d+|[a-z])(?::([1-9]\d*))?\](.*)$/i.exec(pattern) ?? [];
  if (!from || !to) return [pattern];
  const isNumber = /\d/.test(from);
  const [first, last] = [from, to].map((bound) => (isNumber ? Number(bound) : bound.charCodeAt(0))) as [number, number];
  const [count, endings] = [Math.floor((last - first) / Number(step)) + 1, hostsIn(after)];
  if (!(count > 0 && count * endings.length <= MAX_HOSTS))
    throw new HadoopError(`${pattern} must stand for 1 to ${MAX_HOSTS} hosts.`);
  const spell = (n: number): string =>
    isNumber ? String(n).padStart(from[0] === "0" ? from.length : 0, "0") : String.fromCharCode(n);
  return Array.from({ length: count }, (_, index) =>
    endings.map((ending) => before + spell(first + index * Number(step)) + ending),
  ).flat();
}

/** As Python reads it, so a comment may follow a literal, and is part of any other text. */
function literalIn(written: string): unknown {
  const text = written.replace(/^(-?\d+|True|False|"[^"]*"|'[^']*')\s*#.*/, "$1");
  if (/^(0|-?[1-9]\d{0,14})$/.test(text)) return Number(text);
  return text === "True" || text === "False" ? text === "True" : text.replace(/^(["'])(.*)\1$/, "$2");
}

function pair(text: string): [string, unknown] {
  const [, key, value = ""] = /^([^=]+?)\s*=\s*(.*)$/s.exec(text) ?? [];
  if (key) return [key, literalIn(value)];
  throw new HadoopError("a variable must be written as key=value.");
}

export function parseIni(text: string, file: string): Record<string, Group> {
  const groups = new Map<
    string,
    { hosts: Map<string, Bag>; vars: Map<string, unknown>; children: Map<string, null> }
  >();
  let [name, kind, offset] = ["ungrouped", "hosts", 0];
  for (const raw of text.split("\n")) {
    const line = raw.trim();
    const header = /^\[([^\]:\s]+)(?::(\w+))?\]\s*([#;].*)?$/.exec(line);
    if (header) [name, kind] = [header[1] as string, header[2] ?? "hosts"];
    const group = groups.get(name) ?? { hosts: new Map(), vars: new Map(), children: new Map() };
    groups.set(name, group);
    try {
      if (!(kind in group)) throw new HadoopError(`a section must be [${name}], [${name}:vars] or [${name}:children].`);
      if (header || /^([#;]|$)/.test(line)) continue;
      if (kind === "vars") group.vars.set(...pair(line));
      else {
        const [first = "", ...rest] = shellWords(line);
        if (kind === "children") group.children.set(first, null);
        else group.hosts.set(first, { ...group.hosts.get(first), ...Object.fromEntries(rest.map(pair)) });
      }
    } catch (error) {
      throw error instanceof HadoopError ? new Mistake({ file, text, offset }, error.message) : error;
    } finally {
      offset += raw.length + 1;
    }
  }
  return Object.fromEntries(
    [...groups].map(([key, parts]) => [
      key,
      Object.fromEntries(Object.entries(parts).map(([part, map]) => [part, Object.fromEntries(map)])),
    ]),
  );
}
