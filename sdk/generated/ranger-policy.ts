// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";

export interface RangerPolicyArgs {
  /** Its name, which is unique in its service. */
  name: pulumi.Input<string>;
  /** The kind of service that it guards. */
  type: pulumi.Input<"hdfs" | "hbase" | "hive" | "kafka" | "yarn" | "storm">;
  /**
   * That service's name in Ranger.
   *
   * Default: the only one of the type.
   */
  service?: pulumi.Input<string>;
  /** Its security zone. */
  zone?: pulumi.Input<string>;
  /** What it covers. Names may hold `*` and `?`. */
  resources: pulumi.Input<RangerResources>;
  /**
   * Whether it also covers what lies below a path, URL or queue.
   *
   * Default: `true`.
   */
  recursive?: pulumi.Input<boolean>;
  /** Who is allowed what. */
  allow?: pulumi.Input<pulumi.Input<RangerRule>[]>;
  /** Who is left out of `allow`. */
  allowExceptions?: pulumi.Input<pulumi.Input<RangerRule>[]>;
  /** Who is denied what. A denial wins over any policy's allowance. */
  deny?: pulumi.Input<pulumi.Input<RangerRule>[]>;
  /** Who is left out of `deny`. */
  denyExceptions?: pulumi.Input<pulumi.Input<RangerRule>[]>;
  /**
   * Deny all that `allow` does not allow.
   *
   * Default: `false`.
   */
  denyAllElse?: pulumi.Input<boolean>;
  /** When the whole policy holds. */
  conditions?: pulumi.Input<Record<string, pulumi.Input<pulumi.Input<string>[]>>>;
  /**
   * Whether it wins over ordinary policies.
   *
   * Default: `false`.
   */
  override?: pulumi.Input<boolean>;
  /**
   * Whether it is in force.
   *
   * Default: `true`.
   */
  enabled?: pulumi.Input<boolean>;
  /**
   * Whether accesses are logged.
   *
   * Default: `true`.
   */
  audit?: pulumi.Input<boolean>;
  /** Shown in Ranger, above the owner mark. */
  description?: pulumi.Input<string>;
  /** Labels to search by. */
  labels?: pulumi.Input<pulumi.Input<string>[]>;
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

export interface RangerResources {
  /** HDFS: paths. */
  path?: pulumi.Input<string | pulumi.Input<string>[] | RangerExclusion>;
  /** Hive: databases. */
  database?: pulumi.Input<string | pulumi.Input<string>[] | RangerExclusion>;
  /**
   * HBase: tables, as `namespace:table`. Hive: tables, or `[]` for the databases alone.
   *
   * Default: in Hive `"*"`.
   */
  table?: pulumi.Input<string | pulumi.Input<string>[] | RangerExclusion>;
  /**
   * HBase: column families.
   *
   * Default: `"*"`.
   */
  columnFamily?: pulumi.Input<string | pulumi.Input<string>[] | RangerExclusion>;
  /**
   * HBase and Hive: columns. In Hive, `[]` is the tables alone.
   *
   * Default: `"*"`.
   */
  column?: pulumi.Input<string | pulumi.Input<string>[] | RangerExclusion>;
  /** Hive: functions, in place of tables. */
  udf?: pulumi.Input<string | pulumi.Input<string>[] | RangerExclusion>;
  /** Hive: locations, in place of databases. */
  url?: pulumi.Input<string | pulumi.Input<string>[] | RangerExclusion>;
  /** Kafka: topics. */
  topic?: pulumi.Input<string | pulumi.Input<string>[] | RangerExclusion>;
  /** Kafka: consumer groups. */
  consumerGroup?: pulumi.Input<string | pulumi.Input<string>[] | RangerExclusion>;
  /** Kafka: transactional ids. */
  transactionalId?: pulumi.Input<string | pulumi.Input<string>[] | RangerExclusion>;
  /** Kafka: clusters. */
  cluster?: pulumi.Input<string | pulumi.Input<string>[] | RangerExclusion>;
  /** Kafka: delegation tokens. */
  delegationToken?: pulumi.Input<string | pulumi.Input<string>[] | RangerExclusion>;
  /** YARN: queues, as `root.etl`. */
  queue?: pulumi.Input<string | pulumi.Input<string>[] | RangerExclusion>;
  /** Storm: topologies. */
  topology?: pulumi.Input<string | pulumi.Input<string>[] | RangerExclusion>;
}

export interface RangerExclusion {
  /** All but these. */
  except: pulumi.Input<pulumi.Input<string>[]>;
}

export interface RangerRule {
  /** Users. `{OWNER}` and `{USER}` are Ranger's stand-ins. */
  users?: pulumi.Input<pulumi.Input<string>[]>;
  /** Groups. `public` is everyone. */
  groups?: pulumi.Input<pulumi.Input<string>[]>;
  /** Ranger roles. */
  roles?: pulumi.Input<pulumi.Input<string>[]>;
  /** What they may, or may not, do. */
  accesses: pulumi.Input<pulumi.Input<string>[]>;
  /** When the rule holds, as in `{ "ip-range": ["10.0.*"] }`. */
  conditions?: pulumi.Input<Record<string, pulumi.Input<pulumi.Input<string>[]>>>;
  /**
   * Whether they may change policies on these resources.
   *
   * Default: `false`.
   */
  delegateAdmin?: pulumi.Input<boolean>;
}

const SHAPE: ResourceShape = {
  kind: "RangerPolicy",
  args: [
    "name",
    "type",
    "service",
    "zone",
    "resources",
    "recursive",
    "allow",
    "allowExceptions",
    "deny",
    "denyExceptions",
    "denyAllElse",
    "conditions",
    "override",
    "enabled",
    "audit",
    "description",
    "labels",
    "adopt",
    "forceDestroy",
    "timeout",
  ],
  outputs: { policyId: [], serviceName: ["service"] },
};

/**
 * An access policy in Apache Ranger, for HDFS, HBase, Hive, Kafka, YARN or Storm.
 *
 * - **In place:** The name, the resources and the rules
 * - **Replaces:** `type`, `service` and `zone`. The old policy is deleted first.
 * - **Delete:** Removes the policy, and so the access that it gave or denied. No data is touched.
 * - **Privileges:** A login that may manage those resources' policies
 *
 * @example
 * new hadoop.RangerPolicy("reports", {
 *   name: "clicks reports",
 *   type: "hive",
 *   resources: { database: "clicks", table: "report_*", column: { except: ["ip"] } },
 *   allow: [{ groups: ["analysts"], accesses: ["select"] }],
 *   deny: [{ groups: ["contractors"], accesses: ["select"] }],
 *   denyExceptions: [{ users: ["auditor"], accesses: ["select"] }],
 * });
 */
export class RangerPolicy extends HadoopResource {
  /** Its name, which is unique in its service. */
  declare readonly name: pulumi.Output<string>;
  /** The kind of service that it guards. */
  declare readonly type: pulumi.Output<"hdfs" | "hbase" | "hive" | "kafka" | "yarn" | "storm">;
  /** That service's name in Ranger. */
  declare readonly service: pulumi.Output<string | undefined>;
  /** Its security zone. */
  declare readonly zone: pulumi.Output<string | undefined>;
  /** What it covers. Names may hold `*` and `?`. */
  declare readonly resources: pulumi.Output<pulumi.Unwrap<RangerResources>>;
  /** Whether it also covers what lies below a path, URL or queue. */
  declare readonly recursive: pulumi.Output<boolean | undefined>;
  /** Who is allowed what. */
  declare readonly allow: pulumi.Output<pulumi.Unwrap<RangerRule[]> | undefined>;
  /** Who is left out of `allow`. */
  declare readonly allowExceptions: pulumi.Output<pulumi.Unwrap<RangerRule[]> | undefined>;
  /** Who is denied what. A denial wins over any policy's allowance. */
  declare readonly deny: pulumi.Output<pulumi.Unwrap<RangerRule[]> | undefined>;
  /** Who is left out of `deny`. */
  declare readonly denyExceptions: pulumi.Output<pulumi.Unwrap<RangerRule[]> | undefined>;
  /** Deny all that `allow` does not allow. */
  declare readonly denyAllElse: pulumi.Output<boolean | undefined>;
  /** When the whole policy holds. */
  declare readonly conditions: pulumi.Output<Record<string, string[]> | undefined>;
  /** Whether it wins over ordinary policies. */
  declare readonly override: pulumi.Output<boolean | undefined>;
  /** Whether it is in force. */
  declare readonly enabled: pulumi.Output<boolean | undefined>;
  /** Whether accesses are logged. */
  declare readonly audit: pulumi.Output<boolean | undefined>;
  /** Shown in Ranger, above the owner mark. */
  declare readonly description: pulumi.Output<string | undefined>;
  /** Labels to search by. */
  declare readonly labels: pulumi.Output<string[] | undefined>;
  /** Take over an object that already exists and is not this stack's. It is changed in place, never recreated. */
  declare readonly adopt: pulumi.Output<boolean | undefined>;
  /** Allow deleting data that this stack did not put there. */
  declare readonly forceDestroy: pulumi.Output<boolean | undefined>;
  /** The longest that one create, update, refresh or delete may take. */
  declare readonly timeout: pulumi.Output<string | undefined>;
  /** Its id in Ranger. */
  declare readonly policyId: pulumi.Output<string>;
  /** The service that holds it. */
  declare readonly serviceName: pulumi.Output<string>;

  constructor(name: string, args: RangerPolicyArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
