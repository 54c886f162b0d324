// hive_databases and hive_tables.
import type { Bag } from "../../core/values";
import type { ItemOf } from "../model/schema";
import { HDFS, Layout } from "./paths";
import { type Outline, type Planner, stem } from "./planning";

const ESCAPES: Record<string, string> = { t: "\t", n: "\n", r: "\r", b: "\b", "\\": "\\", "'": "'", '"': '"' };

const databaseStem = (name: string): string => stem("database", name.toLowerCase());

/** Hive reads a delimiter as a string literal. */
function unescaped(text: string | undefined): string | undefined {
  return text?.replace(/\\(?:u([\da-fA-F]{4})|([0-3][0-7]{2})|(.))/g, (whole, hex, octal, char) =>
    char ? (ESCAPES[char] ?? whole) : String.fromCharCode(hex ? Number.parseInt(hex, 16) : Number.parseInt(octal, 8)),
  );
}

function tableArgs(table: ItemOf<"hive_tables">): Bag {
  const { delimited, clustered_by: buckets, skewed_by: skew } = table;
  return {
    database: table.database,
    name: table.name,
    external: table.external || undefined,
    columns: table.fields,
    partitionedBy: table.partitions,
    comment: table.comment,
    location: table.location,
    storedAs: table.stored_as?.toUpperCase(),
    inputFormat: table.input_format,
    outputFormat: table.output_format,
    serde: table.serde,
    serdeProperties: table.serde_properties,
    storageHandler: table.storage_handler,
    delimited: delimited && {
      fields: unescaped(delimited.fields_terminated_by),
      escape: unescaped(delimited.fields_escaped_by),
      collectionItems: unescaped(delimited.collection_items_terminated_by),
      mapKeys: unescaped(delimited.map_keys_terminated_by),
      lines: unescaped(delimited.lines_terminated_by),
      nullAs: unescaped(delimited.null_defined_as),
    },
    clusteredBy: buckets && {
      columns: buckets.columns,
      buckets: buckets.nbr_buckets,
      sortedBy: buckets.sorted_by?.map(({ column, direction }) => ({ column, direction: direction?.toUpperCase() })),
    },
    skewedBy: skew && { columns: skew.columns, values: skew.values, storedAsDirectories: skew.stored_as_directories },
    properties: table.properties,
    allowUnsafeAlter: (table.alterable && !table.external) || undefined,
    allowRecreate: table.droppable || undefined,
  };
}

export const planHive: Planner = (planning) => {
  const [{ hive_databases, hive_tables }, layout] = [planning.model, new Layout(planning)];
  const around = ({ location }: { location?: string }): string[] => (location ? layout.around(HDFS, location) : []);
  return [
    ...hive_databases.map(
      (item): Outline => ({
        stem: databaseStem(item.name),
        phase: "hive",
        item,
        inside: around(item),
        async declare() {
          const { name, comment, location, owner, owner_type, properties } = await planning.atRelay("hive", item);
          return [
            {
              kind: "HiveDatabase",
              args: { name, comment, location, owner, ownerType: owner_type?.toUpperCase(), properties },
            },
          ];
        },
      }),
    ),
    ...hive_tables.map(
      (item): Outline => ({
        stem: stem("hive table", `${item.database}.${item.name}`.toLowerCase()),
        phase: "hive",
        item,
        inside: [databaseStem(item.database), ...around(item)],
        declare: async () => [{ kind: "HiveTable", args: tableArgs(await planning.atRelay("hive", item)) }],
      }),
    ),
  ];
};
