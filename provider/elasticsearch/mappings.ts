import type { Problem } from "../core/validate";
import { type Bag, entry, filterEntries, isBag, type Path } from "../core/values";
import { alike, misspelling } from "./spelling";

/**
 * A mapping without its nesting: each field's own parameters, by its place. A place is the JSON of the keys that lead
 * to it, such as `["properties","url","fields","raw"]`, and `ROOT` holds the parameters of the mapping itself.
 */
export type Fields = Record<string, Bag>;

export const ROOT = "[]";

const words = (text: string): string[] => text.split(" ");

const FIXED = words(
  "type analyzer normalizer index store doc_values term_vector similarity enabled index_options index_phrases " +
    "index_prefixes format locale null_value position_increment_gap scaling_factor dims dimension max_shingle_size " +
    "include_in_parent include_in_root subobjects contexts preserve_separators positive_score_impact _source _routing",
);
const PARAMETERS = [
  ...FIXED,
  ...words(
    "properties fields dynamic ignore_above ignore_malformed search_analyzer coerce norms copy_to fielddata meta",
  ),
];
const ROOT_PARAMETERS = words(
  "properties dynamic dynamic_templates dynamic_date_formats date_detection numeric_detection enabled runtime " +
    "_meta _source _routing _size _field_names",
);
const TYPES = words(
  "text keyword long integer short byte double float half_float scaled_float unsigned_long date date_nanos boolean " +
    "binary object nested flattened flat_object ip geo_point geo_shape xy_point xy_shape point shape completion alias " +
    "join wildcard integer_range long_range float_range double_range date_range ip_range rank_feature rank_features",
);

const DEFAULTS: Bag = {
  index: true,
  store: false,
  doc_values: true,
  enabled: true,
  norms: false,
  coerce: true,
  ignore_malformed: false,
  ignore_above: 2_147_483_647,
  eager_global_ordinals: false,
  fielddata: false,
  index_phrases: false,
  index_options: "docs",
  term_vector: "no",
  boost: 1,
  position_increment_gap: 100,
  include_in_parent: false,
  include_in_root: false,
  format: "strict_date_optional_time||epoch_millis",
};
const DEFAULTS_BY_TYPE: Record<string, Bag> = {
  text: { norms: true, doc_values: false, index_options: "positions", analyzer: "default" },
  binary: { doc_values: false },
  date_nanos: { format: "strict_date_optional_time_nanos||epoch_millis" },
};

/** The server merges these, so leaving one out does not reset it. */
export const ROOT_DEFAULTS: Bag = {
  dynamic: true,
  dynamic_templates: [],
  date_detection: true,
  numeric_detection: false,
  enabled: true,
  _source: { enabled: true },
  _routing: { required: false },
};

/** The type that servers before 7 want around a mapping, unless another is named. */
export const USUAL_TYPE = "_doc";

/** The name of the one type that a mapping is nested under, if it is. */
export function typeName(mappings: Bag = {}): string | undefined {
  const [name = "", ...others] = Object.keys(mappings).filter((key) => key !== "_default_");
  const inner = entry(mappings, name);
  if (others.length || !isBag(inner)) return undefined;
  const isRootKey = (key: string): boolean => key.startsWith("_") || ROOT_PARAMETERS.includes(key);
  return name === USUAL_TYPE || (!isRootKey(name) && Object.keys(inner).every(isRootKey)) ? name : undefined;
}

export function untyped(mappings: Bag = {}): Bag {
  const type = typeName(mappings);
  return type === undefined ? mappings : (mappings[type] as Bag);
}

