import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Driver } from "../../support/driver";
import { unique } from "../../support/sandbox";
import { ALL_ENGINES, elasticsearch, elasticsearch6, MAIN_ENGINES } from "../../support/servers/elasticsearch";

const some = (shape) => fc.record(shape, { requiredKeys: [] });
const spelt = (value) => fc.oneof(value, value.map(String));
const flag = spelt(fc.boolean());
const ofType = (type, shape) => some(shape).map((rest) => ({ type, ...rest }));
const name = fc.constantFrom("a", "b", "type", "é", "with space", "properties");
const { field } = fc.letrec((self) => ({
  field: fc.oneof(
    { maxDepth: 2 },
    ofType("keyword", { ignore_above: spelt(fc.integer({ min: 1, max: 99 })), index: flag, store: flag }),
    ofType("text", {
      analyzer: fc.constantFrom("standard", "simple"),
      norms: flag,
      fields: fc.constant({ raw: { type: "keyword" } }),
    }),
    ofType("long", { coerce: flag, doc_values: flag, null_value: fc.integer() }),
    ofType("date", { format: fc.constantFrom("yyyy-MM-dd", "epoch_second"), ignore_malformed: flag }),
    fc.record({
      type: fc.constantFrom("object", "nested"),
      properties: fc.dictionary(name, self("field"), { maxKeys: 2 }),
    }),
  ),
}));
const settings = fc
  .tuple(
    some({
      number_of_shards: spelt(fc.integer({ min: 1, max: 2 })),
      number_of_replicas: spelt(fc.nat(2)),
      refresh_interval: fc.constantFrom("1s", "1000ms", -1),
      codec: fc.constantFrom("default", "best_compression"),
      mapping: some({ total_fields: fc.constant({ limit: 500 }) }),
      analysis: fc.constant({ analyzer: { mine: { tokenizer: "standard", filter: ["lowercase"] } } }),
    }),
    fc.boolean(),
  )
  .map(([flat, nested]) => (nested ? { index: flat } : flat));
const parts = some({
  settings,
  mappings: some({
    dynamic: fc.constantFrom(true, "false", "strict"),
    _meta: some({ v: fc.nat() }),
    properties: fc.dictionary(name, field, { maxKeys: 3 }),
  }),
  alias: some({ routing: spelt(fc.nat(9)), is_write_index: flag, filter: fc.constant({ term: { x: 1 } }) }),
});
const RUNS = { seed: 6, numRuns: 20, endOnFailure: true };

describe.concurrent.each(ALL_ENGINES)("on $label", (server) => {
  const composable = server !== elasticsearch6;
  const subjects = [
    ["an index", "ElasticsearchIndex", () => ({})],
    ["a legacy template", "ElasticsearchTemplate", (id) => ({ legacy: true, indexPatterns: [`${id}*`, `x${id}`] })],
    ...(composable
      ? [
          ["a template", "ElasticsearchTemplate", (id) => ({ indexPatterns: [`${id}*`], meta: { by: "us" } })],
          ["a component template", "ElasticsearchComponentTemplate", () => ({})],
        ]
      : []),
  ];

  test.each(subjects)("%s of any definition reads back as no change", async (_, kind, more) => {
    const property = fc.asyncProperty(parts, async ({ alias, ...definition }) => {
      const [id, driver] = [unique("any"), new Driver(kind, server.cluster)];
      if (more(id).legacy) delete alias?.is_write_index;
      await driver.converge({ name: id, ...definition, ...more(id), aliases: alias && { [`${id}_a`]: alias } });
      await driver.destroy();
    });
    await fc.assert(property, RUNS);
  });

  test("an index takes changes in place and by reopening, under an alias resource, and keeps its documents", async () => {
    const [id, index, alias] = [
      unique("any"),
      ...["Index", "Alias"].map((kind) => new Driver(`Elasticsearch${kind}`, server.cluster)),
    ];
    const first = {
      name: id,
      settings: { number_of_replicas: 0 },
      mappings: { _source: { excludes: ["x"] }, properties: { a: { type: "long" } } },
    };
    await index.converge(first);
    await server.put(id, 1, { a: 1 });
    await alias.converge({ name: `${id}_a`, indices: [id], writeIndex: id, routing: 1, filter: { term: { a: 1 } } });
    const mappings = { ...first.mappings, properties: { a: { type: "long" }, b: { type: "ip" } } };
    await index.converge({ name: id, reopen: true, settings: { codec: "best_compression" }, mappings });
    expect(await alias.converge({ name: `${id}_a`, indices: [id] })).toBe("update");
    expect(await server.documents(`${id}_a`)).toEqual({ 1: { a: 1 } });
    await alias.destroy();
    await expect(index.destroy()).rejects.toThrow("1 document");
  });

  test("a pipeline keeps its description, whatever that holds", async () => {
    const driver = new Driver("ElasticsearchPipeline", server.cluster);
    const id = unique("Pipe+%");
    for (const description of ["", "two\nlines\n", "pulumi-hadoop.owner: mine", undefined]) {
      await driver.converge({ name: id, processors: [], description });
    }
    await driver.destroy();
    expect(await server.find(`/_ingest/pipeline/${encodeURIComponent(id)}`)).toBeUndefined();
  });

  if (!composable) return;

  test("a data stream's template is built from components", async () => {
    const [id, component, template] = [
      unique("stream"),
      ...["ComponentTemplate", "Template"].map((kind) => new Driver(`Elasticsearch${kind}`, server.cluster)),
    ];
    const args = { name: id, indexPatterns: [`${id}*`], composedOf: [id], priority: 5 };
    await expect(template.up(args)).rejects.toThrow("pass its name output in composedOf");
    await component.converge({
      name: id,
      definition: "template:\n  mappings: { properties: { '@timestamp': { type: date } } }",
    });
    // The bare 7.10 has no data streams.
    await template.converge({ ...args, dataStream: server !== elasticsearch });
    await expect(component.destroy()).rejects.toThrow("dependsOn");
    await template.destroy();
    await component.destroy();
  });
});

