const OPENING = /\{([{%#])([-+]?)/g;
const RAW_START = /\{%[-+]?\s*raw\s*[-+]?%\}/y;
const RAW_END = /\{%[-+]?\s*endraw\s*[-+]?%\}/g;
const CLOSING = { "{": /\s*(-?)\}\}/y, "%": /\s*([-+]?)%\}/y };
const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*'/s;
/** After a dot, digits are an index: `pair.0.1`. */
const NUMBER = /(?<=\.)\d+|0[xob][\da-f_]+|\d[\d_]*(?:\.\d[\d_]*)?(?:e[-+]?\d+)?/;
const NAME = /[\p{ID_Start}_]\p{ID_Continue}*/u;
const OPERATOR = /\*\*|\/\/|[=!<>]=|[-+*/%~<>=.,:|()[\]{}]/;
const TOKEN = new RegExp(`\\s*(?:(${STRING.source})|(${NUMBER.source})|(${NAME.source})|(${OPERATOR.source}))`, "yius");
const KINDS = ["string", "number", "name", "operator"] as const;

export interface Token {
  kind: (typeof KINDS)[number];
  text: string;
}

export interface Tag {
  kind: "output" | "statement";
  tokens: Token[];
  /** The marks for white space control, or empty. */
  before: string;
  after: string;
  line: number;
  /** How many line breaks it holds. Its replacement must hold as many, to keep the line numbers. */
  lineBreaks: number;
}

/** A mistake in a template's text. Its message quotes nothing but that text. */
export class SyntaxFault extends Error {
  line = 1;
}

function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}

const lineBreaksIn = (text: string): number => text.split("\n").length - 1;

/** Reads tokens up to a closing delimiter outside brackets. `inside` is where they end, `end` where the tag does. */
export function endOfTag(
  text: string,
  from: number,
  closing: RegExp,
): { tokens: Token[]; inside: number; after: string; end: number } {
  const tokens: Token[] = [];
  for (let at = from, depth = 0; ; ) {
    const closed = depth <= 0 && matchAt(closing, text, at);
    if (closed) return { tokens, inside: at, after: closed[1] as string, end: at + closed[0].length };
    const found = matchAt(TOKEN, text, at);
    if (!found) {
      const [next] = text.slice(at).trimStart();
      throw new SyntaxFault(next ? `unexpected ${next} in a tag, or the tag is not closed` : "a tag is not closed");
    }
    const token = { kind: KINDS.find((_, i) => found[i + 1]) as Token["kind"], text: found[0].trim() };
    if (token.kind === "operator") depth += Number("([{".includes(token.text)) - Number(")]}".includes(token.text));
    tokens.push(token);
    at += found[0].length;
  }
}

function readTag(text: string, opening: RegExpExecArray, line: number): { tag: Tag; end: number } {
  const [sign, before] = opening.slice(1) as ["{" | "%", string];
  const { tokens, after, end } = endOfTag(text, opening.index + opening[0].length, CLOSING[sign]);
  const lineBreaks = lineBreaksIn(text.slice(opening.index, end));
  return { tag: { kind: sign === "{" ? "output" : "statement", tokens, before, after, line, lineBreaks }, end };
}

/** Where a comment or raw block that starts at an opening ends, if one does. */
function endOfVerbatim(text: string, opening: RegExpExecArray): number | undefined {
  if (opening[1] === "#") {
    const end = text.indexOf("#}", opening.index + 2);
    if (end < 0) throw new SyntaxFault("{# starts a comment that is not closed. Put such text in {% raw %}");
    return end + 2;
  }
  if (!matchAt(RAW_START, text, opening.index)) return undefined;
  const end = matchAt(RAW_END, text, opening.index);
  if (!end) throw new SyntaxFault("{% raw %} is not closed");
  return end.index + end[0].length;
}

/** Replaces each `{{ }}` and `{% %}`. */
export function replaceTags(text: string, replace: (tag: Tag) => string): string {
  const pieces: string[] = [];
  let [done, counted, line] = [0, 0, 1];
  for (let opening = matchAt(OPENING, text, 0); opening; opening = matchAt(OPENING, text, done)) {
    const { index } = opening;
    line += lineBreaksIn(text.slice(counted, index));
    counted = index;
    try {
      const verbatimEnd = endOfVerbatim(text, opening);
      pieces.push(text.slice(done, verbatimEnd ?? index));
      if (verbatimEnd !== undefined) {
        done = verbatimEnd;
        continue;
      }
      const { tag, end } = readTag(text, opening, line);
      pieces.push(replace(tag));
      done = end;
    } catch (error) {
      const fault = error instanceof RangeError ? new SyntaxFault("an expression is nested too deeply") : error;
      if (fault instanceof SyntaxFault) fault.line = line;
      throw fault;
    }
  }
  return pieces.join("") + text.slice(done);
}

/** Reads a tag's tokens from left to right. */
export class Cursor {
  position = 0;

  constructor(private readonly tokens: Token[]) {}

  peek(ahead = 0): Token | undefined {
    return this.tokens[this.position + ahead];
  }

  sees(...texts: string[]): boolean {
    return texts.includes(this.peek()?.text ?? "");
  }

  take(...texts: string[]): string | undefined {
    return this.sees(...texts) ? this.next().text : undefined;
  }

  next(kind?: Token["kind"]): Token {
    const token = this.peek();
    if (!token || (kind && token.kind !== kind)) throw this.unexpected();
    this.position++;
    return token;
  }

  expect(text: string): void {
    if (!this.take(text)) throw this.unexpected();
  }

  /** The text read since a position, for messages. */
  since(position: number): string {
    return this.tokens
      .slice(position, this.position)
      .map(({ text }) => text)
      .join(" ")
      .replace(/ ?([.|([]) ?| (?=[,)\]])/g, "$1");
  }

  unexpected(): SyntaxFault {
    const token = this.peek();
    return new SyntaxFault(`unexpected ${!token ? "end of the tag" : token.kind === "string" ? "string" : token.text}`);
  }
}
