import { z } from "zod";

/** The part of JSON Schema that our schemas produce. */
export interface Shape {
  type?: string | string[];
  title?: string;
  description?: string;
  /** What holds when an optional argument is left out. */
  fallback?: string;
  /** The upper-case constants that a text may be, in any case. */
  examples?: string[];
  const?: unknown;
  enum?: string[];
  anyOf?: Shape[];
  items?: Shape;
  properties?: Record<string, Shape>;
  required?: string[];
  additionalProperties?: Shape | boolean;
}

export interface Field {
  name: string;
  shape: Shape;
  required: boolean;
}

export function shapeOf(schema: z.ZodType): Shape {
  return z.toJSONSchema(schema, { io: "input", reused: "inline" }) as Shape;
}

export function fieldsOf({ properties = {}, required = [] }: Shape): Field[] {
  return Object.entries(properties).map(([name, shape]) => ({ name, shape, required: required.includes(name) }));
}

function partsOf({ anyOf = [], items, properties = {}, additionalProperties: values }: Shape): Shape[] {
  return [...anyOf, ...Object.values(properties), items, values].filter((part) => typeof part === "object");
}

/** The shapes with a title inside a shape, by title. Each becomes a type of its own. */
export function namedShapes(shape: Shape, found = new Map<string, Shape>()): Map<string, Shape> {
  for (const part of partsOf(shape)) {
    if (part.title && !found.has(part.title)) found.set(part.title, part);
    namedShapes(part, found);
  }
  return found;
}

/** A shape as a TypeScript type. `wrap` is applied to the items of lists and maps. */
export function typeOf(shape: Shape, wrap: (type: string) => string, expand = false): string {
  const { title, anyOf, items, additionalProperties: values } = shape;
  if (title && !expand) return title;
  if (anyOf) return [...new Set(anyOf.map((choice) => typeOf(choice, wrap)))].join(" | ");
  if (shape.const !== undefined) return JSON.stringify(shape.const);
  if (shape.enum) return shape.enum.map((value) => JSON.stringify(value)).join(" | ");
  if (shape.properties) {
    return `{ ${fieldsOf(shape)
      .map(({ name, shape: field }) => `${name}: ${wrap(typeOf(field, wrap))}`)
      .join("; ")} }`;
  }
  const inner = (part: Shape): string => (typeOf(part, wrap) === "unknown" ? "unknown" : wrap(typeOf(part, wrap)));
  if (items) return /^[^<]*\|/.test(inner(items)) ? `(${inner(items)})[]` : `${inner(items)}[]`;
  if (typeof values === "object") return `Record<string, ${inner(values)}>`;
  return [shape.type ?? "unknown"]
    .flat()
    .map((type) => (type === "integer" ? "number" : type))
    .join(" | ");
}

/** A field's description, with the constants that it takes. */
export function helpOf({ description = "", examples }: Shape): string {
  return examples ? `${description} One of ${examples.map((value) => `\`${value}\``).join(", ")}.` : description;
}
