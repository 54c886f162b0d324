import { z } from "zod";
import { constant, judged, optional, resourceArgs, scalar, text } from "../../core/schema";
import { holdsUnknown } from "../../core/values";
import { columnName, comment, databaseName, location, propertyMap, tableName } from "../sql";
import { typeMistake } from "../types";
import { DELIMITER_KEYS, FORMATS } from "./formats";

const MAX_COLUMNS = 10_000;
const MAX_TYPE_LENGTH = 100_000;

const className = z.string().regex(/^[\w$]+(\.[\w$]+)+$/, "must be a Java class's full name");

const type = judged(text, (value) =>
  value.length > MAX_TYPE_LENGTH ? `may have ${MAX_TYPE_LENGTH} characters at most` : typeMistake(value),
);

const column = z
  .strictObject({
    name: columnName.describe("Its name. Hive keeps it in lower case."),
    type: type.describe('Its Hive type, such as `"bigint"` or `"array<struct<id:int>>"`.'),
    comment: optional(comment, "What it holds."),
  })
  .meta({ title: "HiveColumn" });

const columns = z.array(column).max(MAX_COLUMNS);
const columnNames = z.array(columnName).min(1);

// LazySimpleSerDe reads one byte, and a digit as that byte's number.
const delimiter = z
  .string()
  .refine((value) => /^[^\d\x80-\uffff]$/.test(value), 'must be one ASCII character that is no digit, such as "\\t"');

const delimited = z
  .strictObject({
    fields: optional(delimiter, "Between columns.", '`"\\x01"`'),
    escape: optional(delimiter, "Before a delimiter that is part of a value.", "none"),
    collectionItems: optional(delimiter, "Between the items of an array, map or struct.", '`"\\x02"`'),
    mapKeys: optional(delimiter, "Between a map's key and its value.", '`"\\x03"`'),
    lines: optional(z.literal("\n"), "Between rows. Hive knows no other."),
    nullAs: optional(z.string(), "The text that stands for NULL.", '`"\\\\N"`'),
  })
  .meta({ title: "HiveDelimiters" });

const sortColumn = z
  .strictObject({
    column: columnName.describe("A column's name."),
    direction: optional(constant("ASC", "DESC"), "The order.", '`"ASC"`'),
  })
  .meta({ title: "HiveSortColumn" });

const clusteredBy = z
  .strictObject({
    columns: columnNames.describe("The columns whose hash picks the bucket."),
    buckets: z.int().min(1).max(1_000_000).describe("How many buckets."),
    sortedBy: optional(z.array(sortColumn), "The order within a bucket."),
  })
  .meta({ title: "HiveBuckets" });

