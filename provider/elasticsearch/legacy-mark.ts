import { OWN_PREFIX } from "../core/marks";
import type { Bag } from "../core/values";
import type { Content } from "./document";
import { metaOf, typeName, untyped } from "./mappings";

// A legacy template has no `_meta`, so its mapping's holds the mark. Indices inherit that, hence a key of its own.
const KEY = `${OWN_PREFIX}template`;
/**
 * Before version 7, a mapping made for the mark would force its type on every index. There a template with no mapping
 * bears the mark as one more pattern, which in upper case matches no index.
 */
const PATTERN = "PULUMI-HADOOP-OWNER-";

function withMeta(mappings: Bag | undefined, meta: Bag): Bag {
  const type = typeName(mappings);
  const inner = { ...untyped(mappings), _meta: Object.keys(meta).length ? meta : undefined };
  return type === undefined ? inner : { [type]: inner };
}

export function withLegacyMark(content: Content, mark: string, typed: boolean): Content {
  const mappings = content.mappings as Bag | undefined;
  if (!typed || Object.keys(mappings ?? {}).length) {
    return { ...content, mappings: withMeta(mappings, { ...metaOf(mappings), [KEY]: mark }) };
  }
  const pattern = PATTERN + Buffer.from(mark).toString("base64url");
  return { ...content, mappings: undefined, indexPatterns: [content.indexPatterns, pattern].flat() };
}

export function withoutLegacyMark(content: Content): { content: Content; mark: unknown } {
  const patterns = content.indexPatterns as string[];
  const encoded = patterns.find((pattern) => pattern.startsWith(PATTERN));
  const { [KEY]: mark, ...meta } = metaOf(content.mappings as Bag);
  return {
    content: {
      ...content,
      indexPatterns: patterns.filter((pattern) => pattern !== encoded),
      mappings: withMeta(content.mappings as Bag, meta),
    },
    mark: encoded ? Buffer.from(encoded.slice(PATTERN.length), "base64url").toString() : mark,
  };
}
