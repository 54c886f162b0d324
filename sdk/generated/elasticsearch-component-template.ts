// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";
import type { ElasticsearchIndexAlias } from "./elasticsearch-index";

export interface ElasticsearchComponentTemplateArgs {
  /** The component template's name. */
  name: pulumi.Input<string>;
  /** The settings of new indices, flat or nested, with or without `index.`. */
  settings?: pulumi.Input<Record<string, unknown>>;
  /** The mapping of new indices. */
  mappings?: pulumi.Input<Record<string, unknown>>;
  /** The aliases of new indices, by name. */
  aliases?: pulumi.Input<Record<string, pulumi.Input<ElasticsearchIndexAlias>>>;
  /** A number of your own, which the server only keeps. */
  version?: pulumi.Input<number>;
  /** Notes of your own, kept as `_meta`. */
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
  kind: "ElasticsearchComponentTemplate",
  args: [
    "name",
    "settings",
    "mappings",
    "aliases",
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
 * A building block of Elasticsearch index templates.
 *
 * - **In place:** The whole definition. Indices that exist do not change.
 * - **Replaces:** `name`
 * - **Delete:** The server refuses while an index template uses it
 * - **Privileges:** `manage_index_templates`
 *
 * @example
 * const timestamps = new hadoop.ElasticsearchComponentTemplate("timestamps", {
 *   name: "timestamps",
 *   mappings: { properties: { "@timestamp": { type: "date" } } },
 * });
 */
export class ElasticsearchComponentTemplate extends HadoopResource {
  /** The component template's name. */
  declare readonly name: pulumi.Output<string>;
  /** The settings of new indices, flat or nested, with or without `index.`. */
  declare readonly settings: pulumi.Output<Record<string, unknown> | undefined>;
  /** The mapping of new indices. */
  declare readonly mappings: pulumi.Output<Record<string, unknown> | undefined>;
  /** The aliases of new indices, by name. */
  declare readonly aliases: pulumi.Output<pulumi.Unwrap<Record<string, ElasticsearchIndexAlias>> | undefined>;
  /** A number of your own, which the server only keeps. */
  declare readonly version: pulumi.Output<number | undefined>;
  /** Notes of your own, kept as `_meta`. */
  declare readonly meta: pulumi.Output<Record<string, unknown> | undefined>;
  /** The server's own form, in place of the above: JSON text, YAML text or an object. */
  declare readonly definition: pulumi.Output<string | Record<string, unknown> | undefined>;
  /** Take over an object that already exists and is not this stack's. It is changed in place, never recreated. */
  declare readonly adopt: pulumi.Output<boolean | undefined>;
  /** Allow deleting data that this stack did not put there. */
  declare readonly forceDestroy: pulumi.Output<boolean | undefined>;
  /** The longest that one create, update, refresh or delete may take. */
  declare readonly timeout: pulumi.Output<string | undefined>;

  constructor(name: string, args: ElasticsearchComponentTemplateArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
