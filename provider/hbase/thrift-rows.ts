import { binary, type Fields, i32, list, struct, Type, type Value } from "../connection/thrift-codec";
import { fullName, KEYS_ONLY, type TableName } from "./admin";
import { type Bytes, fromBuffer, type RowStore, type Rows, splitColumn, toBuffer } from "./rows";
import { ThriftCalls } from "./thrift-calls";

const EVERY_VERSION = 1;

const raw = (bytes: Bytes): Value => binary(toBuffer(bytes));
const structs = (all: Fields[]): Value => list(Type.struct, all.map(struct));
const field = ({ fields }: Value, id: number): Bytes => fromBuffer(fields?.[id]?.bytes);

function columnFields(column: Bytes): Fields {
  const [family, qualifier] = splitColumn(column);
  return { 1: raw(family), 2: raw(qualifier) };
}

export class ThriftRows extends ThriftCalls implements RowStore {
  async get(table: TableName, keys: Bytes[]): Promise<Rows> {
    const results = await this.batch(
      "getMultiple",
      table,
      keys.map((key) => ({ 1: raw(key) })),
    );
    const rows: Rows = new Map();
    for (const result of results?.items ?? []) {
      const cells = result.fields?.[2]?.items ?? [];
      if (!cells.length) continue;
      rows.set(field(result, 1), new Map(cells.map((cell) => [`${field(cell, 1)}:${field(cell, 2)}`, field(cell, 3)])));
    }
    return rows;
  }

  async keysFrom(table: TableName, start: Bytes, most: number): Promise<Bytes[]> {
    const scan = struct({ 1: raw(start), 4: i32(most), 7: binary(KEYS_ONLY) });
    const results = await this.call("getScannerResults", binary(fullName(table)), scan, i32(most));
    return (results?.items ?? []).map((result) => field(result, 1));
  }

  async put(table: TableName, rows: Rows): Promise<void> {
    const puts = [...rows].map(([key, row]) => ({
      1: raw(key),
      2: structs([...row].map(([column, value]) => ({ ...columnFields(column), 3: raw(value) }))),
    }));
    await this.batch("putMultiple", table, puts);
  }

  async deleteCells(table: TableName, rows: Rows): Promise<void> {
    const deletes = [...rows].map(([key, row]) => ({
      1: raw(key),
      2: structs([...row.keys()].map(columnFields)),
      4: i32(EVERY_VERSION),
    }));
    await this.batch("deleteMultiple", table, deletes);
  }

  async deleteRows(table: TableName, keys: Bytes[]): Promise<void> {
    await this.batch(
      "deleteMultiple",
      table,
      keys.map((key) => ({ 1: raw(key) })),
    );
  }

  private batch(method: string, table: TableName, items: Fields[]): Promise<Value | undefined> {
    return this.call(method, binary(fullName(table)), structs(items));
  }
}
