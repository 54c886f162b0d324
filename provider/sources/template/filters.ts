import { quote } from "../../connection/shell";
import { entry } from "../../core/values";
import { braceFormat, fixed, percentFormat } from "./formatting";
import { regexReplace } from "./regex";
import { itemsOf, lookUp, numberOf, parsePrinted, repr, str, type Value, ValueFault } from "./values";

type Named = Map<Value, Value>;
type Callable = (positional: Value[], named: Named) => Value;

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&#34;", "'": "&#39;" };
const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const BASES: Record<string, RegExp> = { "0b": /^(0b)?([01]+)$/i, "0o": /^(0o)?([0-7]+)$/i, "0x": /^(0x)?([\da-f]+)$/i };
const BASE_PREFIXES: Record<string, string> = { 2: "0b", 8: "0o", 16: "0x" };

/** A filter whose parameters, given with their defaults, can be passed by position or by name. */
function filter<Name extends string>(
  defaults: Record<Name, Value>,
  apply: (subject: Value, args: Record<Name, Value>) => Value,
): Callable {
  const names = Object.keys(defaults);
  return ([subject = null, ...given], named) => {
    if (given.length > names.length || [...named.keys()].some((key) => !names.includes(str(key)))) {
      throw new ValueFault(`the filter takes ${names.join(", ") || "no arguments"}`);
    }
    const byPosition = given.map((value, i) => [names[i], value]);
    return apply(subject, { ...defaults, ...Object.fromEntries([...byPosition, ...named]) });
  };
}

