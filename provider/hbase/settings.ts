import { z } from "zod";
import { MARK_KEY } from "../core/marks";
import { constant, optional, scalar, size, text } from "../core/schema";
import { bytes, milliseconds } from "../core/units";
import { entry, filterEntries, mapValues } from "../core/values";
import { type Attributes, asAttributes, CONFIGURATION, configurationIn } from "./admin";

const FOREVER = 2_147_483_647;
const KIB = 1024;
const MIB = 1024 * KIB;

type Scalar = z.infer<typeof scalar>;

function ttlSeconds(ttl: Scalar): number {
  if (typeof ttl !== "string") return Number(ttl);
  return /^forever$/i.test(ttl) ? FOREVER : milliseconds(ttl) / 1000;
}

const ttl = z
  .union([z.string(), z.number()])
  .refine(
    (value) => Number.isInteger(ttlSeconds(value)) && ttlSeconds(value) > 0 && ttlSeconds(value) <= FOREVER,
    'must be a duration such as "30d" or "12h", a whole number of seconds, or "forever"',
  );

const codec = constant("NONE", "GZ", "SNAPPY", "LZ4", "LZO", "ZSTD", "BZIP2", "LZMA", "BROTLI");
const flag = scalar.refine((value) => /^(true|false)$/i.test(String(value)), "must be true or false");

/** How one setting is stored: its key, HBase's default, and the text for a declared value. */
interface Stored {
  key: string;
  fallback?: string;
  encode(value: Scalar): string;
}

const upper = (value: Scalar): string => String(value).toUpperCase();
const lower = (value: Scalar): string => String(value).toLowerCase();
const inBytes = (value: Scalar): string => String(bytes(String(value)));

const FAMILY_SETTINGS = {
  versions: { key: "VERSIONS", fallback: "1", encode: String },
  minVersions: { key: "MIN_VERSIONS", fallback: "0", encode: String },
  ttl: { key: "TTL", fallback: `${FOREVER}`, encode: (value: Scalar): string => String(ttlSeconds(value)) },
  compression: { key: "COMPRESSION", fallback: "NONE", encode: upper },
  compactionCompression: { key: "COMPRESSION_COMPACT", encode: upper },
  bloomFilter: { key: "BLOOMFILTER", fallback: "ROW", encode: upper },
  dataBlockEncoding: { key: "DATA_BLOCK_ENCODING", fallback: "NONE", encode: upper },
  blockSize: { key: "BLOCKSIZE", fallback: `${64 * KIB}`, encode: inBytes },
  blockCache: { key: "BLOCKCACHE", fallback: "true", encode: lower },
  inMemory: { key: "IN_MEMORY", fallback: "false", encode: lower },
  keepDeletedCells: { key: "KEEP_DELETED_CELLS", fallback: "FALSE", encode: upper },
  replicationScope: { key: "REPLICATION_SCOPE", fallback: "0", encode: String },
  mob: { key: "IS_MOB", fallback: "false", encode: lower },
  mobThreshold: { key: "MOB_THRESHOLD", fallback: `${100 * KIB}`, encode: inBytes },
} satisfies Record<string, Stored>;

type Setting = keyof typeof FAMILY_SETTINGS;
const SETTINGS = Object.entries(FAMILY_SETTINGS) as [Setting, Stored][];

/** The table attributes whose values can be judged here, each with its one spelling. */
const TABLE_ATTRIBUTES: Record<string, { schema: z.ZodType; encode(value: Scalar): string }> = {
  MAX_FILESIZE: { schema: size(2 * MIB), encode: inBytes },
  MEMSTORE_FLUSHSIZE: { schema: size(MIB), encode: inBytes },
  DURABILITY: { schema: constant("USE_DEFAULT", "SKIP_WAL", "ASYNC_WAL", "SYNC_WAL", "FSYNC_WAL"), encode: upper },
  REGION_REPLICATION: {
    schema: scalar.refine((value) => /^[1-9]\d*$/.test(`${value}`), "must be 1 or more"),
    encode: String,
  },
  ...Object.fromEntries(
    ["READONLY", "COMPACTION_ENABLED", "SPLIT_ENABLED", "MERGE_ENABLED", "NORMALIZATION_ENABLED"].map((key) => [
      key,
      { schema: flag, encode: lower },
    ]),
  ),
};

/** HBase takes an empty value as "remove". */
export const attributeValue = scalar.refine((value) => value !== "", "must not be empty: leave the key out");
export const attributeKey = text.refine(
  (key) => ![MARK_KEY, "name", "NAME", "ColumnSchema", "IS_META"].includes(key) && !key.startsWith(CONFIGURATION),
  "is reserved",
);

