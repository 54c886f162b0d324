import * as pulumi from "@pulumi/pulumi";
import { CLUSTER_KEY } from "../provider/core/wire";
import type { ClusterArgs } from "./generated/cluster-args";

/**
 * A cluster beside the one in the stack's config. Select it with the `provider` option.
 *
 * @example
 * const backup = new hadoop.Cluster("backup", { hdfs: { url: "http://nn.backup:9870" } });
 * new hadoop.HdfsFolder("archive", { path: "/archive" }, { provider: backup });
 */
export class Cluster extends pulumi.ProviderResource {
  constructor(name: string, args: pulumi.Input<ClusterArgs>, opts?: pulumi.ResourceOptions) {
    // Always secret, since it may hold a password that the program did not mark.
    super("pulumi-nodejs", name, { [CLUSTER_KEY]: pulumi.secret(pulumi.jsonStringify(args)) }, opts);
  }
}
