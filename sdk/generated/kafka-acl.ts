// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";

export interface KafkaAclArgs {
  /** Who it is about, such as `"User:etl"`. */
  principal: pulumi.Input<string>;
  /** All that the principal is allowed, or denied, on the resource. */
  operations: pulumi.Input<pulumi.Input<string>[]>;
  /** The kind of resource. One of `TOPIC`, `GROUP`, `CLUSTER`, `TRANSACTIONAL_ID`, `DELEGATION_TOKEN`. */
  resourceType: pulumi.Input<string>;
  /** Its name, or `"*"` for all. The cluster needs none. */
  resourceName?: pulumi.Input<string>;
  /**
   * Whether the name is whole, or the start of names. One of `LITERAL`, `PREFIXED`.
   *
   * Default: `"LITERAL"`.
   */
  patternType?: pulumi.Input<string>;
  /**
   * A denial wins over any allowance. One of `ALLOW`, `DENY`.
   *
   * Default: `"ALLOW"`.
   */
  permission?: pulumi.Input<string>;
  /**
   * The address that the principal connects from.
   *
   * Default: `"*"`.
   */
  host?: pulumi.Input<string>;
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
  kind: "KafkaAcl",
  args: [
    "principal",
    "operations",
    "resourceType",
    "resourceName",
    "patternType",
    "permission",
    "host",
    "adopt",
    "forceDestroy",
    "timeout",
  ],
  outputs: {},
};

/**
 * What one principal may, or may not, do to one Kafka resource.
 *
 * - **In place:** `operations`. New ones are granted before old ones are revoked.
 * - **Replaces:** Any other argument. The new ACL is made first.
 * - **Delete:** Revokes its operations
 * - **Privileges:** `ALTER` and `DESCRIBE` on the cluster, and those of the owners topic
 *
 * @example
 * new hadoop.KafkaAcl("etl-reads", {
 *   principal: "User:etl",
 *   operations: ["READ", "DESCRIBE"],
 *   resourceType: "TOPIC",
 *   resourceName: "orders.",
 *   patternType: "PREFIXED",
 * });
 */
export class KafkaAcl extends HadoopResource {
  /** Who it is about, such as `"User:etl"`. */
  declare readonly principal: pulumi.Output<string>;
  /** All that the principal is allowed, or denied, on the resource. */
  declare readonly operations: pulumi.Output<string[]>;
  /** The kind of resource. */
  declare readonly resourceType: pulumi.Output<string>;
  /** Its name, or `"*"` for all. The cluster needs none. */
  declare readonly resourceName: pulumi.Output<string | undefined>;
  /** Whether the name is whole, or the start of names. */
  declare readonly patternType: pulumi.Output<string | undefined>;
  /** A denial wins over any allowance. */
  declare readonly permission: pulumi.Output<string | undefined>;
  /** The address that the principal connects from. */
  declare readonly host: pulumi.Output<string | undefined>;
  /** Take over an object that already exists and is not this stack's. It is changed in place, never recreated. */
  declare readonly adopt: pulumi.Output<boolean | undefined>;
  /** Allow deleting data that this stack did not put there. */
  declare readonly forceDestroy: pulumi.Output<boolean | undefined>;
  /** The longest that one create, update, refresh or delete may take. */
  declare readonly timeout: pulumi.Output<string | undefined>;

  constructor(name: string, args: KafkaAclArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