describe("mapping types", () => {
  const typed = (type, n) => ({ mappings: { [type]: { properties: { n: { type: n } } } } });

  test("6.8 keeps a type's own name through an update and a migration", async () => {
    const [id, driver] = [unique("typed"), new Driver("ElasticsearchIndex", elasticsearch6.cluster)];
    await driver.converge({ name: id, ...typed("page", "integer") });
    await elasticsearch6.must("PUT", `/${id}/page/1`, { n: 1 });
    await driver.converge({ name: id, mappings: { properties: { n: { type: "integer" }, m: { type: "ip" } } } });
    await driver.converge({ name: id, ...typed("page", "long"), migration: "reindex" });
    expect((await elasticsearch6.must("GET", `/${id}/page/1`))._source).toEqual({ n: 1 });
    await driver.converge({ name: id, ...typed("visit", "long"), migration: "reindex" });
    expect((await elasticsearch6.must("GET", `/${id}/visit/1`))._source).toEqual({ n: 1 });
  });

  test("on 6.8, a template with no mapping forces no type on its indices", async () => {
    const [id, driver] = [unique("typed"), new Driver("ElasticsearchTemplate", elasticsearch6.cluster)];
    const args = {
      name: id,
      legacy: true,
      definition: { index_patterns: `${id}*`, settings: { number_of_shards: 2 } },
    };
    await driver.converge(args);
    await elasticsearch6.must("PUT", `/${id}/page/1`, { n: 1 });
    expect((await elasticsearch6.index(id)).settings["index.number_of_shards"]).toBe("2");
    await expect(
      new Driver("ElasticsearchTemplate", elasticsearch6.cluster, { stack: "prod" }).up(args),
    ).rejects.toThrow('stack "dev"');
  });

  test("6.8 is told to have no composable templates", async () => {
    const attempt = new Driver("ElasticsearchTemplate", elasticsearch6.cluster).up({
      name: "t",
      indexPatterns: ["t*"],
    });
    await expect(attempt).rejects.toThrow("legacy: true");
  });

  test.each(MAIN_ENGINES)("$label refuses a type, and says what to do", async (server) => {
    const attempt = new Driver("ElasticsearchIndex", server.cluster).up({
      name: unique("typed"),
      ...typed("page", "long"),
    });
    await expect(attempt).rejects.toThrow("put it inside properties");
  });
});

test("aliases that share an index, and one that moves with a migration, all keep their marks", async () => {
  const id = unique("shared");
  const index = new Driver("ElasticsearchIndex", elasticsearch.cluster);
  const aliases = [1, 2, 3, 4].map((n) => [`${id}_${n}`, new Driver("ElasticsearchAlias", elasticsearch.cluster)]);
  const pointAll = () =>
    Promise.all(aliases.map(([alias, driver]) => driver.converge({ name: alias, indices: [index.state.indexName] })));
  await index.up({ name: id, migration: "reindex" });
  await pointAll();
  await index.converge({ name: id, migration: "reindex", settings: { number_of_shards: 2 } });
  await pointAll();
  await expect(aliases[0][1].up({ name: `${id}_1`, indices: [id] })).rejects.toThrow("indexName output");
  await expect(
    new Driver("ElasticsearchAlias", elasticsearch.cluster).up({ name: id, indices: [`${id}-v2`], adopt: true }),
  ).rejects.toThrow("the name of an ElasticsearchIndex");
  await Promise.all(aliases.map(([, driver]) => driver.destroy()));
  expect((await elasticsearch.index(`${id}-v2`)).aliases).toEqual({ [id]: {} });
});

test("an outside change to a template that is declared as text is seen and repaired", async () => {
  const [id, driver] = [unique("text"), new Driver("ElasticsearchTemplate", elasticsearch.cluster)];
  const args = { name: id, definition: `\uFEFFindex_patterns: ["${id}*"]\r\npriority: 3\r\n` };
  await driver.converge(args);
  await elasticsearch.must("PUT", `/_index_template/${id}`, {
    index_patterns: [`${id}*`],
    template: { aliases: { x: {} } },
  });
  await driver.refresh();
  expect(await driver.converge(args)).toBe("update");
  const { index_template: stored } = (await elasticsearch.must("GET", `/_index_template/${id}`)).index_templates[0];
  expect([stored.priority, stored.template.aliases]).toEqual([3, {}]);
});
