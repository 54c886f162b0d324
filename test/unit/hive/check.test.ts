import { expect, test } from "vitest";
import { Driver } from "../../support/driver";
import { deployed, testPreviews } from "../../support/preview";

const typed = (type) => ({ columns: [{ name: "id", type }] });
const table = {
  database: "d",
  name: "t",
  external: true,
  columns: [{ name: "id", type: "int", comment: "c" }],
  partitionedBy: [{ name: "day", type: "date" }],
  location: "/data",
  storedAs: "TEXTFILE",
  delimited: { fields: "," },
  serdeProperties: { a: 1 },
  clusteredBy: { columns: ["id"], buckets: 2, sortedBy: [{ column: "id", direction: "ASC" }] },
  skewedBy: { columns: ["id"], values: [[1]] },
  properties: { a: 1 },
};

testPreviews("HiveTable", table, [
  [{ name: "d.t" }, "a database goes in database"],
  [typed("strng"), 'columns[0].type is "strng", but it has "strng" where a type belongs: did you mean "string"?'],
  [typed("int) LOCATION '/'"), 'has ")" after the end of the type'],
  [typed("map<string>"), 'needs "," where it has ">"'],
  [typed("decimal(5,6)"), "needs a number from 0 to 5 as the scale"],
  [typed("varchar"), 'needs "(" at its end'],
  [typed("array<".repeat(5000)), "is nested more than 50 levels deep"],
  [{ columns: undefined }, "columns is missing: it is needed, unless a serde"],
  [{ partitionedBy: [{ name: "ID", type: "int" }] }, "repeats a column"],
  [{ partitionedBy: [{ name: "p", type: "array<int>" }] }, "must be a primitive type"],
  [{ storedAs: "CSV" }, "must be one of TEXTFILE"],
  [{ inputFormat: "a.B" }, "cannot stand beside storedAs"],
  [{ storedAs: undefined, inputFormat: "a.B" }, "outputFormat is missing"],
  [{ serde: "a.B" }, "cannot stand beside serde"],
  [{ delimited: { fields: "\\t" } }, "must be one ASCII character"],
  [{ serdeProperties: { "field.delim": ";" } }, "repeats delimited.fields"],
  [{ clusteredBy: { columns: ["day"], buckets: 2 } }, "must be one of columns"],
  [{ skewedBy: { columns: ["id"], values: [[1, 2]] } }, "needs one value per column"],
  [{ skewedBy: { columns: ["id"], values: [["') --"]] } }, "nor hold a quote"],
  [{ properties: { "External.Table.Purge": true } }, "follows from external"],
  [{ properties: { transactional: true } }, "needs a managed table"],
  [{ location: "data" }, "must be an absolute path"],
]);

testPreviews(
  "HiveDatabase",
  { name: "d", comment: "c", location: "/d", owner: "o", ownerType: "ROLE", properties: { a: 1 } },
  [
    [{ name: "DEFAULT" }, "always exists"],
    [{ owner: undefined }, "is needed with ownerType"],
    [{ properties: { "pulumi-hadoop.owner": "me" } }, "is reserved"],
  ],
);

testPreviews(
  "HiveView",
  { database: "d", name: "v", query: "SELECT 1", columns: [{ name: "n", comment: "c" }], triggers: [1] },
  [
    [{ query: "CREATE VIEW v AS SELECT 1" }, "must be a SELECT"],
    [{ query: "SELECT 1; DROP TABLE t" }, "must be one statement"],
    [{ query: "SELECT 'a" }, "has a quote or comment that is not closed"],
    [{ query: "SELECT 'a\nb'" }, "has a line break between quotes"],
    [{ query: "S\0E\0L\0" }, "wrong encoding"],
  ],
);

test.each([
  [typed("bigint"), "change id from int to bigint"],
  [{ storedAs: "orc" }, "read its files as ORC"],
  [{ external: false }, "become managed"],
  [{ location: "/other" }, "point at /other, without its files"],
  [{ properties: { bucketing_version: 1 } }, "change the property bucketing_version"],
  [{ columns: [{ name: "first", type: "int" }, ...table.columns] }, "put its columns in another order"],
])("the change %j of a bucketed table is named and refused until it is allowed", async (change, named) => {
  await expect(deployed("HiveTable", table).preview({ ...table, ...change })).rejects.toThrow(named);
  const driver = deployed("HiveTable", table);
  expect(await driver.preview({ ...table, ...change, allowUnsafeAlter: true })).toBe("update");
  expect(driver.printed.join()).toContain(named);
});

test.each([
  ["jdbc:hive2://zk:2181/;serviceDiscoveryMode=zooKeeper", "not ZooKeeper"],
  ["jdbc:hive2://h:1/;password=hunter2", /^(?!.*hunter2).*cannot hold password/],
  ["jdbc:hive2://h:1/db?a=b", 'with no "?"'],
  ["h:10000", 'must look like "jdbc:hive2://host:10000"'],
])("the address %s is refused", async (url, message) => {
  await expect(new Driver("HiveDatabase", { hive: { url } }).preview({ name: "d" })).rejects.toThrow(message);
});
