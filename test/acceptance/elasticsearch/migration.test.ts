import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test } from "vitest";
import { Driver } from "../../support/driver";
import { proxied } from "../../support/proxy";
import { unique } from "../../support/sandbox";
import { elasticsearch, elasticsearch6, elasticsearch8, MAIN_ENGINES } from "../../support/servers/elasticsearch";

const typed = (type, more = {}) => ({ mappings: { properties: { n: { type } } }, migration: "reindex", ...more });
const numbered = (count) => Object.fromEntries(Array.from({ length: count }, (_, n) => [`d${n}`, { n }]));
const isBlocking = ({ url, body }) => url.includes("/_block/") || body.includes('"index.blocks.write":true');

async function setUp(server, first, documents = numbered(20)) {
  const proxy = await proxied(server.cluster, "elasticsearch", { retries: 0 });
  const [name, driver] = [unique("moving"), new Driver("ElasticsearchIndex", proxy.cluster)];
  onTestFinished(async () => {
    proxy.close();
    for (const index of await server.names(name)) await server.must("DELETE", `/${index}`);
  });
  await driver.up({ name, ...first });
  await server.load(name, documents);
  return { name, driver, proxy, documents };
}

/** Adds, changes and deletes documents without a pause, and keeps what was acknowledged. */
function startWriter(server, name, documents) {
  const writer = { running: true, acknowledged: 0, otherFailures: [] };
  const write = async (method, id, document) => {
    const reply = await server.ask(method, `/${name}/_doc/${id}`, document);
    if (reply.status >= 300)
      return reply.text.includes("cluster_block_exception") || writer.otherFailures.push(reply.text);
    writer.acknowledged++;
    if (document) documents[id] = document;
    else delete documents[id];
  };
  writer.done = (async () => {
    for (let step = 0; writer.running; step++) {
      await write("PUT", `new${step}`, { n: step });
      await write("PUT", `d${1000 + (step % 500)}`, { n: -1 - step });
      if (step < 900 && step % 5 === 0) await write("DELETE", `d${step}`);
      await sleep(5);
    }
  })();
  return writer;
}

function startReader(server, name) {
  const reader = { running: true, reads: 0, failures: [] };
  reader.done = (async () => {
    while (reader.running) {
      const search = await server.ask("POST", `/${name}/_search`, { query: { ids: { values: ["d2999"] } } });
      const single = await server.ask("GET", `/${name}/_doc/d2999`);
      const isWhole = search.status === 200 && search.json().hits.hits.length === 1 && !search.json()._shards.failed;
      if (!isWhole || single.status !== 200) reader.failures.push(search.text, single.text);
      reader.reads++;
    }
  })();
  return reader;
}

