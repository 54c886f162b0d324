// The syntax of Oozie's `${...}`, which is JSP's expression language.

export type Literal = string | number | boolean | null;

export type Expression =
  | { kind: "literal"; value: Literal }
  | { kind: "variable"; name: string }
  | { kind: "call"; name: string; operands: Expression[] }
  /** `?` is a choice, `.` takes a member, and `other` is whatever we do not compute. */
  | { kind: "operation"; operator: string; operands: Expression[] };

/** One `${...}` of a text. With neither `expression` nor `flaw`, it uses syntax that is valid but not followed here. */
export interface Embedded {
  offset: number;
  source: string;
  tokens: string[];
  expression?: Expression;
  flaw?: string;
}

const MAX_TOKENS = 2000;
const MAX_NESTING = 100;
const NAME = /^[\p{L}_$#]/u;
const TOKEN =
  /\s*('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[\p{L}_$#][\p{L}\p{N}\p{M}_$]*|[=!<>+]=|&&|\|\||->|\S)/suy;
const WORDS: Record<string, Literal> = { true: true, false: false, null: null };
const SYNONYMS = new Map(Object.entries({ "||": "or", "&&": "and", "==": "eq", "!=": "ne", "!": "not" }));
const LEVELS = ["or", "and", "eq ne", "< > <= >= lt gt le ge", "+=", "+ -", "* / % div mod"];
const PRECEDENCE = new Map(LEVELS.flatMap((level, rank) => level.split(" ").map((operator) => [operator, rank])));
/** Lambdas, assignments and sets, which give names of their own. */
const UNFOLLOWED = new Set(["->", ";", "{"]);

class Flaw extends Error {}

class Parser {
  private at = 0;
  private depth = 0;
  private readonly tokens: string[];

  constructor(tokens: string[]) {
    this.tokens = tokens.map((token) => SYNONYMS.get(token) ?? token);
  }

  whole(): Expression {
    const expression = this.choice();
    if (this.at < this.tokens.length) throw this.unexpected();
    return expression;
  }

  private unexpected(): Flaw {
    const token = this.tokens[this.at];
    if (token === undefined) return new Flaw(this.at ? "it ends too early" : "it is empty");
    return new Flaw(token === "=" ? "= is not expected. Compare with eq" : `${token} is not expected there`);
  }

  private take(token: string): boolean {
    if (this.tokens[this.at] !== token) return false;
    this.at++;
    return true;
  }

  private expect(token: string): void {
    if (!this.take(token)) throw this.unexpected();
  }

  private choice(): Expression {
    if (++this.depth > MAX_NESTING) throw new Flaw(`it is nested over ${MAX_NESTING} deep, which is the limit`);
    let result = this.binary(0);
    if (this.take("?")) {
      const yes = this.choice();
      this.expect(":");
      result = { kind: "operation", operator: "?", operands: [result, yes, this.choice()] };
    }
    this.depth--;
    return result;
  }

  private binary(least: number): Expression {
    let left = this.unary();
    for (;;) {
      const operator = this.tokens[this.at] ?? "";
      const rank = PRECEDENCE.get(operator) ?? -1;
      if (rank < least) return left;
      this.at++;
      left = { kind: "operation", operator, operands: [left, this.binary(rank + 1)] };
    }
  }

  private unary(): Expression {
    const operator = ["-", "not", "empty"].find((token) => this.take(token));
    if (operator) return { kind: "operation", operator, operands: [this.unary()] };
    let result = this.primary();
    for (;;) {
      if (this.take("."))
        result = { kind: "operation", operator: ".", operands: [result, { kind: "literal", value: this.name() }] };
      else if (this.take("[")) result = { kind: "operation", operator: "other", operands: [result, ...this.list("]")] };
      else if (this.take("(")) result = { kind: "operation", operator: "other", operands: [result, ...this.list(")")] };
      else return result;
    }
  }

  private name(): string {
    const token = this.tokens[this.at] ?? "";
    if (!NAME.test(token) || PRECEDENCE.has(token)) throw this.unexpected();
    this.at++;
    return token;
  }

  private list(closer: string): Expression[] {
    const items: Expression[] = [];
    while (!this.take(closer)) {
      if (items.length) this.expect(",");
      items.push(this.choice());
    }
    return items;
  }

  private literal(token: string): Literal | undefined {
    if (Object.hasOwn(WORDS, token)) return WORDS[token];
    if (/^\d+$/.test(token)) return Number(token);
    if (!/^['"]./s.test(token)) return undefined;
    return token.slice(1, -1).replace(/\\(.)/gs, (_, char: string) => {
      if (!"\\'\"".includes(char)) throw new Flaw(`\\${char} is no escape. Write a backslash as \\\\`);
      return char;
    });
  }

  private primary(): Expression {
    const [token = "", colon, local = "", opener] = this.tokens.slice(this.at, this.at + 4);
    const value = this.literal(token);
    if (value !== undefined || /^\.?\d/.test(token)) {
      this.at++;
      return value === undefined ? { kind: "operation", operator: "other", operands: [] } : { kind: "literal", value };
    }
    if (this.take("[")) return { kind: "operation", operator: "other", operands: this.list("]") };
    if (this.take("(")) {
      const inner = this.choice();
      this.expect(")");
      return inner;
    }
    let name = this.name();
    if (colon === ":" && NAME.test(local) && opener === "(") {
      name += `:${local}`;
      this.at += 2;
    }
    return this.take("(") ? { kind: "call", name, operands: this.list(")") } : { kind: "variable", name };
  }
}

function embeddedAt(text: string, offset: number): Embedded {
  const tokens: string[] = [];
  let braces = 1;
  TOKEN.lastIndex = offset + 2;
  while (braces) {
    const [, token] = TOKEN.exec(text) ?? [];
    if (token === undefined || tokens.length > MAX_TOKENS) {
      const flaw = token ? `it has over ${MAX_TOKENS} parts, which is the limit` : "it has no closing }";
      return { offset, source: text.slice(offset), tokens, flaw };
    }
    if (token === "'" || token === '"')
      return { offset, source: text.slice(offset), tokens, flaw: "a quote is not closed" };
    braces += Number(token === "{") - Number(token === "}");
    if (braces) tokens.push(token);
  }
  const found = { offset, source: text.slice(offset, TOKEN.lastIndex), tokens };
  if (tokens.some((token, index) => token.endsWith("$") && tokens[index + 1] === "{")) {
    return { ...found, flaw: "expressions do not nest. Write the inner one without ${ }" };
  }
  if (tokens.some((token) => UNFOLLOWED.has(token))) return found;
  try {
    return { ...found, expression: new Parser(tokens).whole() };
  } catch (error) {
    if (error instanceof Flaw) return { ...found, flaw: error.message };
    throw error;
  }
}

/** Divides text into what is literal and what is computed. */
export function parseTemplate(text: string): (string | Embedded)[] {
  const parts: (string | Embedded)[] = [];
  const opener = /(?<!\\)[$#]\{/g;
  let done = 0;
  for (let match = opener.exec(text); match; match = opener.exec(text)) {
    const embedded = embeddedAt(text, match.index);
    parts.push(text.slice(done, match.index), embedded);
    done = match.index + embedded.source.length;
    opener.lastIndex = done;
  }
  return [...parts, text.slice(done)];
}
