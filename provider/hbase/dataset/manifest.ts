import { createHash } from "node:crypto";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import type { Bytes } from "../rows";

const DIGEST_BYTES = 6;

export interface CellRecord {
  /** Of the declared value. */
  digest: string;
  /** Whether the cell is this dataset's to overwrite and to delete. */
  owned: boolean;
}

/** The declared cells, by row and column. A refresh and a delete go by it, since the source may have changed. */
export type Manifest = Map<Bytes, Map<Bytes, CellRecord>>;

export interface Memo {
  /** Deflated JSON: for each row, its key, then `[column, digest, owned]` for each cell. Later releases must read it. */
  cells: string;
}

type StoredRow = [key: Bytes, ...cells: [column: Bytes, digest: string, owned: boolean][]];

export function digestOf(value: Bytes): string {
  return createHash("sha256").update(value, "latin1").digest().toString("base64", 0, DIGEST_BYTES);
}

export function encodeManifest(manifest: Manifest): string {
  const rows = [...manifest].map(([key, row]) => [
    key,
    ...[...row].map(([column, { digest, owned }]) => [column, digest, owned]),
  ]);
  return deflateRawSync(JSON.stringify(rows)).toString("base64");
}

export function decodeManifest({ cells }: Partial<Memo>): Manifest {
  const rows: StoredRow[] = cells ? JSON.parse(inflateRawSync(Buffer.from(cells, "base64")).toString()) : [];
  return new Map(
    rows.map(([key, ...row]) => [key, new Map(row.map(([column, digest, owned]) => [column, { digest, owned }]))]),
  );
}
