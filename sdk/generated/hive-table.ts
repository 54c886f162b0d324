// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";

export interface HiveTableArgs {
  /**
   * The database, which must exist.
   *
   * Default: `"default"`.
   */
  database?: pulumi.Input<string>;
  /** The table's name, without its database. */
  name: pulumi.Input<string>;
  /**
   * Whether its files stay when it is dropped.
   *
   * Default: `false`.
   */
  external?: pulumi.Input<boolean>;
  /** Its columns, in order. Leave them out where the serde supplies them. */
  columns?: pulumi.Input<pulumi.Input<HiveColumn>[]>;
  /** Its partition columns. */
  partitionedBy?: pulumi.Input<pulumi.Input<HiveColumn>[]>;
  /** What it holds. */
  comment?: pulumi.Input<string>;
  /**
   * The folder of its files.
   *
   * Default: one in the database's.
   */
  location?: pulumi.Input<string>;
  /**
   * The format of its files. One of `TEXTFILE`, `SEQUENCEFILE`, `RCFILE`, `ORC`, `PARQUET`, `AVRO`, `JSONFILE`.
   *
   * Default: `"TEXTFILE"`.
   */
  storedAs?: pulumi.Input<string>;
  /** With `outputFormat`, in place of `storedAs`. */
  inputFormat?: pulumi.Input<string>;
  /** With `inputFormat`. */
  outputFormat?: pulumi.Input<string>;
  /**
   * The class that reads and writes a row.
   *
   * Default: the format's.
   */
  serde?: pulumi.Input<string>;
  /** The serde's settings. */
  serdeProperties?: pulumi.Input<Record<string, pulumi.Input<string | number | boolean>>>;
  /** The delimiters of a text table, in place of `serde`. */
  delimited?: pulumi.Input<HiveDelimiters>;
  /** The class of `STORED BY`, in place of a format. */
  storageHandler?: pulumi.Input<string>;
  /** Its buckets. */
  clusteredBy?: pulumi.Input<HiveBuckets>;
  /** Its most frequent values. */
  skewedBy?: pulumi.Input<HiveSkew>;
  /** Its `TBLPROPERTIES`. Others on the table are left alone. */
  properties?: pulumi.Input<Record<string, pulumi.Input<string | number | boolean>>>;
  /**
   * Allow an `ALTER` after which existing files may be read differently, or not at all.
   *
   * Default: `false`.
   */
  allowUnsafeAlter?: pulumi.Input<boolean>;
  /**
   * Allow dropping and creating it again. An external table keeps its files and partitions.
   *
   * Default: `false`.
   */
  allowRecreate?: pulumi.Input<boolean>;
  /**
   * Take over an object that already exists and is not this stack's. It is changed in place, never recreated.
   *
   * Default: `false`.
   */
  adopt?: pulumi.Input<boolean>;
  /**
   * Allow deleting data that this stack did not put there.
   *
   * Default: `false`.
   */
  forceDestroy?: pulumi.Input<boolean>;
  /**
   * The longest that one create, update, refresh or delete may take.
   *
   * Default: `"10m"`.
   */
  timeout?: pulumi.Input<string>;
}

export interface HiveColumn {
  /** Its name. Hive keeps it in lower case. */
  name: pulumi.Input<string>;
  /** Its Hive type, such as `"bigint"` or `"array<struct<id:int>>"`. */
  type: pulumi.Input<string>;
  /** What it holds. */
  comment?: pulumi.Input<string>;
}

export interface HiveDelimiters {
  /**
   * Between columns.
   *
   * Default: `"\x01"`.
   */
  fields?: pulumi.Input<string>;
  /**
   * Before a delimiter that is part of a value.
   *
   * Default: none.
   */
  escape?: pulumi.Input<string>;
  /**
   * Between the items of an array, map or struct.
   *
   * Default: `"\x02"`.
   */
  collectionItems?: pulumi.Input<string>;
  /**
   * Between a map's key and its value.
   *
   * Default: `"\x03"`.
   */
  mapKeys?: pulumi.Input<string>;
  /** Between rows. Hive knows no other. */
  lines?: pulumi.Input<"\n">;
  /**
   * The text that stands for NULL.
   *
   * Default: `"\\N"`.
   */
  nullAs?: pulumi.Input<string>;
}

export interface HiveBuckets {
  /** The columns whose hash picks the bucket. */
  columns: pulumi.Input<pulumi.Input<string>[]>;
  /** How many buckets. */
  buckets: pulumi.Input<number>;
  /** The order within a bucket. */
  sortedBy?: pulumi.Input<pulumi.Input<HiveSortColumn>[]>;
}

export interface HiveSortColumn {
  /** A column's name. */
  column: pulumi.Input<string>;
  /**
   * The order. One of `ASC`, `DESC`.
   *
   * Default: `"ASC"`.
   */
  direction?: pulumi.Input<string>;
}

