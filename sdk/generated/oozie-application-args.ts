// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import type { Source } from "./hdfs-file";

export interface OozieApplicationArgs {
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
  /** This stack's properties, for every job. They win over those in the files, and over the cluster's values. */
  properties?: pulumi.Input<Record<string, pulumi.Input<string | number | boolean>>>;
  /**
   * Whether it starts runs. `"current"` leaves that as it is found.
   *
   * Default: `"current"`.
   */
  state?: pulumi.Input<"running" | "suspended" | "current">;
  /**
   * Whether a preview [checks](../validation.md) the XML that the program declares, and stops at an error.
   *
   * Default: `true`.
   */
  validate?: pulumi.Input<boolean>;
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
