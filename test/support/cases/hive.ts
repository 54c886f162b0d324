import { expect } from "vitest";
import { hdfs } from "../servers/hdfs";
import { hive, overHttp } from "../servers/hive";

const createdAt = async ({ name }) => `${name}@${/createTime:(\d+)/.exec(await hive.record(name))[1]}`;
const isGone = async ({ name }) => expect(await hive.hasTable("default", name)).toBe(false);

function arrangeDatabase(id) {
  const initial = { name: id, properties: { team: "web" } };
  const updated = { name: id, owner: "etl", properties: { team: "data" } };
  return {
    initial,
    updated,
    replaced: { ...updated, name: `${id}_b` },
    async verify({ name, owner, properties }) {
      const [row] = await hive.sql(`DESCRIBE DATABASE EXTENDED ${name}`);
      expect(row.join("|")).toContain(`team=${properties.team}`);
      if (owner) expect(row).toContain(owner);
    },
    verifyGone: async ({ name }) => expect(await hive.hasDatabase(name)).toBe(false),
    // A database has no id. It cannot be made anew with a table in it, which the harness checks.
    identity: ({ name }) => name,
    tamper: ({ name }) => hive.sql(`ALTER DATABASE ${name} SET DBPROPERTIES ('team'='other')`),
    remove: ({ name }) => hive.sql(`DROP DATABASE ${name}`),
    plant: ({ name }) => hive.sql(`CREATE DATABASE ${name}`),
    fill: ({ name }) => hive.sql(`CREATE TABLE ${name}.theirs (a int)`),
    verifyFilled: async ({ name }) => expect(await hive.tables(name)).toEqual(["theirs"]),
  };
}

function arrangeTable(id, external) {
  const columns = [{ name: "word", type: "string" }];
  const initial = { name: id, external, columns, comment: "first", properties: { tier: "gold" } };
  const updated = { name: id, external, columns: [...columns, { name: "n", type: "int" }], comment: "second" };
  return {
    initial,
    updated,
    replaced: { ...updated, name: `${id}_b` },
    async verify(args) {
      const { comment, tier, "external.table.purge": purge } = await hive.properties(args.name);
      expect([comment, tier, purge]).toEqual([args.comment, args.properties?.tier, external ? undefined : "TRUE"]);
      const live = await hive.sql(`DESCRIBE ${args.name}`);
      expect(live.map(([name, type]) => ({ name, type }))).toEqual(args.columns);
    },
    verifyGone: isGone,
    identity: createdAt,
    tamper: ({ name }) => hive.sql(`ALTER TABLE ${name} UNSET TBLPROPERTIES ('comment')`),
    remove: ({ name }) => hive.sql(`DROP TABLE ${name}`),
    plant: ({ name }) => hive.sql(`CREATE TABLE ${name} (word string)`),
    ...(!external && {
      fill: ({ name }) => hdfs.write(`/warehouse/external/${name}/part-0`, "precious\n"),
      verifyFilled: async ({ name }) => expect(await hive.column(`SELECT word FROM ${name}`)).toEqual(["precious"]),
    }),
  };
}

function arrangeView(id) {
  const initial = { name: id, query: "SELECT 1 AS n", comment: "first" };
  const updated = { name: id, query: "SELECT 2 AS n" };
  return {
    initial,
    updated,
    replaced: { ...updated, name: `${id}_b` },
    async verify({ name, query, comment }) {
      expect(await hive.record(name)).toContain(`viewOriginalText:${query},`);
      expect((await hive.properties(name)).comment).toBe(comment);
    },
    verifyGone: isGone,
    identity: createdAt,
    tamper: ({ name }) => hive.sql(`ALTER VIEW ${name} AS SELECT 9 AS n`),
    remove: ({ name }) => hive.sql(`DROP VIEW ${name}`),
    plant: ({ name }) => hive.sql(`CREATE VIEW ${name} AS SELECT 0 AS n`),
  };
}

export const hiveCases = [
  { name: "database", kind: "HiveDatabase", service: "hive", arrange: arrangeDatabase },
  { name: "managed", kind: "HiveTable", service: "hive", arrange: (id) => arrangeTable(id, false) },
  {
    name: "external_http",
    kind: "HiveTable",
    service: "hive",
    arrange: (id) => arrangeTable(id, true),
    cluster: overHttp,
  },
  { name: "view", kind: "HiveView", service: "hive", arrange: arrangeView },
];
