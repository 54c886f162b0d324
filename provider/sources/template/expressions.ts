import { FILTERS } from "./filters";
import type { Cursor } from "./tags";
import {
  type Arguments,
  argumentList,
  asItIs,
  defined,
  filtered,
  methodCall,
  operation,
  ours,
  plain,
  quoted,
  type Term,
  tested,
} from "./terms";
import { unescaped } from "./values";

const CONSTANT = /^([Tt]rue|[Ff]alse|[Nn]one)$/;
const COMPARISONS = ["==", "!=", "<", "<=", ">", ">=", "in"];
/** From the loosest to the tightest. */
const ARITHMETIC = [["+", "-"], ["~"], ["*", "/", "//", "%"], ["**"]];
const NOT_A_TEST_ARGUMENT = ["else", "or", "and", "if", "is", "in", "not", "recursive"];

/** Reads Jinja2's expressions, and writes what gives the same result in the engine. */
export class Expressions {
  constructor(private readonly cursor: Cursor) {}

  /** One expression, or several with commas between them. */
  tuple(item: () => Term = () => this.expression()): Term {
    const first = item();
    if (!this.cursor.sees(",")) return first;
    const items = [first];
    while (this.cursor.take(",") && this.cursor.peek() && !this.cursor.sees(")")) items.push(item());
    return { code: `[${items.map(defined)}]`, isTuple: true };
  }

  expression(): Term {
    const start = this.cursor.position;
    let term = this.unconditional();
    while (this.cursor.take("if")) {
      const condition = defined(this.unconditional());
      term = this.cursor.take("else")
        ? this.doubtful(`(${term.code} if ${condition} else ${this.expression().code})`, start)
        : { code: `(${defined(term)} if ${condition} else "")` };
    }
    return term;
  }

  /** An expression that stops before an `if`. */
  unconditional(): Term {
    return this.logic("or", () => this.logic("and", () => this.negation()));
  }

  private doubtful(code: string, start: number): Term {
    return { code, written: this.cursor.since(start) };
  }

  private logic(word: string, operand: () => Term): Term {
    let [code, last] = ["", operand()];
    while (this.cursor.take(word)) {
      code += `${defined(last)} ${word} `;
      last = operand();
    }
    return code ? { code: `(${code}${last.code})`, written: last.written } : last;
  }

  private negation(): Term {
    return this.cursor.take("not") ? { code: `(not ${defined(this.negation())})` } : this.comparison();
  }

  private comparison(): Term {
    const { cursor } = this;
    const links: string[] = [];
    let left = this.arithmetic(0);
    while (cursor.sees(...COMPARISONS) || (cursor.sees("not") && cursor.peek(1)?.text === "in")) {
      const operator = `${cursor.take("not") ?? ""} ${cursor.next().text}`;
      const right = this.arithmetic(0);
      links.push(`${defined(left)} ${operator} ${defined(right)}`);
      left = right;
    }
    return links.length ? { code: `(${links.join(" and ")})` } : left;
  }

  private arithmetic(level: number): Term {
    const operators = ARITHMETIC[level];
    if (!operators) return this.filters();
    let term = this.arithmetic(level + 1);
    if (operators.includes("~") && this.cursor.sees("~")) {
      const parts = [term];
      while (this.cursor.take("~")) parts.push(this.arithmetic(level + 1));
      return { code: ours("~", plain(...parts)) };
    }
    while (this.cursor.sees(...operators)) {
      term = { code: operation(term, this.cursor.next().text, this.arithmetic(level + 1)) };
    }
    return term;
  }

  private filters(): Term {
    const { cursor } = this;
    const start = cursor.position;
    for (let term = this.signed(); ; ) {
      if (cursor.take("|")) {
        const name = cursor.next("name").text;
        const code = filtered(term, name, cursor.sees("(") ? this.arguments() : plain());
        // Ours always give a value, and a needless check would use up the engine's depth of nesting.
        term = Object.hasOwn(FILTERS, name) ? { code } : this.doubtful(code, start);
      } else if (cursor.take("is")) {
        const negated = cursor.take("not");
        const test = tested(term, cursor.next("name").text, this.testArguments());
        term = { code: negated ? `(not ${test})` : test };
      } else return term;
    }
  }

  private testArguments(): Arguments {
    const { cursor } = this;
    if (cursor.sees("(")) return this.arguments();
    const startsValue = cursor.sees("[", "{") || (cursor.peek()?.kind ?? "operator") !== "operator";
    return startsValue && !cursor.sees(...NOT_A_TEST_ARGUMENT) ? plain(this.postfixed()) : plain();
  }

  private signed(): Term {
    const sign = this.cursor.take("-", "+");
    return sign ? { code: `(${sign === "-" ? "-" : ""}${defined(this.signed())})` } : this.postfixed();
  }

  private postfixed(): Term {
    const { cursor } = this;
    const start = cursor.position;
    for (let term = this.primary(), code: string; ; term = this.doubtful(code, start)) {
      if (cursor.take("[")) code = `${defined(term)}[${this.subscript()}]`;
      else if (cursor.sees("(")) {
        // Macros may take undefined arguments and test for them.
        code = `${term.code}(${argumentList(this.arguments(), /^(range|dict)$/.test(term.code) ? defined : asItIs)})`;
      } else if (!cursor.take(".")) return term;
      else if (cursor.peek()?.kind === "number") code = `${defined(term)}[${cursor.next().text}]`;
      else {
        const name = cursor.next("name").text;
        code = cursor.sees("(") ? methodCall(term, name, this.arguments()) : `${defined(term)}.${name}`;
      }
    }
  }

  private subscript(): string {
    let code = this.cursor.sees(":") ? "" : defined(this.expression());
    while (this.cursor.take(":")) code += `:${this.cursor.sees(":", "]") ? "" : defined(this.expression())}`;
    this.cursor.expect("]");
    return code;
  }

  private separated<Item>(closing: string, item: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.cursor.take(closing)) {
      items.push(item());
      if (!this.cursor.sees(closing)) this.cursor.expect(",");
    }
    return items;
  }

  private arguments(): Arguments {
    const { cursor } = this;
    const args = plain();
    cursor.expect("(");
    this.separated(")", () => {
      if (cursor.sees("*", "**")) return args.spread.push(cursor.next().text + defined(this.expression()));
      if (cursor.peek(1)?.text !== "=") return args.positional.push(this.expression());
      const name = cursor.next("name").text;
      cursor.expect("=");
      return args.named.push([name, this.expression()]);
    });
    return args;
  }

  private primary(): Term {
    const { cursor } = this;
    if (cursor.take("(")) {
      if (cursor.take(")")) return { code: "[]", isTuple: true };
      const inner = this.tuple();
      cursor.expect(")");
      return inner;
    }
    if (cursor.take("[")) return { code: `[${this.separated("]", () => defined(this.expression()))}]` };
    if (cursor.take("{")) return { code: `{${this.separated("}", () => this.pair())} }` };
    if (cursor.peek()?.kind === "operator") throw cursor.unexpected();
    const { kind, text } = cursor.next();
    if (kind === "number" || CONSTANT.test(text)) return { code: text };
    if (kind === "name") return { code: text, written: text };
    let value = unescaped(text);
    while (cursor.peek()?.kind === "string") value += unescaped(cursor.next().text);
    return { code: quoted(value) };
  }

  private pair(): string {
    const key = defined(this.expression());
    this.cursor.expect(":");
    return `${key}: ${defined(this.expression())}`;
  }
}
