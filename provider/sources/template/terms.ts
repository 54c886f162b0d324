import { FILTERS } from "./filters";
import { SyntaxFault } from "./tags";

/** A few translations repeat an operand, so nesting them grows without bound. */
const MAX_CODE_LENGTH = 1_000_000;

/** An expression in the engine's language. */
export interface Term {
  code: string;
  /** How the template wrote it, if its value may be undefined. */
  written?: string;
  isTuple?: boolean;
}

export interface Arguments {
  positional: Term[];
  named: [string, Term][];
  /** `*list` and `**dict`, as code. */
  spread: string[];
}

/** Tests that Jinja2 answers for an undefined value too. */
const TESTS_OF_KIND = /^((un)?defined|none|string|number|integer|float|boolean|mapping|sequence|true|false|sameas)$/;
const STRING_METHODS = /^([lr]?strip|split|replace|join|count|find|startswith|endswith)$/;
/** What a filter of ours must be followed by, since JavaScript cannot hand over a whole float or safe text. */
const AFTER: Record<string, string> = {
  e: "|safe",
  escape: "|safe",
  forceescape: "|safe",
  tojson: "|safe",
  round: "|float",
  float: "|float",
};

export const quoted = (text: string): string => JSON.stringify(text);
export const asItIs = ({ code }: Term): string => code;
export const plain = (...positional: Term[]): Arguments => ({ positional, named: [], spread: [] });

/**
 * A call into JavaScript, where an exception would break the engine. So a result comes inside two lists, and without
 * one the engine itself fails on the indexes, naming the line.
 */
export function hostCall(name: string, ...args: string[]): string {
  return `${name}(${args.join(", ")})[0][0]`;
}

const failure = (reason: string): string => hostCall("__fail", quoted(reason));

/** The term's code, made to fail if it is undefined. The engine's strict mode misses filters and operators. */
export function defined({ code, written }: Term): string {
  if (code.length > MAX_CODE_LENGTH) throw new SyntaxFault("an expression is too long. Split it with {% set %}");
  return written ? `([${code}]|select("defined")|list or ${hostCall("__undefined", quoted(written))})[0]` : code;
}

export function argumentList({ positional, named, spread }: Arguments, codeOf = defined): string {
  return [...positional.map(codeOf), ...named.map(([name, term]) => `${name}=${codeOf(term)}`), ...spread].join(", ");
}

/** A call of one of our functions. Values cross as the engine prints them, which keeps floats and big integers. */
export function ours(name: string, { positional, named, spread }: Arguments): string {
  const spreadOf = (stars: RegExp): string[] => spread.filter((code) => stars.test(code));
  const list = [`[${positional.map(defined)}]`, ...spreadOf(/^\*[^*]/).map((code) => `${code.slice(1)}|list`)];
  const dict = argumentList({ positional: [], named, spread: spreadOf(/^\*\*/) });
  return hostCall("__call", quoted(name), `[(${list.join(" + ")})|list, dict(${dict})]|string`);
}

function argument({ positional, named }: Arguments, index: number, name: string): Term | undefined {
  return positional[index] ?? named.find(([given]) => given === name)?.[1];
}

/** The engine's own `default` turns a fallback of None into empty text. */
function withDefault(code: string, fallback: string, ifFalse?: Term): string {
  const present = `[${code}]|select("defined")`;
  const kept = ifFalse ? `(${present}|select|list if ${defined(ifFalse)} else ${present}|list)` : `${present}|list`;
  return `(${kept} or [${fallback}])[0]`;
}

export function filtered(subject: Term, name: string, args: Arguments): string {
  if (name === "default" || name === "d") {
    return withDefault(subject.code, argument(args, 0, "default_value")?.code ?? '""', argument(args, 1, "boolean"));
  }
  const attribute = /^(sum|min|max)$/.test(name) && argument(args, name === "sum" ? 0 : 1, "attribute");
  if (attribute) {
    const [items, by] = [defined(subject), `attribute=${defined(attribute)}`];
    if (name !== "sum") return `(${items}|sort(${by}, reverse=${name === "max"})|first)`;
    const missing = `${items}|map(${by})|select("undefined")|list`;
    const total = `${items}|map(${by})|sum + ${argument(args, 1, "start")?.code ?? 0}`;
    return `(${failure("the attribute to sum is undefined")} if ${missing} else ${total})`;
  }
  const withSubject = { ...args, positional: [subject, ...args.positional] };
  if (Object.hasOwn(FILTERS, name)) {
    const result = `(${ours(name, withSubject)}${AFTER[name] ?? ""})`;
    const keepsInteger =
      name === "round" && args.positional.length < 2 && !args.named.some(([key]) => key === "method");
    return keepsInteger ? `(${ours(name, withSubject)} if ${subject.code} is integer else ${result})` : result;
  }
  if (name === "map" && Object.hasOwn(FILTERS, args.positional[0]?.code.slice(1, -1) ?? "")) {
    return ours("map", withSubject);
  }
  return `(${defined(subject)}|${name}(${argumentList(args)}))`;
}

export function tested(subject: Term, name: string, args: Arguments): string {
  const value = TESTS_OF_KIND.test(name) ? subject.code : defined(subject);
  // In Python, text and dicts are sequences too.
  return `(${value} is ${name === "sequence" ? "iterable" : name}(${argumentList(args)}))`;
}

export function methodCall(subject: Term, name: string, args: Arguments): string {
  const [key, fallback] = args.positional;
  if (name === "get" && key) return withDefault(`${defined(subject)}[${defined(key)}]`, fallback?.code ?? "none");
  if (name === "format") return ours("str.format", { ...args, positional: [subject, ...args.positional] });
  // A macro may take an undefined argument and test for it.
  const list = argumentList(args, STRING_METHODS.test(name) ? defined : asItIs);
  return `${subject.code === "self" ? "self" : defined(subject)}.${name}(${list})`;
}

export function operation(left: Term, operator: string, right: Term): string {
  const [a, b] = [defined(left), defined(right)];
  if (operator.startsWith("/")) return `(${a} ${operator} ([${b}]|select|list or ${failure("division by zero")})[0])`;
  if (operator !== "%") return `(${a} ${operator} ${b})`;
  const formatted = ours("%", plain(left, right.isTuple ? right : { code: `[${b}]` }));
  return left.code.startsWith('"') ? formatted : `(${formatted} if ${a} is string else ${a} % ${b})`;
}
