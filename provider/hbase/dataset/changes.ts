import { type Bytes, type Rows, rowIn } from "../rows";
import type { Modes } from "./args";
import { digestOf, type Manifest } from "./manifest";

export type Cell = [key: Bytes, column: Bytes];

/** The cells that the modes call for a write to, or a delete of. */
export interface Gaps {
  missing: Cell[];
  differing: Cell[];
  surplus: Cell[];
}

export function gapsBetween(live: Rows, declared: Manifest, modes: Modes): Gaps {
  const gaps: Gaps = { missing: [], differing: [], surplus: [] };
  for (const [key, cells] of declared) {
    const row = live.get(key);
    const surplus = modes.deleteValues ? [...(row?.keys() ?? [])].filter((column) => !cells.has(column)) : [];
    for (const column of surplus) gaps.surplus.push([key, column]);
    // A row that deleteValues leaves without a cell is one that the table lacks.
    const isFilled = (row && modes.addValues) || (modes.addRows && (row?.size ?? 0) === surplus.length);
    for (const [column, { digest }] of cells) {
      const value = row?.get(column);
      if (value === undefined && isFilled) gaps.missing.push([key, column]);
      if (value !== undefined && modes.updateValues && digestOf(value) !== digest) gaps.differing.push([key, column]);
    }
  }
  return gaps;
}

export function pick(rows: Rows, ...lists: Cell[][]): Rows {
  const picked: Rows = new Map();
  for (const [key, column] of lists.flat()) rowIn(picked, key).set(column, rows.get(key)?.get(column) as Bytes);
  return picked;
}

/** The owned cells that are no longer wanted: those that still hold our value, and those that another has changed. */
export function leftBehind(
  live: Rows,
  manifest: Manifest,
  isWanted: (cell: Cell) => boolean,
): Record<"ours" | "changed", Cell[]> {
  const found = { ours: [] as Cell[], changed: [] as Cell[] };
  for (const [key, cells] of manifest) {
    for (const [column, { digest, owned }] of cells) {
      const value = live.get(key)?.get(column);
      if (!owned || value === undefined || isWanted([key, column])) continue;
      found[digestOf(value) === digest ? "ours" : "changed"].push([key, column]);
    }
  }
  return found;
}

export function without(rows: Rows, cells: Cell[]): Rows {
  const rest = new Map(rows);
  for (const [key, gone] of pick(rows, cells)) {
    const kept = new Map([...(rows.get(key) ?? [])].filter(([column]) => !gone.has(column)));
    if (kept.size) rest.set(key, kept);
    else rest.delete(key);
  }
  return rest;
}
