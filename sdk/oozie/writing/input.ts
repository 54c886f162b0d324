import * as pulumi from "@pulumi/pulumi";
import { NOT_XML } from "../../../provider/core/characters";
import { spelling } from "./shared";

export const MAX_ENTRIES = 10_000;
export const MAX_NAME_LENGTH = 128;
const MAX_TEXT_LENGTH = 1024 * 1024;
const PRINTED_OUTPUT = /Calling \[to(String|JSON)\] on an \[Output<T>\]/;
const LATER_VALUE =
  'is a Pulumi Output or a promise, but the XML is written at once. Write "${name}" here and give the value in the ' +
  "application's properties, or build inside apply()";

export function didYouMean(word: string, known: readonly string[]): string | undefined {
  return spelling().didYouMean(word.slice(0, MAX_NAME_LENGTH), known);
}

/** A value from the user's program, with its place. Messages never show text, since it may be a secret. */
export class Input {
  constructor(
    readonly value: unknown,
    private readonly owner: string,
    private readonly path = "",
  ) {
    if (pulumi.Output.isInstance(value) || value instanceof Promise) this.fail(LATER_VALUE);
  }

  get given(): boolean {
    return this.value !== undefined;
  }

  fail(reason: string): never {
    throw new Error(`${this.owner}: ${this.path || "its argument"} ${reason}${reason.endsWith("?") ? "" : "."}`);
  }

  expected(what: string): never {
    return this.fail(this.given ? `must be ${what}` : `is missing: it must be ${what}`);
  }

  /** Another value at the same place. */
  holding(value: unknown): Input {
    return new Input(value, this.owner, this.path);
  }

  or(fallback: unknown): Input {
    return this.given ? this : this.holding(fallback);
  }

  ifGiven<Result>(read: (input: Input) => Result): Result | undefined {
    return this.given ? read(this) : undefined;
  }

  at(key: string): Input {
    const bag = this.bag();
    const step = /^[A-Za-z]\w*$/.test(key) ? `${this.path && "."}${key}` : `[${JSON.stringify(key.slice(0, 200))}]`;
    return new Input(Object.hasOwn(bag, key) ? bag[key] : undefined, this.owner, this.path + step);
  }

  /** Refuses an object with other keys. */
  only(known: readonly string[]): this {
    for (const key of Object.keys(this.bag())) {
      if (known.includes(key)) continue;
      this.at(key).fail(`is not a known key. ${didYouMean(key, known) ?? `The known keys are ${known.join(", ")}`}`);
    }
    return this;
  }

  /** Which of the keys is given, if any. */
  atMostOne(keys: readonly string[]): string | undefined {
    const [first, second] = keys.filter((key) => this.at(key).given);
    return second ? this.at(second).fail(`cannot be given with ${first}. Leave one out`) : first;
  }

  exactlyOne(keys: readonly string[]): string {
    return this.atMostOne(keys) ?? this.fail(`needs one of ${keys.join(", ")}`);
  }

  list(): Input[] {
    const { value } = this.or([]);
    if (!Array.isArray(value)) return this.expected("a list");
    this.limit(value.length);
    return Array.from(value, (item, index) => new Input(item, this.owner, `${this.path}[${index}]`));
  }

  filledList(): Input[] {
    const items = this.list();
    return items.length ? items : this.expected("a list of one or more entries");
  }

  /** A map's names and values, without those that are undefined. */
  entries(): [name: Input, value: Input][] {
    const keys = Object.keys(this.or({}).bag());
    this.limit(keys.length);
    return keys
      .map((key) => [key, this.at(key)] as const)
      .filter(([, value]) => value.given)
      .map(([key, value]) => [new Input(key, this.owner, `the name of ${value.path}`), value]);
  }

  /** Text that may be empty. Numbers and booleans count. */
  scalar(): string {
    const { value } = this;
    if (typeof value === "boolean" || Number.isFinite(value)) return String(value);
    if (typeof value !== "string") return this.expected("text");
    if (value.length > MAX_TEXT_LENGTH) this.fail("is over the limit of 1 MiB. Put it in a file");
    if (PRINTED_OUTPUT.test(value)) this.fail(LATER_VALUE);
    const found = NOT_XML.exec(value);
    if (!found) return value;
    const code = found[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    return this.fail(`holds the character U+${code} at position ${found.index + 1}, which XML cannot carry. Remove it`);
  }

  text(): string {
    const text = this.scalar();
    return text.trim() ? text : this.fail("must not be empty");
  }

  matching(pattern: RegExp, what: string): string {
    return typeof this.value === "string" && pattern.test(this.scalar()) ? this.value : this.expected(what);
  }

  name(): string {
    const name = this.matching(/^[A-Za-z_][\w-]*$/, "letters, digits, - and _, and start with a letter or _");
    return name.length > MAX_NAME_LENGTH ? this.expected(`at most ${MAX_NAME_LENGTH} characters long`) : name;
  }

  flag(): boolean {
    const { value } = this.or(false);
    return typeof value === "boolean" ? value : this.expected("true or false");
  }

  integer(least = -(2 ** 31)): number {
    const value = this.value as number;
    if (Number.isInteger(value) && value >= least && value < 2 ** 31) return value;
    return this.expected(least < 0 ? "a whole number" : `a whole number of at least ${least}`);
  }

  private bag(): Record<string, unknown> {
    const isBag = Object.prototype.toString.call(this.value) === "[object Object]";
    return isBag ? (this.value as Record<string, unknown>) : this.expected("an object");
  }

  private limit(count: number): void {
    if (count > MAX_ENTRIES) this.fail(`has ${count} entries, over the limit of ${MAX_ENTRIES}`);
  }
}

/** The arguments of a call such as `oozie.shell(name, args)`, once its name is known to be legal. */
export function argumentsOf(kind: string, name: unknown, args: unknown): Input {
  const owner = `oozie.${kind}(${typeof name === "string" ? JSON.stringify(name.slice(0, MAX_NAME_LENGTH)) : "…"})`;
  new Input(name, owner, "the name").name();
  return new Input(args, owner);
}
