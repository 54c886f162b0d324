import fc from "fast-check";
import { describe, expect, inject, test } from "vitest";
import { keyText } from "../../../dist/provider/hbase/row-keys.js";
import { Driver } from "../../support/driver";
import { Project } from "../../support/engine";
import { proxied } from "../../support/proxy";
import { unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { hbase, restOnly, thriftOnly } from "../../support/servers/hbase";

const scratch = scratchFolder();

async function newTable() {
  const name = unique("dataset");
  await hbase.setFamilies(name, { name: "d", VERSIONS: "3" }, { name: "e" });
  return name;
}

describe.concurrent.each([
  ["Thrift2", thriftOnly],
  ["REST", restOnly],
])("over %s", (_, on) => {
  const dataset = (cluster = on) => new Driver("HbaseDataset", cluster);

  test("a row is just a row, whatever its key looks like, and its neighbours are left alone", async () => {
    const table = await newTable();
    const keys = ["schema", "regions", "scanner", "a,b", "a*", "*", "a+b", "a b", "a/b", "..", "%2F", "__proto__"];
    const theirs = { a: { "d:q": "theirs" }, ab: { "d:q": "theirs" }, b: { "d:q": "theirs" } };
    for (const key of Object.keys(theirs)) await hbase.put(table, key, "d:q", "theirs");
    const rows = Object.fromEntries(keys.map((key) => [key, { d: { "": "", [key]: key } }]));
    const source = scratch.write(
      `${table}.json`,
      JSON.stringify({ ...rows, "\\x00\\xFF": { e: { "\\x01:": "é\\x80" } } }),
    );
    const driver = dataset();
    await driver.converge({ table, source });
    expect(await hbase.cells(table)).toEqual({
      ...theirs,
      ...Object.fromEntries(keys.map((key) => [key, { "d:": "", [`d:${key}`]: key }])),
      "\x00\xff": { "e:\x01:": "\xc3\xa9\x80" },
    });
    await driver.destroy();
    expect(await hbase.cells(table)).toEqual(theirs);
  });

  const rows = { kept: { d: { same: "1", differs: "new", absent: "1" } }, fresh: { d: { q: "1" } } };
  const kept = { "d:same": "1", "d:differs": "old", "e:extra": "1" };
  const [fresh, other] = [{ "d:q": "1" }, { "d:q": "1", "e:q": "1" }];
  test.each([
    [
      { addRows: false, addValues: false, updateValues: false },
      { kept, other },
    ],
    [
      { addValues: false, updateValues: false },
      { kept, other, fresh },
    ],
    [
      { addRows: false, updateValues: false },
      { kept: { ...kept, "d:absent": "1" }, other },
    ],
    [
      { addRows: false, addValues: false, adopt: true },
      { kept: { ...kept, "d:differs": "new" }, other },
    ],
    [
      { addValues: false, updateValues: false, deleteValues: true },
      { kept: { "d:same": "1", "d:differs": "old" }, other, fresh },
    ],
    [
      { addValues: false, updateValues: false, deleteRows: true },
      { kept, fresh },
    ],
    [
      { adopt: true, deleteValues: true, deleteRows: true },
      { kept: { "d:same": "1", "d:differs": "new", "d:absent": "1" }, fresh },
    ],
  ])("with %j it makes those changes and no other", async (modes, expected) => {
    const table = await newTable();
    for (const [key, cells] of Object.entries({ kept, other })) {
      // Twice, so that a delete of the newest version alone would show.
      for (const [column, value] of [...Object.entries(cells), ...Object.entries(cells)])
        await hbase.put(table, key, column, value);
    }
    await dataset().converge({ table, rows, ...modes });
    expect(await hbase.cells(table)).toEqual(expected);
  });

  test("it overwrites and deletes only what it wrote, and refresh names each kind of drift", async () => {
    const table = await newTable();
    await hbase.put(table, "theirs", "d:q", "precious");
    const driver = dataset();
    await expect(driver.up({ table, rows: { a: { d: { q: 1 } }, theirs: { d: { q: "mine" } } } })).rejects.toThrow(
      /would overwrite 1 cell that it did not write \(first "d:q" in the row "theirs"\).*adopt: true/,
    );
    expect(await hbase.cells(table)).toEqual({ theirs: { "d:q": "precious" } });

    const args = { table, rows: { a: { d: { q: 1 } }, b: { d: { q: true } }, theirs: { d: { q: "precious" } } } };
    await driver.converge({ ...args, deleteValues: true, deleteRows: true });
    expect(driver.printed.join()).toContain("will delete every other row of the table, and every other cell");
    await hbase.remove(table, "a");
    await hbase.put(table, "b", "d:q", "changed");
    await hbase.put(table, "b", "e:q", "added");
    await hbase.put(table, "c", "d:q", "added");
    await driver.refresh();
    expect(driver.state.__hadoop.repairs).toEqual([
      'the table lacks 1 cell of it (first "d:q" in the row "a")',
      'the table has 1 cell with another value (first "d:q" in the row "b")',
      'its rows have 1 cell more (first "e:q" in the row "b")',
      'the table has other rows (first "c")',
    ]);
    await driver.converge(args);
    await hbase.put(table, "a", "d:q", "the application's");
    await driver.destroy();
    expect(driver.printed.at(-1)).toContain("leaves 1 cell that something else has changed");
    expect(await hbase.cells(table)).toEqual({
      a: { "d:q": "the application's" },
      b: { "e:q": "added" },
      c: { "d:q": "added" },
      theirs: { "d:q": "precious" },
    });
  });

  test("in a table that is not the stack's, a killed create needs no repair, and adopt claims what it wrote", async () => {
    const [table, driver] = [await newTable(), dataset()];
    const args = (value) => ({ table, rows: { a: { d: { q: value } }, b: { d: { q: "same" } } } });
    await driver.interrupted(() => driver.up(args("first")));
    await driver.converge(args("first"));
    await driver.converge(args("second"));
    await driver.destroy();
    expect(await hbase.cells(table)).toEqual({ b: { "d:q": "same" } });
    await driver.converge({ ...args("third"), adopt: true });
    await driver.destroy();
    expect(await hbase.cells(table)).toEqual({});
  });

  test("the deleting modes spare another stack's table", async () => {
    const table = unique("theirs");
    await new Driver("HbaseTable", on, { stack: "prod" }).up({ name: table, families: { d: {} } });
    await hbase.put(table, "r", "d:q", "precious");
    for (const mode of [
      { deleteRows: true, rows: {} },
      { deleteValues: true, rows: { r: {} } },
    ]) {
      await expect(dataset().up({ table, ...mode })).rejects.toThrow('the table belongs to stack "prod"');
    }
    expect(await hbase.get(table, "r", "d:q")).toBe("precious");
  });

  test("a missing table or family is named before anything is written", async () => {
    const table = await newTable();
    await expect(dataset().up({ table: `${table}_no`, rows: {} })).rejects.toThrow(
      /does not exist. Declare an HbaseTable/,
    );
    await expect(dataset().up({ table, rows: { a: { d: { q: 1 } }, b: { x: { q: 1 } } } })).rejects.toThrow(
      'the row "b" uses the family "x", and the table has "d", "e"',
    );
    expect(await hbase.cells(table)).toEqual({});
  });

  test("any generated rows are read back byte for byte, and as no change", async () => {
    const bytes = (minLength) =>
      fc.uint8Array({ minLength, maxLength: 6 }).map((array) => Buffer.from(array).toString("latin1"));
    const generated = fc.dictionary(bytes(1), fc.dictionary(bytes(0), bytes(0), { minKeys: 1 }));
    const escaped = (text) => keyText(Buffer.from(text, "latin1"));
    const mapped = (map, key, value) => Object.fromEntries(Object.entries(map).map(([k, v]) => [key(k), value(v)]));
    const [table, driver] = [await newTable(), dataset()];
    for (const sample of fc.sample(generated, { seed: 6, numRuns: 15 })) {
      await driver.converge({
        table,
        rows: mapped(sample, escaped, (cells) => ({ d: mapped(cells, escaped, escaped) })),
      });
      expect(await hbase.cells(table)).toEqual(
        mapped(sample, String, (cells) => mapped(cells, (q) => `d:${q}`, String)),
      );
    }
  });

  test("100,000 cells take a few hundred requests, and no write when nothing has changed", async () => {
    const table = await newTable();
    const cells = (row) =>
      Object.fromEntries(Array.from({ length: 5 }, (_, column) => [`c${column}`, `${row}.${column}`]));
    const many = Object.fromEntries(Array.from({ length: 20_000 }, (_, row) => [`row${row}`, { d: cells(row) }]));
    const source = scratch.write(`${table}.json`, JSON.stringify(many));
    const proxy = await proxied(on, "hbase");
    try {
      const driver = dataset(proxy.cluster);
      await driver.up({ table, source });
      expect(proxy.seen.length).toBeLessThan(400);
      expect(Object.values(await hbase.cells(table)).flatMap(Object.values)).toHaveLength(100_000);

      proxy.reset();
      expect(await driver.up({ table, source, timeout: "9m" })).toBe("update");
      expect(proxy.writes()).toEqual([]);

      many.row777.d.c3 = "changed";
      scratch.write(`${table}.json`, JSON.stringify(many));
      await driver.up({ table, source });
      expect([proxy.writes().length, await hbase.get(table, "row777", "d:c3")]).toEqual([1, "changed"]);
    } finally {
      proxy.close();
    }
  });
});

test("under the real engine, cells that move between datasets or into a renamed one stay, and secret ones stay secret", async () => {
  const name = unique("moved");
  const project = new Project(inject("pulumi"), scratch.path, "datasets");
  const stack = await project.stack("dev", thriftOnly);
  const deploy = (datasets) => {
    project.write(`
      const table = new hadoop.HbaseTable("table", { name: "${name}", families: { d: {} } }).fullName;
      for (const [resource, keys] of Object.entries(${JSON.stringify(datasets)})) {
        const rows = Object.fromEntries(keys.map((key) => [key, { d: { q: pulumi.secret("hidden-value") } }]));
        new hadoop.HbaseDataset(resource, { table, rows });
      }`);
    return stack.must("up");
  };
  await deploy({ first: ["a", "moves"], second: ["b"], old: ["c", "goes"] });
  await deploy({ first: ["a"], second: ["b", "moves"], renamed: ["c", "new"] });
  expect(Object.keys(await hbase.cells(name))).toEqual(["a", "b", "c", "moves", "new"]);
  expect((await stack.must("stack", "export")).stdout).not.toMatch(/hidden-value|"cells"/);
  // The table is deleted only if the datasets have left it empty.
  await stack.must("destroy");
  expect(await hbase.table(name)).toBeUndefined();
});
