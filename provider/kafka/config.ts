import { closest, distance } from "fastest-levenshtein";
import { z } from "zod";
import { judged, scalar, text } from "../core/schema";
import { bytes, milliseconds } from "../core/units";
import { entry, mapValues } from "../core/values";
import type { Config } from "./client";

const WHOLE = /^[+-]?\d+$/;
const NEAR = 2;

/** Apache Kafka's own keys. Vendors add others, so only a near miss is a mistake. */
const KNOWN = [
  "cleanup.policy compression.type compression.gzip.level compression.lz4.level compression.zstd.level",
  "delete.retention.ms file.delete.delay.ms flush.messages flush.ms index.interval.bytes preallocate",
  "follower.replication.throttled.replicas leader.replication.throttled.replicas unclean.leader.election.enable",
  "local.retention.bytes local.retention.ms remote.storage.enable remote.log.copy.disable remote.log.delete.on.disable",
  "max.compaction.lag.ms min.compaction.lag.ms max.message.bytes min.cleanable.dirty.ratio min.insync.replicas",
  "message.downconversion.enable message.format.version message.timestamp.type message.timestamp.after.max.ms",
  "message.timestamp.before.max.ms message.timestamp.difference.max.ms retention.bytes retention.ms",
  "segment.bytes segment.index.bytes segment.jitter.ms segment.ms",
].flatMap((line) => line.split(" "));

const CHOICES: Record<string, string[]> = {
  "cleanup.policy": ["compact", "delete"],
  "compression.type": ["uncompressed", "zstd", "lz4", "snappy", "gzip", "producer"],
  "message.timestamp.type": ["CreateTime", "LogAppendTime"],
};

/** The keys that decide which messages are kept. */
const RETENTION = ["retention.ms", "retention.bytes"];

const value = z.union([scalar, z.array(z.string())]);
type Value = z.infer<typeof value>;

/** One spelling for a declared value and for the one that Kafka shows. */
function normalValue(declared: Value, key: string): string {
  const plain = [declared]
    .flat()
    .join(",")
    .split(",")
    .map((part) => part.trim())
    .join(",");
  if (WHOLE.test(plain)) return BigInt(plain).toString();
  if (/^(true|false)$/i.test(plain)) return plain.toLowerCase();
  const number = key.endsWith(".ms") ? milliseconds(plain) : key.endsWith(".bytes") ? bytes(plain) : Number.NaN;
  if (Number.isSafeInteger(number)) return String(number);
  return key.endsWith(".ratio") && plain && Number.isFinite(Number(plain)) ? String(Number(plain)) : plain;
}

export function normalConfig(config: Record<string, Value> | undefined): Config {
  return mapValues(config, normalValue);
}

function valueMistake(key: string, declared: Value): string | undefined {
  if (typeof declared === "number" && Math.abs(declared) > Number.MAX_SAFE_INTEGER)
    return "is too large for a number: write it as text";
  const normal = normalValue(declared, key);
  const choices = entry(CHOICES, key);
  const parts = key === "cleanup.policy" ? normal.split(",") : [normal];
  if (choices && !parts.every((part) => choices.includes(part))) return `must be one of ${choices.join(", ")}`;
  if (!KNOWN.includes(key) || WHOLE.test(normal)) return undefined;
  if (key.endsWith(".ms")) return 'must be a number of milliseconds, or a duration such as "7d"';
  return key.endsWith(".bytes") ? 'must be a number of bytes, or a size such as "1GB"' : undefined;
}

const key = judged(text, (name) => {
  if (KNOWN.includes(name)) return undefined;
  const dotted = name
    .trim()
    .replace(/(?<=[a-z])(?=[A-Z])|[_-]/g, ".")
    .toLowerCase()
    .replace(/^log\./, "");
  const meant = closest(dotted, KNOWN);
  return distance(dotted, meant) <= NEAR ? `is no topic setting: write "${meant}"` : undefined;
});

export const topicConfig = z.record(key, value).superRefine((config, context) => {
  for (const [name, declared] of Object.entries(config)) {
    const message = valueMistake(name, declared);
    if (message) context.addIssue({ code: "custom", path: [name], message });
  }
});

/** The changed keys after which Kafka may delete messages that it would have kept. */
export function shortening(before: Config, after: Config): string[] {
  const limit = (text: string): number => (Number(text) < 0 ? Number.POSITIVE_INFINITY : Number(text));
  const isShorter = (name: string): boolean => {
    const [old, next] = [before[name], after[name]];
    if (next !== undefined && limit(next) === Number.POSITIVE_INFINITY) return false;
    return old === undefined || next === undefined || limit(next) < limit(old);
  };
  const changed = (name: string): boolean => before[name] !== after[name];
  return [...RETENTION.filter(changed).filter(isShorter), ...["cleanup.policy"].filter(changed)];
}
