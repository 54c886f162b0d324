import { cluster } from "../sandbox";
import { http, ok } from "./http";

const ask = (method, path, body) => http(method, cluster.hbase.url + path, body);
const base64 = (text) => Buffer.from(text).toString("base64");

export const hbase = {
  ask,
  async namespace(name) {
    if (
      !ok(await ask("GET", "/namespaces"))
        .json()
        .Namespace.includes(name)
    )
      return undefined;
    return ok(await ask("GET", `/namespaces/${name}`)).json().properties ?? {};
  },
  async table(name) {
    const reply = await ask("GET", `/${name}/schema`);
    if (reply.status === 404) return undefined;
    const { ColumnSchema, ...attributes } = ok(reply).json();
    return { attributes, families: Object.fromEntries(ColumnSchema.map((family) => [family.name, family])) };
  },
  tables: async (namespace) =>
    ok(await ask("GET", `/namespaces/${namespace}/tables`))
      .json()
      .table.map(({ name }) => name),
  /** Creates a table, or resets the named families of one. */
  setFamilies: async (name, ...families) => ok(await ask("POST", `/${name}/schema`, { name, ColumnSchema: families })),
  regions: async (name) => ok(await ask("GET", `/${name}/regions`)).json().Region,
  put: async (name, row, column, value) =>
    ok(
      await ask("PUT", `/${name}/row`, {
        Row: [{ key: base64(row), Cell: [{ column: base64(column), $: base64(value) }] }],
      }),
    ),
  /** Every cell of a table, as `{ key: { "family:qualifier": value } }`, with one character for each byte. */
  async cells(name) {
    const text = (value = "") => Buffer.from(value, "base64").toString("latin1");
    const rows = ok(await ask("GET", `/${name}/*`)).json().Row;
    return Object.fromEntries(
      rows.map(({ key, Cell }) => [
        text(key),
        Object.fromEntries(Cell.map(({ column, $ }) => [text(column), text($)])),
      ]),
    );
  },
  remove: async (name, row, column) => ok(await ask("DELETE", `/${name}/${row}${column ? `/${column}` : ""}`)),
  async get(name, row, column) {
    const reply = await ask("GET", `/${name}/${row}/${column}`);
    return reply.status === 404 ? undefined : Buffer.from(ok(reply).json().Row[0].Cell[0].$, "base64").toString();
  },
};

export const restOnly = cluster.hbase && { ...cluster, hbase: { url: cluster.hbase.url } };
export const thriftOnly = cluster.hbase && { ...cluster, hbase: { thriftUrl: cluster.hbase.thriftUrl } };
