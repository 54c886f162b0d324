// Written by `npm run generate` from the schemas in provider/. Change those, not this file.
import type * as pulumi from "@pulumi/pulumi";
import { HadoopResource, type ResourceShape } from "../resource";

export interface ElasticsearchAliasArgs {
  /** The alias's name. */
  name: pulumi.Input<string>;
  /** The indices that it leads to, and no others. */
  indices: pulumi.Input<pulumi.Input<string>[]>;
  /**
   * The one of them that takes writes.
   *
   * Default: the only one, if there is only one.
   */
  writeIndex?: pulumi.Input<string>;
  /** A query that limits what the alias shows. */
  filter?: pulumi.Input<Record<string, unknown>>;
  /** Both routings at once. */
  routing?: pulumi.Input<string | number>;
  /** The routing of writes. */
  indexRouting?: pulumi.Input<string | number>;
  /** The routing of searches. */
  searchRouting?: pulumi.Input<string | number>;
  /**
   * Whether wildcards pass over the alias.
   *
   * Default: `false`.
   */
  hidden?: pulumi.Input<boolean>;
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
  kind: "ElasticsearchAlias",
  args: [
    "name",
    "indices",
    "writeIndex",
    "filter",
    "routing",
    "indexRouting",
    "searchRouting",
    "hidden",
    "adopt",
    "forceDestroy",
    "timeout",
  ],
  outputs: {},
};

/**
 * An Elasticsearch alias over one index or several. It moves between them in one step.
 *
 * - **In place:** All but `name`. The alias moves in one request, so it always leads somewhere.
 * - **Replaces:** `name`
 * - **Delete:** Removes the alias, never an index
 * - **Privileges:** `manage` on the alias and on each index
 *
 * @example
 * new hadoop.ElasticsearchAlias("all-pages", {
 *   name: "all-pages",
 *   indices: [archive.indexName, pages.indexName],
 *   writeIndex: pages.indexName,
 *   filter: { term: { public: true } },
 * });
 */
export class ElasticsearchAlias extends HadoopResource {
  /** The alias's name. */
  declare readonly name: pulumi.Output<string>;
  /** The indices that it leads to, and no others. */
  declare readonly indices: pulumi.Output<string[]>;
  /** The one of them that takes writes. */
  declare readonly writeIndex: pulumi.Output<string | undefined>;
  /** A query that limits what the alias shows. */
  declare readonly filter: pulumi.Output<Record<string, unknown> | undefined>;
  /** Both routings at once. */
  declare readonly routing: pulumi.Output<string | number | undefined>;
  /** The routing of writes. */
  declare readonly indexRouting: pulumi.Output<string | number | undefined>;
  /** The routing of searches. */
  declare readonly searchRouting: pulumi.Output<string | number | undefined>;
  /** Whether wildcards pass over the alias. */
  declare readonly hidden: pulumi.Output<boolean | undefined>;
  /** Take over an object that already exists and is not this stack's. It is changed in place, never recreated. */
  declare readonly adopt: pulumi.Output<boolean | undefined>;
  /** Allow deleting data that this stack did not put there. */
  declare readonly forceDestroy: pulumi.Output<boolean | undefined>;
  /** The longest that one create, update, refresh or delete may take. */
  declare readonly timeout: pulumi.Output<string | undefined>;

  constructor(name: string, args: ElasticsearchAliasArgs, opts?: pulumi.CustomResourceOptions) {
    super(SHAPE, name, args, opts);
  }
}
