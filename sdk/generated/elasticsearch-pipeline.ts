// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";

export interface ElasticsearchPipelineArgs {
  /** The pipeline's id. */
  name: pulumi.Input<string>;
  /** What it is for. */
  description?: pulumi.Input<string>;
  /** Its steps, in order, as the server takes them. */
  processors?: pulumi.Input<pulumi.Input<Record<string, pulumi.Input<Record<string, unknown>>>>[]>;
  /** The steps to run when one of those fails. */
  onFailure?: pulumi.Input<pulumi.Input<Record<string, pulumi.Input<Record<string, unknown>>>>[]>;
  /** A number of your own, which the server only keeps. */
  version?: pulumi.Input<number>;
  /** Notes of your own, kept as `_meta`. Needs Elasticsearch 7.15. */
  meta?: pulumi.Input<Record<string, unknown>>;
  /** The server's own form, in place of the above: JSON text, YAML text or an object. */
  definition?: pulumi.Input<string | Record<string, unknown>>;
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
  kind: "ElasticsearchPipeline",
  args: [
    "name",
    "description",
    "processors",
    "onFailure",
    "version",
    "meta",
    "definition",
    "adopt",
    "forceDestroy",
    "timeout",
  ],
  outputs: {},
};

/**
 * An Elasticsearch ingest pipeline.
 *
 * - **In place:** The whole definition. Documents that exist do not change.
 * - **Replaces:** `name`
 * - **Delete:** Removes the pipeline. An index that still names it then refuses writes.
 * - **Privileges:** `manage_pipeline`
 *
 * @example
 * const tidy = new hadoop.ElasticsearchPipeline("tidy", {
 *   name: "tidy",
 *   processors: [{ lowercase: { field: "url" } }],
 *   onFailure: [{ set: { field: "untidy", value: true } }],
 * });
 * new hadoop.ElasticsearchIndex("pages", { name: "pages", settings: { default_pipeline: tidy.name } });
 */
export class ElasticsearchPipeline extends HadoopResource {
  /** The pipeline's id. */
  declare readonly name: pulumi.Output<string>;
  /** What it is for. */
  declare readonly description: pulumi.Output<string | undefined>;
  /** Its steps, in order, as the server takes them. */
  declare readonly processors: pulumi.Output<Record<string, Record<string, unknown>>[] | undefined>;
  /** The steps to run when one of those fails. */
  declare readonly onFailure: pulumi.Output<Record<string, Record<string, unknown>>[] | undefined>;
  /** A number of your own, which the server only keeps. */
  declare readonly version: pulumi.Output<number | undefined>;
  /** Notes of your own, kept as `_meta`. Needs Elasticsearch 7.15. */
  declare readonly meta: pulumi.Output<Record<string, unknown> | undefined>;
  /** The server's own form, in place of the above: JSON text, YAML text or an object. */
  declare readonly definition: pulumi.Output<string | Record<string, unknown> | undefined>;
  /** Take over an object that already exists and is not this stack's. It is changed in place, never recreated. */
  declare readonly adopt: pulumi.Output<boolean | undefined>;
  /** Allow deleting data that this stack did not put there. */
  declare readonly forceDestroy: pulumi.Output<boolean | undefined>;
  /** The longest that one create, update, refresh or delete may take. */
  declare readonly timeout: pulumi.Output<string | undefined>;

  constructor(name: string, args: ElasticsearchPipelineArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
