// Oozie evaluates an action's XML as one text, entities and all. So nothing in an expression may need an entity.
import { Input } from "./input";

const STRING = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/s.source;
const CODE = /[^'"{}$#@^~`\\]/.source;
const EXPRESSION = String.raw`(?<!\\)\$\{(?:${CODE}|${STRING})+\}`;
const EXPRESSIONS = new RegExp(`(${EXPRESSION})`, "gs");
const ONE_EXPRESSION = new RegExp(`^${EXPRESSION}$`, "s");
const TOKENS = new RegExp(String.raw`${STRING}|\s*(?:&&|[<>]=?)\s*|\s+`, "gs");
const WORDS: Record<string, string> = { "&&": " and ", "<": " lt ", "<=": " le ", ">": " gt ", ">=": " ge " };
const OUTPUT_READ = /(wf:actionData\(\s*['"])([\w-]+)(?=['"]\s*\))/g;
const BRACE = "${'{'}";

export function quoted(text: string): string {
  return `'${text.replace(/['\\]/g, "\\$&")}'`;
}

/** Text that Oozie passes on as it is, even if it holds `${`. */
export function literal(text: string): string {
  const plain = new Input(text, "oozie.literal()").scalar();
  // A last backslash would escape an expression that is put after it.
  return plain.replace(/(?<=\$)\{/g, () => BRACE).replace(/\\$/, () => `\${${quoted("\\")}}`);
}

/**
 * Oozie puts a function's result into the XML unescaped. This replaces each character of markup by itself, which the
 * XML around the expression spells as its entity.
 */
export function asText(term: string): string {
  const pattern = (char: string): string => quoted(`\\x${char.charCodeAt(0).toString(16)}`);
  return [...'&<"'].reduce((inner, char) => `replaceAll(${inner}, ${pattern(char)}, '${char}')`, term);
}

function withoutEntities(expression: string): string {
  return expression.replace(TOKENS, (token) => {
    if (token.startsWith("'")) return token;
    if (token.startsWith('"')) return quoted(token.slice(1, -1).replace(/\\(.)/gs, "$1"));
    return WORDS[token.trim()] ?? " ";
  });
}

/** Text in which Oozie evaluates `${...}` and nothing else. `convert` applies to what lies between the expressions. */
export function template(input: Input, convert = (text: string): string => text): string {
  const between = (text: string): string => {
    if (/(?<!\\)\$\{/.test(text)) {
      input.fail('has a "${" that starts no Oozie expression. Complete it, or wrap plain text in oozie.literal()');
    }
    // Oozie 5.2 would evaluate #{...} too.
    return convert(text).replace(/(?<=#)\{/g, () => BRACE);
  };
  const parts = input.scalar().split(EXPRESSIONS);
  return parts.map((part, index) => (index % 2 ? withoutEntities(part) : between(part))).join("");
}

export function filled(input: Input): string {
  input.text();
  return template(input);
}

export function holdsExpression({ value }: Input): boolean {
  return typeof value === "string" && value.includes("${");
}

export function condition(input: Input): string {
  const text = filled(input).trim();
  return ONE_EXPRESSION.test(text) ? text : input.expected('one expression, such as "${fs:exists(input)}"');
}

/** Replaces the name of each action whose output an expression reads. */
export function renameReads(xml: string, rename: (action: string) => string): string {
  return xml.replace(EXPRESSIONS, (expression) =>
    expression.replace(OUTPUT_READ, (_, call: string, action: string) => call + rename(action)),
  );
}

export function readsIn(xml: string): string[] {
  const expressions = xml.match(EXPRESSIONS) ?? [];
  return expressions.flatMap((expression) => [...expression.matchAll(OUTPUT_READ)].map((read) => read[2] as string));
}
