import type { Context } from "../../core/lifecycle";
import { fingerprint } from "../../core/values";
import { fullName } from "../admin";
import type { Rows } from "../rows";
import { type Args, type Modes, modesOf, tableOf } from "./args";
import type { Cell } from "./changes";
import { shown } from "./content";

type Keeper = Pick<Context, "keep">;

/** Tells a dataset from the others on its table. */
export function keyOf(args: Args): string {
  return `${fullName(tableOf(args))} (dataset ${fingerprint([args.rows, args.source, args.vars]).slice(0, 12)})`;
}

/** The datasets that the program has been seen to declare on one table. None during a destroy. */
export class Neighbours {
  private readonly all: Map<string, { rows: Rows; modes: Modes }>;

  constructor(
    { keep }: Keeper,
    private readonly args: Args,
  ) {
    this.all = keep(`hbase.datasets:${fullName(tableOf(args))}`, () => new Map());
  }

  /** Records this dataset, and says how it would fight with an earlier one. */
  join(rows: Rows): string | undefined {
    const [key, modes] = [keyOf(this.args), modesOf(this.args)];
    const others = [...this.all].filter(([other]) => other !== key);
    this.all.set(key, { rows, modes });
    for (const [, other] of others) {
      if (modes.deleteRows || other.modes.deleteRows) return "with deleteRows, one would delete the other's rows";
      for (const [row, cells] of rows) {
        const shared = other.rows.get(row);
        if (shared && (modes.deleteValues || other.modes.deleteValues)) {
          return `with deleteValues, one would delete the other's cells in the row ${shown(row)}`;
        }
        const column = shared && [...cells.keys()].find((one) => shared.has(one));
        if (column) return `both declare ${shown(column)} in the row ${shown(row)}`;
      }
    }
    return undefined;
  }

  /** A cell that has moved to another dataset, or whose resource was renamed, must stay. */
  declares([key, column]: Cell): boolean {
    return [...this.all.values()].some(({ rows }) => rows.get(key)?.has(column));
  }
}
