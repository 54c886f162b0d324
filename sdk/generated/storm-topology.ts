// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";
import type { HostTicket } from "./cluster-args";

export interface StormTopologyArgs {
  /** The topology's name in Storm. */
  name: pulumi.Input<string>;
  /** The command that submits it, such as `storm jar`. */
  launch: pulumi.Input<StormLaunch>;
  /**
   * How long its workers go on after its spouts have stopped, when it is killed.
   *
   * Default: `"30s"`.
   */
  drain?: pulumi.Input<string>;
  /** When one of these changes, the topology is killed and launched again. */
  triggers?: pulumi.Input<unknown[]>;
  /**
   * Whether it runs. `"current"` leaves that as it is found.
   *
   * Default: `"running"`.
   */
  state?: pulumi.Input<"running" | "stopped" | "current">;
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

export interface StormLaunch {
  /** A POSIX shell command that submits the application under `name`. It need not return. */
  command: pulumi.Input<string>;
  /**
   * Where the commands run.
   *
   * Default: the login's home; without `ssh`, the program's folder.
   */
  dir?: pulumi.Input<string>;
  /** Variables for the commands. They appear on no command line. */
  env?: pulumi.Input<Record<string, pulumi.Input<string | number | boolean>>>;
  /**
   * The one host of `hosts` where they run.
   *
   * Default: the `ssh` host, else this machine.
   */
  host?: pulumi.Input<string>;
  /** The user who runs them, through sudo. `true` is root. */
  become?: pulumi.Input<boolean | string>;
  /**
   * A Kerberos ticket that the commands alone use.
   *
   * Default: the host's `kerberos`.
   */
  kerberos?: pulumi.Input<HostTicket>;
}

const SHAPE: ResourceShape = {
  kind: "StormTopology",
  args: ["name", "launch", "drain", "triggers", "state", "adopt", "forceDestroy", "timeout"],
  outputs: { topologyId: [] },
};

/**
 * A Storm topology, launched by a command and killed through Storm's REST API.
 *
 * - **Restarts:** `triggers` and `launch`. The old topology has drained before the new one starts.
 * - **In place:** `state`, `drain`
 * - **Replaces:** `name`
 * - **Delete:** Kills it, and waits until it has drained
 * - **Privileges:** Submitting and killing topologies; a login on the launch host
 *
 * @example
 * new hadoop.StormTopology("clicks", {
 *   name: "clicks",
 *   launch: { command: "storm jar clicks.jar com.acme.Clicks clicks", dir: "/opt/clicks" },
 *   drain: "45s",
 *   triggers: [jar.digest],
 * });
 */
export class StormTopology extends HadoopResource {
  /** The topology's name in Storm. */
  declare readonly name: pulumi.Output<string>;
  /** The command that submits it, such as `storm jar`. */
  declare readonly launch: pulumi.Output<pulumi.Unwrap<StormLaunch>>;
  /** How long its workers go on after its spouts have stopped, when it is killed. */
  declare readonly drain: pulumi.Output<string | undefined>;
  /** When one of these changes, the topology is killed and launched again. */
  declare readonly triggers: pulumi.Output<unknown[] | undefined>;
  /** Whether it runs. `"current"` leaves that as it is found. */
  declare readonly state: pulumi.Output<"running" | "stopped" | "current" | undefined>;
  /** Take over an object that already exists and is not this stack's. It is changed in place, never recreated. */
  declare readonly adopt: pulumi.Output<boolean | undefined>;
  /** Allow deleting data that this stack did not put there. */
  declare readonly forceDestroy: pulumi.Output<boolean | undefined>;
  /** The longest that one create, update, refresh or delete may take. */
  declare readonly timeout: pulumi.Output<string | undefined>;
  /** The running topology's id. Undefined while it is stopped. */
  declare readonly topologyId: pulumi.Output<string | undefined>;

  constructor(name: string, args: StormTopologyArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
