import { filterEntries, mapValues } from "../../core/values";
import { isExternal, type Properties, type Storage, type StoredColumn, type StoredTable } from "../catalog";
import { normalType } from "../types";
import type { Args, Column } from "./args";
import { DELIMITER_KEYS, type Format, formatOf } from "./formats";

export interface Buckets {
  columns: string[];
  buckets: number;
  sortedBy: { column: string; direction: string }[];
}

export interface Skew {
  columns: string[];
  values: string[][];
  storedAsDirectories: boolean;
}

/** A table in one spelling, be it declared or found. Columns or a location that a declaration lacks are left alone. */
export interface Definition {
  external: boolean;
  columns: Column[] | undefined;
  partitionedBy: Column[];
  location: string | undefined;
  /** A storage handler brings its own. */
  format: Format | undefined;
  storageHandler: string | undefined;
  serdeProperties: Properties;
  clusteredBy: Buckets | undefined;
  skewedBy: Skew | undefined;
  /** With the table's comment, which is one of them. */
  properties: Properties;
}

const lower = (name: string): string => name.toLowerCase();

function columnOf({ name, type, comment }: StoredColumn): Column {
  return { name: lower(name), type: normalType(type), comment: comment || undefined };
}

/** The metastore keeps the values in no order. */
function skewOf(columns: string[], values: unknown[][], storedAsDirectories: boolean): Skew {
  const distinct = new Set(values.map((row) => JSON.stringify(row.map(String))));
  return {
    columns: columns.map(lower),
    values: [...distinct].sort().map((row) => JSON.parse(row)),
    storedAsDirectories,
  };
}

export function declaredDefinition(args: Args): Definition {
  const { clusteredBy, skewedBy, storageHandler } = args;
  const delimiters = Object.entries(DELIMITER_KEYS).flatMap(([name, key]) => {
    const value = args.delimited?.[name as keyof typeof DELIMITER_KEYS];
    return value === undefined ? [] : [[key, value]];
  });
  return {
    external: args.external ?? false,
    columns: args.columns?.map(columnOf),
    partitionedBy: (args.partitionedBy ?? []).map(columnOf),
    location: args.location,
    format: storageHandler ? undefined : formatOf(args),
    storageHandler,
    serdeProperties: { ...mapValues(args.serdeProperties, String), ...Object.fromEntries(delimiters) },
    clusteredBy: clusteredBy && {
      columns: clusteredBy.columns.map(lower),
      buckets: clusteredBy.buckets,
      sortedBy: (clusteredBy.sortedBy ?? []).map(({ column, direction = "ASC" }) => ({
        column: lower(column),
        direction: direction.toUpperCase(),
      })),
    },
    skewedBy: skewedBy && skewOf(skewedBy.columns, skewedBy.values, skewedBy.storedAsDirectories ?? false),
    properties: { ...mapValues(args.properties, String), ...(args.comment && { comment: args.comment }) },
  };
}

export function storedFormat({ inputFormat, outputFormat, serdeInfo }: Storage): Format {
  return { inputFormat: inputFormat ?? "", outputFormat: outputFormat ?? "", serde: serdeInfo.serializationLib ?? "" };
}

export function storedDefinition(table: StoredTable): Definition {
  const { sd, parameters } = table;
  const { skewedColNames = [], skewedColValues = [] } = sd.skewedInfo ?? {};
  const sortedBy = (sd.sortCols ?? []).map(({ col, order }) => ({
    column: lower(col),
    direction: order ? "ASC" : "DESC",
  }));
  return {
    external: isExternal(table),
    columns: sd.cols.map(columnOf),
    partitionedBy: table.partitionKeys.map(columnOf),
    location: sd.location ?? undefined,
    format: parameters.storage_handler ? undefined : storedFormat(sd),
    storageHandler: parameters.storage_handler,
    serdeProperties: sd.serdeInfo.parameters ?? {},
    clusteredBy: sd.bucketCols?.length
      ? { columns: sd.bucketCols.map(lower), buckets: sd.numBuckets, sortedBy }
      : undefined,
    skewedBy: skewedColNames.length ? skewOf(skewedColNames, skewedColValues, sd.storedAsSubDirectories) : undefined,
    properties: parameters,
  };
}

/** A found table as arguments, as far as the declaration speaks of it. Null stands for a part that it lacks. */
export function asArguments(found: Definition, args: Args): Record<keyof Definition, object> {
  const declared = (live: Properties, keys: object | undefined): Properties | null =>
    keys ? filterEntries(live, (_, key) => Object.hasOwn(keys, key)) : null;
  const delimiters = mapValues(args.delimited, (_, name) => found.serdeProperties[DELIMITER_KEYS[name as "fields"]]);
  return {
    // It stays as declared, since a delete goes by it to spare the files.
    external: {},
    columns: { columns: found.columns },
    partitionedBy: { partitionedBy: found.partitionedBy },
    location: { location: found.location ?? null },
    format: { storedAs: null, ...found.format },
    storageHandler: { storageHandler: found.storageHandler ?? null },
    serdeProperties: {
      serdeProperties: declared(found.serdeProperties, args.serdeProperties),
      delimited: args.delimited && delimiters,
    },
    clusteredBy: { clusteredBy: found.clusteredBy ?? null },
    skewedBy: { skewedBy: found.skewedBy ?? null },
    properties: {
      properties: declared(found.properties, args.properties),
      comment: args.comment && (found.properties.comment ?? null),
    },
  };
}
