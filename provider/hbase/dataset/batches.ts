import type { Context } from "../../core/lifecycle";
import type { TableName } from "../admin";
import { rowStoreFor } from "../client";
import type { Bytes, RowStore, Rows } from "../rows";

/** Under the 5,000 rows at which a region server warns of a large batch. */
const BATCH_CELLS = 2500;
const BATCH_BYTES = 4 * 1024 * 1024;

/** Keeps a row together, so that a reader never sees half of its change. */
function* batches<Item>(
  items: Iterable<Item>,
  weigh: (item: Item) => [cells: number, bytes: number],
): Generator<Item[]> {
  let [batch, cells, bytes] = [[] as Item[], 0, 0];
  for (const item of items) {
    const [moreCells, moreBytes] = weigh(item);
    if (batch.length && (cells + moreCells > BATCH_CELLS || bytes + moreBytes > BATCH_BYTES)) {
      yield batch;
      [batch, cells, bytes] = [[], 0, 0];
    }
    batch.push(item);
    cells += Math.max(moreCells, 1);
    bytes += moreBytes;
  }
  if (batch.length) yield batch;
}

function rowBatches(rows: Rows): Rows[] {
  const weigh = ([key, row]: [Bytes, Map<Bytes, Bytes>]): [number, number] => [
    row.size,
    [...row].reduce((sum, [column, value]) => sum + key.length + column.length + value.length, 0),
  ];
  return [...batches(rows, weigh)].map((batch) => new Map(batch));
}

/** One table's rows, any number at a time. */
export class BatchedTable {
  private readonly store: RowStore;

  constructor(
    context: Context,
    private readonly table: TableName,
  ) {
    this.store = rowStoreFor(context);
  }

  /** The live rows under the keys of some maps of cells. */
  async get(...wanted: Map<Bytes, { size: number }>[]): Promise<Rows> {
    const sizes = new Map(wanted.flatMap((rows) => [...rows]));
    const found: Rows = new Map();
    for (const batch of batches(sizes, ([key, { size }]) => [size, key.length])) {
      const rows = await this.store.get(
        this.table,
        batch.map(([key]) => key),
      );
      for (const [key, row] of rows) found.set(key, row);
    }
    return found;
  }

  /** The keys of all rows but the declared ones, a page at a time. */
  async *otherKeys(declared: Map<Bytes, unknown>): AsyncGenerator<Bytes[]> {
    for (let start = ""; ; ) {
      const keys = await this.store.keysFrom(this.table, start, BATCH_CELLS);
      if (!keys.length) return;
      const others = keys.filter((key) => !declared.has(key));
      if (others.length) yield others;
      start = `${keys.at(-1)}\0`;
    }
  }

  async put(rows: Rows): Promise<void> {
    for (const batch of rowBatches(rows)) await this.store.put(this.table, batch);
  }

  async deleteCells(rows: Rows): Promise<void> {
    for (const batch of rowBatches(rows)) await this.store.deleteCells(this.table, batch);
  }

  async deleteOtherRows(declared: Map<Bytes, unknown>, families: Bytes[]): Promise<void> {
    for await (const keys of this.otherKeys(declared)) await this.store.deleteRows(this.table, keys, families);
  }
}
