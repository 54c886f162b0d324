// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";

export interface HostGroupArgs {
  /** The group's name. */
  name: pulumi.Input<string>;
  /**
   * Its number.
   *
   * Default: the next free one on each host.
   */
  gid?: pulumi.Input<number>;
  /**
   * Whether a new account gets its number from the system's range.
   *
   * Default: `false`.
   */
  system?: pulumi.Input<boolean>;
  /** Its sudo rules, such as `"ALL=(hdfs) NOPASSWD: ALL"`. */
  sudo?: pulumi.Input<pulumi.Input<string>[]>;
  /**
   * One of the cluster's `hosts` or `hostGroups`.
   *
   * Default: the `ssh` host.
   */
  host?: pulumi.Input<string>;
  /**
   * The user who does the work, through sudo. `true` is root.
   *
   * Default: `true`.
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
  kind: "HostGroup",
  args: ["name", "gid", "system", "sudo", "host", "become", "adopt", "forceDestroy", "timeout"],
  outputs: { hosts: ["host"] },
};

/**
 * A group of users on a host, or on each host of a group.
 *
 * - **In place:** `gid`, `sudo`, and the hosts. Files keep the old number.
 * - **Replaces:** `name`
 * - **Delete:** Removes the group and its sudo rules, unless it has members that this stack did not make
 * - **Privileges:** Root, so `become` is `true` unless you say otherwise
 *
 * @example
 * const analysts = new hadoop.HostGroup("analysts", { host: "edges", name: "analysts", gid: 2400 });
 */
export class HostGroup extends HadoopResource {
  /** The group's name. */
  declare readonly name: pulumi.Output<string>;
  /** Its number. */
  declare readonly gid: pulumi.Output<number | undefined>;
  /** Whether a new account gets its number from the system's range. */
  declare readonly system: pulumi.Output<boolean | undefined>;
  /** Its sudo rules, such as `"ALL=(hdfs) NOPASSWD: ALL"`. */
  declare readonly sudo: pulumi.Output<string[] | undefined>;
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

  constructor(name: string, args: HostGroupArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
