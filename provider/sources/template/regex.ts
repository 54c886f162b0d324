// Python's `re.sub`, on JavaScript's regular expressions.
import { entry } from "../../core/values";
import { ValueFault } from "./values";

const INLINE_FLAGS = /^\(\?([ims]+)\)/;
/** An escape, a set, a group in Python's spelling, a count, or a sign that the two languages read differently. */
const PATTERN_PART = /\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?P(?:<|=\w+\))|\{(?:\d+|\d*,\d*)\}|[.^$\]{}]/gsu;
const REFERENCE = /\\(?:g<(\w+)>|(0[0-7]{0,2}|[0-3][0-7]{2})|(\d\d?)|(.))/gs;
const ESCAPES: Record<string, string> = { "\\": "\\", a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

/** With the flag "u", a needless backslash is an error. */
function literal(sign: string): string {
  return `\\u{${[...sign].at(-1)?.codePointAt(0)?.toString(16)}}`;
}

function respelt(part: string, flags: string): string {
  const meanings: Record<string, string> = {
    "\\A": "^",
    "\\Z": "$",
    "^": flags.includes("m") ? "(?<=^|\\n)" : "^",
    $: flags.includes("m") ? "(?=\\n|$)" : "(?=\\n?$)",
    ".": flags.includes("s") ? "[^]" : "[^\\n]",
    "(?P<": "(?<",
  };
  if (/^(\\[^A-Za-z\d]|[\]{}])$/u.test(part)) return literal(part);
  if (part.startsWith("["))
    return part.replace(/\\.|(?<=^\[\^?)\]/gsu, (inner) => (/[A-Za-z\d]$/.test(inner) ? inner : literal(inner)));
  return entry(meanings, part) ?? part.replace(/^\(\?P=(\w+)\)/, "\\k<$1>").replace(/^\{,/, "{0,");
}

function compiled(pattern: string, given: string): RegExp {
  const flags = given + (INLINE_FLAGS.exec(pattern)?.[1] ?? "");
  const source = pattern.replace(INLINE_FLAGS, "").replace(PATTERN_PART, (part) => respelt(part, flags));
  try {
    return new RegExp(source, flags.includes("i") ? "giu" : "gu");
  } catch {
    throw new ValueFault("the pattern is not valid, or not supported");
  }
}

function expanded(replacement: string, match: RegExpExecArray): string {
  return replacement.replace(REFERENCE, (whole, name?: string, octal?: string, number?: string, char?: string) => {
    if (octal) return String.fromCharCode(Number.parseInt(octal, 8));
    if (char) return entry(ESCAPES, char) ?? whole;
    const key = (name ?? number) as string;
    const groups: Record<string, string | undefined> = { ...Object.fromEntries(match.entries()), ...match.groups };
    if (Object.hasOwn(groups, key)) return groups[key] ?? "";
    throw new ValueFault("the replacement names a group that the pattern lacks");
  });
}

export function regexReplace(text: string, pattern: string, replacement: string, flags: string): string {
  let [result, done] = ["", 0];
  for (const match of text.matchAll(compiled(pattern, flags))) {
    result += text.slice(done, match.index) + expanded(replacement, match);
    done = match.index + match[0].length;
  }
  return result + text.slice(done);
}
