// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";
import type { Source } from "./hdfs-file";

export interface HostFileArgs {
  /** The path, from `/` or `~/`. Missing parent folders are created. */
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
   * The permissions, in octal.
   *
   * Default: `"0644"`.
   */
  mode?: pulumi.Input<string>;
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
  kind: "HostFile",
  args: [
    "path",
    "content",
    "source",
    "vars",
    "render",
    "owner",
    "group",
    "mode",
    "host",
    "become",
    "adopt",
    "forceDestroy",
    "timeout",
  ],
  outputs: { digest: ["content", "source", "vars", "render"], hosts: ["host"] },
};

/**
 * One file on a host, or on each host of a group. Readers see the old content or the new, never a part.
 *
 * - **In place:** The content, `owner`, `group`, `mode`, and the hosts
 * - **Replaces:** `path`, and under `~/` also `become`
 * - **Delete:** Removes it, unless its content was changed from outside
 * - **Privileges:** Writing to its folder; root to set another `owner`
 *
 * @example
 * const jar = new hadoop.HostFile("jar", { path: "/opt/clicks/clicks.jar", source: { maven: "com.acme:clicks:2.1" } });
 * new hadoop.HostFile("submit", { path: "/opt/clicks/submit.sh", source: "submit.sh.j2", vars: { jar: jar.path }, mode: "0750" });
 */
export class HostFile extends HadoopResource {
  /** The path, from `/` or `~/`. Missing parent folders are created. */
  declare readonly path: pulumi.Output<string>;
  /** The file's text, written as UTF-8. Give this or `source`. */
  declare readonly content: pulumi.Output<string | undefined>;
  /** A file of any size: local, at an http(s) address, in a Maven repository or on a host. A relative path starts at the program's folder. */
  declare readonly source: pulumi.Output<pulumi.Unwrap<Source> | undefined>;
  /** Variables. With them, or with a source named `*.j2`, the content is a Jinja2 template. */
  declare readonly vars: pulumi.Output<Record<string, unknown> | undefined>;
  /** Which files are templates. With `"ansible"` all are, and keep their names. */
  declare readonly render: pulumi.Output<"j2" | "none" | "ansible" | undefined>;
  /** The owner, by name or number. Only root can give something away. */
  declare readonly owner: pulumi.Output<string | undefined>;
  /** The group, by name or number. */
  declare readonly group: pulumi.Output<string | undefined>;
  /** The permissions, in octal. */
  declare readonly mode: pulumi.Output<string | undefined>;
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
  /** The SHA-256 of the content, in hex. List it in `triggers` to act when the file changes. */
  declare readonly digest: pulumi.Output<string>;
  /** The names of its hosts, joined with commas. */
  declare readonly hosts: pulumi.Output<string>;

  constructor(name: string, args: HostFileArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
