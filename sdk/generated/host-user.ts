// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";

export interface HostUserArgs {
  /** The login. */
  name: pulumi.Input<string>;
  /**
   * Its number.
   *
   * Default: the next free one on each host.
   */
  uid?: pulumi.Input<number>;
  /**
   * Its primary group.
   *
   * Default: the host's choice, usually a group of its own.
   */
  group?: pulumi.Input<string>;
  /** Further groups. Those that others add stay. */
  groups?: pulumi.Input<pulumi.Input<string>[]>;
  /** Its full name. */
  comment?: pulumi.Input<string>;
  /**
   * Its home. A change moves what is in it.
   *
   * Default: the host's choice.
   */
  home?: pulumi.Input<string>;
  /**
   * Whether the home is made, moved and deleted with the user.
   *
   * Default: `true`.
   */
  createHome?: pulumi.Input<boolean>;
  /**
   * Its login shell.
   *
   * Default: the host's choice.
   */
  shell?: pulumi.Input<string>;
  /**
   * The password, hashed.
   *
   * Default: locked.
   */
  passwordHash?: pulumi.Input<string>;
  /** Lines of `authorized_keys`. Those that others add stay. */
  authorizedKeys?: pulumi.Input<pulumi.Input<string>[]>;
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
  kind: "HostUser",
  args: [
    "name",
    "uid",
    "group",
    "groups",
    "comment",
    "home",
    "createHome",
    "shell",
    "passwordHash",
    "authorizedKeys",
    "system",
    "sudo",
    "host",
    "become",
    "adopt",
    "forceDestroy",
    "timeout",
  ],
  outputs: { hosts: ["host"] },
};

/**
 * A user on a host, or on each host of a group.
 *
 * - **In place:** Everything but `name`. `system` counts only at the start.
 * - **Replaces:** `name`
 * - **Delete:** Removes the account, its sudo rules and its home. A home that holds more than the files of `/etc/skel` and our keys is protected.
 * - **Privileges:** Root, so `become` is `true` unless you say otherwise
 *
 * @example
 * new hadoop.HostUser("etl", {
 *   host: "edges",
 *   name: "etl",
 *   groups: [analysts.name],
 *   authorizedKeys: [fs.readFileSync("keys/ci.pub", "utf8")],
 *   sudo: ["ALL=(hdfs) NOPASSWD: /usr/bin/hdfs"],
 * });
 */
export class HostUser extends HadoopResource {
  /** The login. */
  declare readonly name: pulumi.Output<string>;
  /** Its number. */
  declare readonly uid: pulumi.Output<number | undefined>;
  /** Its primary group. */
  declare readonly group: pulumi.Output<string | undefined>;
  /** Further groups. Those that others add stay. */
  declare readonly groups: pulumi.Output<string[] | undefined>;
  /** Its full name. */
  declare readonly comment: pulumi.Output<string | undefined>;
  /** Its home. A change moves what is in it. */
  declare readonly home: pulumi.Output<string | undefined>;
  /** Whether the home is made, moved and deleted with the user. */
  declare readonly createHome: pulumi.Output<boolean | undefined>;
  /** Its login shell. */
  declare readonly shell: pulumi.Output<string | undefined>;
  /** The password, hashed. */
  declare readonly passwordHash: pulumi.Output<string | undefined>;
  /** Lines of `authorized_keys`. Those that others add stay. */
  declare readonly authorizedKeys: pulumi.Output<string[] | undefined>;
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

  constructor(name: string, args: HostUserArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
