// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";

export interface HiveDatabaseArgs {
  /** The database's name. */
  name: pulumi.Input<string>;
  /** What it holds. Hive cannot change it later. */
  comment?: pulumi.Input<string>;
  /**
   * The folder in which new tables are put.
   *
   * Default: one in Hive's warehouse.
   */
  location?: pulumi.Input<string>;
  /**
   * Its owner.
   *
   * Default: the deploying user.
   */
  owner?: pulumi.Input<string>;
  /**
   * What `owner` names. One of `USER`, `ROLE`, `GROUP`.
   *
   * Default: `"USER"`.
   */
  ownerType?: pulumi.Input<string>;
  /** Its `DBPROPERTIES`. Others on the database are left alone. */
  properties?: pulumi.Input<Record<string, pulumi.Input<string | number | boolean>>>;
  /**
   * Allow replacing it for a new `comment`.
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

const SHAPE: ResourceShape = {
  kind: "HiveDatabase",
  args: [
    "name",
    "comment",
    "location",
    "owner",
    "ownerType",
    "properties",
    "allowRecreate",
    "adopt",
    "forceDestroy",
    "timeout",
  ],
  outputs: { uri: ["location"] },
};

/**
 * A Hive database.
 *
 * - **In place:** `owner`, `properties`, and `location`, which applies to new tables only. Hive cannot remove a property, so one that leaves the program is emptied.
 * - **Replaces:** `name`. Hive cannot change `comment`: that fails in preview, or is a replacement with `allowRecreate`.
 * - **Delete:** Refused while it has tables or views that are not this stack's, unless `forceDestroy` is set
 * - **Privileges:** Creating databases; later, owning this one
 *
 * @example
 * const sales = new hadoop.HiveDatabase("sales", { name: "sales", comment: "Orders", owner: "etl" });
 */
export class HiveDatabase extends HadoopResource {
  /** The database's name. */
  declare readonly name: pulumi.Output<string>;
  /** What it holds. Hive cannot change it later. */
  declare readonly comment: pulumi.Output<string | undefined>;
  /** The folder in which new tables are put. */
  declare readonly location: pulumi.Output<string | undefined>;
  /** Its owner. */
  declare readonly owner: pulumi.Output<string | undefined>;
  /** What `owner` names. */
  declare readonly ownerType: pulumi.Output<string | undefined>;
  /** Its `DBPROPERTIES`. Others on the database are left alone. */
  declare readonly properties: pulumi.Output<Record<string, string | number | boolean> | undefined>;
  /** Allow replacing it for a new `comment`. */
  declare readonly allowRecreate: pulumi.Output<boolean | undefined>;
  /** Take over an object that already exists and is not this stack's. It is changed in place, never recreated. */
  declare readonly adopt: pulumi.Output<boolean | undefined>;
  /** Allow deleting data that this stack did not put there. */
  declare readonly forceDestroy: pulumi.Output<boolean | undefined>;
  /** The longest that one create, update, refresh or delete may take. */
  declare readonly timeout: pulumi.Output<string | undefined>;
  /** The folder in which new tables are put. */
  declare readonly uri: pulumi.Output<string>;

  constructor(name: string, args: HiveDatabaseArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
