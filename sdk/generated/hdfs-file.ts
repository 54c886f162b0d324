// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";
import type { Credential } from "./cluster-args";

export interface HdfsFileArgs {
  /** The absolute path. Missing parent folders are created. */
  path: pulumi.Input<string>;
  /** The file's text, written as UTF-8. Give this or `source`. */
  content?: pulumi.Input<string>;
  /** A file of any size: local, at an http(s) address, in a Maven repository or on a host. A relative path starts at the program's folder. */
  source?: pulumi.Input<Source>;
  /** Variables. With them, or with a source named `*.j2`, the content is a Jinja2 template. */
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

export type Source = string | UrlSource | MavenSource | HostSource;

export interface UrlSource {
  /** The http or https address. */
  url: pulumi.Input<string>;
  /** The SHA-256 that the download must have. Once it is cached, no request is made. */
  sha256?: pulumi.Input<string>;
  /** Basic authentication. */
  auth?: pulumi.Input<SourceAuth>;
  /** Request headers, such as a token. They go only to the origin of `url`. */
  headers?: pulumi.Input<Record<string, pulumi.Input<Credential>>>;
  /** How an https server is checked. */
  tls?: pulumi.Input<SourceTls>;
}

export interface SourceAuth {
  /** The login for basic authentication. */
  username: pulumi.Input<string>;
  /** Its password. */
  password: pulumi.Input<Credential>;
}

export interface SourceTls {
  /**
   * The certificates to trust, as PEM.
   *
   * Default: Node's own.
   */
  ca?: pulumi.Input<Credential>;
  /**
   * Whether to check the server's certificate.
   *
   * Default: `true`.
   */
  verify?: pulumi.Input<boolean>;
}

export interface MavenSource {
  /** `group:artifact:version`. The version is a release, a `-SNAPSHOT`, a timestamped one or `latest`. */
  maven: pulumi.Input<string>;
  /** The artifact's classifier. */
  classifier?: pulumi.Input<string>;
  /**
   * The artifact's extension.
   *
   * Default: `"jar"`.
   */
  extension?: pulumi.Input<string>;
  /**
   * The repository's address, or its id in `settings.xml`.
   *
   * Default: those of the active profiles in `settings.xml`, then Maven Central.
   */
  repository?: pulumi.Input<string>;
  /**
   * Basic authentication for `repository`.
   *
   * Default: the repository's `<server>` in `settings.xml`.
   */
  auth?: pulumi.Input<SourceAuth>;
}

export interface HostSource {
  /** A host of `hadoop:cluster`, or `"ssh"`. */
  host: pulumi.Input<string>;
  /** The file on that host. */
  path: pulumi.Input<string>;
  /** The user who reads it, through sudo. `true` is root. */
  become?: pulumi.Input<boolean | string>;
  /** The SHA-256 that it must have, such as a HostFile's `digest`. A preview then need not find it. */
  sha256?: pulumi.Input<string>;
}

const SHAPE: ResourceShape = {
  kind: "HdfsFile",
  args: [
    "path",
    "content",
    "source",
    "vars",
    "render",
    "owner",
    "group",
    "mode",
    "replication",
    "adopt",
    "forceDestroy",
    "timeout",
  ],
  outputs: { digest: ["content", "source", "vars", "render"], uri: ["path"] },
};

/**
 * One file on HDFS, from text, a template, a local file or a download. Readers see the old content or the new, never a part.
 *
 * - **In place:** The content, `owner`, `group`, `mode` and `replication`
 * - **Replaces:** `path`
 * - **Delete:** Moves it to the trash. Refused if its content was changed from outside, unless `forceDestroy` is set.
 * - **Privileges:** Writing in the nearest existing parent folder, and reading the file. Only the HDFS superuser sets another `owner`, or a `group` that the user is not in.
 *
 * @example
 * const jar = new hadoop.HdfsFile("jar", {
 *   path: "/apps/clicks/lib/clicks.jar",
 *   source: { maven: "com.example:clicks:2.0.0" },
 *   mode: "0644",
 * });
 */
export class HdfsFile extends HadoopResource {
  /** The absolute path. Missing parent folders are created. */
  declare readonly path: pulumi.Output<string>;
  /** The file's text, written as UTF-8. Give this or `source`. */
  declare readonly content: pulumi.Output<string | undefined>;
  /** A file of any size: local, at an http(s) address, in a Maven repository or on a host. A relative path starts at the program's folder. */
  declare readonly source: pulumi.Output<pulumi.Unwrap<Source> | undefined>;
  /** Variables. With them, or with a source named `*.j2`, the content is a Jinja2 template. */
  declare readonly vars: pulumi.Output<Record<string, unknown> | undefined>;
  /** Which files are templates. With `"ansible"` all are, and keep their names. */
  declare readonly render: pulumi.Output<"j2" | "none" | "ansible" | undefined>;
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
