// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";
import type { Source } from "./hdfs-file";

export interface HostTreeArgs {
  /** The folder's path, from `/` or `~/`. Missing parent folders are created. */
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
   * The owner, by name or number. Only root can give something away.
   *
   * Default: whoever does the work.
   */
  owner?: pulumi.Input<string>;
  /**
   * The group, by name or number.
   *
   * Default: the host's choice.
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
   * One of the cluster's `hosts` or `hostGroups`.
   *
   * Default: the `ssh` host.
   */
  host?: pulumi.Input<string>;
  /**
   * The user who does the work, through sudo. `true` is root.
   *
   * Default: `false`.
   */
  become?: pulumi.Input<boolean | string>;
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
  kind: "HostTree",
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
    "host",
    "become",
    "adopt",
    "forceDestroy",
    "timeout",
  ],
  outputs: { digest: ["source", "exclude", "vars", "render"], hosts: ["host"] },
};

/**
 * A folder on a host, or on each host of a group, with all the files of a local folder or an archive. Only changed files travel.
 *
 * - **In place:** The content, owners, modes, and the hosts
 * - **Replaces:** `path`, and under `~/` also `become`
 * - **Delete:** Removes it if it holds only what this stack put there
 * - **Privileges:** Writing to its folder; root to set another `owner`
 *
 * @example
 * new hadoop.HostTree("app", { host: "edges", path: "~/clicks", source: "./edge", exclude: ["*.md"], vars: { queue: "etl" } });
 */
export class HostTree extends HadoopResource {
  /** The folder's path, from `/` or `~/`. Missing parent folders are created. */
  declare readonly path: pulumi.Output<string>;
  /** A local folder, or a ZIP archive: local, at an http(s) address, in a Maven repository or on a host. A relative path starts at the program's folder. */
  declare readonly source: pulumi.Output<pulumi.Unwrap<Source>>;
  /** Globs of what to leave out, such as `"*.log"` or `"docs/**"`. */
  declare readonly exclude: pulumi.Output<string[] | undefined>;
  /** Variables for the `*.j2` files, which are rendered as Jinja2 templates and lose that suffix. */
  declare readonly vars: pulumi.Output<Record<string, unknown> | undefined>;
  /** Which files are templates. With `"ansible"` all are, and keep their names. */
  declare readonly render: pulumi.Output<"j2" | "none" | "ansible" | undefined>;
  /** The owner, by name or number. Only root can give something away. */
  declare readonly owner: pulumi.Output<string | undefined>;
  /** The group, by name or number. */
  declare readonly group: pulumi.Output<string | undefined>;
  /** The permissions of each file, in octal. */
  declare readonly fileMode: pulumi.Output<string | undefined>;
  /** The permissions of each folder, this one included, in octal. */
  declare readonly folderMode: pulumi.Output<string | undefined>;
  /** One of the cluster's `hosts` or `hostGroups`. */
  declare readonly host: pulumi.Output<string | undefined>;
  /** The user who does the work, through sudo. `true` is root. */
  declare readonly become: pulumi.Output<boolean | string | undefined>;
  /** Take over an object that already exists and is not this stack's. It is changed in place, never recreated. */
  declare readonly adopt: pulumi.Output<boolean | undefined>;
  /** Allow deleting data that this stack did not put there. */
  declare readonly forceDestroy: pulumi.Output<boolean | undefined>;
  /** The longest that one create, update, refresh or delete may take. */
  declare readonly timeout: pulumi.Output<string | undefined>;
  /** A SHA-256 over all names and contents, in hex. List it in `triggers` to act when a file changes. */
  declare readonly digest: pulumi.Output<string>;
  /** The names of its hosts, joined with commas. */
  declare readonly hosts: pulumi.Output<string>;

  constructor(name: string, args: HostTreeArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
