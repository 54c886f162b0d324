import type { Problem } from "../core/validate";
import { type Bag, isBag } from "../core/values";
import { alike, misspelling } from "./spelling";

/** By full name, such as "index.number_of_shards". Null asks for the default. */
export type Settings = Bag;

/** Those that no index can change. */
const FINAL =
  /^index\.(number_of_(routing_)?shards|routing_partition_size|soft_deletes\.enabled|mode|knn|replication\.type|sort\..+)$/;
/** Those that only a closed index can change. */
const STATIC = new RegExp(
  "^index\\.(codec|shard\\.check_on_startup|load_fixed_bitset_filters_eagerly|queries\\.cache\\.enabled" +
    "|query_string\\.lenient|mapping\\.(ignore_malformed|coerce)|(analysis|similarity|store)\\..+)$",
);
/** What the server notes about one index's past, and refuses on a new one. */
const HISTORY =
  /^index\.(history\.uuid|verified_.+|frozen|(resize|shrink|routing\.allocation\.initial_recovery)\..+|lifecycle\.(indexing_complete|origination_date))$/;
const SERVERS_OWN = /^index\.(uuid|provided_name|creation_date|version\..+)$/;

/** Needed for fixed settings only: spelling one out must not look like a change. */
const DEFAULTS: Settings = {
  "index.codec": "default",
  "index.routing_partition_size": 1,
  "index.soft_deletes.enabled": true,
  "index.shard.check_on_startup": false,
  "index.load_fixed_bitset_filters_eagerly": true,
  "index.queries.cache.enabled": true,
  "index.query_string.lenient": false,
  "index.mapping.ignore_malformed": false,
};

const WELL_KNOWN = (
  "number_of_shards number_of_replicas number_of_routing_shards auto_expand_replicas refresh_interval codec " +
  "max_result_window max_rescore_window default_pipeline final_pipeline sort.field sort.order " +
  "mapping.total_fields.limit blocks.read blocks.write blocks.read_only lifecycle.name"
).split(" ");

const COUNTS: Record<string, [number, number]> = {
  "index.number_of_shards": [1, 1024],
  "index.number_of_replicas": [0, 1024],
};

export const WRITE_BLOCK = "index.blocks.write";

/** While one of these is on, the index takes no other change. */
export const LOCKS = ["index.blocks.read_only", "index.blocks.read_only_allow_delete"];

function* leaves(settings: Bag, path: string[]): Generator<{ key: string; path: string[]; value: unknown }> {
  for (const [name, value] of Object.entries(settings)) {
    const here = [...path, name];
    if (isBag(value)) yield* leaves(value, here);
    else yield { key: `index.${here.join(".").replace(/^index\./, "")}`, path: here, value };
  }
}

export function flatSettings(settings: Bag = {}): Settings {
  return Object.fromEntries([...leaves(settings, [])].map(({ key, value }) => [key, value]));
}

/** Whether an open index cannot change it. */
export function isFixedSetting(key: string): boolean {
  return FINAL.test(key) || STATIC.test(key);
}

export function isStaticSetting(key: string): boolean {
  return STATIC.test(key);
}

/** Whether one index's value can be given to a new one. */
export function isPortableSetting(key: string): boolean {
  return !SERVERS_OWN.test(key) && !HISTORY.test(key);
}

export function sameSetting(key: string, a: unknown, b: unknown): boolean {
  return alike(a ?? DEFAULTS[key], b ?? DEFAULTS[key]);
}

function flawIn(key: string, value: unknown, flat: Settings): string | undefined {
  if (!alike(value, flat[key])) return `is set twice with different values: keep one spelling of ${key}`;
  if (SERVERS_OWN.test(key)) return "is set by the server alone: leave it out";
  if (key === "index.blocks.metadata" && alike(value, true)) return "would hide the index from us too: leave it out";
  const meant = misspelling(key.slice("index.".length), WELL_KNOWN);
  if (meant) return `is no setting: did you mean "${meant}"`;
  const [least, most] = COUNTS[key] ?? [];
  if (least === undefined || value === null) return undefined;
  const valid = /^\d+$/.test(String(value)) && Number(value) >= least && Number(value) <= (most as number);
  return valid ? undefined : `must be a whole number from ${least} to ${most}`;
}

export function settingProblems(settings: Bag): Problem[] {
  const flat = flatSettings(settings);
  return [...leaves(settings, [])].flatMap(({ key, path, value }) => {
    const message = flawIn(key, value, flat);
    return message ? [{ path, message }] : [];
  });
}
