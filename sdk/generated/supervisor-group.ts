// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";

export interface SupervisorGroupArgs {
  /** The group's name. */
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
  /** Its programs, such as the `name` outputs of SupervisorPrograms. */
  programs: pulumi.Input<pulumi.Input<string>[]>;
  /**
   * Groups start in this order, and stop in the reverse.
   *
   * Default: `999`.
   */
  priority?: pulumi.Input<number>;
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
  kind: "SupervisorGroup",
  args: [
    "name",
    "supervisor",
    "fileName",
    "programs",
    "priority",
    "host",
    "become",
    "adopt",
    "forceDestroy",
    "timeout",
  ],
  outputs: { hosts: ["host"] },
};

/**
 * Programs that supervisor starts and stops together, on a host or on each host of a group.
 *
 * - **In place:** `programs`, `priority`
 * - **Replaces:** `name`, `supervisor`, `fileName`, and with a supervisor under `~/` also `become`
 * - **Delete:** Dissolves the group. Its programs stay.
 * - **Privileges:** Those of a SupervisorProgram
 *
 * @example
 * new hadoop.SupervisorGroup("web", { host: "edges", supervisor: supervisor.configFile, name: "web", programs: [api.name, worker.name] });
 */
export class SupervisorGroup extends HadoopResource {
  /** The group's name. */
  declare readonly name: pulumi.Output<string>;
  /** The configuration file of its supervisor, such as a Supervisor's `configFile`. */
  declare readonly supervisor: pulumi.Output<string | undefined>;
  /** The name of its file, without the suffix. */
  declare readonly fileName: pulumi.Output<string | undefined>;
  /** Its programs, such as the `name` outputs of SupervisorPrograms. */
  declare readonly programs: pulumi.Output<string[]>;
  /** Groups start in this order, and stop in the reverse. */
  declare readonly priority: pulumi.Output<number | undefined>;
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

  constructor(name: string, args: SupervisorGroupArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
