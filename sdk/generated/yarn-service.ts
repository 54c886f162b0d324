// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";
import type { HostTicket } from "./cluster-args";

export interface YarnServiceArgs {
  /** The application's name in YARN. */
  name: pulumi.Input<string>;
  /** Start it with a command on the `ssh` host, such as `spark-submit`. Give this or `submit`. */
  launch?: pulumi.Input<YarnLaunch>;
  /** Start it through the ResourceManager's REST API. */
  submit?: pulumi.Input<YarnSubmit>;
  /**
   * The user that it runs as. Other users' applications are never touched.
   *
   * Default: the connection's user.
   */
  user?: pulumi.Input<string>;
  /** When one of these changes, the application is restarted. */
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

export interface YarnLaunch {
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
  /**
   * Stops the application gently. `$APPLICATION_ID` holds its id.
   *
   * Default: a kill through YARN.
   */
  killCommand?: pulumi.Input<string>;
}

export interface YarnSubmit {
  /** Starts the application master in its container. `<LOG_DIR>` is its log folder. */
  command: pulumi.Input<string>;
  /**
   * The master's memory, with a unit, such as `"512MB"`.
   *
   * Default: `"1GB"`.
   */
  memory?: pulumi.Input<string | number>;
  /**
   * The master's virtual cores.
   *
   * Default: `1`.
   */
  cores?: pulumi.Input<number>;
  /**
   * The queue.
   *
   * Default: `"default"`.
   */
  queue?: pulumi.Input<string>;
  /** The master's environment. YARN writes it into the container's launch script. */
  env?: pulumi.Input<Record<string, pulumi.Input<string | number | boolean>>>;
  /** HDFS files to put in the container's folder, by the name they get there. */
  files?: pulumi.Input<Record<string, pulumi.Input<string>>>;
  /**
   * The application type.
   *
   * Default: `"YARN"`.
   */
  type?: pulumi.Input<string>;
  /** Its priority in the queue. */
  priority?: pulumi.Input<number>;
  /**
   * How often YARN starts the master before it gives up.
   *
   * Default: the cluster's.
   */
  maxAttempts?: pulumi.Input<number>;
  /** Tags, beside the three of the owner mark. */
  tags?: pulumi.Input<pulumi.Input<string>[]>;
}

const SHAPE: ResourceShape = {
  kind: "YarnService",
  args: ["name", "launch", "submit", "user", "triggers", "state", "adopt", "forceDestroy", "timeout"],
  outputs: { applicationId: [], trackingUrl: [] },
};

/**
 * A long-running YARN application, of which exactly one copy runs.
 *
 * - **Restarts:** `triggers`, and everything in `launch` and `submit` but `killCommand`. The old application ends before the new one starts.
 * - **In place:** `state`, `killCommand`
 * - **Replaces:** `name`, `user`
 * - **Delete:** Stops the application
 * - **Privileges:** Submitting to the queue; for `launch`, a login with a POSIX shell and a writable home
 *
 * @example
 * new hadoop.YarnService("stream", {
 *   name: "clicks-stream",
 *   launch: { command: "./submit.sh", dir: "/opt/clicks", env: { TOKEN: config.requireSecret("token") } },
 *   triggers: [jar.digest],
 * });
 *
 * new hadoop.YarnService("master", {
 *   name: "clicks-master",
 *   submit: { command: "java -jar master.jar", memory: "512MB", queue: "etl", files: { "master.jar": jar.path } },
 * });
 */
export class YarnService extends HadoopResource {
  /** The application's name in YARN. */
  declare readonly name: pulumi.Output<string>;
  /** Start it with a command on the `ssh` host, such as `spark-submit`. Give this or `submit`. */
  declare readonly launch: pulumi.Output<pulumi.Unwrap<YarnLaunch> | undefined>;
  /** Start it through the ResourceManager's REST API. */
  declare readonly submit: pulumi.Output<pulumi.Unwrap<YarnSubmit> | undefined>;
  /** The user that it runs as. Other users' applications are never touched. */
  declare readonly user: pulumi.Output<string | undefined>;
  /** When one of these changes, the application is restarted. */
  declare readonly triggers: pulumi.Output<unknown[] | undefined>;
  /** Whether it runs. `"current"` leaves that as it is found. */
  declare readonly state: pulumi.Output<"running" | "stopped" | "current" | undefined>;
  /** Take over an object that already exists and is not this stack's. It is changed in place, never recreated. */
  declare readonly adopt: pulumi.Output<boolean | undefined>;
  /** Allow deleting data that this stack did not put there. */
  declare readonly forceDestroy: pulumi.Output<boolean | undefined>;
  /** The longest that one create, update, refresh or delete may take. */
  declare readonly timeout: pulumi.Output<string | undefined>;
  /** The running application's id. Undefined while it is stopped. */
  declare readonly applicationId: pulumi.Output<string | undefined>;
  /** Its web page. */
  declare readonly trackingUrl: pulumi.Output<string | undefined>;

  constructor(name: string, args: YarnServiceArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
