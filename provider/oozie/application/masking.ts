import { isBag, mapValues, type Path } from "../../core/values";

function disguised(value: unknown): unknown {
  if (typeof value === "string") return "~".repeat(value.length + 1);
  if (typeof value === "number") return value + 1;
  if (typeof value === "boolean") return !value;
  if (Array.isArray(value)) return value.map(disguised);
  return isBag(value) ? mapValues(value, disguised) : value;
}

/** A copy with other values of the same kinds at the paths. */
export function masked<Value>(value: Value, paths: readonly Path[]): Value {
  if (paths.some(({ length }) => length === 0)) return disguised(value) as Value;
  const part = (inner: unknown, key: string | number): unknown =>
    masked(
      inner,
      paths.filter(([first]) => String(first) === String(key)).map((path) => path.slice(1)),
    );
  if (Array.isArray(value)) return value.map(part) as Value;
  return isBag(value) ? (mapValues(value, part) as Value) : value;
}
