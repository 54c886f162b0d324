// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";

export interface ElasticsearchIndexArgs {
  /** The index's name. With `migration`, the name of the alias that clients use. */
  name: pulumi.Input<string>;
  /** Index settings, flat or nested, with or without `index.`. */
  settings?: pulumi.Input<Record<string, unknown>>;
  /** The mapping. Fields that documents add are left alone. */
  mappings?: pulumi.Input<Record<string, unknown>>;
  /** Aliases, by name. Others on the index are left alone. */
  aliases?: pulumi.Input<Record<string, pulumi.Input<ElasticsearchIndexAlias>>>;
  /** All three in one: JSON text, YAML text or an object. */
  definition?: pulumi.Input<string | ElasticsearchIndexDefinition>;
  /**
   * Make a change that needs a new index by copying the documents into one, and moving `name` over to it.
   *
   * Default: such a change is a replacement.
   */
  migration?: pulumi.Input<"reindex">;
  /**
   * Change static settings, such as `analysis` and `codec`, by closing the index for a moment.
   *
   * Default: `false`.
   */
  reopen?: pulumi.Input<boolean>;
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

export interface ElasticsearchIndexAlias {
  /** A query that limits what the alias shows. */
  filter?: pulumi.Input<Record<string, unknown>>;
  /** Both routings at once. */
  routing?: pulumi.Input<string | number>;
  /** The routing of writes. */
  index_routing?: pulumi.Input<string | number>;
  /** The routing of searches. */
  search_routing?: pulumi.Input<string | number>;
  /** Whether writes to the alias go to this index. */
  is_write_index?: pulumi.Input<boolean | "true" | "false">;
  /** Whether wildcards pass over the alias. */
  is_hidden?: pulumi.Input<boolean | "true" | "false">;
}

export interface ElasticsearchIndexDefinition {
  /** Index settings, flat or nested, with or without `index.`. */
  settings?: pulumi.Input<Record<string, unknown>>;
  /** The mapping. Fields that documents add are left alone. */
  mappings?: pulumi.Input<Record<string, unknown>>;
  /** Aliases, by name. Others on the index are left alone. */
  aliases?: pulumi.Input<Record<string, pulumi.Input<ElasticsearchIndexAlias>>>;
}

const SHAPE: ResourceShape = {
  kind: "ElasticsearchIndex",
  args: [
    "name",
    "settings",
    "mappings",
    "aliases",
    "definition",
    "migration",
    "reopen",
    "adopt",
    "forceDestroy",
    "timeout",
  ],
  outputs: { indexName: ["name"] },
};

/**
 * An Elasticsearch or OpenSearch index, with its settings, mapping and aliases.
 *
 * - **In place:** Dynamic settings, aliases, `_meta`, new fields and multi-fields, and the parameters that the server can update, such as `ignore_above`
 * - **Needs a new index:** A static setting (shards, `analysis`, `sort`, `codec`) or a fixed parameter (`type`, `analyzer`, `index`, `format`, ...). The preview gives the reason. With `migration` the documents are copied; without, it is a replacement, and the old index is deleted first.
 * - **Replaces:** `name`
 * - **Delete:** Refused while it has documents, is closed or has shards that do not answer, unless `forceDestroy` is set
 * - **Privileges:** `manage` and `read` on the index and its aliases. A migration also needs those and `write` on `<name>-v*`, and the right to see and cancel tasks.
 *
 * @example
 * new hadoop.ElasticsearchIndex("pages", {
 *   name: "pages",
 *   migration: "reindex",
 *   settings: { number_of_shards: 3, refresh_interval: "5s" },
 *   mappings: { properties: { url: { type: "keyword" }, title: { type: "text" } } },
 *   aliases: { current: {} },
 * });
 *
 * new hadoop.ElasticsearchIndex("logs", { name: "logs", definition: fs.readFileSync("logs.yaml", "utf8") });
 */
export class ElasticsearchIndex extends HadoopResource {
  /** The index's name. With `migration`, the name of the alias that clients use. */
  declare readonly name: pulumi.Output<string>;
  /** Index settings, flat or nested, with or without `index.`. */
  declare readonly settings: pulumi.Output<Record<string, unknown> | undefined>;
  /** The mapping. Fields that documents add are left alone. */
  declare readonly mappings: pulumi.Output<Record<string, unknown> | undefined>;
  /** Aliases, by name. Others on the index are left alone. */
  declare readonly aliases: pulumi.Output<pulumi.Unwrap<Record<string, ElasticsearchIndexAlias>> | undefined>;
  /** All three in one: JSON text, YAML text or an object. */
  declare readonly definition: pulumi.Output<pulumi.Unwrap<string | ElasticsearchIndexDefinition> | undefined>;
  /** Make a change that needs a new index by copying the documents into one, and moving `name` over to it. */
  declare readonly migration: pulumi.Output<"reindex" | undefined>;
  /** Change static settings, such as `analysis` and `codec`, by closing the index for a moment. */
  declare readonly reopen: pulumi.Output<boolean | undefined>;
  /** Take over an object that already exists and is not this stack's. It is changed in place, never recreated. */
  declare readonly adopt: pulumi.Output<boolean | undefined>;
  /** Allow deleting data that this stack did not put there. */
  declare readonly forceDestroy: pulumi.Output<boolean | undefined>;
  /** The longest that one create, update, refresh or delete may take. */
  declare readonly timeout: pulumi.Output<string | undefined>;
  /** The name of the index that holds the documents. With `migration`, that is `<name>-v<number>`. */
  declare readonly indexName: pulumi.Output<string>;

  constructor(name: string, args: ElasticsearchIndexArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
