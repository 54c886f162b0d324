import { counted, HadoopError } from "../../core/errors";
import type { Context } from "../../core/lifecycle";
import { describeTable, isExternal, isView, type StoredTable } from "../catalog";
import { bytesUnder } from "../files";
import type { Session } from "../session";
import { qualified, type TableName } from "../sql";
import { partitionsOf } from "./partitions";
import { alter, MAKE_EXTERNAL } from "./statements";

/** Drops a table only once Hive has confirmed that its files will stay. */
export async function dropKeepingFiles(hive: Session, table: TableName): Promise<void> {
  let found = await describeTable(hive, table);
  if (found && !isExternal(found)) {
    await hive.runAll(alter(table, MAKE_EXTERNAL));
    found = await describeTable(hive, table);
  }
  if (found && !isExternal(found)) {
    throw new HadoopError("Hive would delete its files with it, and does not let it become external. Drop it by hand.");
  }
  await hive.run(`DROP TABLE IF EXISTS ${qualified(table)}`);
}

export async function drop(hive: Session, table: TableName, found: StoredTable): Promise<void> {
  const kind = found.tableType === "MATERIALIZED_VIEW" ? "MATERIALIZED VIEW" : isView(found) ? "VIEW" : "TABLE";
  await hive.run(`DROP ${kind} IF EXISTS ${qualified(table)}`);
}

/** What goes with a managed table, if anything. */
export async function dataIn(
  hive: Session,
  table: TableName,
  found: StoredTable,
  context: Context,
): Promise<string | undefined> {
  if (found.partitionKeys.length) {
    const { length } = await partitionsOf(hive, table);
    if (length) return counted(length, "partition");
  }
  // Files that no partition names, or that the table cannot read, would go as well.
  const bytes = await bytesUnder(context, found.sd.location);
  if (bytes) return `${counted(bytes, "byte")} in ${found.sd.location}`;
  if (found.partitionKeys.length) return undefined;
  return (await hive.run(`SELECT 'row' FROM ${qualified(table)} LIMIT 1`)).length ? "rows" : undefined;
}
