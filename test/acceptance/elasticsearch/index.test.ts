import { dump } from "js-yaml";
import { afterAll, describe, expect, test } from "vitest";
import { Driver } from "../../support/driver";
import { proxied } from "../../support/proxy";
import { unique } from "../../support/sandbox";
import { MAIN_ENGINES } from "../../support/servers/elasticsearch";

describe.each(MAIN_ENGINES)("on $label", async (elasticsearch) => {
  const proxy = await proxied(elasticsearch.cluster, "elasticsearch");
  const made = [];
  afterAll(async () => {
    proxy.close();
    for (const name of made)
      if (await elasticsearch.index(name)) await elasticsearch.must("DELETE", `/${encodeURIComponent(name)}`);
  });

  const index = (options) => new Driver("ElasticsearchIndex", proxy.cluster, options);
  const fresh = (stem = "index") => made[made.push(unique(stem)) - 1];
  const field = (f) => ({ mappings: { properties: { f } } });
  const uuid = async (name) => (await elasticsearch.index(name)).settings["index.uuid"];

  test.each([
    [
      "nested settings",
      {
        settings: {
          index: { number_of_shards: "2", mapping: { total_fields: { limit: 500 } } },
          "index.refresh_interval": -1,
        },
      },
    ],
    ["settings that the server drops", { settings: { number_of_routing_shards: 8, max_result_window: null } }],
    ["sorting", { settings: { "sort.field": ["f"], "sort.order": "desc" }, ...field({ type: "date" }) }],
    [
      "analysis",
      {
        settings: {
          analysis: {
            analyzer: { a: { tokenizer: "standard", filter: ["lowercase", "s"] } },
            filter: { s: { type: "stop", stopwords: [] } },
          },
        },
        ...field({ type: "text", analyzer: "a", search_analyzer: "a" }),
      },
    ],
    [
      "defaults",
      field({
        type: "keyword",
        index: true,
        store: false,
        doc_values: "true",
        norms: false,
        boost: 1.0,
        similarity: "BM25",
      }),
    ],
    ["defaults that we do not know", field({ type: "geo_point", ignore_z_value: true })],
    ["a type that gains parameters", field({ type: "completion" })],
    ["a type that respells", field({ type: "date", locale: "de-CH" })],
    [
      "objects",
      {
        mappings: {
          dynamic: false,
          properties: {
            "a.b": { type: "long" },
            "a.c": { type: "ip" },
            o: { type: "object", enabled: true },
            n: { type: "nested", properties: { x: { type: "text", copy_to: "a.c" } } },
          },
        },
      },
    ],
    [
      "fields with awkward names",
      {
        mappings: {
          properties: {
            type: { type: "keyword" },
            properties: { properties: { fields: { type: "long" } } },
            constructor: { type: "long" },
          },
        },
      },
    ],
    [
      "a typed mapping",
      {
        mappings: {
          _doc: { _source: { enabled: true }, _meta: { v: 1 }, properties: { f: { type: "date", format: "yyyy" } } },
        },
      },
    ],
    [
      "templates",
      {
        mappings: {
          date_detection: true,
          dynamic_templates: [{ s: { match_mapping_type: "string", mapping: { type: "keyword" } } }],
        },
      },
    ],
  ])("%s converge, and a rename in the program changes only the mark", async (_, definition) => {
    const name = fresh();
    await index().converge({ name, ...definition });
    const before = await elasticsearch.index(name);
    await index({ name: "renamed" }).converge({ name, ...definition });
    const after = await elasticsearch.index(name);
    expect(after.mappings._meta["pulumi-hadoop.owner"]).toContain('"renamed"');
    for (const one of [before, after]) delete one.mappings._meta["pulumi-hadoop.owner"];
    expect(after).toEqual(before);
  });

  test("arguments, an object, JSON and YAML are one definition, in any spelling", async () => {
    const [name, driver] = [fresh(), index()];
    const parts = {
      settings: { number_of_replicas: 0 },
      ...field({ type: "keyword" }),
      aliases: { [`${name}_a`]: { routing: 1, is_write_index: "true", filter: { term: { f: "x" } } } },
    };
    await driver.converge({ name, ...parts });
    const json = JSON.stringify(parts, null, "\t");
    const respelt = {
      ...parts,
      settings: { index: { number_of_replicas: "0" } },
      ...field({ type: "keyword", index: true }),
    };
    for (const definition of [parts, respelt, json, `\uFEFF${json.replaceAll("\n", "\r\n")}`, dump(parts)]) {
      expect(await driver.preview({ name, definition })).toBe("same");
    }
    await driver.up({ name, definition: dump(parts), forceDestroy: true });
    await elasticsearch.must("POST", "/_aliases", { actions: [{ add: { index: name, alias: `${name}_a` } }] });
    await driver.refresh();
    expect(await driver.converge({ name, definition: dump(parts), forceDestroy: true })).toBe("update");
    expect((await elasticsearch.index(name)).aliases[`${name}_a`]).toEqual({
      filter: { term: { f: "x" } },
      is_write_index: true,
      index_routing: "1",
      search_routing: "1",
    });
  });

  test("what documents and others add is no drift, and survives an update", async () => {
    const [name, driver] = [fresh(), index()];
    await driver.up({ name, ...field({ type: "keyword" }) });
    await elasticsearch.put(name, 1, { f: "x", added: { by: "a document" } });
    const { _meta } = (await elasticsearch.index(name)).mappings;
    await elasticsearch.must("PUT", `/${name}/_mapping`, {
      _meta: { ..._meta, theirs: 1 },
      properties: { f: { type: "keyword", ignore_above: 9 } },
    });
    await elasticsearch.must("PUT", `/${name}/_alias/${name}_theirs`);
    expect(await driver.converge({ name, ...field({ type: "keyword" }) })).toBe("same");
    await driver.converge({ name, ...field({ type: "keyword", fields: { words: { type: "text" } } }) });
    expect(await elasticsearch.index(name)).toMatchObject({
      aliases: { [`${name}_theirs`]: {} },
      mappings: {
        _meta: { theirs: 1 },
        properties: { f: { ignore_above: 9, fields: { words: { type: "text" } } }, added: {} },
      },
    });
  });

  test("additive changes go in place and are undone when they are dropped, and the documents stay", async () => {
    const [name, driver] = [fresh(), index()];
    const plain = { name, mappings: { properties: { f: { type: "keyword" }, t: { type: "text" } } } };
    await driver.up(plain);
    await elasticsearch.put(name, 1, { f: "precious" });
    const [id, before] = [await uuid(name), await elasticsearch.index(name)];
    const richer = {
      name,
      settings: {
        number_of_shards: 1,
        number_of_replicas: 0,
        codec: "default",
        refresh_interval: "3s",
        "blocks.read_only": true,
      },
      mappings: {
        dynamic: "strict",
        _meta: { v: 2 },
        properties: { f: { type: "keyword", ignore_above: 20 }, t: { type: "text", fielddata: true } },
      },
    };
    expect(await driver.converge(richer)).toBe("update");
    expect(await elasticsearch.index(name)).toMatchObject({
      settings: { "index.blocks.read_only": "true" },
      mappings: richer.mappings,
    });
    await driver.converge({ ...richer, aliases: { [`${name}_a`]: {} } });
    expect(await elasticsearch.index(name)).toMatchObject({
      settings: { "index.blocks.read_only": "true" },
      aliases: { [`${name}_a`]: {} },
    });
    expect(await driver.converge(plain)).toBe("update");
    expect(await elasticsearch.index(name)).toEqual({ ...before, mappings: { ...before.mappings, dynamic: "true" } });
    expect([await uuid(name), await elasticsearch.get(name, 1)]).toEqual([id, { f: "precious" }]);
  });

  test.each([
    [field({ type: "text" }), field({ type: "long" }), 'type of field f cannot change from "text" to "long"'],
    [field({ type: "text" }), field({ type: "text", analyzer: "english" }), "analyzer of field f cannot change"],
    [
      field({ type: "keyword", index: false }),
      field({ type: "keyword" }),
      "index of field f cannot change from false to true",
    ],
    [field({ type: "object" }), field({ type: "nested" }), "type of field f"],
    [{}, { settings: { number_of_shards: 3 } }, 'index.number_of_shards cannot change from "1" to 3'],
    [
      {},
      { settings: { analysis: { analyzer: { a: { tokenizer: "keyword" } } } } },
      "index.analysis.analyzer.a.tokenizer cannot change",
    ],
  ])(
    "%j to %j is a replacement with its reason, and is refused while there are documents",
    async (before, after, reason) => {
      const [name, driver] = [fresh(), index()];
      await driver.up({ name, ...before });
      await elasticsearch.put(name, 1, { g: "precious" });
      expect([await driver.preview({ name, ...after }), driver.printed]).toEqual([
        "replace",
        [expect.stringContaining(reason)],
      ]);
      await expect(driver.up({ name, ...after })).rejects.toThrow(
        "holds data that this stack did not put there: 1 document",
      );
      expect(await elasticsearch.get(name, 1)).toEqual({ g: "precious" });
      expect(await driver.converge({ name, ...after, forceDestroy: true })).toBe("replace");
    },
  );

  test("a field that leaves the program stays, and the preview says so", async () => {
    const [name, driver] = [fresh(), index()];
    await driver.up({ name, ...field({ type: "long" }) });
    expect([await driver.converge({ name }), driver.printed]).toEqual([
      "update",
      [expect.stringContaining("keeps field f")],
    ]);
  });

  test("an adoption that would need a new index is refused before any write", async () => {
    const name = fresh();
    await elasticsearch.put(name, 1, { f: "text by default" });
    proxy.reset();
    const attempt = index().up({
      name,
      settings: { refresh_interval: "9s" },
      ...field({ type: "keyword" }),
      adopt: true,
      forceDestroy: true,
    });
    await expect(attempt).rejects.toThrow('type of field f cannot change from "text" to "keyword"');
    expect(proxy.writes()).toEqual([]);
  });

  test("a closed index is not taken for an empty one", async () => {
    const [name, driver] = [fresh(), index()];
    await driver.up({ name });
    await elasticsearch.put(name, 1, { f: 1 });
    await elasticsearch.must("POST", `/${name}/_close`);
    await expect(driver.destroy()).rejects.toThrow(/index_closed_exception.*forceDestroy/);
  });

  test("an alias of the same name never leads to the index behind it", async () => {
    const [name, other, driver] = [unique("alias"), fresh(), index()];
    await driver.up({ name, forceDestroy: true });
    await elasticsearch.must("PUT", `/${other}`);
    await elasticsearch.must("POST", "/_aliases", {
      actions: [{ remove_index: { index: name } }, { add: { index: other, alias: name } }],
    });
    await driver.destroy();
    await expect(driver.up({ name, adopt: true })).rejects.toThrow("already exists as alias");
    expect((await elasticsearch.index(other)).mappings).toEqual({});
  });

  test("a name with characters that mean something in a URL is just a name", async () => {
    const [name, driver] = [fresh("a+%2a;é&=."), index()];
    await driver.converge({ name });
    expect(await elasticsearch.index(name)).toBeDefined();
    await driver.destroy();
    expect(await elasticsearch.index(name)).toBeUndefined();
  });

  test("a create that the master does not confirm in time is not forgotten", async () => {
    const [name, driver] = [fresh(), index()];
    proxy.reset().intercept = ({ write }) =>
      write && { edit: (reply) => Object.assign(reply, { body: '{"acknowledged":false}' }) };
    await driver.converge({ name });
    expect(proxy.writes()).toEqual([`PUT /${name}`]);
    proxy.reset();
  });
});
