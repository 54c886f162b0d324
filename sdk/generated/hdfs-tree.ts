// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";
import type { Source } from "./hdfs-file";

export interface HdfsTreeArgs {
  /** The absolute path of the folder. Missing parent folders are created. */
  path: pulumi.Input<string>;
  /** A local folder, or a ZIP archive: local, at an http(s) address, in a Maven repository or on a host. A relative path starts at the program's folder. */
  source: pulumi.Input<Source>;
  /** Globs of what to leave out, such as `"*.log"` or `"docs/**"`. */
  exclude?: pulumi.Input<pulumi.Input<string>[]>;
  /** Variables for the `*.j2` files, which are rendered as Jinja2 templates and lose that suffix. */
  vars?: pulumi.Input<Record<string, unknown>>;
  /**
   * Which files are templates. With `"ansible"` all are, and keep their names.
   *
   * Default: `"j2"`.
   */
  render?: pulumi.Input<"j2" | "none" | "ansible">;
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
   * The permissions of each file, in octal.
   *
   * Default: `"0644"`.
   */
  fileMode?: pulumi.Input<string>;
  /**
   * The permissions of each folder, this one included, in octal.
   *
   * Default: `"0755"`.
   */
  folderMode?: pulumi.Input<string>;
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
  kind: "HdfsTree",
  args: [
    "path",
    "source",
    "exclude",
    "vars",
    "render",
    "owner",
    "group",
    "fileMode",
    "folderMode",
    "adopt",
    "forceDestroy",
    "timeout",
  ],
  outputs: { digest: ["source", "exclude", "vars", "render"], uri: ["path"] },
};

/**
 * A folder on HDFS with all the files of a local folder or an archive. Only changed files travel.
 *
 * - **In place:** The files, their owners and their modes
 * - **Replaces:** `path`
 * - **Delete:** Moves it to the trash. Refused while it holds foreign or edited files, unless `forceDestroy` is set.
 * - **Privileges:** Writing in the nearest existing parent folder. Only the HDFS superuser sets another `owner`, or a `group` that the user is not in. A read-only `folderMode` works: the owner's rights are widened for the time of an update.
 *
 * @example
 * const code = new hadoop.HdfsTree("code", {
 *   path: "/apps/clicks/oozie",
 *   source: "./oozie",
 *   exclude: ["*.md"],
 *   vars: { queue: "etl" },
 *   fileMode: "0640",
 *   folderMode: "0750",
 * });
 */
export class HdfsTree extends HadoopResource {
  /** The absolute path of the folder. Missing parent folders are created. */
  declare readonly path: pulumi.Output<string>;
  /** A local folder, or a ZIP archive: local, at an http(s) address, in a Maven repository or on a host. A relative path starts at the program's folder. */
  declare readonly source: pulumi.Output<pulumi.Unwrap<Source>>;
  /** Globs of what to leave out, such as `"*.log"` or `"docs/**"`. */
  declare readonly exclude: pulumi.Output<string[] | undefined>;
  /** Variables for the `*.j2` files, which are rendered as Jinja2 templates and lose that suffix. */
  declare readonly vars: pulumi.Output<Record<string, unknown> | undefined>;
  /** Which files are templates. With `"ansible"` all are, and keep their names. */
  declare readonly render: pulumi.Output<"j2" | "none" | "ansible" | undefined>;
  /** The owner. Only the HDFS superuser can give something away. */
  declare readonly owner: pulumi.Output<string | undefined>;
  /** The group. */
  declare readonly group: pulumi.Output<string | undefined>;
  /** The permissions of each file, in octal. */
  declare readonly fileMode: pulumi.Output<string | undefined>;
  /** The permissions of each folder, this one included, in octal. */
  declare readonly folderMode: pulumi.Output<string | undefined>;
  /** Take over an object that already exists and is not this stack's. It is changed in place, never recreated. */
  declare readonly adopt: pulumi.Output<boolean | undefined>;
  /** Allow deleting data that this stack did not put there. */
  declare readonly forceDestroy: pulumi.Output<boolean | undefined>;
  /** The longest that one create, update, refresh or delete may take. */
  declare readonly timeout: pulumi.Output<string | undefined>;
  /** A SHA-256 over all names and contents, in hex. List it in `triggers` to act when a file changes. */
  declare readonly digest: pulumi.Output<string>;
  /** The path with its file system, as jobs write it. */
  declare readonly uri: pulumi.Output<string>;

  constructor(name: string, args: HdfsTreeArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
