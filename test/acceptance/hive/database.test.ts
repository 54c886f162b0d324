import { describe, expect, test } from "vitest";
import { Driver } from "../../support/driver";
import { cluster, unique } from "../../support/sandbox";
import { hdfs } from "../../support/servers/hdfs";
import { hive, untranslated } from "../../support/servers/hive";

const database = (on = cluster) => new Driver("HiveDatabase", on);
const columns = [{ name: "word", type: "string" }];

describe.concurrent("a database", () => {
  test("changes its owner, location and properties in place, and its tables keep their rows", async () => {
    const name = unique("Changed");
    const args = { name, comment: 'it\'s -- "new"', properties: { kept: 1, dropped: "x" }, owner: "an o'wner" };
    const driver = database();
    await driver.converge(args);
    await hive.sql(`CREATE TABLE ${name}.t (word string)`, `ALTER DATABASE ${name} SET DBPROPERTIES ('theirs'='y')`);
    await hdfs.write(`${new URL(driver.state.uri).pathname}/t/part-0`, "precious\n");

    const next = { ...args, location: `/data/${name}`, properties: { kept: 2 }, owner: "Admins", ownerType: "role" };
    expect(await driver.converge(next)).toBe("update");
    const described = (await hive.sql(`DESCRIBE DATABASE EXTENDED ${name}`))[0].join("|");
    for (const part of ['s -- \\"new', next.location, "ROLE", "kept=2", "theirs=y"]) expect(described).toContain(part);
    expect(described).not.toContain("dropped=x");
    expect(await hive.column(`SELECT word FROM ${name}.t`)).toEqual(["precious"]);

    await expect(driver.preview({ ...next, comment: "other" })).rejects.toThrow(/comment .* Hive cannot change/);
    await expect(driver.up({ ...next, comment: "other", allowRecreate: true })).rejects.toThrow(
      /holds data .* the table t/,
    );
  });

  test.each([
    ["with HDFS in sight", cluster],
    ["without it", { user: cluster.user, hive: cluster.hive }],
    ["where tables are really managed", untranslated],
  ])("is dropped without the files of its external tables, %s", async (_, on) => {
    const name = unique("dropped");
    const [driver, table] = [database(on), new Driver("HiveTable", on)];
    await driver.converge({ name, forceDestroy: true });
    await table.up({ database: name, name: "ours", columns });
    await table.up({ database: name, name: "ours", columns, external: true });
    await hive.sql(`CREATE EXTERNAL TABLE ${name}.theirs (word string)`, `CREATE VIEW ${name}.v AS SELECT 1`);
    const files = [
      `${new URL(table.state.uri).pathname}/part-0`,
      `${new URL(driver.state.uri).pathname}/theirs/part-0`,
    ];
    for (const file of files) await hdfs.write(file, "precious");
    await table.destroy();
    await driver.destroy();
    expect(await hive.hasDatabase(name)).toBe(false);
    for (const file of files) expect(await hdfs.text(file)).toBe("precious");
  });

  test("takes an empty folder with it only if Hive chose that folder", async () => {
    const [chosen, declared] = [database(), database()];
    await chosen.up({ name: unique("chosen") });
    await declared.up({ name: unique("declared"), location: `/data/${unique("with space")}` });
    const folders = [chosen, declared].map(({ state }) => decodeURI(new URL(state.uri).pathname));
    await Promise.all([chosen.destroy(), declared.destroy()]);
    expect([await hdfs.status(folders[0]), await hdfs.list(folders[1])]).toEqual([undefined, []]);
  });

  test("is made again where a delete has left its folders, whose files stay", async () => {
    const [name, driver] = [unique("again"), database({ user: cluster.user, hive: cluster.hive })];
    const stray = `/warehouse/managed/${name}.db/stray`;
    for (const round of [1, 2, 3]) {
      expect(await driver.converge({ name })).toBe("create");
      if (round === 1) await hdfs.write(stray, "precious");
      await driver.destroy();
    }
    expect(await hdfs.text(stray)).toBe("precious");
  });

  test("never drops another stack's table, and a table names its missing database", async () => {
    const name = unique("shared");
    const [driver, table] = [database(), new Driver("HiveTable", cluster, { stack: "prod" })];
    await expect(table.up({ database: name, name: "t", columns })).rejects.toThrow("Declare a HiveDatabase");
    await driver.up({ name, forceDestroy: true });
    await table.up({ database: name, name: "t", columns });
    await expect(driver.destroy()).rejects.toThrow('the table t (stack "prod"');
  });
});

describe.concurrent("a view", () => {
  test("follows its query, columns and triggers, and a new layout is no change", async () => {
    const name = unique("viewed");
    await hive.sql(`CREATE DATABASE ${name}`, `CREATE TABLE ${name}.t (word string)`);
    await hdfs.write(`/warehouse/external/${name}.db/t/part-0`, "one\n-- two\n");
    const read = () => hive.rows(`SELECT * FROM ${name}.v`);
    const query = "-- it's all\r\nSELECT * /* of them */\r\n  FROM t WHERE word <> '${x}; -- ';\r\n";
    const args = { database: name, name: "v", query, comment: "it's", properties: { a: 1 } };
    const driver = new Driver("HiveView", cluster);
    await driver.converge(args);
    expect(await read()).toEqual([["-- two"], ["one"]]);
    expect(await driver.preview({ ...args, query: "SELECT * FROM t WHERE word<>'${x}; -- '" })).toBe("same");

    await hive.sql(`ALTER TABLE ${name}.t ADD COLUMNS (n int)`);
    await driver.converge({ ...args, triggers: ["n"] });
    expect((await read())[0]).toEqual(["-- two", null]);

    const named = {
      database: name,
      name: "v",
      query: "SELECT word FROM t WHERE word = '-- two'",
      columns: [{ name: "W", comment: "a 'w'" }],
    };
    await driver.converge(named);
    expect([await read(), await hive.sql(`DESCRIBE ${name}.v`)]).toEqual([[["-- two"]], [["w", "string", "a 'w'"]]]);
    expect(Object.keys(await hive.properties(`${name}.v`))).not.toEqual(expect.arrayContaining(["a"]));
    await driver.converge({ ...named, columns: undefined });
    expect(await hive.column(`DESCRIBE ${name}.v`)).toEqual(["word"]);

    await expect(driver.up({ ...named, query: "SELECT * FROM absent" })).rejects.toThrow(/Table not found.*dependsOn/);
    expect(await read()).toEqual([["-- two"]]);
  });
});
