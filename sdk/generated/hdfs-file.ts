// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";

export interface HdfsFileArgs {
  /** The absolute path. Missing parent folders are created. */
  path: pulumi.Input<string>;
  /** The file's text, written as UTF-8. Give this or `source`. */
  content?: pulumi.Input<string>;
  /** A local file of any size, copied byte for byte. A relative path starts at the program's folder. */
  source?: pulumi.Input<string>;
  /**
   * The owner. Only the HDFS superuser can give something away.
   *
   * Default: the connection's user.
   */
  owner?: pulumi.Input<string>;
  /**
   * The group.
   *
   * Default: the parent folder's.
   */
  group?: pulumi.Input<string>;
  /**
   * The permissions, in octal.
   *
   * Default: `"0644"`.
   */
  mode?: pulumi.Input<string>;
  /**
   * How many copies HDFS keeps.
   *
   * Default: the cluster's.
   */
  replication?: pulumi.Input<number>;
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
  kind: "HdfsFile",
  args: ["path", "content", "source", "owner", "group", "mode", "replication", "adopt", "forceDestroy", "timeout"],
  outputs: { digest: ["content", "source"], uri: ["path"] },
};

/** One file on HDFS, from text or a local file. Readers see the old content or the new, never a part. */
export class HdfsFile extends HadoopResource {
  /** The absolute path. Missing parent folders are created. */
  declare readonly path: pulumi.Output<string>;
  /** The file's text, written as UTF-8. Give this or `source`. */
  declare readonly content: pulumi.Output<string | undefined>;
  /** A local file of any size, copied byte for byte. A relative path starts at the program's folder. */
  declare readonly source: pulumi.Output<string | undefined>;
  /** The owner. Only the HDFS superuser can give something away. */
  declare readonly owner: pulumi.Output<string | undefined>;
  /** The group. */
  declare readonly group: pulumi.Output<string | undefined>;
  /** The permissions, in octal. */
  declare readonly mode: pulumi.Output<string | undefined>;
  /** How many copies HDFS keeps. */
  declare readonly replication: pulumi.Output<number | undefined>;
  /** Take over an object that already exists and is not this stack's. It is changed in place, never recreated. */
  declare readonly adopt: pulumi.Output<boolean | undefined>;
  /** Allow deleting data that this stack did not put there. */
  declare readonly forceDestroy: pulumi.Output<boolean | undefined>;
  /** The longest that one create, update, refresh or delete may take. */
  declare readonly timeout: pulumi.Output<string | undefined>;
  /** The SHA-256 of the content, in hex. List it in `triggers` to act when the file changes. */
  declare readonly digest: pulumi.Output<string>;
  /** The path with its file system, as jobs write it. */
  declare readonly uri: pulumi.Output<string>;

  constructor(name: string, args: HdfsFileArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
