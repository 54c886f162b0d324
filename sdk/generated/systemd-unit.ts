// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";
import type { Source } from "./hdfs-file";

export interface SystemdUnitArgs {
  /** The unit's name. Without a suffix such as `.timer`, it is a service. */
  name: pulumi.Input<string>;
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
   * Where the unit file lies.
   *
   * Default: `"/etc/systemd/system"`.
   */
  folder?: pulumi.Input<"/etc/systemd/system" | "/usr/lib/systemd/system">;
  /**
   * The unit file's permissions.
   *
   * Default: `"0644"`.
   */
  mode?: pulumi.Input<"0644" | "0640" | "0600">;
  /**
   * Whether it starts at boot, if it has an `[Install]` section.
   *
   * Default: `true`.
   */
  enabled?: pulumi.Input<boolean>;
  /**
   * Whether it runs. `"current"` leaves that as it is found.
   *
   * Default: `"running"`.
   */
  state?: pulumi.Input<"running" | "stopped" | "current">;
  /** When one of these changes, it is restarted if it runs. */
  triggers?: pulumi.Input<unknown[]>;
  /**
   * What a change of `triggers` does. A new unit file always restarts it.
   *
   * Default: `"restart"`.
   */
  onTrigger?: pulumi.Input<"restart" | "reload">;
  /**
   * How long it must stay active after a start.
   *
   * Default: `"2s"`.
   */
  settle?: pulumi.Input<string>;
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
  kind: "SystemdUnit",
  args: [
    "name",
    "content",
    "source",
    "vars",
    "render",
    "folder",
    "mode",
    "enabled",
    "state",
    "triggers",
    "onTrigger",
    "settle",
    "host",
    "become",
    "adopt",
    "forceDestroy",
    "timeout",
  ],
  outputs: { digest: ["content", "source", "vars", "render"], hosts: ["host"] },
};

/**
 * A systemd unit on a host, or on each host of a group: its file, and whether it is enabled and runs.
 *
 * - **Restarts:** The unit file, and `triggers`
 * - **In place:** `enabled`, `state`, `mode`
 * - **Replaces:** `name`, `folder`
 * - **Delete:** Stops and disables it, and removes its file
 * - **Privileges:** Root, so `become` is `true` unless you say otherwise
 *
 * @example
 * new hadoop.SystemdUnit("api", {
 *   host: "edges",
 *   name: "clicks-api",
 *   source: "clicks-api.service.j2",
 *   vars: { jar: jar.path },
 *   triggers: [jar.digest],
 * });
 */
export class SystemdUnit extends HadoopResource {
  /** The unit's name. Without a suffix such as `.timer`, it is a service. */
  declare readonly name: pulumi.Output<string>;
  /** The file's text, written as UTF-8. Give this or `source`. */
  declare readonly content: pulumi.Output<string | undefined>;
  /** A file of any size: local, at an http(s) address, in a Maven repository or on a host. A relative path starts at the program's folder. */
  declare readonly source: pulumi.Output<pulumi.Unwrap<Source> | undefined>;
  /** Variables. With them, or with a source named `*.j2`, the content is a Jinja2 template. */
  declare readonly vars: pulumi.Output<Record<string, unknown> | undefined>;
  /** Which files are templates. With `"ansible"` all are, and keep their names. */
  declare readonly render: pulumi.Output<"j2" | "none" | "ansible" | undefined>;
  /** Where the unit file lies. */
  declare readonly folder: pulumi.Output<"/etc/systemd/system" | "/usr/lib/systemd/system" | undefined>;
  /** The unit file's permissions. */
  declare readonly mode: pulumi.Output<"0644" | "0640" | "0600" | undefined>;
  /** Whether it starts at boot, if it has an `[Install]` section. */
  declare readonly enabled: pulumi.Output<boolean | undefined>;
  /** Whether it runs. `"current"` leaves that as it is found. */
  declare readonly state: pulumi.Output<"running" | "stopped" | "current" | undefined>;
  /** When one of these changes, it is restarted if it runs. */
  declare readonly triggers: pulumi.Output<unknown[] | undefined>;
  /** What a change of `triggers` does. A new unit file always restarts it. */
  declare readonly onTrigger: pulumi.Output<"restart" | "reload" | undefined>;
  /** How long it must stay active after a start. */
  declare readonly settle: pulumi.Output<string | undefined>;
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
  /** The SHA-256 of the unit file, in hex. */
  declare readonly digest: pulumi.Output<string>;
  /** The names of its hosts, joined with commas. */
  declare readonly hosts: pulumi.Output<string>;

  constructor(name: string, args: SystemdUnitArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
