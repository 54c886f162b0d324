// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";

export interface KafkaTopicArgs {
  /** The topic's name. */
  name: pulumi.Input<string>;
  /**
   * How many partitions. It can only grow.
   *
   * Default: the brokers' default.
   */
  partitions?: pulumi.Input<number>;
  /**
   * How many copies of each.
   *
   * Default: the brokers' default.
   */
  replicationFactor?: pulumi.Input<number>;
  /** In place of those two: for each partition, the ids of its brokers. The first is the preferred leader. */
  assignments?: pulumi.Input<pulumi.Input<pulumi.Input<number>[]>[]>;
  /** By Kafka's own keys, with units if you like: `{ "retention.ms": "7d" }`. Others on the topic are left alone. */
  config?: pulumi.Input<Record<string, pulumi.Input<string | number | boolean | pulumi.Input<string>[]>>>;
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
  kind: "KafkaTopic",
  args: ["name", "partitions", "replicationFactor", "assignments", "config", "adopt", "forceDestroy", "timeout"],
  outputs: {},
};

/**
 * A Kafka topic.
 *
 * - **In place:** More partitions, the replication factor, `assignments` and `config`. A key that leaves `config` goes back to the brokers' default.
 * - **Refused:** Fewer partitions, in preview
 * - **Replaces:** `name`
 * - **Delete:** Refused while it has messages, unless `forceDestroy` is set
 * - **Privileges:** `CREATE`, `DELETE`, `ALTER`, `DESCRIBE_CONFIGS` and `ALTER_CONFIGS` on the topic; `ALTER` on the cluster to move replicas; those of the owners topic
 *
 * @example
 * new hadoop.KafkaTopic("orders", {
 *   name: "orders",
 *   partitions: 12,
 *   replicationFactor: 3,
 *   config: { "retention.ms": "14d", "cleanup.policy": ["compact", "delete"], "min.insync.replicas": 2 },
 * });
 *
 * new hadoop.KafkaTopic("pinned", { name: "pinned", assignments: [[1, 2], [2, 3]] });
 */
export class KafkaTopic extends HadoopResource {
  /** The topic's name. */
  declare readonly name: pulumi.Output<string>;
  /** How many partitions. It can only grow. */
  declare readonly partitions: pulumi.Output<number | undefined>;
  /** How many copies of each. */
  declare readonly replicationFactor: pulumi.Output<number | undefined>;
  /** In place of those two: for each partition, the ids of its brokers. The first is the preferred leader. */
  declare readonly assignments: pulumi.Output<number[][] | undefined>;
  /** By Kafka's own keys, with units if you like: `{ "retention.ms": "7d" }`. Others on the topic are left alone. */
  declare readonly config: pulumi.Output<Record<string, string | number | boolean | string[]> | undefined>;
  /** Take over an object that already exists and is not this stack's. It is changed in place, never recreated. */
  declare readonly adopt: pulumi.Output<boolean | undefined>;
  /** Allow deleting data that this stack did not put there. */
  declare readonly forceDestroy: pulumi.Output<boolean | undefined>;
  /** The longest that one create, update, refresh or delete may take. */
  declare readonly timeout: pulumi.Output<string | undefined>;

  constructor(name: string, args: KafkaTopicArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
