// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";

export interface HbaseNamespaceArgs {
  /** The namespace's name. */
  name: pulumi.Input<string>;
  /** Such as `{ "hbase.namespace.quota.maxtables": 20 }`. Others on the namespace are left alone. */
  properties?: pulumi.Input<Record<string, pulumi.Input<string | number | boolean>>>;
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
  kind: "HbaseNamespace",
  args: ["name", "properties", "adopt", "forceDestroy", "timeout"],
  outputs: {},
};

/**
 * An HBase namespace.
 *
 * - **In place:** `properties`. One that leaves the program is removed.
 * - **Replaces:** `name`
 * - **Delete:** Refused while it holds tables that this stack did not make. `forceDestroy` drops those, unless they are another stack's.
 * - **Privileges:** Global `ADMIN`, where HBase checks rights
 *
 * @example
 * const clicks = new hadoop.HbaseNamespace("clicks", {
 *   name: "clicks",
 *   properties: { "hbase.namespace.quota.maxtables": 20 },
 * });
 * new hadoop.HbaseTable("visits", { namespace: clicks.name, name: "visits", families: { d: {} } });
 */
export class HbaseNamespace extends HadoopResource {
  /** The namespace's name. */
  declare readonly name: pulumi.Output<string>;
  /** Such as `{ "hbase.namespace.quota.maxtables": 20 }`. Others on the namespace are left alone. */
  declare readonly properties: pulumi.Output<Record<string, string | number | boolean> | undefined>;
  /** Take over an object that already exists and is not this stack's. It is changed in place, never recreated. */
  declare readonly adopt: pulumi.Output<boolean | undefined>;
  /** Allow deleting data that this stack did not put there. */
  declare readonly forceDestroy: pulumi.Output<boolean | undefined>;
  /** The longest that one create, update, refresh or delete may take. */
  declare readonly timeout: pulumi.Output<string | undefined>;

  constructor(name: string, args: HbaseNamespaceArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
