import { beforeAll, describe, expect, test } from "vitest";
import { Driver } from "../../support/driver";
import { proxied } from "../../support/proxy";
import { cluster, unique } from "../../support/sandbox";
import { hdfs } from "../../support/servers/hdfs";
import { hive, overHttp, untranslated } from "../../support/servers/hive";

const database = unique("tables");
const table = (on = cluster) => new Driver("HiveTable", on);
const columnsOf = (types) => Object.entries(types).map(([name, type]) => ({ name, type }));
const folderOf = (driver) => decodeURI(new URL(driver.state.uri).pathname);

beforeAll(() => hive.sql(`CREATE DATABASE ${database}`));

function declare(stem, more) {
  const args = { database, name: unique(stem), columns: columnsOf({ id: "int", word: "varchar(10)" }), ...more };
  return [args, `${database}.${args.name}`];
}

describe.concurrent("changes that ALTER makes safely", () => {
  test.each(["TEXTFILE", "ORC", "PARQUET", "JSONFILE", "SEQUENCEFILE"])(
    "keep the rows of a %s table",
    async (storedAs) => {
      const [args, name] = declare("safe", {
        storedAs,
        columns: columnsOf({ id: "smallint", word: "varchar(10)", price: "decimal(5,2)" }),
        partitionedBy: columnsOf({ day: "int" }),
        properties: { dropped: "soon" },
      });
      const driver = table();
      await driver.converge(args);
      await hive.sql(`INSERT INTO ${name} PARTITION (day=1) VALUES (-300, 'é', 1.25), (7, NULL, 999.99)`);

      const columns = columnsOf({ id: "bigint", word: "string", price: "decimal(20,2)", tags: "array<string>" });
      columns[0].comment = "the key";
      const changed = {
        ...args,
        columns,
        partitionedBy: [{ name: "day", type: "bigint", comment: "since the epoch" }],
        comment: "now with a comment",
        properties: { team: "web" },
        skewedBy: { columns: ["id"], values: [[7]] },
      };
      const rows = [
        ["-300", "é", "1.25", null, "1"],
        ["7", null, "999.99", null, "1"],
      ];
      const read = () =>
        hive.rows(`SELECT CAST(id AS string), word, CAST(price AS string), tags, CAST(day AS string) FROM ${name}`);
      expect(await driver.converge(changed)).toBe("update");
      expect(await read()).toEqual(rows);
      expect(await hive.properties(name)).not.toHaveProperty("dropped");

      delete columns[0].comment;
      await driver.converge({ ...changed, external: true });
      expect(await read()).toEqual(rows);
    },
  );

  test.each([
    ["Hive 4 has made external", cluster, "EXTERNAL_TABLE"],
    ["is really managed", untranslated, "MANAGED_TABLE"],
  ])("a managed table that %s is protected, and turns external with its files", async (_, on, type) => {
    const [args, name] = declare("turned");
    const driver = table(on);
    await driver.converge(args);
    expect(await hive.record(name)).toContain(`tableType:${type}`);
    const file = `${folderOf(driver)}/part-0`;
    await hdfs.write(file, "1\x01one\n");
    await expect(driver.destroy()).rejects.toThrow(/holds data .* 6 bytes in hdfs:/);
    const blind = Object.assign(table({ user: on.user, hive: on.hive }), { state: driver.state });
    await expect(blind.destroy()).rejects.toThrow(/holds data that this stack did not put there: rows/);

    await driver.converge({ ...args, external: true });
    await expect(driver.preview(args)).rejects.toThrow(/become managed, so that dropping it deletes its files/);
    await driver.converge({ ...args, allowUnsafeAlter: true });
    await driver.converge({ ...args, external: true, forceDestroy: true });
    expect(await hive.rows(`SELECT * FROM ${name}`)).toEqual([[1, "one"]]);
    await driver.destroy();
    expect([await hive.hasTable(database, args.name), await hdfs.text(file)]).toEqual([false, "1\x01one\n"]);
  });

  test.each(["'external.table.purge'='true'", "'EXTERNAL'='FALSE'"])(
    "an external table keeps its files when dropped, even after someone sets %s",
    async (property) => {
      const [args, name] = declare("purged", { external: true, forceDestroy: true });
      const driver = table(untranslated);
      await driver.converge(args);
      const file = `${folderOf(driver)}/part-0`;
      await hdfs.write(file, "precious");
      await hive.sql(`ALTER TABLE ${name} SET TBLPROPERTIES (${property})`);
      await driver.refresh();
      expect(driver.state.__hadoop.repairs).toEqual(["dropping it would delete its files"]);
      await driver.destroy();
      expect(await hdfs.text(file)).toBe("precious");
    },
  );
});