export function flatFields(mappings: Bag = {}): Fields {
  const flat: Fields = {};
  const visit = ({ properties, fields, ...own }: Bag, place: string[]): void => {
    const key = JSON.stringify(place);
    flat[key] = { ...(place.length > 0 && { type: "object" }), ...flat[key], ...own };
    for (const [name, field] of Object.entries(isBag(properties) ? properties : {})) {
      // "a.b" is short for b inside the object a.
      const [first = "", ...rest] = alike(own.subobjects, false) ? [name] : name.split(".");
      const inner = rest.length ? { properties: { [rest.join(".")]: field } } : field;
      if (isBag(inner)) visit(inner, [...place, "properties", first]);
    }
    for (const [name, field] of Object.entries(isBag(fields) ? fields : {})) {
      if (isBag(field)) visit(field, [...place, "fields", name]);
    }
  };
  visit(untyped(mappings), []);
  return flat;
}

export function nestedFields(flat: Fields): Bag {
  // No prototypes, since a field may be called "constructor".
  const root: Bag = Object.create(null);
  for (const [place, parameters] of Object.entries(flat)) {
    let node = root;
    for (const key of JSON.parse(place) as string[]) {
      node[key] ??= Object.create(null);
      node = node[key] as Bag;
    }
    Object.assign(node, parameters);
  }
  return root;
}

export function describePlace(place: string): string {
  const names = (JSON.parse(place) as string[]).filter((_, index) => index % 2 === 1);
  return names.length ? `field ${names.join(".")}` : "the mapping";
}

/** A parameter's value, or the default that the server leaves out when it reports a field. */
export function effective(place: string, field: Bag, parameter: string): unknown {
  const value = entry(field, parameter);
  if (place === ROOT) {
    const fallback = entry(ROOT_DEFAULTS, parameter);
    return isBag(fallback) && isBag(value) ? { ...fallback, ...value } : (value ?? fallback);
  }
  if (parameter === "search_analyzer") return value ?? effective(place, field, "analyzer");
  return value ?? entry(entry(DEFAULTS_BY_TYPE, String(field.type)), parameter) ?? entry(DEFAULTS, parameter);
}

export function withoutDefaults(field: Bag, place: string): Bag {
  const bare = (key: string): Bag => ({ ...field, [key]: undefined });
  return filterEntries(field, (_, key) => !alike(effective(place, field, key), effective(place, bare(key), key)));
}

/** Whether an index that has a field must be made anew to give its parameter this other value. */
export function needsNewIndex(parameter: string, value: unknown): boolean {
  return FIXED.includes(parameter) || (parameter === "norms" && alike(value, true));
}

export function isFixedParameter(parameter: string): boolean {
  return needsNewIndex(parameter, true);
}

function fieldProblems(field: unknown, path: Path, known: string[]): Problem[] {
  if (!isBag(field)) return [{ path, message: 'must be an object, such as { type: "keyword" }' }];
  const problems: Problem[] = Object.keys(field).flatMap((key) => {
    const meant = misspelling(key, known);
    return meant ? [{ path: [...path, key], message: `is no parameter: did you mean "${meant}"` }] : [];
  });
  const type = field.type === "string" ? 'text" or "keyword' : misspelling(String(field.type ?? "object"), TYPES);
  if (type) problems.push({ path: [...path, "type"], message: `is no field type: did you mean "${type}"` });
  for (const group of ["properties", "fields"]) {
    const children = field[group] ?? {};
    if (!isBag(children)) problems.push({ path: [...path, group], message: "must be an object of fields" });
    for (const [name, child] of Object.entries(isBag(children) ? children : {})) {
      problems.push(...fieldProblems(child, [...path, group, name], PARAMETERS));
    }
  }
  return problems;
}

export function mappingProblems(mappings: Bag): Problem[] {
  const root = untyped(mappings);
  const base = root === mappings ? [] : [typeName(mappings) as string];
  const misplaced = Object.entries(root)
    .filter(
      ([key, value]) => !ROOT_PARAMETERS.includes(key) && isBag(value) && ("type" in value || "properties" in value),
    )
    .map(([key]) => ({ path: [...base, key], message: "must stand inside properties" }));
  return [...fieldProblems(root, base, ROOT_PARAMETERS), ...misplaced];
}

export function metaOf(mappings: Bag | undefined): Bag {
  const { _meta: meta } = untyped(mappings);
  return isBag(meta) ? meta : {};
}
