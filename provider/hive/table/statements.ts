import type { Properties } from "../catalog";
import { assignments, clause, identifier, literal, qualified, type TableName } from "../sql";
import { typeSql } from "../types";
import type { Column } from "./args";
import type { Buckets, Definition, Skew } from "./definition";
import type { Format } from "./formats";

/** Turns any table into one whose files outlive it. Hive 4 also moves the files of a "translated" table on a rename. */
export const MAKE_EXTERNAL = [
  `SET TBLPROPERTIES ${assignments({ EXTERNAL: "TRUE", "external.table.purge": "FALSE" })}`,
  "UNSET TBLPROPERTIES IF EXISTS ('external.table.purge', 'TRANSLATED_TO_EXTERNAL')",
];

export function alter(table: TableName, clauses: readonly string[]): string[] {
  return clauses.map((one) => `ALTER TABLE ${qualified(table)} ${one}`);
}

export function columnSql({ name, type, comment }: Column): string {
  return [identifier(name), typeSql(type), ...clause("COMMENT", comment)].join(" ");
}

export function columnsSql(columns: readonly Column[]): string {
  return `(${columns.map(columnSql).join(", ")})`;
}

export function formatSql({ inputFormat, outputFormat }: Format): string {
  return `INPUTFORMAT ${literal(inputFormat)} OUTPUTFORMAT ${literal(outputFormat)}`;
}

export function bucketsSql({ columns, buckets, sortedBy }: Buckets): string {
  const order = sortedBy.map(({ column, direction }) => `${identifier(column)} ${direction}`).join(", ");
  return `CLUSTERED BY (${columns.map(identifier).join(", ")}) ${order && `SORTED BY (${order}) `}INTO ${buckets} BUCKETS`;
}

export function skewSql({ columns, values, storedAsDirectories }: Skew): string {
  // The schema has refused whatever would need an escape.
  const rows = values.map((row) => row.map((value) => `'${value}'`).join(", "));
  const frequent = rows.map((row) => (columns.length > 1 ? `(${row})` : row)).join(", ");
  return `SKEWED BY (${columns.map(identifier).join(", ")}) ON (${frequent})${storedAsDirectories ? " STORED AS DIRECTORIES" : ""}`;
}

function withSerdeProperties(properties: Properties): string[] {
  return Object.keys(properties).length ? [`WITH SERDEPROPERTIES ${assignments(properties)}`] : [];
}

export function createTable(table: TableName, definition: Definition): string {
  const { columns, partitionedBy, clusteredBy, skewedBy, format } = definition;
  return [
    `CREATE ${definition.external ? "EXTERNAL " : ""}TABLE ${qualified(table)}`,
    ...(columns ? [columnsSql(columns)] : []),
    ...(partitionedBy.length ? [`PARTITIONED BY ${columnsSql(partitionedBy)}`] : []),
    ...(clusteredBy ? [bucketsSql(clusteredBy)] : []),
    ...(skewedBy ? [skewSql(skewedBy)] : []),
    ...(format ? clause("ROW FORMAT SERDE", format.serde) : clause("STORED BY", definition.storageHandler)),
    ...withSerdeProperties(definition.serdeProperties),
    ...(format ? [`STORED AS ${formatSql(format)}`] : []),
    ...clause("LOCATION", definition.location),
    `TBLPROPERTIES ${assignments(definition.properties)}`,
  ].join(" ");
}
