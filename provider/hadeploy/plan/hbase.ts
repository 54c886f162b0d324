// hbase_namespaces, hbase_tables and hbase_datasets.
import { didYouMean } from "../../core/validate";
import { type Bag, entry } from "../../core/values";
import { mistake } from "../language/places";
import { type Scalar, typed } from "../language/scalars";
import { undeclared } from "../model/hosts";
import { isWanted } from "../model/load";
import type { ItemOf } from "../model/schema";
import { type Draft, type Outline, type Planner, type Planning, stem } from "./planning";
import { contentOf, schemeOf, templatesOf } from "./sources";

/** By the name of the Java bean's property. One in capitals is an attribute. */
const TABLE_PROPERTIES = {
  compactionEnabled: "COMPACTION_ENABLED",
  durability: "DURABILITY",
  flushPolicyClassName: "FLUSH_POLICY",
  maxFileSize: "MAX_FILESIZE",
  memStoreFlushSize: "MEMSTORE_FLUSHSIZE",
  normalizationEnabled: "NORMALIZATION_ENABLED",
  ownerString: "OWNER",
  priority: "PRIORITY",
  readOnly: "READONLY",
  regionMemstoreReplication: "REGION_MEMSTORE_REPLICATION",
  regionReplication: "REGION_REPLICATION",
  regionSplitPolicyClassName: "SPLIT_POLICY",
};

const FAMILY_PROPERTIES = {
  blockCacheEnabled: "blockCache",
  blocksize: "blockSize",
  bloomFilterType: "bloomFilter",
  cacheBloomsOnWrite: "CACHE_BLOOMS_ON_WRITE",
  cacheDataInL1: "CACHE_DATA_IN_L1",
  cacheDataOnWrite: "CACHE_DATA_ON_WRITE",
  cacheIndexesOnWrite: "CACHE_INDEX_ON_WRITE",
  compactionCompressionType: "compactionCompression",
  compressionType: "compression",
  compressTags: "COMPRESS_TAGS",
  dataBlockEncoding: "dataBlockEncoding",
  DFSReplication: "DFS_REPLICATION",
  encryptionType: "ENCRYPTION",
  evictBlocksOnClose: "EVICT_BLOCKS_ON_CLOSE",
  inMemory: "inMemory",
  keepDeletedCells: "keepDeletedCells",
  maxVersions: "versions",
  minVersions: "minVersions",
  mobEnabled: "mob",
  mobThreshold: "mobThreshold",
  prefetchBlocksOnOpen: "PREFETCH_BLOCKS_ON_OPEN",
  scope: "replicationScope",
  timeToLive: "ttl",
};

const namespaceStem = (name: string): string => stem("namespace", name);
const tableStem = (namespace: string, name: string): string => stem("hbase table", namespace, name);

function settingsOf(table: object, properties: Record<string, Scalar> = {}, names: Record<string, string>): Bag {
  const settings: Bag & { attributes?: Bag } = {};
  for (const [bean, written] of Object.entries(properties)) {
    const [key, value] = [entry(names, bean), typed(String(written))];
    if (!key) {
      throw mistake(
        table,
        names === TABLE_PROPERTIES ? "properties" : "column_families",
        `${bean} is not a known property. ${didYouMean(bean, Object.keys(names)) ?? `The known ones are ${Object.keys(names).join(", ")}.`}`,
      );
    }
    if (key === key.toUpperCase()) settings.attributes = { ...settings.attributes, [key]: value };
    else settings[key] = value;
  }
  return settings;
}

function tableDraft(table: ItemOf<"hbase_tables">): Draft {
  const { namespace, name, column_families, presplit: { splits, start_key, end_key, num_region } = {} } = table;
  const families = column_families.map((family) => [
    family.name,
    settingsOf(table, family.properties, FAMILY_PROPERTIES),
  ]);
  const range = num_region && { start: start_key, end: end_key, regions: num_region };
  return {
    kind: "HbaseTable",
    args: {
      namespace,
      name,
      families: Object.fromEntries(families),
      ...settingsOf(table, table.properties, TABLE_PROPERTIES),
      splits: splits ?? range,
    },
  };
}

async function datasetDraft(planning: Planning, dataset: ItemOf<"hbase_datasets">): Promise<Draft> {
  schemeOf(dataset, "src", dataset.src, ["file", "tmpl", "http"]);
  const templates = await templatesOf(planning, dataset, "src", dataset.src);
  const { item, vars } = await planning.seenFrom(planning.relayHost(planning.model.hbase_relay), dataset, templates);
  const { render: _, ...content } = contentOf(planning, item, "src", item.src, vars);
  const flags = {
    addRows: !item.dontAddRow,
    addValues: !item.dontAddValue,
    updateValues: item.updValues,
    deleteValues: item.delValues,
    deleteRows: item.delRows,
  };
  return { kind: "HbaseDataset", args: { table: `${item.namespace}:${item.table}`, ...content, ...flags } };
}

export const planHbase: Planner = (planning) => {
  const { hbase_namespaces, hbase_tables, hbase_datasets } = planning.model;
  const namespaces = new Map(hbase_namespaces.filter(isWanted).map((one) => [one.name, one]));
  const requireNamespace = (table: ItemOf<"hbase_tables">): void => {
    const namespace = namespaces.get(table.namespace);
    if (!namespace && table.namespace !== "default")
      throw undeclared(table, "namespace", "HBase namespace", table.namespace, namespaces.keys());
    if (table.no_remove && namespace?.managed && !namespace.no_remove)
      throw mistake(table, "no_remove", `no_remove needs the same on the namespace ${namespace.name}.`);
  };
  return [
    ...hbase_namespaces.map(
      (item): Outline => ({
        stem: namespaceStem(item.name),
        phase: "hbase",
        item,
        isRetained: !item.managed,
        declare: async () =>
          item.managed
            ? [{ kind: "HbaseNamespace", args: { name: (await planning.atRelay("hbase", item)).name } }]
            : [],
      }),
    ),
    ...hbase_tables.map(
      (item): Outline => ({
        stem: tableStem(item.namespace, item.name),
        phase: "hbase",
        item,
        inside: [namespaceStem(item.namespace)],
        async declare() {
          requireNamespace(item);
          return [tableDraft(await planning.atRelay("hbase", item))];
        },
      }),
    ),
    ...hbase_datasets.map(
      (item): Outline => ({
        stem: stem("dataset", item.namespace, `${item.table} from ${item.src.replace(/\?.*/, "")}`),
        phase: "hbase",
        item,
        after: [tableStem(item.namespace, item.table)],
        noRemove: false,
        isRetained: true,
        declare: async () => [await datasetDraft(planning, item)],
      }),
    ),
  ];
};
