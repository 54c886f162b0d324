import { listed } from "../../core/errors";
import type { Args } from "./args";
import type { Change } from "./changes";

export type Approach =
  { way: "alter" | "recreate"; reason: string } | { way: "refuse"; reason: string; fix: string; change: Change };

/** How a set of changes is made, given what the user allows. */
export function approachTo(changes: Change[], { allowUnsafeAlter, allowRecreate }: Args): Approach {
  const risky = changes.filter(({ risk }) => risk !== "safe");
  const impossible = risky.filter(({ risk }) => risk === "impossible");
  const named = impossible.length ? impossible : risky;
  const reason = listed([...new Set(named.map(({ what }) => what))], 10);
  const [change] = named;
  if (!change || (allowUnsafeAlter && !impossible.length)) return { way: "alter", reason };
  if (allowRecreate) return { way: "recreate", reason };
  const fix = impossible.length
    ? "ALTER cannot do that. To drop the table and create it again, set allowRecreate: true"
    : "Hive does not rewrite the files that exist. If they fit the new definition, set allowUnsafeAlter: true";
  return { way: "refuse", reason, fix, change };
}
