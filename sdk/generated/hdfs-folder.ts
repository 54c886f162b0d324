// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";

export interface HdfsFolderArgs {
  /** The absolute path. Missing parent folders are created. */
  path: pulumi.Input<string>;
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
   * The permissions, in octal. Beside an `acl`, the group digit is also the mask.
   *
   * Default: `"0755"`.
   */
  mode?: pulumi.Input<string>;
  /**
   * The whole ACL, as `setfacl` writes it: `"user:bob:r-x"`, `"default:group:analysts:r-x"`.
   *
   * Default: not managed.
   */
  acl?: pulumi.Input<pulumi.Input<string>[]>;
  /**
   * Limits on what the folder holds. Only the HDFS superuser sets them.
   *
   * Default: not managed.
   */
  quota?: pulumi.Input<HdfsQuota>;
  /** Extended attributes, such as `{ "user.team": "web" }`. Others on the folder are left alone. */
  xattrs?: pulumi.Input<Record<string, pulumi.Input<string>>>;
  /**
   * Where new blocks go. One of `PROVIDED`, `COLD`, `WARM`, `HOT`, `ONE_SSD`, `ALL_SSD`, `ALL_NVDIMM`, `LAZY_PERSIST`.
   *
   * Default: the parent folder's.
   */
  storagePolicy?: pulumi.Input<string>;
  /**
   * Whether snapshots may be taken. Only the HDFS superuser sets it.
   *
   * Default: not managed.
   */
  snapshottable?: pulumi.Input<boolean>;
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

export interface HdfsQuota {
  /**
   * The most files and folders, this one included.
   *
   * Default: no limit.
   */
  names?: pulumi.Input<number>;
  /**
   * The most bytes, counting every replica, such as `"10GB"`.
   *
   * Default: no limit.
   */
  space?: pulumi.Input<string | number>;
}

const SHAPE: ResourceShape = {
  kind: "HdfsFolder",
  args: [
    "path",
    "owner",
    "group",
    "mode",
    "acl",
    "quota",
    "xattrs",
    "storagePolicy",
    "snapshottable",
    "adopt",
    "forceDestroy",
    "timeout",
  ],
  outputs: { uri: ["path"] },
};

/**
 * A folder on HDFS, with its permissions, ACL, quotas and other attributes.
 *
 * - **In place:** All but `path`
 * - **Replaces:** `path`. Nothing is moved.
 * - **Delete:** Refused while it holds other people's files or snapshots. With `forceDestroy`, the files go to the trash.
 * - **Privileges:** Writing in the nearest existing parent folder. Only the HDFS superuser sets another `owner`, a `group` that the user is not in, `quota`, `snapshottable` and `trusted.` attributes.
 *
 * @example
 * const data = new hadoop.HdfsFolder("data", {
 *   path: "/data/clicks",
 *   owner: "etl",
 *   group: "hadoop",
 *   mode: "0750",
 *   acl: ["group:analysts:r-x", "default:group:analysts:r-x"],
 *   quota: { space: "500GB" },
 * });
 */
export class HdfsFolder extends HadoopResource {
  /** The absolute path. Missing parent folders are created. */
  declare readonly path: pulumi.Output<string>;
  /** The owner. Only the HDFS superuser can give something away. */
  declare readonly owner: pulumi.Output<string | undefined>;
  /** The group. */
  declare readonly group: pulumi.Output<string | undefined>;
  /** The permissions, in octal. Beside an `acl`, the group digit is also the mask. */
  declare readonly mode: pulumi.Output<string | undefined>;
  /** The whole ACL, as `setfacl` writes it: `"user:bob:r-x"`, `"default:group:analysts:r-x"`. */
  declare readonly acl: pulumi.Output<string[] | undefined>;
  /** Limits on what the folder holds. Only the HDFS superuser sets them. */
  declare readonly quota: pulumi.Output<pulumi.Unwrap<HdfsQuota> | undefined>;
  /** Extended attributes, such as `{ "user.team": "web" }`. Others on the folder are left alone. */
  declare readonly xattrs: pulumi.Output<Record<string, string> | undefined>;
  /** Where new blocks go. */
  declare readonly storagePolicy: pulumi.Output<string | undefined>;
  /** Whether snapshots may be taken. Only the HDFS superuser sets it. */
  declare readonly snapshottable: pulumi.Output<boolean | undefined>;
  /** Take over an object that already exists and is not this stack's. It is changed in place, never recreated. */
  declare readonly adopt: pulumi.Output<boolean | undefined>;
  /** Allow deleting data that this stack did not put there. */
  declare readonly forceDestroy: pulumi.Output<boolean | undefined>;
  /** The longest that one create, update, refresh or delete may take. */
  declare readonly timeout: pulumi.Output<string | undefined>;
  /** The path with its file system, as jobs write it. */
  declare readonly uri: pulumi.Output<string>;

  constructor(name: string, args: HdfsFolderArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