describe.each([...MAIN_ENGINES, elasticsearch6])("on $label", (server) => {
  test("a field's type, the shards and an analyzer change while a reader and a writer run", async () => {
    const { name, driver, documents } = await setUp(server, typed("integer"), numbered(3000));
    const [reader, writer] = [startReader(server, name), startWriter(server, name, documents)];
    const analysis = { analyzer: { default: { tokenizer: "whitespace" } } };
    try {
      for (const settings of [{}, { number_of_shards: 3 }, { number_of_shards: 3, analysis }]) {
        const before = writer.acknowledged;
        expect(await driver.converge({ name, ...typed("long"), settings })).toBe("update");
        expect(writer.acknowledged).toBeGreaterThan(before);
      }
    } finally {
      [reader.running, writer.running] = [false, false];
      await Promise.all([reader.done, writer.done]);
    }
    expect([reader.failures, writer.otherFailures]).toEqual([[], []]);
    expect(reader.reads).toBeGreaterThan(10);
    expect(await server.documents(name)).toEqual(documents);
    expect([await server.names(name), driver.state.indexName]).toEqual([[`${name}-v4`], `${name}-v4`]);
    const { settings, mappings } = await server.index(`${name}-v4`);
    expect(settings["index.number_of_shards"]).toBe("3");
    expect((mappings._doc ?? mappings).properties.n.type).toBe("long");
    expect(driver.printed[0]).toContain("will be copied into a new index");
  });

  test("a plain index moves behind an alias, and loses no write", async () => {
    const { name, driver, documents } = await setUp(server, typed("long", { migration: undefined }), numbered(3000));
    const writer = startWriter(server, name, documents);
    await driver.converge({ name, ...typed("long") }).finally(() => {
      writer.running = false;
    });
    await writer.done;
    expect([await server.names(name), await server.documents(name)]).toEqual([[`${name}-v1`], documents]);
    expect(await driver.converge({ name, ...typed("long", { migration: undefined }) })).toBe("update");
    expect(await server.documents(name)).toEqual(documents);
  });

  test("what changes between the copy and the block arrives, with its version and routing", async () => {
    const first = typed("integer", { settings: { gc_deletes: "0s", number_of_shards: 2 } });
    const { name, driver, proxy, documents } = await setUp(server, first);
    await server.must("PUT", `/${name}/_doc/outside?version=70&version_type=external`, { n: 1 });
    await server.must("PUT", `/${name}/_doc/routed?routing=a`, { n: 2 });
    await server.must("PUT", `/${name}/_doc/leaving?routing=b`, { n: 3 });
    await server.must("PUT", `/${name}/_doc/d1?version=50&version_type=external`, { n: 1 });
    proxy.intercept = async (exchange) => {
      if (!isBlocking(exchange)) return;
      proxy.reset();
      for (const path of ["d0", "d1", "leaving?routing=b"]) await server.must("DELETE", `/${name}/_doc/${path}`);
      await sleep(500);
      await server.must("POST", `/${name}/_refresh`);
      expect((await server.put(name, "d1", { n: 111 }))._version, "a version that went back").toBe(1);
    };
    await driver.converge({ name, ...first, ...typed("long") });
    delete documents.d0;
    expect(await server.documents(name)).toEqual({ ...documents, d1: { n: 111 }, outside: { n: 1 }, routed: { n: 2 } });
    expect((await server.must("GET", `/${name}/_doc/routed?routing=a`))._routing).toBe("a");
  });

  test("a document that does not fit leaves the old index serving, and nothing else", async () => {
    const { name, driver, documents } = await setUp(server, typed("keyword"), { ...numbered(5), odd: { n: "text" } });
    await expect(driver.up({ name, ...typed("long") })).rejects.toThrow(
      /the copy into .*-v2 failed: document "odd": mapper_parsing_exception.*-v1 serves as before/s,
    );
    await server.put(name, "later", { n: 1 });
    expect(await server.names(name)).toEqual([`${name}-v1`]);
    expect(await server.documents(name)).toEqual({ ...documents, later: { n: 1 } });
    expect(await driver.converge({ name, ...typed("keyword") })).toBe("same");
  });

  test("static settings change by close and reopen, and a refused one leaves the index open", async () => {
    const { name, driver, documents } = await setUp(server, {});
    const { "index.uuid": uuid } = (await server.index(name)).settings;
    const analysing = (analyzer) => ({
      name,
      reopen: true,
      settings: { codec: "best_compression", analysis: { analyzer } },
    });
    const tokens = async () =>
      (await server.must("POST", `/${name}/_analyze`, { analyzer: "a", text: "A b" })).tokens.map(({ token }) => token);
    const mappings = { properties: { t: { type: "text", analyzer: "a" } } };
    const lowering = { ...analysing({ a: { tokenizer: "whitespace", filter: ["lowercase"] } }), mappings };
    expect([await driver.converge(lowering), await tokens()]).toEqual(["update", ["a", "b"]]);
    expect(driver.printed[0]).toContain("will be closed for a moment");
    await driver.converge({ ...analysing({ a: { tokenizer: "whitespace" } }), mappings });
    expect(await tokens()).toEqual(["A", "b"]);
    await expect(driver.up({ ...analysing({ a: { tokenizer: "nonesuch" } }), mappings })).rejects.toThrow("nonesuch");
    expect([(await server.index(name)).settings["index.uuid"], await server.documents(name)]).toEqual([
      uuid,
      documents,
    ]);
    expect(await driver.preview({ ...lowering, settings: { number_of_shards: 7 } })).toBe("replace");
  });
});

