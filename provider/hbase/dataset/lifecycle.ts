import { counted, listed, Refusal } from "../../core/errors";
import type { Context, Found, Lifecycle } from "../../core/lifecycle";
import { decodeMark, MARK_KEY, sameStack } from "../../core/marks";
import { holdsUnknown } from "../../core/values";
import { fullName } from "../admin";
import { adminFor } from "../client";
import { type Bytes, fromBuffer, type Rows, splitColumn } from "../rows";
import { type Args, modesOf, schema, tableOf } from "./args";
import { BatchedTable } from "./batches";
import { type Cell, gapsBetween, leftBehind, pick, without } from "./changes";
import { loadContent, shown } from "./content";
import { type CellRecord, decodeManifest, digestOf, encodeManifest, type Manifest, type Memo } from "./manifest";
import { keyOf, Neighbours } from "./neighbours";

interface Live extends Found {
  manifest: Manifest;
  rows: Rows;
  /** The key of a row that `deleteRows` would delete. */
  stranger: Bytes | undefined;
}

function some(cells: Cell[], what: string): string {
  const [key = "", column = ""] = cells[0] ?? [];
  return `${counted(cells.length, "cell")} ${what} (first ${shown(column)} in the row ${shown(key)})`;
}

/** The cells to delete among those that are no longer wanted. One that another has written to is that one's data. */
function discarded(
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
  return { families, isOurs: sameStack(decodeMark(table.attributes[MARK_KEY]), context.mark) };
}

async function write(context: Context<Memo>, args: Args): Promise<void> {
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
  const foreign = args.adopt ? [] : differing.filter((cell) => !recordOf(cell).owned);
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

/** Datasets on one table take turns, so that a cell that moves between two is never deleted after being written. */
function inTurn(context: Context<Memo>, args: Args, work: () => Promise<void>): Promise<void> {
  return context.connection.inTurn(`the table ${fullName(tableOf(args))}`, context.deadline, work);
}

export const lifecycle: Lifecycle<Args, Live, Memo> = {
  noun: "HBase dataset in",
  service: "hbase",
  schema,
  outputs: {
    digest: {
      description: "The SHA-256 of its cells, for `triggers`.",
      from: ["rows", "source", "vars"],
      derive: async (args, scope) => (await loadContent(args, scope)).digest,
    },
  },
  identity: ["table", "rows", "source", "vars"],
  name: (args) => fullName(tableOf(args)),
  key: keyOf,
  meaning: (args) => [tableOf(args), modesOf(args)],

  async review(args, scope) {
    if (holdsUnknown(args)) return {};
    const clash = new Neighbours(scope, args).join((await loadContent(args, scope)).rows);
    const { deleteRows, deleteValues } = modesOf(args);
    const doomed = [
      deleteRows && "every other row of the table",
      deleteValues && "every other cell of its rows",
    ].filter(Boolean);
    return {
      mistakes: clash ? [`Another dataset writes to ${fullName(tableOf(args))}, and ${clash}. Merge the two.`] : [],
      notes: scope.change && doomed.length ? [`will delete ${doomed.join(", and ")}.`] : [],
    };
  },

  diff(before, after) {
    const isMoved = before && fullName(tableOf(before)) !== fullName(tableOf(after));
    return { replace: isMoved ? [{ property: "table", reason: "its cells go to another table" }] : [] };
  },

  async read(context, args) {
    if (context.memo.cells === undefined || !(await adminFor(context).table(tableOf(args)))) return undefined;
    const [table, manifest] = [new BatchedTable(context, tableOf(args)), decodeManifest(context.memo)];
    const [stranger] = (args.deleteRows && (await table.otherKeys(manifest).next()).value) || [];
    // A cell has no room for a mark. The manifest says which ones are ours.
    return { mark: context.mark, manifest, rows: await table.get(manifest), stranger };
  },

  drift({ rows, manifest, stranger }, args) {
    const { missing, differing, surplus } = gapsBetween(rows, manifest, modesOf(args));
    const repairs = [
      missing.length > 0 && `the table lacks ${some(missing, "of it")}`,
      differing.length > 0 && `the table has ${some(differing, "with another value")}`,
      surplus.length > 0 && `its rows have ${some(surplus, "more")}`,
      stranger !== undefined && `the table has other rows (first ${shown(stranger)})`,
    ];
    return { repairs: repairs.filter((repair) => repair !== false) };
  },

  create: (context, args) => inTurn(context, args, () => write(context, args)),

  update: (context, _, args) => inTurn(context, args, () => write(context, args)),

  delete: (context, { rows, manifest }, args) =>
    inTurn(context, args, () => {
      const cells = discarded(context, args, rows, manifest, () => false);
      return new BatchedTable(context, tableOf(args)).deleteCells(pick(rows, cells));
    }),
};
