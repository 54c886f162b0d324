import { droppedKeys, entry, filterEntries } from "../core/values";
import type { Properties } from "./catalog";
import { assignments, literal } from "./sql";

/** Hive respells the booleans that it knows. */
function sameValue(live: string | undefined, wanted: string): boolean {
  return live === wanted || (/^(true|false)$/i.test(wanted) && live?.toLowerCase() === wanted.toLowerCase());
}

/** The keys to set, or to unset because the program no longer declares them, and the clauses of ALTER that do it. */
export function propertyChanges(
  kind: "TBLPROPERTIES" | "SERDEPROPERTIES",
  live: Properties,
  wanted: Properties,
  before: object | undefined,
): { keys: string[]; clauses: string[] } {
  const stale = droppedKeys(before, wanted).filter((key) => entry(live, key) !== undefined);
  const needed = filterEntries(wanted, (value, key) => !sameValue(entry(live, key), value));
  const ifExists = kind === "TBLPROPERTIES" ? " IF EXISTS" : "";
  return {
    keys: [...stale, ...Object.keys(needed)],
    clauses: [
      ...(stale.length ? [`UNSET ${kind}${ifExists} (${stale.map(literal).join(", ")})`] : []),
      ...(Object.keys(needed).length ? [`SET ${kind} ${assignments(needed)}`] : []),
    ],
  };
}
