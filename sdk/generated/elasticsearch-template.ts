// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";
import type { ElasticsearchIndexAlias } from "./elasticsearch-index";

export interface ElasticsearchTemplateArgs {
  /** The template's name. */
  name: pulumi.Input<string>;
  /**
   * Use `_template`, the only kind before 7.8, in place of `_index_template`.
   *
   * Default: `false`.
   */
  legacy?: pulumi.Input<boolean>;
  /** The names of the indices that it shapes, such as `"logs-*"`. */
  indexPatterns?: pulumi.Input<pulumi.Input<string>[]>;
  /**
   * Of the templates that match an index, only the highest applies.
   *
   * Default: `0`.
   */
  priority?: pulumi.Input<number>;
  /**
   * With `legacy`: all templates that match are merged, the highest last.
   *
   * Default: `0`.
   */
  order?: pulumi.Input<number>;
  /** The component templates that are merged in first, in this order. */
  composedOf?: pulumi.Input<pulumi.Input<string>[]>;
  /**
   * Make data streams, with these options.
   *
   * Default: `false`.
   */
  dataStream?: pulumi.Input<boolean | Record<string, unknown>>;
  /**
   * Whether a write may create a matching index.
   *
   * Default: the cluster's setting.
   */
  allowAutoCreate?: pulumi.Input<boolean>;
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
  /** The server's own form, in place of all but `name` and `legacy`: JSON text, YAML text or an object. */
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
  kind: "ElasticsearchTemplate",
  args: [
    "name",
    "legacy",
    "indexPatterns",
    "priority",
    "order",
    "composedOf",
    "dataStream",
    "allowAutoCreate",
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
 * An Elasticsearch index template, which shapes the indices that are created after it.
 *
 * - **In place:** The whole definition. Indices that exist do not change.
 * - **Replaces:** `name` and `legacy`
 * - **Delete:** Removes the template, never an index. The server refuses while a data stream uses it.
 * - **Privileges:** `manage_index_templates`
 *
 * @example
 * new hadoop.ElasticsearchTemplate("logs", {
 *   name: "logs",
 *   indexPatterns: ["logs-*"],
 *   priority: 200,
 *   composedOf: [timestamps.name],
 *   settings: { number_of_shards: 1 },
 * });
 *
 * new hadoop.ElasticsearchTemplate("old", { name: "old", legacy: true, definition: fs.readFileSync("old.json", "utf8") });
 */
export class ElasticsearchTemplate extends HadoopResource {
  /** The template's name. */
  declare readonly name: pulumi.Output<string>;
  /** Use `_template`, the only kind before 7.8, in place of `_index_template`. */
  declare readonly legacy: pulumi.Output<boolean | undefined>;
  /** The names of the indices that it shapes, such as `"logs-*"`. */
  declare readonly indexPatterns: pulumi.Output<string[] | undefined>;
  /** Of the templates that match an index, only the highest applies. */
  declare readonly priority: pulumi.Output<number | undefined>;
  /** With `legacy`: all templates that match are merged, the highest last. */
  declare readonly order: pulumi.Output<number | undefined>;
  /** The component templates that are merged in first, in this order. */
  declare readonly composedOf: pulumi.Output<string[] | undefined>;
  /** Make data streams, with these options. */
  declare readonly dataStream: pulumi.Output<boolean | Record<string, unknown> | undefined>;
  /** Whether a write may create a matching index. */
  declare readonly allowAutoCreate: pulumi.Output<boolean | undefined>;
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
  /** The server's own form, in place of all but `name` and `legacy`: JSON text, YAML text or an object. */
  declare readonly definition: pulumi.Output<string | Record<string, unknown> | undefined>;
  /** Take over an object that already exists and is not this stack's. It is changed in place, never recreated. */
  declare readonly adopt: pulumi.Output<boolean | undefined>;
  /** Allow deleting data that this stack did not put there. */
  declare readonly forceDestroy: pulumi.Output<boolean | undefined>;
  /** The longest that one create, update, refresh or delete may take. */
  declare readonly timeout: pulumi.Output<string | undefined>;

  constructor(name: string, args: ElasticsearchTemplateArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
