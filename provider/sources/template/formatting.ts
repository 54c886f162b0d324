import { lookUp, numberOf, repr, str, type Value, ValueFault, withWideExponent } from "./values";

const PERCENT_FIELD = /%(?:\(([^)]*)\))?([-+ 0#]*)(\d*)(?:\.(\d+))?(.?)/gs;
const BRACE_FIELD = /\{\{|\}\}|\{([^{}!:]*)(?:!([rs]))?(?::([^{}]*))?\}|[{}]/g;
const BRACE_SPEC = /^(?:(.)?([<>^=]))?([-+ ])?(#)?(0)?(\d*)([,_])?(?:\.(\d+))?(.)?$/su;
const RADIX: Record<string, number> = { d: 10, i: 10, x: 16, o: 8, b: 2 };
const UNSUPPORTED = "the format is not valid, or not supported";

interface Spec {
  type: string;
  width: number;
  precision: number | undefined;
  fill: string;
  align: string;
  sign: string | undefined;
  prefixed: boolean;
  grouping?: string;
}

/** Like `toFixed`, but an exact tie goes to the even digit, as in Python. */
export function fixed(value: number, digits: number): string {
  if (Math.abs(value) >= 1e21) return `${BigInt(value)}${(0).toFixed(digits).slice(1)}`;
  const exact = value.toFixed(100);
  const cut = exact.indexOf(".") + 1 + digits;
  const truncated = exact.slice(0, cut).replace(/\.$/, "");
  return /^50*$/.test(exact.slice(cut)) && /[02468]$/.test(truncated) ? truncated : value.toFixed(digits);
}

function general(size: number, precision: number): string {
  const scientific = size.toExponential(precision - 1);
  const exponent = Number(scientific.split("e")[1]);
  const text = exponent < -4 || exponent >= precision ? scientific : fixed(size, precision - 1 - exponent);
  return withWideExponent(text.includes(".") ? text.replace(/\.?0*(?=e|$)/, "") : text);
}

function digitsOf(value: Value, type: string, precision: number | undefined): string {
  const size = Math.abs(numberOf(value));
  if (type in RADIX) {
    const whole = typeof value === "bigint" ? value : BigInt(Math.trunc(size));
    return (whole < 0 ? -whole : whole).toString(RADIX[type]).padStart(precision ?? 0, "0");
  }
  if (type === "f") return fixed(size, precision ?? 6);
  if (type === "%") return `${fixed(size * 100, precision ?? 6)}%`;
  if (type === "e") return withWideExponent(size.toExponential(precision ?? 6));
  if (type === "g" || (!type && precision !== undefined)) return general(size, (precision ?? 6) || 1);
  if (!type) return str(value).replace(/^-/, "");
  throw new ValueFault(UNSUPPORTED);
}

function formatted(value: Value, { type, width, precision, fill, align, sign, prefixed, grouping }: Spec): string {
  let [lead, body] = ["", ""];
  if (type === "s" || type === "r") body = [...(type === "s" ? str : repr)(value)].slice(0, precision).join("");
  else {
    const lower = type.toLowerCase();
    lead =
      (numberOf(value) < 0 ? "-" : (sign ?? "").replace("-", "")) + (prefixed && /[xob]/i.test(type) ? `0${type}` : "");
    body = digitsOf(value, lower, precision);
    if (type !== lower) body = body.toUpperCase();
    if (grouping) body = body.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, grouping));
  }
  const gap = Math.max(0, width - [...lead, ...body].length);
  if (align === "=") return lead + fill.repeat(gap) + body;
  const left = align === "<" ? 0 : align === "^" ? Math.floor(gap / 2) : gap;
  return fill.repeat(left) + lead + body + fill.repeat(gap - left);
}

/** Python's `text % values`. */
export function percentFormat(text: string, values: Value[]): string {
  let used = 0;
  const field = (whole: string, key?: string, flags = "", width = "", precision?: string, type = ""): string => {
    if (whole === "%%") return "%";
    if (!/^[srdixXofFeEgG]$/.test(type)) throw new ValueFault(UNSUPPORTED);
    const [first] = values;
    const value = key === undefined ? values[used++] : first instanceof Map ? first.get(key) : undefined;
    if (value === undefined) throw new ValueFault("the format needs a value that it is not given");
    const zeros = flags.includes("0") && !flags.includes("-") && !"sr".includes(type);
    return formatted(value, {
      type,
      width: Number(width),
      precision: precision === undefined ? undefined : Number(precision),
      fill: zeros ? "0" : " ",
      align: zeros ? "=" : flags.includes("-") ? "<" : ">",
      sign: ["+", " "].find((flag) => flags.includes(flag)),
      prefixed: flags.includes("#"),
    });
  };
  const result = text.replace(PERCENT_FIELD, field);
  if (used < values.length && !(values[0] instanceof Map)) throw new ValueFault("the format is given too many values");
  return result;
}

/** Python's `text.format(...)`. */
export function braceFormat(text: string, positional: Value[], named: Map<Value, Value>): string {
  let used = 0;
  return text.replace(BRACE_FIELD, (whole: string, name?: string, conversion?: string, spec = "") => {
    if (whole === "{{" || whole === "}}") return whole.slice(1);
    const parts = BRACE_SPEC.exec(spec);
    if (name === undefined || !parts) throw new ValueFault(UNSUPPORTED);
    const path = name.replace(/\[([^\]]*)\]/g, ".$1").replace(/^(?=\.|$)/, () => String(used++));
    const found = lookUp(/^\d/.test(path) ? positional : named, path);
    const value = conversion ? (conversion === "r" ? repr : str)(found) : found;
    const [, fill, align, sign, prefix, zero, width, grouping, precision, type] = parts;
    const isNumber = typeof value === "number" || typeof value === "bigint";
    return formatted(value, {
      type: type ?? (isNumber ? "" : "s"),
      width: Number(width),
      precision: precision === undefined ? undefined : Number(precision),
      fill: fill ?? zero ?? " ",
      align: align ?? (!isNumber ? "<" : zero ? "=" : ">"),
      sign,
      prefixed: prefix !== undefined,
      grouping,
    });
  });
}
