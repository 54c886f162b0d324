import type { TableName } from "./admin";

/** Any bytes, one to a character, so that they can be the keys of a map. */
export type Bytes = string;

/** A row's values by column, which is `family:qualifier`. */
export type Row = Map<Bytes, Bytes>;
export type Rows = Map<Bytes, Row>;

export const toBuffer = (bytes: Bytes): Buffer => Buffer.from(bytes, "latin1");
export const fromBuffer = (buffer: Buffer | undefined): Bytes => buffer?.toString("latin1") ?? "";

export function splitColumn(column: Bytes): [family: Bytes, qualifier: Bytes] {
  const colon = column.indexOf(":");
  return [column.slice(0, colon), column.slice(colon + 1)];
}

export function rowIn<Value>(rows: Map<Bytes, Map<Bytes, Value>>, key: Bytes): Map<Bytes, Value> {
  const row = rows.get(key) ?? new Map<Bytes, Value>();
  rows.set(key, row);
  return row;
}

/** A table's rows, over either of HBase's HTTP servers. Each call takes one batch. */
export interface RowStore {
  /** The newest value of every cell in those of the rows that exist. */
  get(table: TableName, keys: Bytes[]): Promise<Rows>;
  /** The keys of the first rows from `start` on. None means that there are no more. */
  keysFrom(table: TableName, start: Bytes, most: number): Promise<Bytes[]>;
  put(table: TableName, rows: Rows): Promise<void>;
  /** Deletes every version of these cells, which are given with their present values. */
  deleteCells(table: TableName, rows: Rows): Promise<void>;
  deleteRows(table: TableName, keys: Bytes[], families: Bytes[]): Promise<void>;
}
