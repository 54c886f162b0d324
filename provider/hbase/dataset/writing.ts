import { counted, listed, Refusal } from "../../core/errors";
import type { Context } from "../../core/lifecycle";
import { decodeMark, MARK_KEY, ownerOf, sameStack } from "../../core/marks";
import { adminFor } from "../client";
import { type Bytes, fromBuffer, type Rows, splitColumn } from "../rows";
import { type Args, modesOf, tableOf } from "./args";
import { BatchedTable } from "./batches";
import { type Cell, gapsBetween, leftBehind, pick, without } from "./changes";
import { loadContent, shown } from "./content";
import { type CellRecord, decodeManifest, digestOf, encodeManifest, type Manifest, type Memo } from "./manifest";
import { Neighbours } from "./neighbours";

export function some(cells: Cell[], what: string): string {
  const [key = "", column = ""] = cells[0] ?? [];
  return `${counted(cells.length, "cell")} ${what} (first ${shown(column)} in the row ${shown(key)})`;
}

/** The cells to delete among those that are no longer wanted. One that another has written to is that one's data. */
export function discarded(
  context: Context<Memo>,
  args: Args,
  live: Rows,
  manifest: Manifest,
  isWanted: (cell: Cell) => boolean,
): Cell[] {
  const neighbours = new Neighbours(context, args);
  const { ours, changed } = leftBehind(live, manifest, (cell) => isWanted(cell) || neighbours.declares(cell));
  if (args.forceDestroy) return ours.concat(changed);
  if (changed.length) context.warn(`leaves ${some(changed, "that something else has changed")}.`);
  return ours;
}

/** The table's families, which must include the declared ones, and whether the table is this stack's. */
async function inspectTable(
  context: Context<Memo>,
  args: Args,
  rows: Rows,
): Promise<{ families: Bytes[]; isOurs: boolean }> {
  const table = await adminFor(context).table(tableOf(args));
  if (!table)
    throw new Refusal("the table does not exist. Declare an HbaseTable, and pass its fullName output as table.");
  const families = Object.keys(table.families).map((name) => fromBuffer(Buffer.from(name)));
  for (const [key, row] of rows) {
    const unknown = [...row.keys()]
      .map((column) => splitColumn(column)[0])
      .find((family) => !families.includes(family));
    if (!unknown) continue;
    throw new Refusal(
      `the row ${shown(key)} uses the family ${shown(unknown)}, and the table has ${listed(families.map(shown))}. Correct one of them.`,
    );
  }
  const mark = decodeMark(table.attributes[MARK_KEY]);
  const isOurs = sameStack(mark, context.mark);
  if (mark && !isOurs && (args.deleteRows || args.deleteValues) && !args.adopt) {
    throw new Refusal(
      `the table belongs to ${ownerOf(mark)}, whose data deleteRows or deleteValues would delete. ` +
        "Name another table, or set adopt: true.",
    );
  }
  return { families, isOurs };
}

export async function write(context: Context<Memo>, args: Args): Promise<void> {
  const { rows, digest } = await loadContent(args, context);
  if (digest !== context.derived.digest)
    throw new Refusal("its source has changed since the preview. Run pulumi up again.");
  const { families, isOurs } = await inspectTable(context, args, rows);
  const [table, modes, old] = [new BatchedTable(context, tableOf(args)), modesOf(args), decodeManifest(context.memo)];
  const found = await table.get(old, rows);
  const stale = discarded(context, args, found, old, ([key, column]) => rows.get(key)?.has(column) === true);
  const live = without(found, stale);

  const record = (key: Bytes, column: Bytes, value: Bytes): CellRecord => {
    const before = old.get(key)?.get(column);
    const present = live.get(key)?.get(column);
    // In our own table, a cell that is already right comes from a run that was cut short, or a renamed resource.
    const isClaimed = present === value && (isOurs || args.adopt === true);
    // The manifest goes on describing what we wrote, so that a delete still knows it.
    const isKept = before?.owned && present !== undefined && present !== value && !modes.updateValues;
    return { digest: isKept ? before.digest : digestOf(value), owned: before?.owned === true || isClaimed };
  };
  const manifest: Manifest = new Map(
    [...rows].map(([key, row]) => [
      key,
      new Map([...row].map(([column, value]) => [column, record(key, column, value)])),
    ]),
  );
  const recordOf = ([key, column]: Cell): CellRecord => manifest.get(key)?.get(column) as CellRecord;
  const { missing, differing, surplus } = gapsBetween(live, manifest, modes);
  // A value that the program itself declared until now may come from a run that was cut short, and is no loss.
  const wasDeclared = ([key, column]: Cell): boolean =>
    old.get(key)?.get(column)?.digest === digestOf(live.get(key)?.get(column) ?? "");
  const foreign = args.adopt ? [] : differing.filter((cell) => !recordOf(cell).owned && !wasDeclared(cell));
  if (foreign.length) {
    throw new Refusal(
      `it would overwrite ${some(foreign, "that it did not write")}. ` +
        "Set adopt: true to do that, or updateValues: false to keep their values.",
    );
  }

  await table.deleteCells(pick(found, stale));
  for (const cell of missing.concat(differing)) recordOf(cell).owned = true;
  context.memo.cells = encodeManifest(manifest);
  await table.put(pick(rows, missing, differing));
  await table.deleteCells(pick(live, surplus));
  if (modes.deleteRows) await table.deleteOtherRows(rows, families);
}
