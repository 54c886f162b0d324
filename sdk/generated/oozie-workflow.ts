// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";

export interface OozieWorkflowArgs {
  /** The workflow's XML on HDFS, or the folder that holds `workflow.xml`. */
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
  /** When one of these changes, the workflow runs again. */
  triggers?: pulumi.Input<unknown[]>;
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
  kind: "OozieWorkflow",
  args: ["appPath", "properties", "propertiesFile", "validate", "triggers", "adopt", "forceDestroy", "timeout"],
  outputs: { jobId: [], status: [], propertiesDigest: ["propertiesFile"] },
};

/**
 * One run of an Oozie workflow, such as a migration or a backfill. The deployment waits for its result.
 *
 * - **In place:** Nothing about a run
 * - **Replaces:** `triggers`, `appPath` and the properties: it runs again
 * - **Delete:** Kills a run that is still going, and undoes nothing. Declared again, it runs again.
 * - **Privileges:** Submitting jobs, and writing in the user's HDFS home
 *
 * @example
 * new hadoop.OozieWorkflow("backfill", {
 *   appPath: code.uri,
 *   properties: { from: "2026-01-01" },
 *   triggers: [1],
 *   timeout: "2h",
 * });
 */
export class OozieWorkflow extends HadoopResource {
  /** The workflow's XML on HDFS, or the folder that holds `workflow.xml`. */
  declare readonly appPath: pulumi.Output<string>;
  /** The job's properties. They win over those in `propertiesFile`. */
  declare readonly properties: pulumi.Output<Record<string, string | number | boolean> | undefined>;
  /** A local Java `.properties` file. Its `user.name` and application path are replaced. */
  declare readonly propertiesFile: pulumi.Output<string | undefined>;
  /** Whether a preview [checks](../validation.md) the XML that the program declares, and stops at an error. */
  declare readonly validate: pulumi.Output<boolean | undefined>;
  /** When one of these changes, the workflow runs again. */
  declare readonly triggers: pulumi.Output<unknown[] | undefined>;
  /** Take over an object that already exists and is not this stack's. It is changed in place, never recreated. */
  declare readonly adopt: pulumi.Output<boolean | undefined>;
  /** Allow deleting data that this stack did not put there. */
  declare readonly forceDestroy: pulumi.Output<boolean | undefined>;
  /** The longest that one create, update, refresh or delete may take. */
  declare readonly timeout: pulumi.Output<string | undefined>;
  /** The id of the run. */
  declare readonly jobId: pulumi.Output<string>;
  /** `SUCCEEDED`, unless the deployment failed. */
  declare readonly status: pulumi.Output<string>;
  /** A fingerprint of the properties in `propertiesFile`. */
  declare readonly propertiesDigest: pulumi.Output<string | undefined>;

  constructor(name: string, args: OozieWorkflowArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
