// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";

export interface HostFolderArgs {
  /** The path, from `/` or `~/`. Missing parent folders are created. */
  path: pulumi.Input<string>;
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
   * Default: `"0755"`.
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
  kind: "HostFolder",
  args: ["path", "owner", "group", "mode", "host", "become", "adopt", "forceDestroy", "timeout"],
  outputs: { hosts: ["host"] },
};

/**
 * A folder on a host, or on each host of a group.
 *
 * - **In place:** `owner`, `group`, `mode`, and the hosts
 * - **Replaces:** `path`, and under `~/` also `become`
 * - **Delete:** Removes it if it holds nothing but this stack's objects. A host has no trash.
 * - **Privileges:** Writing to the parent folder; root to set another `owner`
 *
 * @example
 * new hadoop.HostFolder("logs", { host: "edges", path: "/var/log/clicks", owner: "etl", mode: "0750", become: true });
 */
export class HostFolder extends HadoopResource {
  /** The path, from `/` or `~/`. Missing parent folders are created. */
  declare readonly path: pulumi.Output<string>;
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
  /** The names of its hosts, joined with commas. */
  declare readonly hosts: pulumi.Output<string>;

  constructor(name: string, args: HostFolderArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
