import { createHash } from "node:crypto";
import { UNKNOWN } from "./wire";

export type Bag = Record<string, unknown>;
export type Path = readonly (string | number)[];

export { UNKNOWN };

export function isBag(value: unknown): value is Bag {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function holdsUnknown(value: unknown): boolean {
  return value === UNKNOWN || (typeof value === "object" && value !== null && Object.values(value).some(holdsUnknown));
}

/** A map's own entry. Users choose the keys, and one may be "constructor". */
export function entry<Value>(map: Readonly<Record<string, Value>> | undefined, key: string): Value | undefined {
  return map && Object.hasOwn(map, key) ? map[key] : undefined;
}

export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce<unknown>(
    (value, key) => (typeof value === "object" && value !== null ? entry(value as Bag, String(key)) : undefined),
    root,
  );
}

export function mapValues<From, To>(
  map: Readonly<Record<string, From>> | undefined,
  convert: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(map ?? {}).map(([key, value]) => [key, convert(value, key)]));
}

export function filterEntries<Value>(
  map: Readonly<Record<string, Value>> | undefined,
  keep: (value: Value, key: string) => boolean,
): Record<string, Value> {
  return Object.fromEntries(Object.entries(map ?? {}).filter(([key, value]) => keep(value, key)));
}

/** The keys that the program declared before and no longer does. */
export function droppedKeys(before: object | undefined, after: object | undefined): string[] {
  return Object.keys(before ?? {}).filter((key) => !Object.hasOwn(after ?? {}, key));
}

/** The live entries under the declared keys, or nothing when they are what is declared. */
export function driftedEntries(
  declared: Readonly<Record<string, unknown>> | undefined,
  live: Readonly<Record<string, string>>,
): Record<string, string> | undefined {
  const found = filterEntries(live, (_, key) => entry(declared, key) !== undefined);
  return same(found, mapValues(declared, String)) ? undefined : found;
}

/** JSON with sorted keys and without undefined entries, so that equal values give equal text. */
function canonicalJson(value: unknown): string {
  const sorted = (bag: Bag): Bag => Object.fromEntries(Object.entries(bag).sort(([a], [b]) => (a < b ? -1 : 1)));
  return JSON.stringify(value ?? null, (_, part: unknown) => (isBag(part) ? sorted(part) : part));
}

export function same(a: unknown, b: unknown): boolean {
  return canonicalJson(a) === canonicalJson(b);
}

export function fingerprint(value: unknown): string {
  return createHash("sha256").update(canonicalJson(value)).digest("hex");
}

export function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

export function mapTexts<Value>(value: Value, change: (text: string) => unknown): Value {
  if (typeof value === "string") return change(value) as Value;
  if (Array.isArray(value)) return value.map((item) => mapTexts(item, change)) as Value;
  return isBag(value) ? { ...value, ...mapValues(value, (item) => mapTexts(item, change)) } : value;
}
