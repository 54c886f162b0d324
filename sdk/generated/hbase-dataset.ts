// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";
import type { Source } from "./hdfs-file";

export interface HbaseDatasetArgs {
  /** The table, as `namespace:name`. It and its families must exist. */
  table: pulumi.Input<string>;
  /** Values by row key, family and qualifier. Write `\xHH` for any byte. */
  rows?: pulumi.Input<
    Record<string, pulumi.Input<Record<string, pulumi.Input<Record<string, pulumi.Input<string | number | boolean>>>>>>
  >;
  /** In place of `rows`: a JSON or YAML file of the same shape. */
  source?: pulumi.Input<Source>;
  /** Renders `source` as a template with these variables. */
  vars?: pulumi.Input<Record<string, unknown>>;
  /**
   * Add the rows that the table lacks.
   *
   * Default: `true`.
   */
  addRows?: pulumi.Input<boolean>;
  /**
   * Add the cells that an existing row lacks.
   *
   * Default: `true`.
   */
  addValues?: pulumi.Input<boolean>;
  /**
   * Overwrite cells that hold another value.
   *
   * Default: `true`.
   */
  updateValues?: pulumi.Input<boolean>;
  /**
   * Delete every other cell of the declared rows, whoever wrote it.
   *
   * Default: `false`.
   */
  deleteValues?: pulumi.Input<boolean>;
  /**
   * Delete every other row of the table, whoever wrote it.
   *
   * Default: `false`.
   */
  deleteRows?: pulumi.Input<boolean>;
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

const SHAPE: ResourceShape = {
  kind: "HbaseDataset",
  args: [
    "table",
    "rows",
    "source",
    "vars",
    "addRows",
    "addValues",
    "updateValues",
    "deleteValues",
    "deleteRows",
    "adopt",
    "forceDestroy",
    "timeout",
  ],
  outputs: { digest: ["rows", "source", "vars"] },
};

/**
 * Rows in an HBase table, such as reference data.
 *
 * - **In place:** The rows and the modes. Only cells that differ are written. A cell that leaves the dataset is deleted.
 * - **Replaces:** `table`. The cells leave the old table first.
 * - **Delete:** Deletes the cells that it wrote. One that something else has changed since stays, with a warning, unless `forceDestroy` is set.
 * - **Privileges:** `READ` and `WRITE` on the table, and the right to describe it
 *
 * @example
 * new hadoop.HbaseDataset("countries", {
 *   table: countries.fullName,
 *   rows: { FR: { d: { name: "France" } }, "\\x00\\x01": { d: { flags: "\\xFF" } } },
 * });
 *
 * new hadoop.HbaseDataset("rates", { table: rates.fullName, source: "./rates.yaml", deleteValues: true, deleteRows: true });
 */
export class HbaseDataset extends HadoopResource {
  /** The table, as `namespace:name`. It and its families must exist. */
  declare readonly table: pulumi.Output<string>;
  /** Values by row key, family and qualifier. Write `\xHH` for any byte. */
  declare readonly rows: pulumi.Output<
    Record<string, Record<string, Record<string, string | number | boolean>>> | undefined
  >;
  /** In place of `rows`: a JSON or YAML file of the same shape. */
  declare readonly source: pulumi.Output<pulumi.Unwrap<Source> | undefined>;
  /** Renders `source` as a template with these variables. */
  declare readonly vars: pulumi.Output<Record<string, unknown> | undefined>;
  /** Add the rows that the table lacks. */
  declare readonly addRows: pulumi.Output<boolean | undefined>;
  /** Add the cells that an existing row lacks. */
  declare readonly addValues: pulumi.Output<boolean | undefined>;
  /** Overwrite cells that hold another value. */
  declare readonly updateValues: pulumi.Output<boolean | undefined>;
  /** Delete every other cell of the declared rows, whoever wrote it. */
  declare readonly deleteValues: pulumi.Output<boolean | undefined>;
  /** Delete every other row of the table, whoever wrote it. */
  declare readonly deleteRows: pulumi.Output<boolean | undefined>;
  /** Take over an object that already exists and is not this stack's. It is changed in place, never recreated. */
  declare readonly adopt: pulumi.Output<boolean | undefined>;
  /** Allow deleting data that this stack did not put there. */
  declare readonly forceDestroy: pulumi.Output<boolean | undefined>;
  /** The longest that one create, update, refresh or delete may take. */
  declare readonly timeout: pulumi.Output<string | undefined>;
  /** The SHA-256 of its cells, for `triggers`. */
  declare readonly digest: pulumi.Output<string>;

  constructor(name: string, args: HbaseDatasetArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
