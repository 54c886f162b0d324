import { Refusal } from "../../core/errors";
import type { Storage } from "../catalog";
import type { Session } from "../session";
import { identifier, qualified, type TableName } from "../sql";
import type { Column } from "./args";

export const NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__";

/** A partition's values, one for each partition column. */
export type Partition = string[];

function unescaped(part: string): string {
  return part.replace(/%([0-9A-F]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}

export async function partitionsOf(hive: Session, table: TableName): Promise<Partition[]> {
  const names = await hive.lines(`SHOW PARTITIONS ${qualified(table)}`);
  return names.map((name) => name.split("/").map((part) => unescaped(part.slice(part.indexOf("=") + 1))));
}

/**
 * The new column for each old one: that of its name or, for a rename, the one in its place. Nothing if some values
 * would have no column, or a column no value.
 */
export function successorsOf(old: readonly Column[], next: readonly Column[]): Column[] | undefined {
  const renamed = (index: number): Column | undefined =>
    old.some(({ name }) => name === next[index]?.name) ? undefined : next[index];
  const found = old.flatMap(({ name }, index) => next.find((one) => one.name === name) ?? renamed(index) ?? []);
  return found.length === old.length && found.length === next.length ? found : undefined;
}

/** Hive takes what stands between the quotes as it is, so a value cannot be escaped. */
function valueSql(value: string): string {
  const quote = ["'", '"'].find((one) => !value.includes(one));
  if (quote && !/\\|\p{Cc}/u.test(value)) return quote + value + quote;
  throw new Refusal(
    `no statement can name its partition ${JSON.stringify(value)}, so it cannot be carried over. Drop that partition first.`,
  );
}

export function partitionSql(columns: readonly Column[], values: Partition): string {
  return `PARTITION (${columns.map(({ name }, i) => `${identifier(name)}=${valueSql(values[i] as string)}`).join(", ")})`;
}

export async function storageOf(hive: Session, table: TableName, partition: string): Promise<Storage> {
  const sql = `DESCRIBE EXTENDED ${qualified(table)} ${partition}`;
  return (await hive.json<{ partitionInfo: { sd: Storage } }>(sql)).partitionInfo.sd;
}
