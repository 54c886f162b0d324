// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";

export interface HbaseTableArgs {
  /**
   * The namespace, which must exist.
   *
   * Default: `"default"`.
   */
  namespace?: pulumi.Input<string>;
  /** The table's name, without its namespace. */
  name: pulumi.Input<string>;
  /** The column families, by name. Families and settings that were never declared are left alone. */
  families: pulumi.Input<Record<string, pulumi.Input<HbaseFamily>>>;
  /** Table attributes, by HBase's own keys: `{ MAX_FILESIZE: "10GB" }`. */
  attributes?: pulumi.Input<Record<string, pulumi.Input<string | number | boolean>>>;
  /** The coprocessors to load. Others on the table are left alone. */
  coprocessors?: pulumi.Input<pulumi.Input<HbaseCoprocessor>[]>;
  /**
   * Where the first regions begin: keys (`\xHH` for any byte), or a range to divide. Needs `hbase.thriftUrl`.
   *
   * Default: one region.
   */
  splits?: pulumi.Input<pulumi.Input<string>[] | HbaseSplitRange>;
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

export interface HbaseFamily {
  /**
   * How many versions of a cell are kept.
   *
   * Default: `1`.
   */
  versions?: pulumi.Input<number>;
  /**
   * How many are kept even past the `ttl`.
   *
   * Default: `0`.
   */
  minVersions?: pulumi.Input<number>;
  /**
   * How long a cell lives: `"30d"`, a number of seconds, or `"forever"`.
   *
   * Default: `"forever"`.
   */
  ttl?: pulumi.Input<string | number>;
  /**
   * The codec of its files. One of `NONE`, `GZ`, `SNAPPY`, `LZ4`, `LZO`, `ZSTD`, `BZIP2`, `LZMA`, `BROTLI`.
   *
   * Default: `"NONE"`.
   */
  compression?: pulumi.Input<string>;
  /**
   * The codec after a compaction. One of `NONE`, `GZ`, `SNAPPY`, `LZ4`, `LZO`, `ZSTD`, `BZIP2`, `LZMA`, `BROTLI`.
   *
   * Default: as `compression`.
   */
  compactionCompression?: pulumi.Input<string>;
  /**
   * What the Bloom filter covers. One of `NONE`, `ROW`, `ROWCOL`.
   *
   * Default: `"ROW"`.
   */
  bloomFilter?: pulumi.Input<string>;
  /**
   * How keys are encoded in a block. One of `NONE`, `PREFIX`, `DIFF`, `FAST_DIFF`, `ROW_INDEX_V1`.
   *
   * Default: `"NONE"`.
   */
  dataBlockEncoding?: pulumi.Input<string>;
  /**
   * The size of a block.
   *
   * Default: `"64KB"`.
   */
  blockSize?: pulumi.Input<string | number>;
  /**
   * Whether its blocks are cached.
   *
   * Default: `true`.
   */
  blockCache?: pulumi.Input<boolean>;
  /**
   * Whether its blocks stay longest in the cache.
   *
   * Default: `false`.
   */
  inMemory?: pulumi.Input<boolean>;
  /**
   * Whether deleted cells can still be read by time.
   *
   * Default: `false`.
   */
  keepDeletedCells?: pulumi.Input<boolean | string>;
  /**
   * 1 to replicate it to peer clusters.
   *
   * Default: `0`.
   */
  replicationScope?: pulumi.Input<number>;
  /**
   * Whether large cells are stored apart.
   *
   * Default: `false`.
   */
  mob?: pulumi.Input<boolean>;
  /**
   * From which size on.
   *
   * Default: `"100KB"`.
   */
  mobThreshold?: pulumi.Input<string | number>;
  /** Any other attribute, by HBase's own key, such as `PREFETCH_BLOCKS_ON_OPEN`. */
  attributes?: pulumi.Input<Record<string, pulumi.Input<string | number | boolean>>>;
  /** Settings of `hbase-site.xml` for this family alone. Needs `hbase.thriftUrl`. */
  configuration?: pulumi.Input<Record<string, pulumi.Input<string | number | boolean>>>;
}

export interface HbaseCoprocessor {
  /** Its class. */
  className: pulumi.Input<string>;
  /**
   * The jar that holds it, such as an `HdfsFile`'s `uri`.
   *
   * Default: HBase's class path.
   */
  jar?: pulumi.Input<string>;
  /**
   * The lowest runs first.
   *
   * Default: `1073741823`.
   */
  priority?: pulumi.Input<number>;
  /** Its settings. */
  properties?: pulumi.Input<Record<string, pulumi.Input<string | number | boolean>>>;
}

export interface HbaseSplitRange {
  /** The lowest key expected. It is not a split itself. */
  start: pulumi.Input<string>;
  /** The highest key expected. It is not a split itself. */
  end: pulumi.Input<string>;
  /** How many regions of equal width. */
  regions: pulumi.Input<number>;
}

const SHAPE: ResourceShape = {
  kind: "HbaseTable",
  args: ["namespace", "name", "families", "attributes", "coprocessors", "splits", "adopt", "forceDestroy", "timeout"],
  outputs: { fullName: ["namespace", "name"] },
};

/**
 * An HBase table, with its column families and first regions.
 *
 * - **In place:** `families`, `attributes` and `coprocessors`. A setting that leaves the program goes back to its default. A family that leaves it is dropped if it is empty, else only with `forceDestroy`.
 * - **Replaces:** `namespace`, `name`, and other `splits`. Removing `splits` changes nothing.
 * - **Delete:** Refused while it has a row, unless `forceDestroy` is set
 * - **Privileges:** `CREATE` on the namespace and `READ` on the table, where HBase checks rights
 *
 * @example
 * new hadoop.HbaseTable("visits", {
 *   namespace: "clicks",
 *   name: "visits",
 *   families: { d: { versions: 3, ttl: "30d", compression: "SNAPPY" } },
 *   attributes: { MAX_FILESIZE: "10GB" },
 *   splits: { start: "\\x00", end: "\\xFF", regions: 16 },
 * });
 */
export class HbaseTable extends HadoopResource {
  /** The namespace, which must exist. */
  declare readonly namespace: pulumi.Output<string | undefined>;
  /** The table's name, without its namespace. */
  declare readonly name: pulumi.Output<string>;
  /** The column families, by name. Families and settings that were never declared are left alone. */
  declare readonly families: pulumi.Output<pulumi.Unwrap<Record<string, HbaseFamily>>>;
  /** Table attributes, by HBase's own keys: `{ MAX_FILESIZE: "10GB" }`. */
  declare readonly attributes: pulumi.Output<Record<string, string | number | boolean> | undefined>;
  /** The coprocessors to load. Others on the table are left alone. */
  declare readonly coprocessors: pulumi.Output<pulumi.Unwrap<HbaseCoprocessor[]> | undefined>;
  /** Where the first regions begin: keys (`\xHH` for any byte), or a range to divide. Needs `hbase.thriftUrl`. */
  declare readonly splits: pulumi.Output<pulumi.Unwrap<string[] | HbaseSplitRange> | undefined>;
  /** Take over an object that already exists and is not this stack's. It is changed in place, never recreated. */
  declare readonly adopt: pulumi.Output<boolean | undefined>;
  /** Allow deleting data that this stack did not put there. */
  declare readonly forceDestroy: pulumi.Output<boolean | undefined>;
  /** The longest that one create, update, refresh or delete may take. */
  declare readonly timeout: pulumi.Output<string | undefined>;
  /** `namespace:name`, as clients write it. */
  declare readonly fullName: pulumi.Output<string>;

  constructor(name: string, args: HbaseTableArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
