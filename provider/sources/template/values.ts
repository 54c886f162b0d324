/** A template's value. As in Python, an integer (`bigint`) is not a float (`number`). */
export type Value = null | boolean | bigint | number | string | Value[] | Map<Value, Value>;

/** A value that a template cannot use as it tries to. Its message never holds the value. */
export class ValueFault extends Error {}

const ESCAPE = /\\(?:u\{([\da-f]+)\}|x([\da-f]{2})|u([\da-f]{4})|U([\da-f]{8})|([0-7]{1,3})|(.))/gis;
const ESCAPED: Record<string, string> = { n: "\n", r: "\r", t: "\t", a: "\x07", b: "\b", f: "\f", v: "\v", "\n": "" };
const PRINTED_TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[^\s,:[\]{}]+|[[\]{}]/gs;
const WORDS = new Map<string, Value>([
  ["true", true],
  ["false", false],
  ["none", null],
  ["inf", Number.POSITIVE_INFINITY],
  ["-inf", Number.NEGATIVE_INFINITY],
  ["NaN", Number.NaN],
]);

/** The text of a string literal in quotes. The engine writes no octal escapes, so its `\0` stands alone. */
export function unescaped(literal: string, byEngine = false): string {
  return literal.slice(1, -1).replace(ESCAPE, (whole: string, ...groups: (string | undefined)[]) => {
    const [octal, char = ""] = groups.slice(4, 6);
    const hex = groups.slice(0, 4).find(Boolean);
    if (hex) return String.fromCodePoint(Number.parseInt(hex, 16));
    if (octal) return byEngine ? `\0${octal.slice(1)}` : String.fromCodePoint(Number.parseInt(octal, 8));
    return ESCAPED[char] ?? (`\\"'`.includes(char) ? char : whole);
  });
}

/** Reads a value back from the way that the engine prints it. */
export function parsePrinted(printed: string): Value {
  const tokens = printed.match(PRINTED_TOKEN) ?? [];
  let at = 0;
  const read = (): Value => {
    const token = tokens[at++] ?? "";
    if (token === "[" || token === "{") {
      const items: Value[] = [];
      while (tokens[at] !== "]" && tokens[at] !== "}") items.push(read());
      at++;
      return token === "[" ? items : new Map(items.flatMap((key, i) => (i % 2 ? [] : [[key, items[i + 1] as Value]])));
    }
    if (token.startsWith('"')) return unescaped(token, true);
    if (/^-?\d/.test(token)) return /^-?\d+$/.test(token) ? BigInt(token) : Number(token);
    if (WORDS.has(token)) return WORDS.get(token) as Value;
    throw new ValueFault(token === "undefined" ? "an item is undefined" : "this is not data that can be printed");
  };
  return read();
}

/** Python writes at least two digits of an exponent. */
export function withWideExponent(text: string): string {
  return text.replace(/(?<=e[-+])\d$/, "0$&");
}

function floatText(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e16)) return withWideExponent(value.toExponential());
  return Number.isInteger(value) ? `${Object.is(value, -0) ? "-" : ""}${value}.0` : String(value);
}

function stringLiteral(text: string): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = text.replace(/[\\'\p{Cc}\xa0]/gu, (char) => {
    if (char === "'") return quote === "'" ? "\\'" : char;
    return "\\\n\r\t".includes(char)
      ? JSON.stringify(char).slice(1, -1)
      : `\\x${char.charCodeAt(0).toString(16).padStart(2, "0")}`;
  });
  return quote + escaped + quote;
}

/** Python's `repr`. */
export function repr(value: Value): string {
  if (value === null) return "None";
  if (Array.isArray(value)) return `[${value.map(repr).join(", ")}]`;
  if (value instanceof Map) return `{${[...value].map(([key, item]) => `${repr(key)}: ${repr(item)}`).join(", ")}}`;
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "string") return stringLiteral(value);
  return typeof value === "number" ? floatText(value) : String(value);
}

/** Python's `str`. */
export function str(value: Value): string {
  return typeof value === "string" ? value : repr(value);
}

export function numberOf(value: Value): number {
  if (["number", "bigint", "boolean"].includes(typeof value)) return Number(value);
  throw new ValueFault("a number is needed");
}

export function itemsOf(value: Value): Value[] {
  if (value instanceof Map) return [...value.keys()];
  if (typeof value === "string" || Array.isArray(value)) return [...value];
  throw new ValueFault("a list is needed");
}

/** What lies at a dotted path of keys and indexes. */
export function lookUp(root: Value, path: string): Value {
  return path.split(".").reduce((value: Value, key) => {
    const found = value instanceof Map ? value.get(key) : Array.isArray(value) ? value[Number(key)] : undefined;
    if (found === undefined) throw new ValueFault("an attribute, key or argument is undefined");
    return found;
  }, root);
}
