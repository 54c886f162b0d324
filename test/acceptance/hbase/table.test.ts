import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { Connection } from "../../../dist/provider/connection/connection.js";
import { asMap, binary, struct } from "../../../dist/provider/connection/thrift-codec.js";
import { Deadline } from "../../../dist/provider/core/deadline.js";
import { ThriftAdmin } from "../../../dist/provider/hbase/thrift.js";
import { Driver } from "../../support/driver";
import { proxied } from "../../support/proxy";
import { unique } from "../../support/sandbox";
import { hbase, restOnly, thriftOnly } from "../../support/servers/hbase";
import { ok } from "../../support/servers/http";

const ENDPOINT = "org.apache.hadoop.hbase.coprocessor.MultiRowMutationEndpoint";
const OBSERVER = "org.apache.hadoop.hbase.constraint.ConstraintProcessor";

const table = (on, options) => new Driver("HbaseTable", on, options);
// REST cannot show or change whether a table is enabled.
const thrift = () => new ThriftAdmin(new Connection(JSON.stringify(thriftOnly)), new Deadline("2m"));
const onTable = (method, name) => thrift().call(method, struct({ 1: binary("default"), 2: binary(name) }));

describe.concurrent.each([
  ["Thrift2", thriftOnly],
  ["REST", restOnly],
])("over %s", (_, on) => {
  test("every family setting and table attribute is set, respelt without a change, and reset, and the data stays", async () => {
    const name = unique("settings");
    const d = {
      versions: 4,
      minVersions: 1,
      ttl: "30d",
      compression: "gz",
      compactionCompression: "GZ",
      bloomFilter: "ROWCOL",
      dataBlockEncoding: "FAST_DIFF",
      blockSize: "16KB",
      blockCache: false,
      inMemory: true,
      keepDeletedCells: "TTL",
      replicationScope: 1,
      attributes: { PREFETCH_BLOCKS_ON_OPEN: true },
    };
    const attributes = { MAX_FILESIZE: "1GB", DURABILITY: "async_wal", COMPACTION_ENABLED: false, note: "é <&>" };
    const driver = table(on);
    await driver.converge({ name, families: { d, "big é": { mob: true, mobThreshold: "1MB" } }, attributes });
    expect(driver.state.fullName).toBe(`default:${name}`);
    expect(await hbase.table(name)).toMatchObject({
      attributes: { MAX_FILESIZE: "1073741824", DURABILITY: "ASYNC_WAL", COMPACTION_ENABLED: "false", note: "é <&>" },
      families: {
        "big é": { IS_MOB: "true", MOB_THRESHOLD: "1048576" },
        d: {
          VERSIONS: "4",
          MIN_VERSIONS: "1",
          TTL: "2592000",
          COMPRESSION: "GZ",
          COMPRESSION_COMPACT: "GZ",
          BLOOMFILTER: "ROWCOL",
          DATA_BLOCK_ENCODING: "FAST_DIFF",
          BLOCKSIZE: "16384",
          BLOCKCACHE: "false",
          IN_MEMORY: "true",
          KEEP_DELETED_CELLS: "TTL",
          REPLICATION_SCOPE: "1",
          PREFETCH_BLOCKS_ON_OPEN: "true",
        },
      },
    });
    const respelt = {
      d: { ...d, ttl: 2_592_000, compression: "GZ", blockSize: 16_384 },
      "big é": { mob: true, mobThreshold: "1024k" },
    };
    expect(
      await driver.preview({
        namespace: "default",
        name,
        families: respelt,
        attributes: { ...attributes, MAX_FILESIZE: 1024 ** 3 },
      }),
    ).toBe("same");

    await hbase.put(name, "r", "d:q", "precious");
    await driver.converge({ name, families: { d: {} } });
    const reset = await hbase.table(name);
    expect(reset.families).toEqual({
      d: expect.objectContaining({ VERSIONS: "1", TTL: "2147483647", COMPRESSION: "NONE", BLOCKCACHE: "true" }),
    });
    expect([reset.families.d.PREFETCH_BLOCKS_ON_OPEN, reset.attributes.note, reset.attributes.MAX_FILESIZE]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
    expect(await hbase.get(name, "r", "d:q")).toBe("precious");
  });

  test("a family with data is dropped only with forceDestroy, and what others added is kept", async () => {
    const [name, driver] = [unique("families"), table(on)];
    await driver.up({ name, families: { a: {}, b: {} } });
    await hbase.setFamilies(name, { name: "theirs", VERSIONS: "7" }, { name: "a", IN_MEMORY: "true" });
    await Promise.all([hbase.put(name, "r1", "b:q", "ours"), hbase.put(name, "r0", "theirs:q", "theirs")]);
    expect(await driver.converge({ name, families: { a: {}, b: {} } })).toBe("same");
    const without = { name, families: { a: { versions: 2 } } };
    await expect(driver.up(without)).rejects.toThrow(
      'the family b is no longer declared, but holds data, starting with the row "r1"',
    );
    expect([await hbase.get(name, "r1", "b:q"), await driver.preview({ name, families: { a: {}, b: {} } })]).toEqual([
      "ours",
      "same",
    ]);
    await driver.converge({ ...without, forceDestroy: true });
    const { families } = await hbase.table(name);
    expect([Object.keys(families), families.a.IN_MEMORY, families.theirs.VERSIONS]).toEqual([
      ["a", "theirs"],
      "true",
      "7",
    ]);
    expect(await hbase.get(name, "r0", "theirs:q")).toBe("theirs");
  });

  test.each([
    ["codec", { families: { d: { compression: "LZO" } }, attributes: { a: 1 } }, /lzo/i],
    ["class", { attributes: { SPLIT_POLICY: "com.example.Missing" } }, /com\.example\.Missing/],
  ])("a %s that the master cannot load is named, and the table stays enabled", async (_, change, reason) => {
    const [name, driver] = [unique("rejected"), table(on)];
    await driver.up({ name, families: { d: {} } });
    await hbase.put(name, "r", "d:q", "precious");
    await expect(driver.up({ name, families: { d: {} }, ...change })).rejects.toThrow(reason);
    expect(await hbase.get(name, "r", "d:q")).toBe("precious");
    await driver.converge({ name, families: { d: {} } });
  });

  test("coprocessors are loaded, changed and removed beside those of others, and a missing class harms nothing", async () => {
    const [name, driver] = [unique("loaded"), table(on)];
    const loaded = async () =>
      Object.entries((await hbase.table(name)).attributes)
        .filter(([key]) => key.startsWith("coprocessor$"))
        .sort();
    const theirs = ["coprocessor$1", `|${OBSERVER}||`];
    ok(await hbase.ask("PUT", `/${name}/schema`, { name, [theirs[0]]: theirs[1], ColumnSchema: [{ name: "d" }] }));
    await hbase.put(name, "r", "d:q", "precious");
    const args = { name, families: { d: {} }, adopt: true };
    await driver.converge({ ...args, coprocessors: [{ className: ENDPOINT }] });
    await driver.converge({
      ...args,
      coprocessors: [{ className: ENDPOINT, priority: 7, properties: { a: 1, b: "x y" } }],
    });
    expect(await loaded()).toEqual([theirs, ["coprocessor$2", `|${ENDPOINT}|7|a=1,b=x y`]]);
    await driver.converge(args);
    await expect(driver.up({ ...args, coprocessors: [{ className: "no.Such" }] })).rejects.toThrow(
      "Check the coprocessor's className",
    );
    expect([await loaded(), await hbase.get(name, "r", "d:q")]).toEqual([[theirs], "precious"]);
  });

  test("a generated table reads back as no change, changed from another", async () => {
    const some = (shape) => fc.record(shape, { requiredKeys: [] });
    const family = some({
      versions: fc.integer({ min: 1, max: 9 }),
      ttl: fc.constantFrom("30d", "1h30m", 86_400, "FOREVER"),
      compression: fc.constantFrom("gz", "NONE"),
      bloomFilter: fc.constantFrom("none", "ROW", "rowcol"),
      dataBlockEncoding: fc.constantFrom("prefix", "FAST_DIFF"),
      blockSize: fc.constantFrom("64KB", 8192, "1MiB"),
      inMemory: fc.boolean(),
      keepDeletedCells: fc.constantFrom(true, false, "ttl"),
      replicationScope: fc.constantFrom(0, 1),
      attributes: some({ note: fc.constantFrom("é <&>", 1.5, true) }),
      ...(on === thriftOnly && { configuration: some({ "hbase.hstore.compaction.max": fc.constantFrom(8, "9") }) }),
    });
    const generated = fc.record({
      families: fc.dictionary(fc.constantFrom("d", "é", "a b"), family, { minKeys: 1 }),
      attributes: some({
        MAX_FILESIZE: fc.constantFrom("1GB", 2 ** 31),
        DURABILITY: fc.constantFrom("sync_wal", "ASYNC_WAL"),
      }),
      coprocessors: fc.shuffledSubarray([
        { className: ENDPOINT, properties: { a: true } },
        { className: OBSERVER, priority: 0 },
      ]),
    });
    const [name, driver] = [unique("generated"), table(on)];
    for (const args of fc.sample(generated, { seed: 6, numRuns: 10 })) {
      await driver.converge({ ...args, name });
      expect(Object.keys((await hbase.table(name)).families).sort()).toEqual(Object.keys(args.families).sort());
    }
  });

  test("a missing namespace is named, with the fix", async () => {
    const attempt = table(on).up({ namespace: unique("missing"), name: "t", families: { d: {} } });
    await expect(attempt).rejects.toThrow(/missing_\w+.*Declare an HbaseNamespace/s);
  });

  test("a namespace waits for this stack's table, and never drops another stack's", async () => {
    const name = unique("shared");
    const [namespace, ours, theirs] = [new Driver("HbaseNamespace", on), table(on), table(on, { stack: "prod" })];
    await namespace.up({ name, forceDestroy: true });
    // Both are also the names of REST routes.
    await ours.converge({ namespace: name, name: "version", families: { d: {} } });
    await theirs.converge({ namespace: name, name: "schema", families: { d: {} } });
    await expect(namespace.destroy()).rejects.toThrow('the table schema (stack "prod" of project "tests")');
    await theirs.destroy();
    await namespace.up({ name });
    await Promise.all([namespace.destroy(), ours.destroy()]);
    expect(await hbase.namespace(name)).toBeUndefined();
  });
});

describe.concurrent("with Thrift2", () => {
  test.each([
    ["keys", ["m", "\\x00\\xff", "é"], ["", "00ff", "6d", "c3a9"]],
    ["a range", { start: "\\x00", end: "\\xFF", regions: 4 }, ["", "40", "80", "c0"]],
  ])("a table is pre-split by %s", async (_, splits, starts) => {
    const [name, driver] = [unique("split"), table(thriftOnly)];
    await driver.converge({ name, families: { d: {} }, splits });
    expect((await hbase.regions(name)).map(({ startKey }) => Buffer.from(startKey, "base64").toString("hex"))).toEqual(
      starts,
    );
    await table(thriftOnly, { name: "renamed" }).converge({ name, families: { d: {} }, splits });
    await expect(table(thriftOnly).up({ name, families: { d: {} }, splits: ["x"] })).rejects.toThrow(
      'no region of it starts at "x"',
    );
    expect(await driver.preview({ name, families: { d: {} }, splits: ["x"] })).toBe("replace");
    expect(driver.printed.at(-1)).toContain("must be replaced: a table is pre-split only when it is created");
  });

  test("a reader and a writer see no failure while the table changes in every way", async () => {
    const proxy = await proxied(thriftOnly, "hbase");
    const [name, driver] = [unique("online"), table(proxy.cluster)];
    await driver.up({ name, families: { d: {}, gone: {} }, splits: ["m"] });
    for (const row of ["a", "z"]) await hbase.put(name, row, "d:q", "precious");
    proxy.reset();
    const [answers, change] = [new Set(), { done: false, written: 0 }];
    const client = (async () => {
      while (!change.done) {
        for (const row of ["a", "z"]) answers.add(await hbase.get(name, row, "d:q").catch(String));
        await hbase.put(name, `w${change.written}`, "d:q", "x").then(
          () => change.written++,
          (error) => answers.add(`${error}`),
        );
      }
    })();
    const d = {
      versions: 2,
      compression: "GZ",
      replicationScope: 1,
      configuration: { "hbase.hstore.blockingStoreFiles": 30 },
    };
    try {
      await driver.up({ name, families: { d, e: {} }, attributes: { a: 1 }, coprocessors: [{ className: ENDPOINT }] });
      await driver.up({ name, families: { d: {}, e: {} } });
    } finally {
      change.done = true;
      await client;
      proxy.close();
    }
    expect([[...answers], proxy.writes().length]).toEqual([["precious"], 2]);
    expect(Object.keys(await hbase.cells(name))).toHaveLength(change.written + 2);
  });

  test("a family's configuration is set apart from its attributes, and others' keys stay", async () => {
    const [name, driver] = [unique("configured"), table(thriftOnly)];
    const [ours, theirs] = ["hbase.hstore.blockingStoreFiles", "hbase.hstore.compaction.min"];
    const stored = async () => asMap((await onTable("getTableDescriptor", name)).fields[2].items[0].fields[3]);
    await table(thriftOnly, { stack: "other" }).up({
      name,
      families: { d: { configuration: { [theirs]: 4, [ours]: 1 } } },
    });
    const args = { name, families: { d: { configuration: { [ours]: 30 } } }, adopt: true };
    await driver.converge(args);
    expect(await stored()).toEqual({ [ours]: Buffer.from("30"), [theirs]: Buffer.from("4") });
    expect((await hbase.table(name)).families.d[ours]).toBeUndefined();
    await driver.converge({ ...args, families: { d: {} } });
    expect(Object.keys(await stored())).toEqual([theirs]);
    await expect(table(restOnly).preview(args)).rejects.toThrow(/families.d.configuration .* needs hbase.thriftUrl/);
  });

  test("a disabled table with rows is protected, and stays disabled", async () => {
    const [name, driver] = [unique("disabled"), table(thriftOnly)];
    await driver.up({ name, families: { d: {} } });
    await hbase.put(name, "r", "d:q", "precious");
    await onTable("disableTable", name);
    await expect(driver.destroy()).rejects.toThrow('rows, starting with "r"');
    expect((await onTable("isTableDisabled", name)).bytes[0]).toBe(1);
    driver.cluster = restOnly;
    await expect(driver.destroy()).rejects.toThrow("If it is disabled, enable it");
  });
});

describe.concurrent("with REST alone", async () => {
  const proxy = await proxied(restOnly, "hbase");
  afterAll(() => proxy.close());

  test("pre-splits are refused in preview", async () => {
    await expect(table(restOnly).preview({ name: "t", families: { d: {} }, splits: ["m"] })).rejects.toThrow(
      "needs hbase.thriftUrl",
    );
  });

  test("preview and update say that the table goes offline, and only the changed family is rewritten", async () => {
    const [name, driver] = [unique("offline"), table(proxy.cluster)];
    await driver.up({ name, families: { a: {}, b: {} } });
    await driver.up({ name, families: { a: { versions: 2 }, b: {} } });
    expect(driver.printed).toEqual([
      expect.stringContaining("will go offline"),
      expect.stringContaining("goes offline"),
    ]);
    const last = proxy.seen.findLast(({ write, url }) => write && url.includes(name));
    expect([last.method, JSON.parse(last.body).ColumnSchema.map((family) => family.name)]).toEqual(["POST", ["a"]]);
  });

  test("a wrong path is an error, not a missing table", async () => {
    const [name, driver] = [unique("lost"), table(restOnly)];
    await driver.up({ name, families: { d: {} } });
    driver.cluster = { hbase: { url: `${restOnly.hbase.url}/version/wrong` } };
    await expect(driver.refresh()).rejects.toThrow("Check hadoop:cluster.hbase.url");
  });
});