describe("whatever happens on the way", () => {
  const server = elasticsearch;

  test.each([
    ["a new version", typed("integer"), typed("long")],
    ["a plain index's move", typed("integer", { migration: undefined }), typed("long")],
    ["a reopening", {}, { reopen: true, settings: { codec: "best_compression" } }],
  ])("a kill at any write of %s is finished by the next run, with writes in between", async (_, first, second) => {
    let nth = 0;
    for (let reached = true; reached; ) {
      const { name, driver, proxy, documents } = await setUp(server, first);
      let writes = 0;
      nth++;
      proxy.intercept = ({ write }) => (writes >= nth ? "drop request" : write && ++writes === nth && "drop reply");
      await driver.interrupted(() => driver.up({ name, ...second, timeout: "4s" }));
      reached = writes >= nth;
      proxy.reset();
      if ((await server.ask("PUT", `/${name}/_doc/d0`, { n: 77 })).status < 300) documents.d0 = { n: 77 };
      if ((await server.ask("DELETE", `/${name}/_doc/d1`)).status < 300) delete documents.d1;
      await driver.converge({ name, ...second });
      await server.put(name, "after", { n: 1 });
      expect(await server.documents(name), `write ${nth}`).toEqual({ ...documents, after: { n: 1 } });
      expect(await server.names(name)).toEqual([second.migration ? `${name}-v${first.migration ? 2 : 1}` : name]);
    }
    expect(nth).toBeGreaterThan(4);
  });

  async function killedWhileBlocked() {
    const made = await setUp(server, typed("integer"));
    const { name, driver, proxy } = made;
    let blocked = false;
    proxy.intercept = (exchange) => {
      if (blocked) return "drop request";
      blocked = isBlocking(exchange);
    };
    await driver.interrupted(() => driver.up({ name, ...typed("long") }));
    proxy.reset();
    expect((await server.ask("PUT", `/${name}/_doc/x`, {})).status).toBe(403);
    return made;
  }

  test("a resumed migration does not copy again, and wildcards never see the draft", async () => {
    const { name, driver, proxy, documents } = await killedWhileBlocked();
    expect((await server.must("GET", `/${name}*/_count`)).count).toBe(20);
    await driver.converge({ name, ...typed("long") });
    expect(proxy.seen.filter(({ body }) => body.includes("match_all"))).toEqual([]);
    expect(await server.documents(`${name}*`)).toEqual(documents);
  });

  test("going back after a kill: refresh sees the draft, and up removes it and the block", async () => {
    const { name, driver } = await killedWhileBlocked();
    await driver.refresh();
    expect(await driver.converge({ name, ...typed("integer") })).toBe("update");
    expect(await server.names(name)).toEqual([`${name}-v1`]);
    await server.put(name, "x", {});
  });

  test("going elsewhere after a kill starts afresh, and keeps no block", async () => {
    const { name, driver, documents } = await killedWhileBlocked();
    await driver.converge({ name, ...typed("double") });
    await server.put(name, "x", {});
    expect(await server.documents(name)).toEqual({ ...documents, x: {} });
  });

  test("a destroy after a kill takes the draft too", async () => {
    const { name, driver } = await killedWhileBlocked();
    driver.state.forceDestroy = true;
    await driver.destroy();
    expect(await server.names(name)).toEqual([]);
  });

  test("when time runs out, writes are let in again", async () => {
    const { name, driver, proxy } = await setUp(server, typed("integer"));
    let blocked = false;
    proxy.intercept = (exchange) => {
      blocked ||= isBlocking(exchange);
      return blocked && exchange.url.includes("_count") && "stall";
    };
    await expect(driver.up({ name, ...typed("long"), timeout: "6s" })).rejects.toThrow("gave up after 6s");
    expect(blocked).toBe(true);
    await server.put(name, "x", {});
  });

  test("two documents that would become one fail the count", async () => {
    const { name, driver } = await setUp(server, typed("long", { settings: { number_of_shards: 4 } }));
    for (const routing of "abcdef") await server.must("PUT", `/${name}/_doc/twin?routing=${routing}`, { n: 0 });
    await expect(driver.up({ name, ...typed("long", { settings: { number_of_shards: 1 } }) })).rejects.toThrow(
      /it gave 21 documents, not 2[2-4]/,
    );
    await server.put(name, "x", {});
  });

  test("what others added comes along; pipelines and templates do not touch the copy", async () => {
    const { name, driver } = await setUp(server, typed("integer"), { a: { n: 1, price: 1.5, trail: [] } });
    await server.put(name, "b", { price: 2 });
    await server.must("PUT", `/_ingest/pipeline/${name}`, {
      processors: [{ append: { field: "trail", value: "seen" } }],
    });
    await server.must("PUT", `/${name}/_settings`, {
      final_pipeline: name,
      number_of_replicas: 0,
      "blocks.write": true,
    });
    await server.must("PUT", `/${name}-v1/_alias/${name}_theirs`, { filter: { term: { n: 1 } } });
    const template = { settings: { default_pipeline: name }, aliases: { [`${name}_templated`]: {} } };
    await server.must("PUT", `/_index_template/${name}`, { index_patterns: [`${name}-v2`], template });
    await driver.converge({ name, ...typed("long") });
    expect(await server.documents(name)).toEqual({ a: { n: 1, price: 1.5, trail: [] }, b: { price: 2 } });
    const { settings, mappings, aliases } = await server.index(`${name}-v2`);
    expect(settings).toMatchObject({
      "index.final_pipeline": name,
      "index.number_of_replicas": "0",
      "index.blocks.write": "true",
    });
    expect([mappings.properties.price.type, aliases]).toEqual([
      "float",
      { [name]: {}, [`${name}_theirs`]: { filter: { term: { n: 1 } } } },
    ]);
  });

  test.each([
    [{ mappings: { _source: { enabled: false } } }, "does not keep the whole _source"],
    [{ mappings: { _source: { excludes: ["big"] } } }, "does not keep the whole _source"],
  ])("%j is refused before any write", async (first, reason) => {
    const { name, driver, proxy } = await setUp(server, first);
    proxy.reset();
    await expect(driver.up({ name, ...first, migration: "reindex" })).rejects.toThrow(reason);
    expect(proxy.writes()).toEqual([]);
  });

  test("an index that only looks like a version is left alone, and a lost alias comes back", async () => {
    const { name, driver, documents } = await setUp(server, typed("integer"));
    await server.put(`${name}-v2`, "theirs", { n: 1 });
    await server.must("DELETE", `/${name}-v1/_alias/${name}`);
    await driver.refresh();
    await driver.converge({ name, ...typed("long"), forceDestroy: true });
    expect([driver.state.indexName, await server.documents(name)]).toEqual([`${name}-v3`, documents]);
    await driver.destroy();
    expect(await server.names(name)).toEqual([`${name}-v2`]);
  });

  test("an alias that was made by hand is taken only with adopt", async () => {
    const [name, driver] = [unique("byhand"), new Driver("ElasticsearchIndex", server.cluster)];
    await server.must("PUT", `/${name}_2019`, {
      ...typed("integer", { migration: undefined }),
      aliases: { [name]: {} },
    });
    await server.put(name, "a", { n: 1 });
    await expect(driver.up({ name, ...typed("integer") })).rejects.toThrow(/is an alias of .*_2019.*adopt: true/);
    await driver.converge({ name, ...typed("integer"), adopt: true });
    expect(driver.state.indexName).toBe(`${name}_2019`);
    await driver.converge({ name, ...typed("long") });
    expect([await server.names(name), await server.documents(name)]).toEqual([[`${name}-v1`], { a: { n: 1 } }]);
  });

  test("a server without the reindex module keeps serving", async () => {
    const { name, driver, documents } = await setUp(elasticsearch8, typed("integer"));
    await expect(driver.up({ name, ...typed("long") })).rejects.toThrow(
      /refused to copy the documents.*serves as before/s,
    );
    expect([await elasticsearch8.names(name), await elasticsearch8.documents(name)]).toEqual([
      [`${name}-v1`],
      documents,
    ]);
  });
});