describe.concurrent("other changes", () => {
  test("are refused in preview, and made by ALTER once allowed, with the rows intact", async () => {
    const [first, name] = declare("unsafe", { external: true, delimited: { fields: "," } });
    const driver = table(overHttp);
    await driver.converge(first);
    const moved = `/data/${first.name}`;
    for (const folder of [folderOf(driver), moved]) await hdfs.write(`${folder}/part-0`, "1,one\n2,-\n");
    const created = /createTime:\d+/.exec(await hive.record(name))[0];
    let args = first;
    for (const [change, named, rows] of [
      [
        { columns: columnsOf({ id: "int", label: "varchar(10)" }) },
        "rename the column word to label",
        [
          [1, "one"],
          [2, "-"],
        ],
      ],
      [
        { delimited: { fields: ",", nullAs: "-" } },
        "serde's serialization.null.format",
        [
          [1, "one"],
          [2, null],
        ],
      ],
      [
        { delimited: { fields: "," } },
        "serde's serialization.null.format",
        [
          [1, "one"],
          [2, "-"],
        ],
      ],
      [
        { columns: columnsOf({ id: "string", label: "varchar(10)" }) },
        "change id from int to string",
        [
          ["1", "one"],
          ["2", "-"],
        ],
      ],
      [
        { clusteredBy: { columns: ["id"], buckets: 2 } },
        "claim buckets",
        [
          ["1", "one"],
          ["2", "-"],
        ],
      ],
      [{ columns: columnsOf({ id: "string" }), clusteredBy: undefined }, "lose the column label", [["1"], ["2"]]],
      [{ location: moved }, `point at ${moved}`, [["1"], ["2"]]],
      [
        { serde: "org.apache.hadoop.hive.serde2.OpenCSVSerde", delimited: undefined },
        "read its files with",
        [["1"], ["2"]],
      ],
    ]) {
      await driver.up(args);
      args = { ...args, ...change };
      // A first location may be the one that the table has, which only the server knows.
      const attempt = change.location ? driver.up(args) : driver.preview(args);
      await expect(attempt).rejects.toThrow(new RegExp(`${named}.*allowUnsafeAlter: true`));
      expect(await driver.converge({ ...args, allowUnsafeAlter: true })).toBe("update");
      expect(await hive.rows(`SELECT * FROM ${name}`), named).toEqual(rows);
    }
    expect(await hive.record(name)).toContain(created);
  });

  test("what Hive will not alter is recreated on request, or fails with that advice", async () => {
    const [args, name] = declare("orc", { external: true, storedAs: "ORC", allowUnsafeAlter: true });
    const driver = table();
    await driver.converge(args);
    await hive.sql(`INSERT INTO ${name} VALUES (1, 'one')`);
    const narrower = { ...args, columns: columnsOf({ id: "tinyint" }) };
    await expect(driver.up(narrower)).rejects.toThrow(/Hive refused ALTER TABLE .*allowRecreate: true/s);
    await driver.converge({ ...narrower, allowRecreate: true });
    expect(await hive.rows(`SELECT * FROM ${name}`)).toEqual([[1]]);
  });

  test("a managed table is replaced only with allowRecreate, and with rows only with forceDestroy", async () => {
    const [args, name] = declare("managed");
    const driver = table();
    await driver.converge(args);
    await hdfs.write(`${folderOf(driver)}/part-0`, "1\x01one\n");
    const next = { ...args, partitionedBy: columnsOf({ day: "string" }) };
    await expect(driver.preview({ ...next, allowUnsafeAlter: true })).rejects.toThrow(
      /ALTER cannot do that.*allowRecreate: true/,
    );
    await expect(driver.up({ ...next, allowRecreate: true })).rejects.toThrow(/holds data.*forceDestroy/);
    expect(await hive.rows(`SELECT * FROM ${name}`)).toEqual([[1, "one"]]);
    expect(await driver.converge({ ...next, allowRecreate: true, forceDestroy: true })).toBe("replace");
    await driver.up(next);
    await hive.sql(`ALTER TABLE ${name} ADD PARTITION (day='1')`);
    await expect(driver.destroy()).rejects.toThrow("did not put there: 1 partition");
  });

  test("adopting never recreates, and a table is not taken for a view", async () => {
    const [args, name] = declare("adopted", { external: true, adopt: true, allowRecreate: true });
    await hive.sql(
      `CREATE EXTERNAL TABLE ${name} (id int) PARTITIONED BY (day string)`,
      `CREATE VIEW ${name}_v AS SELECT 1`,
    );
    await expect(table().up(args)).rejects.toThrow(/must be dropped. First declare it as it is/);
    await expect(table().up({ ...args, name: `${args.name}_v` })).rejects.toThrow("a view has that name");
    const view = { database, name: args.name, query: "SELECT 1", adopt: true };
    await expect(new Driver("HiveView", cluster).up(view)).rejects.toThrow(
      "a table or a materialized view has that name",
    );
  });
});

