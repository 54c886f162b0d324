import type { Context, Found, Lifecycle } from "../../core/lifecycle";
import { holdsUnknown } from "../../core/values";
import { fullName } from "../admin";
import { adminFor } from "../client";
import type { Bytes, Rows } from "../rows";
import { type Args, modesOf, schema, tableOf } from "./args";
import { BatchedTable } from "./batches";
import { gapsBetween, pick } from "./changes";
import { loadContent, shown } from "./content";
import { decodeManifest, type Manifest, type Memo } from "./manifest";
import { keyOf, Neighbours } from "./neighbours";
import { discarded, some, write } from "./writing";

interface Live extends Found {
  manifest: Manifest;
  rows: Rows;
  /** The key of a row that `deleteRows` would delete. */
  stranger: Bytes | undefined;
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
