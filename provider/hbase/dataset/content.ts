import { createHash } from "node:crypto";
import { HadoopError } from "../../core/errors";
import { decodeText } from "../../core/text-file";
import { type Bag, isBag } from "../../core/values";
import { parseYaml } from "../../core/yaml";
import { localPathOf, openFile, type Scope } from "../../sources";
import { bytesOf } from "../../sources/content";
import { keyBytes, keyText } from "../row-keys";
import { type Bytes, fromBuffer, type Row, type Rows, toBuffer } from "../rows";
import type { Args } from "./args";

const MAX_FILE_BYTES = 64 * 1024 * 1024;
const MAX_KEY_BYTES = 32_767;

export interface Content {
  rows: Rows;
  /** Of the cells, so that it is the same however they are written down. */
  digest: string;
}

/** A key or a column, for a message. */
export function shown(bytes: Bytes): string {
  const text = keyText(toBuffer(bytes));
  return `"${text.length > 100 ? `${text.slice(0, 100)}…` : text}"`;
}

const bytesIn = (text: string): Bytes => (/^[ -[\]-~]*$/.test(text) ? text : fromBuffer(keyBytes(text)));

function sorted<Value>(map: Map<Bytes, Value>): Map<Bytes, Value> {
  return new Map([...map].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** `name` is what messages call the data. */
function contentOf(data: unknown, name: string): Content {
  const mistake = (path: string[], problem: string): HadoopError =>
    new HadoopError(`${name}${path.map((key) => `[${JSON.stringify(key.slice(0, 100))}]`).join("")} ${problem}.`);
  const entries = (value: unknown, path: string[], holds: string): [string, unknown][] => {
    if (!isBag(value)) throw mistake(path, `must be an object of ${holds}: nest row key, family, qualifier and value`);
    return Object.entries(value as Bag);
  };
  const rows: Rows = new Map();
  for (const [key, families] of entries(data, [], "rows")) {
    const row: Row = new Map();
    const bytes = bytesIn(key);
    if (!bytes || bytes.length > MAX_KEY_BYTES) throw mistake([key], `needs a key of 1 to ${MAX_KEY_BYTES} bytes`);
    if (rows.has(bytes)) throw mistake([key], "repeats another row's key in another spelling: merge the two");
    for (const [family, cells] of entries(families, [key], "families")) {
      if (!/^[^:]+$/.test(bytesIn(family)))
        throw mistake([key, family], "must be a family's name, with its qualifiers inside");
      for (const [qualifier, value] of entries(cells, [key, family], "qualifiers")) {
        const column = `${bytesIn(family)}:${bytesIn(qualifier)}`;
        if (typeof value === "object")
          throw mistake([key, family, qualifier], "must be text: put it in quotes, or leave the cell out");
        if (row.has(column))
          throw mistake([key, family, qualifier], "repeats another column in another spelling: drop one");
        row.set(column, bytesIn(String(value)));
      }
    }
    rows.set(bytes, sorted(row));
  }
  const ordered = sorted(rows);
  const hash = createHash("sha256");
  for (const [key, row] of ordered) hash.update(JSON.stringify([key, ...row]));
  return { rows: ordered, digest: hash.digest("hex") };
}

export async function loadContent(args: Args, scope: Scope): Promise<Content> {
  if (!args.source) return contentOf(args.rows, "rows");
  const file = await openFile(args, scope);
  const name = localPathOf(args.source) ?? "source";
  // A run asks for it in check, in review and to write it.
  const parsed = scope.connection.keep(`hbase.dataset:${file.digest}`, () => ({
    content: undefined as Content | undefined,
  }));
  if (parsed.content) return parsed.content;
  const bytes = await bytesOf(file.content, MAX_FILE_BYTES);
  if (!bytes) throw new HadoopError(`${name} is over the limit of 64 MiB. Split it, or use HBase's bulk load.`);
  parsed.content = contentOf(parseYaml(decodeText(bytes, name), name, true), name);
  return parsed.content;
}