function json(value: Value, indent: string | undefined, margin = "\n"): string {
  const list = (open: string, items: string[], close: string): string =>
    indent === undefined || !items.length
      ? open + items.join(", ") + close
      : open + items.map((item) => margin + indent + item).join(",") + margin + close;
  const inner = (item: Value): string => json(item, indent, margin + (indent ?? ""));
  if (Array.isArray(value)) return list("[", value.map(inner), "]");
  if (value instanceof Map) {
    const pairs = [...value].map(([key, item]) => `${inner(str(key))}: ${inner(item)}`);
    return list("{", pairs, "}");
  }
  if (typeof value === "number" || typeof value === "bigint") return repr(value);
  const escaped = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(/[<>&']|[^ -~]/g, escaped);
}

/** JSON without the escapes that make it safe in HTML. */
function unmarked(text: string): string {
  return text.replace(/\\(?:\\|u00(3c|3e|26|27))/g, (whole, hex) => (hex ? Buffer.from(hex, "hex").toString() : whole));
}

function floatOf(value: Value): number | undefined {
  if (typeof value === "object") return undefined;
  if (typeof value !== "string") return Number(value);
  const text = value.trim().replace(/(?<=\d)_(?=\d)/g, "");
  return DECIMAL.test(text) ? Number(text) : undefined;
}

function integerOf(value: Value, base: Value): bigint | undefined {
  if (typeof value === "bigint") return value;
  if (typeof value === "string") {
    const prefix = entry(BASE_PREFIXES, str(base));
    const digits = prefix ? BASES[prefix]?.exec(value.trim())?.[2] : /^-?\d+$/.exec(value.trim())?.[0];
    if (digits) return BigInt((prefix ?? "") + digits);
  }
  const float = floatOf(value);
  return float === undefined ? undefined : BigInt(Math.trunc(float));
}

function rounded(value: number, precision: number, method: Value): number {
  const scale = 10 ** precision;
  if (method === "ceil" || method === "floor") return Math[method](value * scale) / scale;
  if (method !== "common") throw new ValueFault("the method must be common, ceil or floor");
  return precision < 0
    ? Number(fixed(value / 10 ** -precision, 0)) * 10 ** -precision
    : Number(fixed(value, precision));
}

function percentEncoded(value: Value): string {
  return encodeURIComponent(str(value)).replace(
    /[!'()*]/g,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

const spaces = (width: Value): string => (typeof width === "string" ? width : " ".repeat(numberOf(width)));
const attributes = (items: Value, path: Value): Value[] =>
  itemsOf(items).map((item) => (path === null ? item : lookUp(item, str(path))));
const markupEscape = filter({}, (text) => str(text).replace(/[&<>"']/g, (char) => ENTITIES[char] as string));

/** The ones that templates use most. */
const ANSIBLE_FILTERS: Record<string, Callable> = {
  quote: filter({}, (value) => quote(str(value))),
  bool: filter({}, (value) => /^(yes|on|1|true)$/i.test(str(value))),
  mandatory: filter({}, (value) => value),
  ternary: filter({ true_val: null, false_val: null }, (value, args) =>
    value && !(typeof value === "object" && ![...value].length) ? args.true_val : args.false_val,
  ),
  basename: filter({}, (path) => str(path).replace(/.*\//s, "")),
  dirname: filter({}, (path) =>
    str(path)
      .replace(/[^/]*$/, "")
      .replace(/(?<=[^/])\/+$/, ""),
  ),
  b64encode: filter({}, (text) => Buffer.from(str(text)).toString("base64")),
  b64decode: filter({}, (text) => Buffer.from(str(text), "base64").toString()),
  to_json: filter({}, (value) => unmarked(json(value, undefined))),
  to_nice_json: filter({ indent: 4n }, (value, { indent }) => unmarked(json(value, spaces(indent)))),
  regex_replace: filter({ pattern: "", replacement: "", ignorecase: false, multiline: false }, (text, args) =>
    regexReplace(
      str(text),
      str(args.pattern),
      str(args.replacement),
      (args.ignorecase ? "i" : "") + (args.multiline ? "m" : ""),
    ),
  ),
};

/** Jinja2's filters that the engine lacks, or has with other results or parameters. */
export const FILTERS: Record<string, Callable> = {
  e: markupEscape,
  escape: markupEscape,
  forceescape: markupEscape,
  string: filter({}, str),
  upper: filter({}, (text) => str(text).toUpperCase()),
  lower: filter({}, (text) => str(text).toLowerCase()),
  format: ([text = null, ...values], named) => percentFormat(str(text), named.size ? [named] : values),
  join: filter({ d: "", attribute: null }, (items, { d, attribute }) =>
    attributes(items, attribute).map(str).join(str(d)),
  ),
  ...ANSIBLE_FILTERS,
  tojson: filter({ indent: null }, (value, { indent }) => json(value, indent === null ? undefined : spaces(indent))),
  int: filter({ default: 0n, base: 10n }, (value, args) => integerOf(value, args.base) ?? args.default),
  float: filter({ default: 0 }, (value, args) => floatOf(value) ?? args.default),
  round: filter({ precision: 0n, method: "common" }, (value, { precision, method }) =>
    rounded(numberOf(value), numberOf(precision), method),
  ),
  wordcount: filter({}, (text) => BigInt(str(text).match(/[\p{L}\p{N}_]+/gu)?.length ?? 0)),

  center: filter({ width: 80n }, (text, args) => {
    const width = numberOf(args.width);
    const gap = Math.max(0, width - [...str(text)].length);
    const left = Math.floor(gap / 2) + (gap & width & 1);
    return " ".repeat(left) + str(text) + " ".repeat(gap - left);
  }),

  replace: filter({ old: "", new: "", count: null }, (text, args) => {
    const most = args.count === null ? -1 : numberOf(args.count);
    let done = 0;
    return str(text).replaceAll(str(args.old), (found) => (most < 0 || done++ < most ? str(args.new) : found));
  }),

  indent: filter({ width: 4n, first: false, blank: false }, (text, { width, first, blank }) =>
    str(text)
      .split(/\r\n?|\n/)
      .map((line, i) => ((i ? line || blank : first) ? spaces(width) + line : line))
      .join("\n"),
  ),

  truncate: filter({ length: 255n, killwords: false, end: "...", leeway: 5n }, (text, args) => {
    const [chars, length, end] = [[...str(text)], numberOf(args.length), str(args.end)];
    if (length < end.length) throw new ValueFault("the length is shorter than the end mark");
    if (chars.length <= length + numberOf(args.leeway)) return text;
    const kept = chars.slice(0, length - end.length).join("");
    return (args.killwords ? kept : kept.replace(/ [^ ]*$/, "")) + end;
  }),

  urlencode: filter({}, (value) => {
    if (value === null || typeof value !== "object") return percentEncoded(value).replaceAll("%2F", "/");
    const pairs = [...value].map((pair) => itemsOf(pair).map(percentEncoded).join("="));
    return pairs.join("&").replaceAll("%20", "+");
  }),
};

const FUNCTIONS: Record<string, Callable> = {
  ...FILTERS,
  "~": (parts) => parts.map(str).join(""),
  "%": ([text = null, values = null]) => percentFormat(str(text), itemsOf(values)),
  "str.format": ([text = null, ...values], named) => braceFormat(str(text), values, named),
  map: ([items = null, name = null, ...args], named) =>
    itemsOf(items).map((item) => (FILTERS[str(name)] as Callable)([item, ...args], named)),
};

/** Runs one of our functions on `[positional, named]`, as the engine printed that. */
export function call(name: string, printedArguments: string): Value {
  const [positional, named] = parsePrinted(printedArguments) as [Value[], Named];
  return (FUNCTIONS[name] as Callable)(positional, named);
}
