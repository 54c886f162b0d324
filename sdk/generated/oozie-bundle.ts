// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";

export interface OozieBundleArgs {
  /** The bundle's XML on HDFS, or the folder that holds `bundle.xml`. */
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
  /** When one of these changes, Oozie reads all the XML again. List the files' `digest`. */
  triggers?: pulumi.Input<unknown[]>;
  /**
   * Whether it starts runs. `"current"` leaves that as it is found.
   *
   * Default: `"current"`.
   */
  state?: pulumi.Input<"running" | "suspended" | "current">;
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
  kind: "OozieBundle",
  args: [
    "appPath",
    "properties",
    "propertiesFile",
    "validate",
    "triggers",
    "state",
    "adopt",
    "forceDestroy",
    "timeout",
  ],
  outputs: { jobId: [], status: [], propertiesDigest: ["propertiesFile"] },
};

/**
 * An Oozie bundle, kept so that every nominal time of each coordinator runs exactly once across changes.
 *
 * - **In place:** `state`
 * - **Hands over:** Every other change, since Oozie cannot update a bundle. Pulumi shows this as an update, and `jobId` changes.
 * - **Delete:** Kills the bundle, its coordinators and their running workflows. What they wrote stays.
 * - **Privileges:** Those of the jobs' owner. It needs `hdfs` in `hadoop:cluster`, and for a hand-over the right to write beside the XML
 *
 * @example
 * new hadoop.OozieBundle("pipeline", { appPath: code.uri, properties: { queue: "etl" }, triggers: [code.digest] });
 */
export class OozieBundle extends HadoopResource {
  /** The bundle's XML on HDFS, or the folder that holds `bundle.xml`. */
  declare readonly appPath: pulumi.Output<string>;
  /** The job's properties. They win over those in `propertiesFile`. */
  declare readonly properties: pulumi.Output<Record<string, string | number | boolean> | undefined>;
  /** A local Java `.properties` file. Its `user.name` and application path are replaced. */
  declare readonly propertiesFile: pulumi.Output<string | undefined>;
  /** Whether a preview [checks](../validation.md) the XML that the program declares, and stops at an error. */
  declare readonly validate: pulumi.Output<boolean | undefined>;
  /** When one of these changes, Oozie reads all the XML again. List the files' `digest`. */
  declare readonly triggers: pulumi.Output<unknown[] | undefined>;
  /** Whether it starts runs. `"current"` leaves that as it is found. */
  declare readonly state: pulumi.Output<"running" | "suspended" | "current" | undefined>;
  /** Take over an object that already exists and is not this stack's. It is changed in place, never recreated. */
  declare readonly adopt: pulumi.Output<boolean | undefined>;
  /** Allow deleting data that this stack did not put there. */
  declare readonly forceDestroy: pulumi.Output<boolean | undefined>;
  /** The longest that one create, update, refresh or delete may take. */
  declare readonly timeout: pulumi.Output<string | undefined>;
  /** The id of the bundle that runs the current definition. A hand-over changes it. */
  declare readonly jobId: pulumi.Output<string>;
  /** That bundle's status at the last `up` or `refresh`, such as `RUNNING`. */
  declare readonly status: pulumi.Output<string>;
  /** A fingerprint of the properties in `propertiesFile`. */
  declare readonly propertiesDigest: pulumi.Output<string | undefined>;

  constructor(name: string, args: OozieBundleArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
