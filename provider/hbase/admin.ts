export type Attributes = Record<string, string>;

export interface TableName {
  namespace: string;
  name: string;
}

export interface Descriptor {
  attributes: Attributes;
  families: Record<string, Attributes>;
}

/** Entries to set, or with null to remove. Everything else stays as it is. */
export type Changes = Record<string, string | null>;

export interface Alteration {
  attributes: Changes;
  /** Null drops a family with its data. */
  families: Record<string, Changes | null>;
}

/** HBase's administration, over either of its HTTP servers. */
export interface HbaseAdmin {
  namespace(name: string): Promise<Attributes | undefined>;
  createNamespace(name: string, properties: Attributes): Promise<void>;
  /** Replaces all of its properties. */
  modifyNamespace(name: string, properties: Attributes): Promise<void>;
  deleteNamespace(name: string): Promise<void>;
  tablesIn(namespace: string): Promise<TableName[]>;

  table(table: TableName): Promise<Descriptor | undefined>;
  createTable(table: TableName, descriptor: Descriptor, splits: Buffer[]): Promise<void>;
  alterTable(table: TableName, alteration: Alteration): Promise<void>;
  dropTable(table: TableName): Promise<void>;
  regionStarts(table: TableName): Promise<Buffer[]>;
  /** The key of the first row, or of the first with a cell in a family. */
  firstRow(table: TableName, family?: string): Promise<Buffer | undefined>;
}

/** A family's configuration travels among its attributes, under keys that start so. */
export const CONFIGURATION = "CONFIGURATION:";

export function asAttributes(configuration: Attributes): Attributes {
  return Object.fromEntries(Object.entries(configuration).map(([key, value]) => [CONFIGURATION + key, value]));
}

export function configurationIn<Value>(attributes: Record<string, Value>): Record<string, Value> {
  const entries = Object.entries(attributes).filter(([key]) => key.startsWith(CONFIGURATION));
  return Object.fromEntries(entries.map(([key, value]) => [key.slice(CONFIGURATION.length), value]));
}

export function fullName({ namespace, name }: TableName): string {
  return `${namespace}:${name}`;
}

export function withChanges<Value>(
  map: Record<string, Value> | undefined,
  changes: Record<string, Value | null>,
): Record<string, Value> {
  const entries = Object.entries({ ...map, ...changes });
  return Object.fromEntries(entries.filter((pair): pair is [string, Value] => pair[1] !== null));
}

/** Leaves the cells' values on the server. */
export const KEYS_ONLY = "FirstKeyOnlyFilter() AND KeyOnlyFilter()";

export function adviceFor(reason: string): string | undefined {
  if (/NamespaceNotFound/.test(reason)) return "Declare an HbaseNamespace, and pass its name output as namespace";
  if (/Class \S+ cannot be loaded|ClassNotFound|\.jar\b/.test(reason))
    return "Check the coprocessor's className and jar";
  if (/sanity checks|Compression algorithm/.test(reason)) return "Choose a value that this cluster supports";
  return reason === "Forbidden" ? "Check hbase.rest.readonly on that server, and the user's rights" : undefined;
}