export interface HiveSkew {
  /** The skewed columns. */
  columns: pulumi.Input<pulumi.Input<string>[]>;
  /** The frequent values: a list for each, with one per column. */
  values: pulumi.Input<pulumi.Input<pulumi.Input<string | number | boolean>[]>[]>;
  /**
   * Whether each has a folder of its own.
   *
   * Default: `false`.
   */
  storedAsDirectories?: pulumi.Input<boolean>;
}

const SHAPE: ResourceShape = {
  kind: "HiveTable",
  args: [
    "database",
    "name",
    "external",
    "columns",
    "partitionedBy",
    "comment",
    "location",
    "storedAs",
    "inputFormat",
    "outputFormat",
    "serde",
    "serdeProperties",
    "delimited",
    "storageHandler",
    "clusteredBy",
    "skewedBy",
    "properties",
    "allowUnsafeAlter",
    "allowRecreate",
    "adopt",
    "forceDestroy",
    "timeout",
  ],
  outputs: { fullName: ["database", "name"], uri: ["location"] },
};

/**
 * A Hive table, managed or external.
 *
 * - **In place:** Comments, properties, columns added at the end, and some wider types. The preview names any other change, which needs your consent.
 * - **Replaces:** `database` and `name`. The new table has no partitions, and has the old one's files only if both name one `location`.
 * - **Delete, external:** Never deletes a file, even with `forceDestroy`, or after someone has set `external.table.purge`. Its list of partitions goes.
 * - **Delete, managed:** Refused while it has rows, partitions or, as far as the cluster's `hdfs` entry shows, files, unless `forceDestroy` is set
 * - **Privileges:** Creating tables in the database; later, owning this one
 *
 * @example
 * new hadoop.HiveTable("orders", {
 *   database: sales.name,
 *   name: "orders",
 *   external: true,
 *   location: "/data/orders",
 *   columns: [
 *     { name: "id", type: "bigint" },
 *     { name: "items", type: "array<struct<sku:string,price:decimal(9,2)>>", comment: "As ordered" },
 *   ],
 *   partitionedBy: [{ name: "day", type: "date" }],
 *   storedAs: "PARQUET",
 * });
 */
export class HiveTable extends HadoopResource {
  /** The database, which must exist. */
  declare readonly database: pulumi.Output<string | undefined>;
  /** The table's name, without its database. */
  declare readonly name: pulumi.Output<string>;
  /** Whether its files stay when it is dropped. */
  declare readonly external: pulumi.Output<boolean | undefined>;
  /** Its columns, in order. Leave them out where the serde supplies them. */
  declare readonly columns: pulumi.Output<pulumi.Unwrap<HiveColumn[]> | undefined>;
  /** Its partition columns. */
  declare readonly partitionedBy: pulumi.Output<pulumi.Unwrap<HiveColumn[]> | undefined>;
  /** What it holds. */
  declare readonly comment: pulumi.Output<string | undefined>;
  /** The folder of its files. */
  declare readonly location: pulumi.Output<string | undefined>;
  /** The format of its files. */
  declare readonly storedAs: pulumi.Output<string | undefined>;
  /** With `outputFormat`, in place of `storedAs`. */
  declare readonly inputFormat: pulumi.Output<string | undefined>;
  /** With `inputFormat`. */
  declare readonly outputFormat: pulumi.Output<string | undefined>;
  /** The class that reads and writes a row. */
  declare readonly serde: pulumi.Output<string | undefined>;
  /** The serde's settings. */
  declare readonly serdeProperties: pulumi.Output<Record<string, string | number | boolean> | undefined>;
  /** The delimiters of a text table, in place of `serde`. */
  declare readonly delimited: pulumi.Output<pulumi.Unwrap<HiveDelimiters> | undefined>;
  /** The class of `STORED BY`, in place of a format. */
  declare readonly storageHandler: pulumi.Output<string | undefined>;
  /** Its buckets. */
  declare readonly clusteredBy: pulumi.Output<pulumi.Unwrap<HiveBuckets> | undefined>;
  /** Its most frequent values. */
  declare readonly skewedBy: pulumi.Output<pulumi.Unwrap<HiveSkew> | undefined>;
  /** Its `TBLPROPERTIES`. Others on the table are left alone. */
  declare readonly properties: pulumi.Output<Record<string, string | number | boolean> | undefined>;
  /** Allow an `ALTER` after which existing files may be read differently, or not at all. */
  declare readonly allowUnsafeAlter: pulumi.Output<boolean | undefined>;
  /** Allow dropping and creating it again. An external table keeps its files and partitions. */
  declare readonly allowRecreate: pulumi.Output<boolean | undefined>;
  /** Take over an object that already exists and is not this stack's. It is changed in place, never recreated. */
  declare readonly adopt: pulumi.Output<boolean | undefined>;
  /** Allow deleting data that this stack did not put there. */
  declare readonly forceDestroy: pulumi.Output<boolean | undefined>;
  /** The longest that one create, update, refresh or delete may take. */
  declare readonly timeout: pulumi.Output<string | undefined>;
  /** `database.name`, in lower case. */
  declare readonly fullName: pulumi.Output<string>;
  /** Where its files are. */
  declare readonly uri: pulumi.Output<string | undefined>;

  constructor(name: string, args: HiveTableArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
