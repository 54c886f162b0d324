import { suggestions } from "../core/validate";
import { literal } from "./sql";

const MAX_NESTING = 50;
const INTEGERS = ["tinyint", "smallint", "int", "bigint"];
const PLAIN = [...INTEGERS, "float", "double", "string", "boolean", "binary", "date", "timestamp"];
const COMPOUND = ["decimal", "char", "varchar", "array", "map", "struct", "uniontype"];
const ALIASES: Record<string, string> = { integer: "int", real: "float", numeric: "decimal", dec: "decimal" };
const LONGEST = { char: 255, varchar: 65535 };
const MAX_PRECISION = 38;
const ZONED = "with local time zone";

class BadType extends Error {}

/** Reads a column's type. Only what it has understood reaches a statement, so a type cannot smuggle SQL in. */
class TypeReader {
  private readonly tokens: string[];
  private position = 0;

  constructor(
    text: string,
    private readonly quote: string,
  ) {
    this.tokens = text.toLowerCase().match(/`\w+`|\w+|\S/g) ?? [];
  }

  whole(): string {
    const type = this.type(0);
    if (this.position < this.tokens.length) throw new BadType(`has "${this.next()}" after the end of the type`);
    return type;
  }

  private type(depth: number): string {
    if (depth > MAX_NESTING) throw new BadType(`is nested more than ${MAX_NESTING} levels deep`);
    const word = this.next();
    const name = Object.hasOwn(ALIASES, word) ? (ALIASES[word] as string) : word;
    const inner = (): string => this.type(depth + 1);
    if (name === "double") this.skip("precision");
    if (name === "timestamp" && this.tokens[this.position] === "with") {
      for (const expected of ZONED.split(" ")) this.expect(expected);
      return `timestamp ${ZONED}`;
    }
    if (PLAIN.includes(name)) return name;
    if (name === "decimal") return this.decimal();
    if (name === "char" || name === "varchar") {
      return `${name}(${this.enclosed("()", () => this.number(`${name}'s length`, 1, LONGEST[name]), 1)})`;
    }
    if (name === "array") return `array<${this.enclosed("<>", inner, 1)}>`;
    if (name === "map") return `map<${this.enclosed("<>", inner, 2)}>`;
    if (name === "uniontype") return `uniontype<${this.enclosed("<>", inner)}>`;
    if (name === "struct") return `struct<${this.enclosed("<>", () => `${this.field()}:${inner()}`)}>`;
    const [meant] = suggestions(word, [...PLAIN, ...COMPOUND]);
    const help = meant ? `did you mean "${meant}"` : `use ${[...PLAIN, ...COMPOUND].join(", ")}`;
    throw new BadType(`has ${word ? `"${word}"` : "nothing"} where a type belongs: ${help}`);
  }

  private decimal(): string {
    if (!this.skip("(")) return "decimal(10,0)";
    const precision = this.number("the precision", 1, MAX_PRECISION);
    const scale = this.skip(",") ? this.number("the scale", 0, precision) : 0;
    this.expect(")");
    return `decimal(${precision},${scale})`;
  }

  private field(): string {
    const name = this.next().replaceAll("`", "");
    if (!/^\w+$/.test(name)) throw new BadType('needs a name of letters, digits and "_" for each field of a struct');
    this.expect(":");
    return this.quote + name + this.quote;
  }

  /** A list between brackets, of `count` items or of any number. */
  private enclosed(brackets: string, item: () => string | number, count?: number): string {
    this.expect(brackets.charAt(0));
    const items = [item()];
    while (count ? items.length < count && this.expect(",") : this.skip(",")) items.push(item());
    this.expect(brackets.charAt(1));
    return items.join(",");
  }

  private number(what: string, least: number, most: number): number {
    const word = this.next();
    if (/^\d+$/.test(word) && Number(word) >= least && Number(word) <= most) return Number(word);
    throw new BadType(`needs a number from ${least} to ${most} as ${what}`);
  }

  private next(): string {
    return this.tokens[this.position++] ?? "";
  }

  private skip(token: string): boolean {
    const isThere = this.tokens[this.position] === token;
    if (isThere) this.position++;
    return isThere;
  }

  private expect(token: string): true {
    if (this.skip(token)) return true;
    const found = this.next();
    throw new BadType(`needs "${token}" ${found ? `where it has "${found}"` : "at its end"}`);
  }
}

/** What is wrong with a declared type, if anything. */
export function typeMistake(text: string): string | undefined {
  try {
    new TypeReader(text, "").whole();
    return undefined;
  } catch (error) {
    if (error instanceof BadType) return error.message;
    throw error;
  }
}

/** A type in Hive's own spelling. One from the server that is not understood stays as it is. */
export function normalType(text: string): string {
  return typeMistake(text) ? text.toLowerCase() : new TypeReader(text, "").whole();
}

/** A type for a statement. Its fields are quoted, since they may be reserved words. */
export function typeSql(text: string): string {
  // Only a type from the server can fail here. As a literal, it can do nothing but fail the statement.
  return typeMistake(text) ? literal(text) : new TypeReader(text, "`").whole();
}

/** Whether every value of one normal type is the same value in the other. */
export function widens(from: string, to: string): boolean {
  if (INTEGERS.includes(from)) return INTEGERS.indexOf(to) > INTEGERS.indexOf(from);
  const [, name, size, scale] = /^(varchar|decimal)\((\d+)(,\d+)?\)$/.exec(from) ?? [];
  if (name === "varchar" && to === "string") return true;
  const [, wider] = new RegExp(`^${name}\\((\\d+)${scale ?? ""}\\)$`).exec(to) ?? [];
  return name !== undefined && Number(wider) > Number(size);
}
