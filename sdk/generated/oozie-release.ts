// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";
import type { Source } from "./hdfs-file";

export interface OozieReleaseArgs {
  /** The application's folder on HDFS. Each release gets a folder in `releases/` below it. */
  path: pulumi.Input<string>;
  /** A local folder, or a ZIP archive: local, at an http(s) address or in a Maven repository. Give this, `files` or both. */
  source?: pulumi.Input<Source>;
  /** Further files, as text by relative path. They win over those in `source`. */
  files?: pulumi.Input<Record<string, pulumi.Input<string>>>;
  /** Globs of what to leave out. They start inside an archive's top folder. */
  exclude?: pulumi.Input<pulumi.Input<string>[]>;
  /** Variables for the `*.j2` files, which are rendered as Jinja2 templates and lose that suffix. */
  vars?: pulumi.Input<Record<string, unknown>>;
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
  /** The name of the release's folder. It follows from the content. */
  releaseId: pulumi.Input<string>;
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
  kind: "OozieRelease",
  args: [
    "path",
    "source",
    "files",
    "exclude",
    "vars",
    "owner",
    "group",
    "fileMode",
    "folderMode",
    "releaseId",
    "adopt",
    "forceDestroy",
    "timeout",
  ],
  outputs: { digest: ["source", "files", "exclude", "vars"], uri: ["path"], nameNode: [], resourceManager: [] },
};

/**
 * The files of one release of an `OozieApplication`, which declares it.
 *
 * - **In place:** Owners, modes, and files that were changed from outside
 * - **Replaces:** `path` and `releaseId`
 * - **Delete:** Moves it to the trash, unless a job still uses it
 * - **Privileges:** Writing to `path`, and listing jobs
 *
 * @example
 * // Declares a release of ./app in /apps/sales/releases.
 * new hadoop.OozieApplication("sales", { path: "/apps/sales", source: "./app" });
 */
export class OozieRelease extends HadoopResource {
  /** The application's folder on HDFS. Each release gets a folder in `releases/` below it. */
  declare readonly path: pulumi.Output<string>;
  /** A local folder, or a ZIP archive: local, at an http(s) address or in a Maven repository. Give this, `files` or both. */
  declare readonly source: pulumi.Output<pulumi.Unwrap<Source> | undefined>;
  /** Further files, as text by relative path. They win over those in `source`. */
  declare readonly files: pulumi.Output<Record<string, string> | undefined>;
  /** Globs of what to leave out. They start inside an archive's top folder. */
  declare readonly exclude: pulumi.Output<string[] | undefined>;
  /** Variables for the `*.j2` files, which are rendered as Jinja2 templates and lose that suffix. */
  declare readonly vars: pulumi.Output<Record<string, unknown> | undefined>;
  /** The owner. Only the HDFS superuser can give something away. */
  declare readonly owner: pulumi.Output<string | undefined>;
  /** The group. */
  declare readonly group: pulumi.Output<string | undefined>;
  /** The permissions of each file, in octal. */
  declare readonly fileMode: pulumi.Output<string | undefined>;
  /** The permissions of each folder, this one included, in octal. */
  declare readonly folderMode: pulumi.Output<string | undefined>;
  /** The name of the release's folder. It follows from the content. */
  declare readonly releaseId: pulumi.Output<string>;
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
  /** The file system, as jobs write it. */
  declare readonly nameNode: pulumi.Output<string>;
  /** YARN's address, as jobs write it, if a server tells. */
  declare readonly resourceManager: pulumi.Output<string | undefined>;

  constructor(name: string, args: OozieReleaseArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
