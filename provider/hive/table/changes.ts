import { listed } from "../../core/errors";
import { same } from "../../core/values";
import { propertyChanges } from "../properties";
import { assignments, beside, identifier, literal, sameLocation } from "../sql";
import { widens } from "../types";
import type { Column } from "./args";
import type { Definition } from "./definition";
import { FORMATS, WIDENING_SERDES } from "./formats";
import { bucketsSql, columnSql, columnsSql, formatSql, MAKE_EXTERNAL, skewSql } from "./statements";

/** They decide how files that already exist are read, or cannot be undone. */
const WEIGHTY_PROPERTIES = ["transactional", "transactional_properties", "bucketing_version"];

/** "unsafe": ALTER can do it, but leaves existing files as they are. "impossible": ALTER cannot. */
export type Risk = "safe" | "unsafe" | "impossible";

export interface Change {
  part: keyof Definition;
  /** Continues "it would ...". */
  what: string;
  risk: Risk;
  /** Each follows `ALTER TABLE name`. */
  clauses: string[];
}

interface Sides {
  have: Definition;
  want: Definition;
  /** What the program declared before, whose properties go unless they are still wanted. */
  before: Definition | undefined;
}

function change(part: keyof Definition, what: string, risk: Risk, ...clauses: string[]): Change {
  return { part, what, risk, clauses };
}

function namesOf(columns: readonly Column[]): string[] {
  return columns.map(({ name }) => name);
}

function ownership({ have, want }: Sides): Change[] {
  if (have.external === want.external) return [];
  if (want.external) return [change("external", "become external", "safe", ...MAKE_EXTERNAL)];
  const clause = `SET TBLPROPERTIES ${assignments({ EXTERNAL: "FALSE" })}`;
  return [change("external", "become managed, so that dropping it deletes its files", "unsafe", clause)];
}

function alteredColumn(old: Column, next: Column, { have }: Sides, cascade: string): Change {
  // Without COMMENT, Hive keeps the old one.
  const sql = columnSql(next) + (old.comment && !next.comment ? " COMMENT ''" : "");
  const clause = `CHANGE COLUMN ${identifier(old.name)} ${sql}${cascade}`;
  if (old.name !== next.name)
    return change("columns", `rename the column ${old.name} to ${next.name}`, "unsafe", clause);
  if (old.type === next.type) return change("columns", `change the comment on ${next.name}`, "safe", clause);
  const isHashed = have.clusteredBy?.columns.includes(old.name);
  const isSafe = widens(old.type, next.type) && WIDENING_SERDES.includes(have.format?.serde ?? "") && !isHashed;
  return change("columns", `change ${next.name} from ${old.type} to ${next.type}`, isSafe ? "safe" : "unsafe", clause);
}

function columns(sides: Sides): Change[] {
  const [old, next] = [sides.have.columns, sides.want.columns];
  if (!old || !next || same(old, next)) return [];
  // Each partition has its own copy of the columns.
  const cascade = sides.have.partitionedBy.length ? " CASCADE" : "";
  const [oldNames, nextNames] = [namesOf(old), namesOf(next)];
  const gone = oldNames.filter((name) => !nextNames.includes(name));
  const isMoved = oldNames.some((name, index) => nextNames.includes(name) && nextNames[index] !== name);
  if (isMoved || next.length < old.length) {
    const what = gone.length ? `lose the column ${listed(gone)}` : "put its columns in another order";
    return [change("columns", what, "unsafe", `REPLACE COLUMNS ${columnsSql(next)}${cascade}`)];
  }
  const added = next.slice(old.length);
  const addition = (): Change =>
    change(
      "columns",
      `gain the column ${listed(namesOf(added))}`,
      "safe",
      `ADD COLUMNS ${columnsSql(added)}${cascade}`,
    );
  return [
    ...old.flatMap((one, i) => (same(one, next[i]) ? [] : [alteredColumn(one, next[i] as Column, sides, cascade)])),
    ...(added.length ? [addition()] : []),
  ];
}