describe.concurrent("recreating an external table", () => {
  async function partitioned(on, values) {
    const [args, name] = declare("recreated", { external: true, partitionedBy: columnsOf({ day: "string" }) });
    const driver = table(on);
    await driver.up(args);
    const folder = (index) => `/data/${args.name}/odd place ${index}`;
    await Promise.all(values.map((_, index) => hdfs.write(`${folder(index)}/part-0`, `${index}\x01w\n`)));
    const partitions = values.map((value, index) => `PARTITION (day="${value}") LOCATION '${folder(index)}'`);
    await hive.sql(
      `ALTER TABLE ${name} ADD ${partitions.join(" ")}`,
      `ALTER TABLE ${name} SET TBLPROPERTIES ('theirs'='kept')`,
    );
    const next = { ...args, partitionedBy: columnsOf({ dt: "string" }), allowRecreate: true };
    async function verify() {
      expect(await hive.rows(`SELECT id, dt FROM ${name}`)).toEqual(values.map((value, index) => [index, value]));
      expect((await hive.tables(database)).filter((one) => one.startsWith(args.name))).toEqual([args.name]);
      expect(await hive.properties(name)).toMatchObject({ theirs: "kept" });
    }
    return { args, name, driver, next, verify };
  }

  test("keeps its partitions, with their own locations and odd values, and others' properties", async () => {
    const { name, driver, next, verify } = await partitioned(cluster, ["2024-01-01", "a/b=c d:é%41", "it's"]);
    await hive.sql(`INSERT INTO ${name} PARTITION (day) SELECT 9, 'w', CAST(NULL AS string)`);
    expect(await driver.converge(next)).toBe("update");
    expect(driver.printed.join()).toContain("will be dropped and created again, with its files and partitions");
    expect(await hive.rows(`SELECT id, dt FROM ${name}`)).toContainEqual([9, "__HIVE_DEFAULT_PARTITION__"]);
    await hive.sql(`ALTER TABLE ${name} DROP PARTITION (dt='__HIVE_DEFAULT_PARTITION__')`);
    await verify();
  });

  test("is finished by the next up, at whichever write it was killed", async () => {
    const proxy = await proxied(cluster, "hive", { retries: 0 });
    try {
      let nth = 0;
      for (let writes = 1; writes >= ++nth; ) {
        const { driver, next, verify } = await partitioned(proxy.cluster, ["1", "2"]);
        writes = 0;
        proxy.reset().intercept = ({ write }) => {
          // The statement gets to its end, and the next is never sent.
          if (write && writes++ >= nth) return "drop request";
          return writes > nth ? "drop request" : undefined;
        };
        await driver.interrupted(() => driver.up(next));
        proxy.reset();
        if (nth % 2) await driver.refresh();
        await driver.converge(next);
        await verify();
      }
      expect(nth).toBeGreaterThan(4);
    } finally {
      proxy.close();
    }
  });

  test.each([
    ["Hive 4 has made external", cluster],
    ["is really managed", untranslated],
  ])("keeps the data of a managed table that %s, and turns external in the same edit", async (_, on) => {
    const [args, name] = declare("both", { partitionedBy: columnsOf({ day: "string" }) });
    const driver = table(on);
    await driver.converge(args);
    await hdfs.write(`${folderOf(driver)}/day=1/part-0`, "1\x01one\n");
    await hive.sql(`ALTER TABLE ${name} ADD PARTITION (day='1')`);
    const next = { ...args, external: true, partitionedBy: columnsOf({ dt: "string" }), allowRecreate: true };
    expect(await driver.converge(next)).toBe("update");
    expect(await hive.rows(`SELECT id, dt FROM ${name}`)).toEqual([[1, "1"]]);
  });

  test("keeps each value under its column when the partition columns change places", async () => {
    const by = (...names) => ({
      partitionedBy: names.map((one) => ({ name: one, type: "string" })),
      allowRecreate: true,
    });
    const [args, name] = declare("swapped", { external: true, ...by("day", "country") });
    const driver = table();
    await driver.up(args);
    await hive.sql(`ALTER TABLE ${name} ADD PARTITION (day='1', country='fr')`);
    await expect(driver.up({ ...args, ...by("country", "city") })).rejects.toThrow(
      "do not fit the new partition columns",
    );
    await driver.converge({ ...args, ...by("country", "day") });
    expect(await hive.column(`SHOW PARTITIONS ${name}`)).toEqual(["country=fr/day=1"]);
  });

  test("refuses to forget partitions, or their formats", async () => {
    const { args, name, driver, next } = await partitioned(cluster, ["1"]);
    await hive.sql(`ALTER TABLE ${name} PARTITION (day='1') SET FILEFORMAT SEQUENCEFILE`);
    await expect(driver.up(next)).rejects.toThrow("its partition 1 has a format of its own");
    const deeper = { ...next, partitionedBy: columnsOf({ day: "string", hour: "int" }) };
    await expect(driver.up(deeper)).rejects.toThrow(/it has 1 partition \(1\), which do not fit.*forceDestroy/);
    expect(await hive.column(`SHOW PARTITIONS ${name}`)).toEqual(["day=1"]);
    await driver.converge({ ...deeper, forceDestroy: true });
    expect(await hdfs.text(`/data/${args.name}/odd place 0/part-0`)).toBe("0\x01w\n");
  });
});

