import type { Connection } from "../connection/connection";
import type { Deadline } from "../core/deadline";
import { Refusal, Unsettled } from "../core/errors";
import { MARK_KEY } from "../core/marks";
import { entry, filterEntries, fingerprint, mapValues } from "../core/values";
import {
  type Alteration,
  type Attributes,
  adviceFor,
  type Descriptor,
  fullName,
  type HbaseAdmin,
  KEYS_ONLY,
  type TableName,
  withChanges,
} from "./admin";
import { JSON_HEADERS, RestCalls } from "./rest-calls";

interface Schema {
  ColumnSchema?: ({ name: string } & Attributes)[];
}

function schemaBody(table: TableName, { attributes, families }: Descriptor): string {
  const ColumnSchema = Object.entries(families).map(([name, values]) => ({ ...values, name }));
  return JSON.stringify({ ...attributes, name: fullName(table), ColumnSchema });
}

/** A table in which to try a change out. Its name is fixed, so that the next try clears a leftover. */
function trialTable(table: TableName): TableName {
  return { ...table, name: `pulumi_hadoop_trial_${fingerprint(table.name).slice(0, 12)}` };
}

/** The REST server cannot pre-split, and takes a table offline for each change. */
export class RestAdmin extends RestCalls implements HbaseAdmin {
  constructor(
    connection: Connection,
    deadline: Deadline,
    private readonly warn: (message: string) => void,
  ) {
    super(connection, deadline);
  }

  async namespace(name: string): Promise<Attributes | undefined> {
    // Asking for a missing one gives a bare 500.
    const { Namespace } = (await this.call("GET", "/namespaces")).json<{ Namespace: string[] }>();
    if (!Namespace.includes(name)) return undefined;
    return (await this.call("GET", `/namespaces/${name}`)).json<{ properties?: Attributes }>().properties ?? {};
  }

  async createNamespace(name: string, properties: Attributes): Promise<void> {
    await this.call("POST", `/namespaces/${name}`, JSON.stringify({ properties }));
  }

  async modifyNamespace(name: string, properties: Attributes): Promise<void> {
    await this.call("PUT", `/namespaces/${name}`, JSON.stringify({ properties }));
  }

  async deleteNamespace(name: string): Promise<void> {
    await this.call("DELETE", `/namespaces/${name}`);
  }

  async tablesIn(namespace: string): Promise<TableName[]> {
    const { table = [] } = (await this.call("GET", `/namespaces/${namespace}/tables`)).json<{ table?: TableName[] }>();
    return table.map(({ name }) => ({ namespace, name }));
  }

  async table(table: TableName): Promise<Descriptor | undefined> {
    const reply = await this.send("GET", `/${fullName(table)}/schema`);
    // Any other 404 comes from a wrong address, and must not read as "gone".
    if (reply.status === 404 && /TableNotFoundException/.test(reply.excerpt())) return undefined;
    const { ColumnSchema = [], ...rest } = this.accept(reply, `to describe ${fullName(table)}`).json<Schema>();
    return {
      attributes: filterEntries(rest as Attributes, (_, key) => key !== "name"),
      families: Object.fromEntries(ColumnSchema.map(({ name, ...values }) => [name, values])),
    };
  }

  async createTable(table: TableName, descriptor: Descriptor, splits: Buffer[]): Promise<void> {
    if (splits.length) throw new Refusal("HBase's REST server cannot pre-split a table. Set hbase.thriftUrl.");
    // Should the table have appeared meanwhile, POST keeps its other families, where PUT would drop them.
    const reply = await this.send("POST", `/${fullName(table)}/schema`, schemaBody(table, descriptor));
    if (reply.status === 304) throw new Unsettled(`something else created ${fullName(table)} just now.`);
    this.accept(reply, `to create ${fullName(table)}`);
  }

  async alterTable(table: TableName, { attributes, families }: Alteration): Promise<void> {
    const current = await this.table(table);
    if (!current) throw new Unsettled("it was dropped just now.");
    const touched = mapValues(
      families,
      (changes, name) => changes && withChanges(entry(current.families, name), changes),
    );
    const merged = {
      attributes: withChanges(current.attributes, attributes),
      families: withChanges(current.families, touched),
    };
    // Only PUT sets table attributes and drops families, but it rewrites every family. POST spares the others.
    const whole = Object.keys(attributes).length > 0 || Object.values(families).includes(null);
    const sent = whole ? merged : { attributes: {}, families: withChanges({}, touched) };
    const keyed = Object.keys(sent.families).find((name) => sent.families[name]?.ENCRYPTION_KEY);
    if (keyed) {
      throw new Refusal(`REST would destroy the encryption key of family ${keyed}. Set hbase.thriftUrl to change it.`);
    }
    const bringsValues =
      Object.keys(attributes).some((key) => key !== MARK_KEY) || Object.values(families).some(Boolean);
    if (bringsValues) await this.tryOut(table, merged);
    this.warn("goes offline while HBase's REST server changes it. Set hbase.thriftUrl to change tables online.");
    await this.call(whole ? "PUT" : "POST", `/${fullName(table)}/schema`, schemaBody(table, sent));
  }

  async dropTable(table: TableName): Promise<void> {
    await this.dropIfPresent(trialTable(table));
    await this.dropIfPresent(table);
  }

  async regionStarts(table: TableName): Promise<Buffer[]> {
    const { Region } = (await this.call("GET", `/${fullName(table)}/regions`)).json<{
      Region: { startKey: string }[];
    }>();
    return Region.map(({ startKey }) => Buffer.from(startKey, "base64"));
  }

  async firstRow(table: TableName, family?: string): Promise<Buffer | undefined> {
    const query = { limit: 1, column: family, filter: KEYS_ONLY };
    const request = { method: "GET", path: `/${fullName(table)}/*`, query, headers: JSON_HEADERS } as const;
    const reply = await this.http.send(request, this.deadline);
    const rows = reply.ok ? reply.jsonIfAny<{ Row?: { key: string }[] }>()?.Row : undefined;
    if (rows) return rows[0] && Buffer.from(rows[0].key, "base64");
    const advice = "If it is disabled, enable it or set hbase.thriftUrl; forceDestroy: true skips this look";
    throw new Refusal(this.http.explain(reply, `to show whether ${fullName(table)} has rows`, advice));
  }

  /**
   * A change that the master rejects leaves the table disabled, and REST cannot enable it. Only the master knows
   * which codecs and classes it can load, so it is asked first, on an empty table.
   */
  private async tryOut(table: TableName, descriptor: Descriptor): Promise<void> {
    const trial = trialTable(table);
    await this.dropIfPresent(trial);
    const reply = await this.send("POST", `/${fullName(trial)}/schema`, schemaBody(trial, descriptor));
    if (reply.ok) return this.dropIfPresent(trial);
    const advice = reply.status === 403 ? "Allow creating tables in this namespace, or set hbase.thriftUrl" : undefined;
    throw new Refusal(this.http.explain(reply, "the change on a trial table", advice ?? adviceFor(reply.excerpt())));
  }

  private async dropIfPresent(table: TableName): Promise<void> {
    if (await this.table(table)) await this.call("DELETE", `/${fullName(table)}/schema`);
  }
}