function partitionColumns({ have, want }: Sides): Change[] {
  const [old, next] = [have.partitionedBy, want.partitionedBy];
  if (!same(namesOf(old), namesOf(next))) {
    const what = `be partitioned by (${namesOf(next).join(", ")}) in place of (${namesOf(old).join(", ")})`;
    return [change("partitionedBy", what, "impossible")];
  }
  return next.flatMap((column, index) => {
    const { type, comment } = old[index] as Column;
    if (type === column.type && comment === column.comment) return [];
    const what =
      type === column.type ? `the comment on ${column.name}` : `${column.name} from ${type} to ${column.type}`;
    const risk = type === column.type || widens(type, column.type) ? "safe" : "unsafe";
    return [change("partitionedBy", `change ${what}`, risk, `PARTITION COLUMN (${columnSql(column)})`)];
  });
}

function storage({ have, want, before }: Sides): Change[] {
  if (have.storageHandler !== want.storageHandler) {
    return [change("storageHandler", "change its storage handler", "impossible")];
  }
  const changes: Change[] = [];
  if (have.format && want.format && !same(have.format, want.format)) {
    const name = Object.entries(FORMATS).find(([, format]) => same(format, want.format))?.[0];
    const clause = `SET FILEFORMAT ${formatSql(want.format)} SERDE ${literal(want.format.serde)}`;
    changes.push(
      change("format", `read its files ${name ? `as ${name}` : `with ${want.format.serde}`}`, "unsafe", clause),
    );
  }
  const { keys, clauses } = propertyChanges(
    "SERDEPROPERTIES",
    have.serdeProperties,
    want.serdeProperties,
    before?.serdeProperties,
  );
  if (keys.length) changes.push(change("serdeProperties", `change its serde's ${listed(keys)}`, "unsafe", ...clauses));
  if (have.location && want.location && !sameLocation(have.location, want.location)) {
    const clause = `SET LOCATION ${literal(beside(have.location, want.location))}`;
    changes.push(change("location", `point at ${want.location}, without its files`, "unsafe", clause));
  }
  return changes;
}

function buckets({ have, want }: Sides): Change[] {
  if (same(have.clusteredBy, want.clusteredBy)) return [];
  if (!want.clusteredBy) return [change("clusteredBy", "lose its buckets", "safe", "NOT CLUSTERED")];
  return [change("clusteredBy", "claim buckets that its files do not have", "unsafe", bucketsSql(want.clusteredBy))];
}

function properties({ have, want, before }: Sides): Change[] {
  const { keys, clauses } = propertyChanges("TBLPROPERTIES", have.properties, want.properties, before?.properties);
  const weighty = keys.filter((key) => WEIGHTY_PROPERTIES.includes(key));
  const what = `change the property ${listed(weighty.length ? weighty : keys)}`;
  return keys.length ? [change("properties", what, weighty.length ? "unsafe" : "safe", ...clauses)] : [];
}

/** Hive changes no column of a skewed table, so the skew is lifted around such a change. */
function aroundSkew({ have, want }: Sides, inside: Change[]): Change[] {
  const isChanged = !same(have.skewedBy, want.skewedBy);
  const isLifted = have.skewedBy && (inside.length > 0 || !want.skewedBy);
  if (!isChanged && !isLifted) return inside;
  const risk = have.skewedBy?.storedAsDirectories || want.skewedBy?.storedAsDirectories ? "unsafe" : "safe";
  const step = (clause: string): Change => change("skewedBy", "change its skewed values", risk, clause);
  return [
    ...(isLifted ? [step("NOT SKEWED")] : []),
    ...inside,
    ...(want.skewedBy ? [step(skewSql(want.skewedBy))] : []),
  ];
}

/** What turns one table into another, in an order that Hive accepts. Files are made safe first. */
export function changesBetween(have: Definition, want: Definition, before: Definition | undefined): Change[] {
  const sides = { have, want, before };
  const [ownerFirst, ownerLast] = want.external ? [ownership(sides), []] : [[], ownership(sides)];
  const [bucketsFirst, bucketsLast] = want.clusteredBy ? [[], buckets(sides)] : [buckets(sides), []];
  const changes = [
    ...ownerFirst,
    ...bucketsFirst,
    ...aroundSkew(sides, columns(sides)),
    ...partitionColumns(sides),
    ...bucketsLast,
    ...storage(sides),
    ...ownerLast,
    ...properties(sides),
  ];
  if (!have.storageHandler) return changes;
  const isAlterable = ({ clauses }: Change): boolean =>
    clauses.every((one) => /^(ADD COLUMNS|(UN)?SET TBLPROP)/.test(one));
  return changes.map((one) => (isAlterable(one) ? one : { ...one, risk: "impossible" }));
}
