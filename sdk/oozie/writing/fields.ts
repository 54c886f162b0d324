// A table of fields both checks an argument and writes its XML, in the order of the table, which is the schema's.
import { filled, template } from "./expression";
import type { Input } from "./input";
import { element, ifAny, type Xml } from "./xml";

export type Field = (input: Input) => Xml[];
export type Fields<Args> = { [Key in keyof Args]-?: Field };
export type Reader = (input: Input) => string;

/** `others` are the keys that the caller reads itself. */
export function write(input: Input, fields: Record<string, Field>, others: readonly string[] = []): Xml[] {
  input.only([...Object.keys(fields), ...others]);
  return Object.entries(fields).flatMap(([key, field]) => field(input.at(key)));
}

export function required(tag: string, read: Reader = filled): Field {
  return (input) => [element(tag, read(input))];
}

export function optional(tag: string, read: Reader = filled): Field {
  return (input) => (input.given ? [element(tag, read(input))] : []);
}

export function defaulted(tag: string, fallback: string): Field {
  return required(tag, (input) => filled(input.or(fallback)));
}

export function repeated(tag: string, read: Reader = filled): Field {
  return (input) => input.list().map((item) => element(tag, read(item)));
}

export function flag(tag: string): Field {
  return (input) => (input.flag() ? [element(tag)] : []);
}

export function group(tag: string, fields: Record<string, Field>): Field {
  return (input) => (input.given ? ifAny(tag, write(input, fields)) : []);
}

/** One value or several, which Oozie takes with commas between them. */
export function joined(read: Reader = filled): Reader {
  return (input) => (Array.isArray(input.value) ? input.filledList() : [input]).map((item) => read(item)).join(",");
}

export function choice(...choices: string[]): Reader {
  return (input) => choices.find((known) => known === input.value) ?? input.expected(`one of ${choices.join(", ")}`);
}

/** A map, as one `name=value` element for each entry. */
export function assignments(tag: string): Field {
  const nameOf = (name: Input): string => name.matching(/^[^=\s]+$/, "free of spaces and =") && template(name);
  return (input) => input.entries().map(([name, value]) => element(tag, `${nameOf(name)}=${template(value)}`));
}

export function property(name: string, value?: string): Xml {
  return element("property", [element("name", name), ...(value === undefined ? [] : [element("value", value)])]);
}

export function properties(input: Input): Xml[] {
  return input.entries().map(([name, value]) => property(filled(name), template(value)));
}

export const configuration: Field = (input) => ifAny("configuration", properties(input));
