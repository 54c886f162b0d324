// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";

export interface SupervisorProgramArgs {
  /** The program's name. */
  name: pulumi.Input<string>;
  /**
   * The configuration file of its supervisor, such as a Supervisor's `configFile`.
   *
   * Default: `/etc/supervisor/supervisord.conf`, else `/etc/supervisord.conf`.
   */
  supervisor?: pulumi.Input<string>;
  /**
   * The name of its file, without the suffix.
   *
   * Default: from `name`.
   */
  fileName?: pulumi.Input<string>;
  /** A POSIX shell command that stays in the foreground, or a program and its arguments, which are taken as they are. */
  command?: pulumi.Input<string | pulumi.Input<string>[]>;
  /** In place of `command` to `options`: its whole file, in supervisor's syntax. */
  config?: pulumi.Input<string>;
  /**
   * Where it runs.
   *
   * Default: where its supervisor does.
   */
  dir?: pulumi.Input<string>;
  /** Its variables. They appear on no command line. */
  env?: pulumi.Input<Record<string, pulumi.Input<string | number | boolean>>>;
  /**
   * Who it runs as, under a supervisor that runs as root.
   *
   * Default: its supervisor's user.
   */
  user?: pulumi.Input<string>;
  /**
   * How many copies run. Each has its name in `SUPERVISOR_PROCESS_NAME`.
   *
   * Default: `1`.
   */
  processes?: pulumi.Input<number>;
  /** More settings of its `[program]` section, by supervisor's names, such as `startsecs` and `stdout_logfile`. */
  options?: pulumi.Input<Record<string, pulumi.Input<string | number | boolean>>>;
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

const SHAPE: ResourceShape = {
  kind: "SupervisorProgram",
  args: [
    "name",
    "supervisor",
    "fileName",
    "command",
    "config",
    "dir",
    "env",
    "user",
    "processes",
    "options",
    "state",
    "triggers",
    "host",
    "become",
    "adopt",
    "forceDestroy",
    "timeout",
  ],
  outputs: { hosts: ["host"] },
};

/**
 * A program that supervisor keeps running, on a host or on each host of a group.
 *
 * - **Restarts:** `command`, `dir`, `env`, `user`, `processes`, `options`, `config`, `triggers`
 * - **In place:** `state`
 * - **Replaces:** `name`, `supervisor`, `fileName`, and with a supervisor under `~/` also `become`
 * - **Delete:** Stops it, and removes its two files
 * - **Privileges:** Writing to the supervisor's folder of programs, and using its socket. For the system's instance, set `become`.
 *
 * @example
 * new hadoop.SupervisorProgram("api", {
 *   host: "edges",
 *   supervisor: supervisor.configFile,
 *   name: "api",
 *   command: ["java", "-jar", "api.jar"],
 *   dir: "~/clicks",
 *   env: { TOKEN: config.requireSecret("token") },
 *   triggers: [jar.digest],
 * });
 */
export class SupervisorProgram extends HadoopResource {
  /** The program's name. */
  declare readonly name: pulumi.Output<string>;
  /** The configuration file of its supervisor, such as a Supervisor's `configFile`. */
  declare readonly supervisor: pulumi.Output<string | undefined>;
  /** The name of its file, without the suffix. */
  declare readonly fileName: pulumi.Output<string | undefined>;
  /** A POSIX shell command that stays in the foreground, or a program and its arguments, which are taken as they are. */
  declare readonly command: pulumi.Output<string | string[] | undefined>;
  /** In place of `command` to `options`: its whole file, in supervisor's syntax. */
  declare readonly config: pulumi.Output<string | undefined>;
  /** Where it runs. */
  declare readonly dir: pulumi.Output<string | undefined>;
  /** Its variables. They appear on no command line. */
  declare readonly env: pulumi.Output<Record<string, string | number | boolean> | undefined>;
  /** Who it runs as, under a supervisor that runs as root. */
  declare readonly user: pulumi.Output<string | undefined>;
  /** How many copies run. Each has its name in `SUPERVISOR_PROCESS_NAME`. */
  declare readonly processes: pulumi.Output<number | undefined>;
  /** More settings of its `[program]` section, by supervisor's names, such as `startsecs` and `stdout_logfile`. */
  declare readonly options: pulumi.Output<Record<string, string | number | boolean> | undefined>;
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
  /** The names of its hosts, joined with commas. */
  declare readonly hosts: pulumi.Output<string>;

  constructor(name: string, args: SupervisorProgramArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
