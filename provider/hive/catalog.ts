import { decodeMark, MARK_KEY, type Mark } from "../core/marks";
import { HiveError, type Session } from "./session";
import { identifier, qualified, type TableName } from "./sql";

const NO_TABLE = 10001;
const NO_DATABASE = 10072;

export type Properties = Record<string, string>;

export interface StoredColumn {
  name: string;
  type: string;
  comment?: string | null;
}

/** The metastore's StorageDescriptor. */
export interface Storage {
  cols: StoredColumn[];
  location?: string | null;
  inputFormat?: string | null;
  outputFormat?: string | null;
  serdeInfo: { serializationLib?: string | null; parameters?: Properties | null };
  numBuckets: number;
  bucketCols?: string[] | null;
  /** An order of 0 is descending. */
  sortCols?: { col: string; order: number }[] | null;
  skewedInfo?: { skewedColNames: string[]; skewedColValues: string[][] } | null;
  storedAsSubDirectories: boolean;
}

/** A table or a view, as the metastore has it. */
export interface StoredTable {
  tableType: string;
  sd: Storage;
  partitionKeys: StoredColumn[];
  parameters: Properties;
  viewOriginalText?: string | null;
  mark: Mark | undefined;
}

export interface StoredDatabase {
  comment?: string;
  location: string;
  managedLocation?: string;
  owner?: string;
  ownerType?: string;
  params?: Properties;
  mark: Mark | undefined;
}

function absent(error: unknown): undefined {
  if (error instanceof HiveError && (error.code === NO_TABLE || error.code === NO_DATABASE)) return undefined;
  throw error;
}

export async function describeDatabase(hive: Session, name: string): Promise<StoredDatabase | undefined> {
  const found = await hive.json<StoredDatabase>(`DESCRIBE DATABASE EXTENDED ${identifier(name)}`).catch(absent);
  return found && { ...found, mark: decodeMark(found.params?.[MARK_KEY]) };
}

export async function describeTable(hive: Session, table: TableName): Promise<StoredTable | undefined> {
  const found = await hive.json<{ tableInfo: StoredTable }>(`DESCRIBE EXTENDED ${qualified(table)}`).catch(absent);
  return found && { ...found.tableInfo, mark: decodeMark(found.tableInfo.parameters[MARK_KEY]) };
}

export async function tablesIn(hive: Session, database: string): Promise<TableName[]> {
  const { tables } = await hive.json<{ tables: string[] }>(`SHOW TABLES IN ${identifier(database)}`);
  return tables.map((name) => ({ database, name }));
}

export function isView({ tableType }: StoredTable): boolean {
  return tableType.endsWith("_VIEW");
}

/** Whether its files stay when it is dropped. Hive 4 turns a plain managed table into an external one that purges. */
export function isExternal({ tableType, parameters }: StoredTable): boolean {
  return tableType === "EXTERNAL_TABLE" && parameters["external.table.purge"]?.toLowerCase() !== "true";
}