describe.concurrent("all that a table can declare", () => {
  test("reaches the metastore", async () => {
    const [args, name] = declare("everything", {
      external: true,
      location: `/data/${unique("with space")}/`,
      partitionedBy: [{ name: "Day", type: "DATE", comment: "when" }],
      inputFormat: "org.apache.hadoop.mapred.TextInputFormat",
      outputFormat: "org.apache.hadoop.hive.ql.io.IgnoreKeyTextOutputFormat",
      delimited: { fields: "\t", escape: "\\", collectionItems: "|", mapKeys: "=", lines: "\n", nullAs: "" },
      clusteredBy: { columns: ["ID"], buckets: 4, sortedBy: [{ column: "word", direction: "desc" }] },
      skewedBy: { columns: ["id", "word"], values: [[1, "a b"]], storedAsDirectories: true },
    });
    await table().converge(args);
    const record = await hive.record(name);
    for (const part of [
      "numBuckets:4",
      "bucketCols:[id], sortCols:[Order(col:word, order:0)]",
      "skewedColNames:[id, word], skewedColValues:[[1, a b]]",
      "storedAsSubDirectories:true",
      "partitionKeys:[FieldSchema(name:day, type:date, comment:when)]",
      "collection.delim=|",
      "mapkey.delim==",
      args.location.slice(0, -1),
    ]) {
      expect(record).toContain(part);
    }
  });

  test("a serde may supply the columns", async () => {
    const avro = (...fields) => ({ "avro.schema.literal": JSON.stringify({ type: "record", name: "r", fields }) });
    const id = { name: "id", type: "int" };
    const [args, name] = declare("avro", { columns: undefined, storedAs: "avro", properties: avro(id) });
    const driver = table();
    await driver.converge(args);
    await hive.sql(`INSERT INTO ${name} VALUES (1)`);
    await driver.converge({ ...args, properties: avro(id, { name: "word", type: "string", default: "none" }) });
    expect(await hive.rows(`SELECT * FROM ${name}`)).toEqual([[1, "none"]]);
  });

  test("a serde that reports other types than the declared ones does not spoil them in an ALTER", async () => {
    const columns = [{ name: "id", type: "int", comment: "the key" }, ...columnsOf({ price: "decimal(5,2)" })];
    const [args, name] = declare("csv", { columns, serde: "org.apache.hadoop.hive.serde2.OpenCSVSerde" });
    const driver = table();
    await driver.converge(args);
    await driver.converge({ ...args, columns: [...columns, { name: "n", type: "int" }] });
    expect(await hive.record(name)).toContain(
      "(name:id, type:int, comment:the key), FieldSchema(name:price, type:decimal(5,2)",
    );
  });

  test("a storage handler's table gains columns by ALTER, and other changes by recreation", async () => {
    const storageHandler = "org.apache.hadoop.hive.ql.metadata.DefaultStorageHandler";
    const [args, name] = declare("handled", { external: true, storageHandler, serdeProperties: { a: 1 } });
    const driver = table();
    await driver.converge(args);
    const wider = { ...args, columns: [...args.columns, { name: "n", type: "int" }], comment: "more" };
    await driver.converge(wider);
    await expect(driver.preview({ ...wider, serdeProperties: { a: 2 }, allowUnsafeAlter: true })).rejects.toThrow(
      "allowRecreate",
    );
    await driver.converge({ ...wider, serdeProperties: { a: 2 }, allowRecreate: true });
    expect(await hive.properties(name)).toMatchObject({ storage_handler: storageHandler, comment: "more" });
    await driver.converge({ ...wider, storageHandler: undefined, serdeProperties: undefined, allowRecreate: true });
    expect(await hive.properties(name)).not.toHaveProperty("storage_handler");
  });

  test("names and texts stay what they are, whatever SQL they look like", async () => {
    const text = 'it\'s "x"; -- ${env:HOME} \\n \\u0041 `é` 😀\n  DROP TABLE t; /*';
    const columns = [
      { name: "select", type: "struct<from:int,`order`:map<string,array<int>>>", comment: text },
      { name: "a`b' ${x} é", type: "int", comment: "-- \\" },
    ];
    const [args] = declare("x", { name: "table", columns, comment: text, properties: { [text]: text } });
    const driver = table();
    await driver.converge(args);
    await driver.converge({
      ...args,
      columns: [...columns, { name: '"', type: "int", comment: "-- ;" }],
      comment: `${text}!`,
    });
    const [[ddl]] = await hive.sql("SET hive.ddl.output.format=json", `DESCRIBE EXTENDED ${database}.\`table\``);
    const { sd, parameters } = JSON.parse(ddl).tableInfo;
    expect(sd.cols.map((one) => [one.name, one.comment])).toEqual([
      ...columns.map((one) => [one.name, one.comment]),
      ['"', "-- ;"],
    ]);
    expect(parameters).toMatchObject({ comment: `${text}!`, [text]: text });
  });
});
