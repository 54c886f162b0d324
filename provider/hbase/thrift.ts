import {
  asBoolean,
  asMap,
  asText,
  binary,
  binaryMap,
  type Fields,
  i32,
  list,
  struct,
  Type,
  type Value,
} from "../connection/thrift-codec";
import { entry, filterEntries, mapValues } from "../core/values";
import {
  type Alteration,
  type Attributes,
  asAttributes,
  type Changes,
  CONFIGURATION,
  configurationIn,
  type Descriptor,
  fullName,
  type HbaseAdmin,
  KEYS_ONLY,
  type TableName,
  withChanges,
} from "./admin";
import { ThriftCalls } from "./thrift-calls";

// Field numbers in hbase.thrift, the IDL of Thrift2.
const TABLE = { name: 1, families: 2, attributes: 3 };
const FAMILY = { name: 1, attributes: 2, configuration: 3 };
const SCAN = { columns: 3, caching: 4, filter: 7 };

function nameOf({ namespace, name }: TableName): Value {
  return struct({ 1: binary(namespace), 2: binary(name) });
}

function texts(map: Value | undefined): Attributes {
  return mapValues(asMap(map), (value) => value.toString("utf8"));
}

function familiesOf(table: Fields): Record<string, Fields> {
  const families = (table[TABLE.families]?.items ?? []).map(({ fields = {} }) => fields);
  return Object.fromEntries(families.map((family) => [asText(family[FAMILY.name]), family]));
}

/** Values that are not changed keep their bytes, which need not be text. */
function changedMap(map: Value | undefined, changes: Changes): Value {
  return binaryMap(withChanges<string | Buffer>(asMap(map), changes));
}

/** The typed fields of a descriptor are left out: they repeat its attributes, and would override the changes. */
function altered(table: TableName, current: Fields, { attributes, families }: Alteration): Value {
  const existing = familiesOf(current);
  const wanted = withChanges<Changes>(
    mapValues(existing, () => ({})),
    families,
  );
  const descriptors = Object.entries(wanted).map(([name, changes]) => {
    const plain = filterEntries(changes, (_, key) => !key.startsWith(CONFIGURATION));
    return struct({
      [FAMILY.name]: binary(name),
      [FAMILY.attributes]: changedMap(entry(existing, name)?.[FAMILY.attributes], plain),
      [FAMILY.configuration]: changedMap(entry(existing, name)?.[FAMILY.configuration], configurationIn(changes)),
    });
  });
  return struct({
    [TABLE.name]: nameOf(table),
    [TABLE.families]: list(Type.struct, descriptors),
    [TABLE.attributes]: changedMap(current[TABLE.attributes], attributes),
  });
}

/** Tables stay online while they change. */
export class ThriftAdmin extends ThriftCalls implements HbaseAdmin {
  async namespace(name: string): Promise<Attributes | undefined> {
    const all = (await this.call("listNamespaceDescriptors"))?.items ?? [];
    const found = all.find(({ fields }) => asText(fields?.[1]) === name);
    return found && texts(found.fields?.[2]);
  }

  async createNamespace(name: string, properties: Attributes): Promise<void> {
    await this.call("createNamespace", struct({ 1: binary(name), 2: binaryMap(properties) }));
  }

  async modifyNamespace(name: string, properties: Attributes): Promise<void> {
    await this.call("modifyNamespace", struct({ 1: binary(name), 2: binaryMap(properties) }));
  }

  async deleteNamespace(name: string): Promise<void> {
    await this.call("deleteNamespace", binary(name));
  }

  async tablesIn(namespace: string): Promise<TableName[]> {
    const names = (await this.call("getTableNamesByNamespace", binary(namespace)))?.items ?? [];
    return names.map(({ fields }) => ({ namespace, name: asText(fields?.[2]) }));
  }

  async table(table: TableName): Promise<Descriptor | undefined> {
    const exists = async (): Promise<boolean> => asBoolean(await this.call("tableExists", nameOf(table)));
    if (!(await exists())) return undefined;
    // Thrift2 reports a table that was dropped just now like any other failure.
    const fields = await this.descriptor(table).catch(async (error: unknown) => {
      if (await exists()) throw error;
    });
    if (!fields) return undefined;
    const families = mapValues(familiesOf(fields), (family) => ({
      ...texts(family[FAMILY.attributes]),
      ...asAttributes(texts(family[FAMILY.configuration])),
    }));
    return { attributes: texts(fields[TABLE.attributes]), families };
  }

  async createTable(table: TableName, descriptor: Descriptor, splits: Buffer[]): Promise<void> {
    const keys = splits.length ? list(Type.binary, splits.map(binary)) : undefined;
    await this.call("createTable", altered(table, {}, descriptor), keys);
  }

  async alterTable(table: TableName, alteration: Alteration): Promise<void> {
    await this.call("modifyTable", altered(table, await this.descriptor(table), alteration));
  }

  async dropTable(table: TableName): Promise<void> {
    if (!(await this.isDisabled(table))) await this.call("disableTable", nameOf(table));
    await this.call("deleteTable", nameOf(table));
  }

  async regionStarts(table: TableName): Promise<Buffer[]> {
    const regions = (await this.call("getAllRegionLocations", binary(fullName(table))))?.items ?? [];
    return regions.map(({ fields }) => fields?.[2]?.fields?.[3]?.bytes ?? Buffer.alloc(0));
  }

  async firstRow(table: TableName, family?: string): Promise<Buffer | undefined> {
    const columns = family === undefined ? undefined : list(Type.struct, [struct({ 1: binary(family) })]);
    const scan = struct({ [SCAN.columns]: columns, [SCAN.caching]: i32(1), [SCAN.filter]: binary(KEYS_ONLY) });
    // An interrupted drop leaves the table disabled, and only an enabled one can be looked into.
    const disabled = await this.isDisabled(table);
    if (disabled) await this.call("enableTable", nameOf(table));
    const rows = await this.call("getScannerResults", binary(fullName(table)), scan, i32(1));
    if (disabled) await this.call("disableTable", nameOf(table));
    return rows?.items?.[0]?.fields?.[1]?.bytes;
  }

  private async isDisabled(table: TableName): Promise<boolean> {
    return asBoolean(await this.call("isTableDisabled", nameOf(table)));
  }

  private async descriptor(table: TableName): Promise<Fields> {
    return (await this.call("getTableDescriptor", nameOf(table)))?.fields as Fields;
  }
}
