// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";

export interface SupervisorArgs {
  /** The folder for its configuration, programs, logs and socket. The socket's whole path may have 107 bytes. */
  path: pulumi.Input<string>;
  /** More settings of the `[supervisord]` section. */
  options?: pulumi.Input<Record<string, pulumi.Input<string | number | boolean>>>;
  /** A web page and API for operators. */
  httpServer?: pulumi.Input<SupervisorHttpServer>;
  /**
   * Whether it runs. `"current"` leaves that as it is found.
   *
   * Default: `"running"`.
   */
  state?: pulumi.Input<"running" | "stopped" | "current">;
  /** When one of these changes, it is restarted if it runs. */
  triggers?: pulumi.Input<unknown[]>;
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

export interface SupervisorHttpServer {
  /** Its address and port. */
  listen: pulumi.Input<string>;
  /** Its login. */
  username: pulumi.Input<string | number | boolean>;
  /** Its password, plain or as `{SHA}` and a hex digest. */
  password: pulumi.Input<string | number | boolean>;
}

const SHAPE: ResourceShape = {
  kind: "Supervisor",
  args: ["path", "options", "httpServer", "state", "triggers", "host", "become", "adopt", "forceDestroy", "timeout"],
  outputs: { configFile: ["path"], digest: ["options", "httpServer"], hosts: ["host"] },
};

/**
 * A supervisord of our own on a host, or on each host of a group. It needs no root.
 *
 * - **Restarts:** `options`, `httpServer`, `triggers`. Its programs restart with it.
 * - **In place:** `state`
 * - **Replaces:** `path`, and under `~/` also `become`
 * - **Delete:** Stops it, and removes its configuration and its own logs. Programs that this stack did not declare are protected.
 * - **Privileges:** A login, with `supervisord` and `supervisorctl` on its `PATH`
 *
 * @example
 * const supervisor = new hadoop.Supervisor("supervisor", { host: "edges", path: "~/supervisor" });
 * new hadoop.SupervisorProgram("api", { host: "edges", supervisor: supervisor.configFile, name: "api", command: "./api" });
 */
export class Supervisor extends HadoopResource {
  /** The folder for its configuration, programs, logs and socket. The socket's whole path may have 107 bytes. */
  declare readonly path: pulumi.Output<string>;
  /** More settings of the `[supervisord]` section. */
  declare readonly options: pulumi.Output<Record<string, string | number | boolean> | undefined>;
  /** A web page and API for operators. */
  declare readonly httpServer: pulumi.Output<pulumi.Unwrap<SupervisorHttpServer> | undefined>;
  /** Whether it runs. `"current"` leaves that as it is found. */
  declare readonly state: pulumi.Output<"running" | "stopped" | "current" | undefined>;
  /** When one of these changes, it is restarted if it runs. */
  declare readonly triggers: pulumi.Output<unknown[] | undefined>;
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
  /** Its configuration file, for a program's `supervisor`. */
  declare readonly configFile: pulumi.Output<string>;
  /** The SHA-256 of that file, in hex. */
  declare readonly digest: pulumi.Output<string>;
  /** The names of its hosts, joined with commas. */
  declare readonly hosts: pulumi.Output<string>;

  constructor(name: string, args: SupervisorArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