export const tableAttributes = z
  .record(
    attributeKey.refine((key) => !/^(SPLITS|NUMREGIONS)/.test(key), "splits nothing: use splits"),
    attributeValue,
  )
  .superRefine((attributes, context) => {
    for (const [key, value] of Object.entries(attributes)) {
      const [issue] = entry(TABLE_ATTRIBUTES, key)?.schema.safeParse(value).error?.issues ?? [];
      if (issue)
        context.addIssue({
          code: "custom",
          path: [key],
          message: issue.code === "custom" ? issue.message : "is of the wrong kind",
        });
    }
  });

export const family = z
  .strictObject({
    versions: optional(z.int().min(1).max(FOREVER), "How many versions of a cell are kept.", "`1`"),
    minVersions: optional(z.int().min(0), "How many are kept even past the `ttl`.", "`0`"),
    ttl: optional(ttl, 'How long a cell lives: `"30d"`, a number of seconds, or `"forever"`.', '`"forever"`'),
    compression: optional(codec, "The codec of its files.", '`"NONE"`'),
    compactionCompression: optional(codec, "The codec after a compaction.", "as `compression`"),
    bloomFilter: optional(constant("NONE", "ROW", "ROWCOL"), "What the Bloom filter covers.", '`"ROW"`'),
    dataBlockEncoding: optional(
      constant("NONE", "PREFIX", "DIFF", "FAST_DIFF", "ROW_INDEX_V1"),
      "How keys are encoded in a block.",
      '`"NONE"`',
    ),
    blockSize: optional(size(KIB, 16 * MIB), "The size of a block.", '`"64KB"`'),
    blockCache: optional(z.boolean(), "Whether its blocks are cached.", "`true`"),
    inMemory: optional(z.boolean(), "Whether its blocks stay longest in the cache.", "`false`"),
    keepDeletedCells: optional(
      z.union([z.boolean(), constant("TRUE", "FALSE", "TTL")]),
      "Whether deleted cells can still be read by time.",
      "`false`",
    ),
    replicationScope: optional(z.int().min(0).max(1), "1 to replicate it to peer clusters.", "`0`"),
    mob: optional(z.boolean(), "Whether large cells are stored apart.", "`false`"),
    mobThreshold: optional(size(0), "From which size on.", '`"100KB"`'),
    attributes: optional(
      z.record(
        attributeKey.refine((key) => !SETTINGS.some(([, stored]) => stored.key === key), "has an argument of its own"),
        attributeValue,
      ),
      "Any other attribute, by HBase's own key, such as `PREFETCH_BLOCKS_ON_OPEN`.",
    ),
    configuration: optional(
      z.record(text, attributeValue),
      "Settings of `hbase-site.xml` for this family alone. Needs `hbase.thriftUrl`.",
    ),
  })
  .refine(({ versions = 1, minVersions = 0 }) => minVersions <= versions, {
    path: ["minVersions"],
    message: "must not be above versions",
  })
  .meta({ title: "HbaseFamily" });

export type Family = z.infer<typeof family>;

export function encodeTableAttributes(attributes: Record<string, Scalar> | undefined): Attributes {
  return mapValues(attributes, (value, key) => (entry(TABLE_ATTRIBUTES, key)?.encode ?? String)(value));
}

/** The declared settings, as HBase stores them. */
export function encodeFamily(declared: Family): Attributes {
  const named = SETTINGS.flatMap(([setting, { key, encode }]) => {
    const value = declared[setting];
    return value === undefined ? [] : [[key, encode(value)]];
  });
  const configuration = asAttributes(mapValues(declared.configuration, String));
  return { ...mapValues(declared.attributes, String), ...configuration, ...Object.fromEntries(named) };
}

/** A live family in the spelling of `encodeFamily`, with the defaults that HBase does not store. */
export function normalFamily(live: Attributes): Attributes {
  const named = SETTINGS.flatMap(([, { key, fallback, encode }]) => {
    const value = live[key] ?? fallback;
    return value === undefined ? [] : [[key, /^\d+$/.test(value) ? value : encode(value)]];
  });
  return { ...live, ...Object.fromEntries(named) };
}

/** The declared family, with the live value wherever that differs. */
export function observeFamily(declared: Family, stored: Attributes): Family {
  const live = normalFamily(stored);
  const observed: Record<string, unknown> = { ...declared };
  for (const [setting, { key, encode }] of SETTINGS) {
    const [wanted, value] = [declared[setting], live[key]];
    if (wanted === undefined || encode(wanted) === value) continue;
    observed[setting] = value && /^(\d+|true|false)$/.test(value) ? JSON.parse(value) : value;
  }
  for (const [part, found] of [
    ["attributes", live],
    ["configuration", configurationIn(live)],
  ] as const) {
    if (declared[part]) observed[part] = filterEntries(found, (_, key) => entry(declared[part], key) !== undefined);
  }
  return observed as Family;
}

/** The value that stands for a setting that the program no longer declares. */
export function familyDefault(key: string): string | undefined {
  return SETTINGS.find(([, stored]) => stored.key === key)?.[1].fallback;
}
