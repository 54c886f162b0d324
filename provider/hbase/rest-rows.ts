import { Unsettled } from "../core/errors";
import { inParallel } from "../core/parallel";
import { fullName, type TableName } from "./admin";
import { RestCalls } from "./rest-calls";
import { type Bytes, fromBuffer, type Row, type RowStore, type Rows, rowIn, toBuffer } from "./rows";

const CELLS_PER_PAGE = 10_000;
const KEYS_ONLY = {
  type: "FilterList",
  op: "MUST_PASS_ALL",
  filters: [{ type: "FirstKeyOnlyFilter" }, { type: "KeyOnlyFilter" }],
};

interface CellSet {
  Row: { key: string; Cell: { column: string; $?: string }[] }[];
}

const encode = (bytes: Bytes): string => toBuffer(bytes).toString("base64");
const decode = (base64 = ""): Bytes => fromBuffer(Buffer.from(base64, "base64"));

function cellSet(rows: Iterable<[Bytes, Row]>): string {
  const cellsOf = (row: Row): object[] =>
    [...row].map(([column, value]) => ({ column: encode(column), $: encode(value) }));
  return JSON.stringify({ Row: [...rows].map(([key, row]) => ({ key: encode(key), Cell: cellsOf(row) })) });
}

/** Keys travel in bodies alone. In a path, "schema", "," and "*" mean something else, and "+" is a space. */
export class RestRows extends RestCalls implements RowStore {
  get(table: TableName, keys: Bytes[]): Promise<Rows> {
    const sorted = keys.toSorted().map(encode);
    const ranges = sorted.map((key) => ({
      startRow: key,
      startRowInclusive: true,
      stopRow: key,
      stopRowInclusive: true,
    }));
    const filter = JSON.stringify({ type: "MultiRowRangeFilter", ranges });
    return this.scan(table, { startRow: sorted[0], filter, batch: CELLS_PER_PAGE });
  }

  async keysFrom(table: TableName, start: Bytes, most: number): Promise<Bytes[]> {
    const scanner = { startRow: encode(start), filter: JSON.stringify(KEYS_ONLY), batch: most };
    return [...(await this.scan(table, scanner, 1)).keys()];
  }

  async put(table: TableName, rows: Rows): Promise<void> {
    await this.call("PUT", `/${fullName(table)}/row`, cellSet(rows));
  }

  /** With several cells in a request, REST deletes only their newest versions. */
  deleteCells(table: TableName, rows: Rows): Promise<void> {
    const cells = [...rows].flatMap(([key, row]) => [...row].map((cell): [Bytes, Row] => [key, new Map([cell])]));
    return inParallel(cells, (cell) => this.deleteIf(table, cell));
  }

  deleteRows(table: TableName, keys: Bytes[], families: Bytes[]): Promise<void> {
    // The last cell is the condition, and an empty value asks that there be no such cell.
    const everything: Row = new Map([...families, `${families[0]}:pulumi-hadoop.absent`].map((column) => [column, ""]));
    return inParallel(keys, (key) => this.deleteIf(table, [key, everything]));
  }

  private async deleteIf(table: TableName, row: [Bytes, Row]): Promise<void> {
    const reply = await this.send("PUT", `/${fullName(table)}/row?check=delete`, cellSet([row]));
    if (reply.status === 304) throw new Unsettled("something else changed a cell just as it was to be deleted.");
    this.accept(reply, `to delete from ${fullName(table)}`);
  }

  private async scan(table: TableName, scanner: object, pages = Number.POSITIVE_INFINITY): Promise<Rows> {
    const folder = `/${fullName(table)}/scanner`;
    const opened = await this.call(
      "POST",
      folder,
      JSON.stringify({ ...scanner, maxVersions: 1, caching: CELLS_PER_PAGE }),
    );
    // Behind a gateway, the address that it gives is not one that we can reach.
    const path = `${folder}/${opened.header("location")?.split("/").at(-1)}`;
    const rows: Rows = new Map();
    for (let page = 0; page < pages; page++) {
      // Each reply moves the scanner on, so a lost one cannot be asked for again.
      const reply = await this.send("GET", path, undefined, false);
      if (reply.status === 204) break;
      if (reply.status === 404 || reply.status === 410) throw new Unsettled("HBase's REST server has lost a scanner.");
      for (const { key, Cell } of this.accept(reply, `to scan ${fullName(table)}`).json<CellSet>().Row) {
        for (const { column, $ } of Cell) rowIn(rows, decode(key)).set(decode(column), decode($));
      }
    }
    await this.send("DELETE", path, undefined, true);
    return rows;
  }
}