// Hive stores these as they are written in the statement, escapes and all.
const skewValue = scalar.refine(
  (value) => /^(?!.*--)[^'"\\\p{Cc}]+$/u.test(String(value)),
  'must not be empty, nor hold a quote, a backslash or "--"',
);

const skewedBy = z
  .strictObject({
    columns: columnNames.describe("The skewed columns."),
    values: z.array(z.array(skewValue)).min(1).describe("The frequent values: a list for each, with one per column."),
    storedAsDirectories: optional(z.boolean(), "Whether each has a folder of its own.", "`false`"),
  })
  .meta({ title: "HiveSkew" });

const shape = resourceArgs({
  database: optional(databaseName, "The database, which must exist.", '`"default"`'),
  name: tableName.describe("The table's name, without its database."),
  external: optional(z.boolean(), "Whether its files stay when it is dropped.", "`false`"),
  columns: optional(columns.min(1), "Its columns, in order. Leave them out where the serde supplies them."),
  partitionedBy: optional(columns, "Its partition columns."),
  comment: optional(comment, "What it holds."),
  location: optional(location, "The folder of its files.", "one in the database's"),
  storedAs: optional(constant(...Object.keys(FORMATS)), "The format of its files.", '`"TEXTFILE"`'),
  inputFormat: optional(className, "With `outputFormat`, in place of `storedAs`."),
  outputFormat: optional(className, "With `inputFormat`."),
  serde: optional(className, "The class that reads and writes a row.", "the format's"),
  serdeProperties: optional(propertyMap(), "The serde's settings."),
  delimited: optional(delimited, "The delimiters of a text table, in place of `serde`."),
  storageHandler: optional(className, "The class of `STORED BY`, in place of a format."),
  clusteredBy: optional(clusteredBy, "Its buckets."),
  skewedBy: optional(skewedBy, "Its most frequent values."),
  properties: optional(
    propertyMap({
      EXTERNAL: "follows from external",
      "external.table.purge": "follows from external: a table that owns its files is not external",
      TRANSLATED_TO_EXTERNAL: "is set by Hive",
      comment: "has an argument of its own",
      storage_handler: "has an argument of its own, storageHandler",
    }),
    "Its `TBLPROPERTIES`. Others on the table are left alone.",
  ),
  allowUnsafeAlter: optional(
    z.boolean(),
    "Allow an `ALTER` after which existing files may be read differently, or not at all.",
    "`false`",
  ),
  allowRecreate: optional(
    z.boolean(),
    "Allow dropping and creating it again. An external table keeps its files and partitions.",
    "`false`",
  ),
});

export type Args = z.infer<typeof shape>;
export type Column = z.infer<typeof column>;

type Report = (path: (string | number)[], message: string) => void;

function checkStorage(args: Args, report: Report): void {
  const exclusive = [
    ["storedAs", ["inputFormat", "outputFormat"]],
    ["serde", ["delimited"]],
    ["storageHandler", ["storedAs", "inputFormat", "outputFormat", "serde", "delimited"]],
  ] as const;
  for (const [one, others] of exclusive) {
    for (const other of others) if (args[one] && args[other]) report([other], `cannot stand beside ${one}: drop one`);
  }
  if (!args.storedAs && !args.storageHandler && !args.inputFormat !== !args.outputFormat) {
    report([args.inputFormat ? "outputFormat" : "inputFormat"], "is needed: the two formats come as a pair");
  }
  for (const [name, key] of Object.entries(DELIMITER_KEYS)) {
    if (name in (Object(args.delimited) as object) && args.serdeProperties?.[key] !== undefined) {
      report(["serdeProperties", key], `repeats delimited.${name}: drop one`);
    }
  }
  if (args.external === true && /^true$/i.test(String(args.properties?.transactional))) {
    report(["properties", "transactional"], "needs a managed table: drop it, or external");
  }
}

function checkColumns(
  { columns: data, partitionedBy = [], clusteredBy: buckets, skewedBy: skew }: Args,
  report: Report,
): void {
  const seen = new Set<string>();
  for (const [key, list = []] of Object.entries({ columns: data, partitionedBy })) {
    for (const [index, { name }] of list.entries()) {
      if (seen.has(name.toLowerCase())) report([key, index, "name"], "repeats a column, or one in columns");
      seen.add(name.toLowerCase());
    }
  }
  for (const [index, { type: declared }] of partitionedBy.entries()) {
    if (declared.includes("<")) report(["partitionedBy", index, "type"], "must be a primitive type");
  }
  const known = data?.map(({ name }) => name.toLowerCase());
  const refer = (name: string, ...path: (string | number)[]): void => {
    if (known && !known.includes(name.toLowerCase())) report(path, "must be one of columns");
  };
  for (const [index, name] of buckets?.columns.entries() ?? []) refer(name, "clusteredBy", "columns", index);
  for (const [index, sort] of buckets?.sortedBy?.entries() ?? []) refer(sort.column, "clusteredBy", "sortedBy", index);
  for (const [index, name] of skew?.columns.entries() ?? []) refer(name, "skewedBy", "columns", index);
  for (const [index, values] of skew?.values.entries() ?? []) {
    if (values.length !== skew?.columns.length) report(["skewedBy", "values", index], "needs one value per column");
  }
}

export const schema = shape
  .superRefine((args, context) => {
    const report: Report = (path, message) => context.addIssue({ code: "custom", path, message });
    checkStorage(args, report);
    if (!holdsUnknown([args.columns, args.partitionedBy, args.clusteredBy, args.skewedBy])) checkColumns(args, report);
    const isSupplied = args.serde ?? args.storageHandler ?? args.inputFormat ?? /^avro$/i.test(args.storedAs ?? "");
    if (!args.columns && !isSupplied && !holdsUnknown(args.storedAs)) {
      report(["columns"], "is needed, unless a serde or a storage handler supplies them");
    }
  })
  .describe("A Hive table, managed or external.");
