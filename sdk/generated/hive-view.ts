// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";

export interface HiveViewArgs {
  /**
   * The database, which must exist.
   *
   * Default: `"default"`.
   */
  database?: pulumi.Input<string>;
  /** The view's name, without its database. */
  name: pulumi.Input<string>;
  /** Its `SELECT`, as SQL. A table without a database is looked for in the view's. */
  query: pulumi.Input<string>;
  /**
   * Names and comments for the query's columns.
   *
   * Default: the query's names.
   */
  columns?: pulumi.Input<pulumi.Input<HiveViewColumn>[]>;
  /** What it shows. */
  comment?: pulumi.Input<string>;
  /** Its `TBLPROPERTIES`. Others on the view are left alone. */
  properties?: pulumi.Input<Record<string, pulumi.Input<string | number | boolean>>>;
  /** It is defined again when these change, so that a `*` takes in new columns. */
  triggers?: pulumi.Input<unknown[]>;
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

export interface HiveViewColumn {
  /** Its name. */
  name: pulumi.Input<string>;
  /** What it holds. */
  comment?: pulumi.Input<string>;
}

const SHAPE: ResourceShape = {
  kind: "HiveView",
  args: [
    "database",
    "name",
    "query",
    "columns",
    "comment",
    "properties",
    "triggers",
    "adopt",
    "forceDestroy",
    "timeout",
  ],
  outputs: { fullName: ["database", "name"] },
};

/**
 * A Hive view.
 *
 * - **In place:** All but its name, by `CREATE OR REPLACE`. If Hive refuses the new query, the old one stays.
 * - **Replaces:** `database` and `name`
 * - **Delete:** Drops the view, never a table
 * - **Privileges:** Creating tables in the database, and reading those of the query
 *
 * @example
 * new hadoop.HiveView("large-orders", {
 *   database: sales.name,
 *   name: "large_orders",
 *   query: pulumi.interpolate`SELECT * FROM ${orders.fullName} WHERE total >= 100`,
 *   triggers: [orders.columns],
 * });
 */
export class HiveView extends HadoopResource {
  /** The database, which must exist. */
  declare readonly database: pulumi.Output<string | undefined>;
  /** The view's name, without its database. */
  declare readonly name: pulumi.Output<string>;
  /** Its `SELECT`, as SQL. A table without a database is looked for in the view's. */
  declare readonly query: pulumi.Output<string>;
  /** Names and comments for the query's columns. */
  declare readonly columns: pulumi.Output<pulumi.Unwrap<HiveViewColumn[]> | undefined>;
  /** What it shows. */
  declare readonly comment: pulumi.Output<string | undefined>;
  /** Its `TBLPROPERTIES`. Others on the view are left alone. */
  declare readonly properties: pulumi.Output<Record<string, string | number | boolean> | undefined>;
  /** It is defined again when these change, so that a `*` takes in new columns. */
  declare readonly triggers: pulumi.Output<unknown[] | undefined>;
  /** Take over an object that already exists and is not this stack's. It is changed in place, never recreated. */
  declare readonly adopt: pulumi.Output<boolean | undefined>;
  /** Allow deleting data that this stack did not put there. */
  declare readonly forceDestroy: pulumi.Output<boolean | undefined>;
  /** The longest that one create, update, refresh or delete may take. */
  declare readonly timeout: pulumi.Output<string | undefined>;
  /** `database.name`, in lower case. */
  declare readonly fullName: pulumi.Output<string>;

  constructor(name: string, args: HiveViewArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
