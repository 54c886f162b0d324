// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";

export interface OozieCoordinatorArgs {
  /** The coordinator's XML on HDFS, or the folder that holds `coordinator.xml`. */
  appPath: pulumi.Input<string>;
  /** The job's properties. They win over those in `propertiesFile`. */
  properties?: pulumi.Input<Record<string, pulumi.Input<string | number | boolean>>>;
  /** A local Java `.properties` file. Its `user.name` and application path are replaced. */
  propertiesFile?: pulumi.Input<string>;
  /**
   * Whether a preview [checks](../validation.md) the XML that the program declares, and stops at an error.
   *
   * Default: `true`.
   */
  validate?: pulumi.Input<boolean>;
  /** When one of these changes, Oozie reads the XML again. List the XML's `digest`. */
  triggers?: pulumi.Input<unknown[]>;
  /**
   * Whether it starts runs. `"current"` leaves that as it is found.
   *
   * Default: `"current"`.
   */
  state?: pulumi.Input<"running" | "suspended" | "current">;
  /**
   * Other resources of this stack run coordinators of the same name. This one is then known by its resource name.
   *
   * Default: `false`.
   */
  sharedName?: pulumi.Input<boolean>;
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
  kind: "OozieCoordinator",
  args: [
    "appPath",
    "properties",
    "propertiesFile",
    "validate",
    "triggers",
    "state",
    "sharedName",
    "adopt",
    "forceDestroy",
    "timeout",
  ],
  outputs: { jobId: [], status: [], propertiesDigest: ["propertiesFile"] },
};

/**
 * An Oozie coordinator, kept so that every nominal time runs exactly once across changes.
 *
 * - **In place:** `appPath`, the properties, the XML (through `triggers`), the end, `state`. Actions that already wait are made again from the new definition, unless a later one has begun.
 * - **Hands over:** A new name, frequency, start or time zone. Pulumi shows this as an update, and `jobId` changes.
 * - **Delete:** Kills its jobs, and with them their running workflows. What they wrote stays.
 * - **Privileges:** Those of the job's owner. A hand-over may need to write beside the XML.
 *
 * @example
 * const xml = new hadoop.HdfsFile("xml", { path: "/apps/clicks/coordinator.xml", source: "./coordinator.xml" });
 *
 * new hadoop.OozieCoordinator("hourly", {
 *   appPath: xml.uri,
 *   propertiesFile: "./job.properties",
 *   properties: { queue: "etl", start: "2027-01-01T00:00Z" },
 *   triggers: [xml.digest],
 * });
 */
export class OozieCoordinator extends HadoopResource {
  /** The coordinator's XML on HDFS, or the folder that holds `coordinator.xml`. */
  declare readonly appPath: pulumi.Output<string>;
  /** The job's properties. They win over those in `propertiesFile`. */
  declare readonly properties: pulumi.Output<Record<string, string | number | boolean> | undefined>;
  /** A local Java `.properties` file. Its `user.name` and application path are replaced. */
  declare readonly propertiesFile: pulumi.Output<string | undefined>;
  /** Whether a preview [checks](../validation.md) the XML that the program declares, and stops at an error. */
  declare readonly validate: pulumi.Output<boolean | undefined>;
  /** When one of these changes, Oozie reads the XML again. List the XML's `digest`. */
  declare readonly triggers: pulumi.Output<unknown[] | undefined>;
  /** Whether it starts runs. `"current"` leaves that as it is found. */
  declare readonly state: pulumi.Output<"running" | "suspended" | "current" | undefined>;
  /** Other resources of this stack run coordinators of the same name. This one is then known by its resource name. */
  declare readonly sharedName: pulumi.Output<boolean | undefined>;
  /** Take over an object that already exists and is not this stack's. It is changed in place, never recreated. */
  declare readonly adopt: pulumi.Output<boolean | undefined>;
  /** Allow deleting data that this stack did not put there. */
  declare readonly forceDestroy: pulumi.Output<boolean | undefined>;
  /** The longest that one create, update, refresh or delete may take. */
  declare readonly timeout: pulumi.Output<string | undefined>;
  /** The id of the job that runs the current definition. A hand-over changes it. */
  declare readonly jobId: pulumi.Output<string>;
  /** That job's status at the last `up` or `refresh`, such as `RUNNING`. */
  declare readonly status: pulumi.Output<string>;
  /** A fingerprint of the properties in `propertiesFile`. */
  declare readonly propertiesDigest: pulumi.Output<string | undefined>;

  constructor(name: string, args: OozieCoordinatorArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
