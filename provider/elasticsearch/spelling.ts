import { distance } from "fastest-levenshtein";
import { isBag, mapValues, same } from "../core/values";

/** A value in one spelling. Elasticsearch takes `1` and `"1"` as one value, and a value as a list of that one. */
export function asTexts(value: unknown): unknown {
  if (Array.isArray(value)) return value.length === 1 ? asTexts(value[0]) : value.map(asTexts);
  if (isBag(value)) return mapValues(value, asTexts);
  return value === null || value === undefined ? null : String(value);
}

export function alike(a: unknown, b: unknown): boolean {
  return same(asTexts(a), asTexts(b));
}

/** Plugins and newer versions add words, so an unknown one is wrong only when it is nearly a known one. */
export function misspelling(word: string, known: readonly string[]): string | undefined {
  if (known.includes(word)) return undefined;
  const slack = word.length > 6 ? 2 : word.length > 3 ? 1 : 0;
  return known.find((candidate) => distance(word.toLowerCase(), candidate) <= slack);
}
