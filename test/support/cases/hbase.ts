import { expect } from "vitest";
import { hbase, restOnly } from "../servers/hbase";
import { ok } from "../servers/http";

function arrangeNamespace(id) {
  const initial = { name: id, properties: { team: "web", tier: "gold" } };
  const updated = { name: id, properties: { team: "data" } };
  return {
    initial,
    updated,
    replaced: { ...updated, name: `${id}_b` },
    async verify({ name, properties }) {
      const { "pulumi-hadoop.owner": _, ...live } = await hbase.namespace(name);
      expect(live).toEqual(properties);
    },
    verifyGone: async ({ name }) => expect(await hbase.namespace(name)).toBeUndefined(),
    // A namespace has no id. It cannot be made anew with a table in it, which the harness checks.
    identity: ({ name }) => name,
    async tamper({ name }) {
      ok(
        await hbase.ask("PUT", `/namespaces/${name}`, {
          properties: { ...(await hbase.namespace(name)), team: "other" },
        }),
      );
    },
    remove: ({ name }) => hbase.ask("DELETE", `/namespaces/${name}`).then(ok),
    plant: ({ name }) => hbase.ask("POST", `/namespaces/${name}`, { properties: {} }).then(ok),
    fill: ({ name }) => hbase.setFamilies(`${name}:theirs`, { name: "d" }),
    verifyFilled: async ({ name }) => expect(await hbase.tables(name)).toEqual(["theirs"]),
  };
}

function arrangeTable(id) {
  const initial = { name: id, families: { d: { versions: 3, ttl: "1d" }, old: { versions: 1 } } };
  const updated = { name: id, families: { d: { versions: 5 }, extra: { versions: 2 } }, attributes: { team: "web" } };
  const full = ({ name }) => `default:${name}`;
  return {
    initial,
    updated,
    replaced: { ...updated, name: `${id}_b` },
    async verify(args) {
      const { attributes, families } = await hbase.table(full(args));
      expect(attributes).toMatchObject(args.attributes ?? {});
      expect(Object.keys(families)).toEqual(Object.keys(args.families));
      for (const [name, { versions, ttl }] of Object.entries(args.families)) {
        expect([families[name].VERSIONS, families[name].TTL ?? "2147483647"]).toEqual([
          `${versions}`,
          ttl ? "86400" : "2147483647",
        ]);
      }
      expect((await hbase.ask("GET", `/${full(args)}/*?limit=1`)).status, "a scan, which needs it enabled").toBe(200);
    },
    verifyGone: async (args) => expect(await hbase.table(full(args))).toBeUndefined(),
    identity: async (args) => (await hbase.regions(full(args)))[0].id,
    tamper: (args) => hbase.setFamilies(full(args), { name: "d", VERSIONS: "9" }),
    remove: (args) => hbase.ask("DELETE", `/${full(args)}/schema`).then(ok),
    plant: (args) => hbase.setFamilies(full(args), { name: "d" }),
    fill: (args) => hbase.put(full(args), "r1", "d:q", "precious"),
    verifyFilled: async (args) => expect(await hbase.get(full(args), "r1", "d:q")).toBe("precious"),
  };
}

async function arrangeDataset(id, project) {
  // As if the same stack had made the tables.
  const mark = JSON.stringify({ project, stack: "dev", resource: "table", token: "t" });
  const schema = { "pulumi-hadoop.owner": mark, ColumnSchema: [{ name: "d", VERSIONS: "3" }] };
  await Promise.all([id, `${id}_b`].map((name) => hbase.ask("PUT", `/${name}/schema`, { name, ...schema }).then(ok)));
  const initial = { table: id, rows: { fr: { d: { name: "France" } }, su: { d: { name: "Soviet Union" } } } };
  const updated = { table: id, rows: { fr: { d: { name: "French Republic" } } } };
  return {
    initial,
    updated,
    replaced: { ...updated, table: `${id}_b` },
    revival: "update",
    async verify({ table, rows }) {
      const cells = Object.entries(rows).map(([key, { d }]) => [key, { "d:name": d.name }]);
      expect(await hbase.cells(table)).toEqual(Object.fromEntries(cells));
    },
    verifyGone: async ({ table }) => expect(await hbase.cells(table)).toEqual({}),
    identity: ({ table }) => table,
    tamper: ({ table }) => hbase.put(table, "fr", "d:name", "Gaul"),
    remove: ({ table }) => hbase.remove(table, "fr"),
  };
}

export const hbaseCases = [
  { name: "namespace", kind: "HbaseNamespace", service: "hbase", arrange: arrangeNamespace },
  { name: "namespace_rest", kind: "HbaseNamespace", service: "hbase", arrange: arrangeNamespace, cluster: restOnly },
  { name: "table", kind: "HbaseTable", service: "hbase", arrange: arrangeTable },
  { name: "table_rest", kind: "HbaseTable", service: "hbase", arrange: arrangeTable, cluster: restOnly },
  { name: "dataset", kind: "HbaseDataset", service: "hbase", arrange: arrangeDataset },
  { name: "dataset_rest", kind: "HbaseDataset", service: "hbase", arrange: arrangeDataset, cluster: restOnly },
];
