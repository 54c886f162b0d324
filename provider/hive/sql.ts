import { z } from "zod";
import type { OutputSpec } from "../core/lifecycle";
import { OWN_PREFIX } from "../core/marks";
import { judged, scalar, text } from "../core/schema";

const MAX_TEXT = 4000;

export interface TableName {
  database: string;
  name: string;
}

export const databaseName = z.string().regex(/^\w{1,128}$/, 'must be 1 to 128 letters, digits and "_"');

export const tableName = z
  .string()
  .regex(/^\w{1,200}$/, 'must be 1 to 200 letters, digits and "_"; a database goes in database');

/** Hive takes "--" for the start of a comment even between backticks. */
export const columnName = z
  .string()
  .regex(/^(?! )(?!.*--)[^.:,\p{Cc}]{1,128}(?<! )$/u, 'must have 1 to 128 characters, without ".", ":", "," or "--"');

export const comment = z.string().max(MAX_TEXT, `may be ${MAX_TEXT} characters long at most`);

export const location = z
  .string()
  .regex(/^([a-z][\w+.-]*:\/\/[^/\s]*)?\/[^\p{Cc}]*$/iu, 'must be an absolute path, or a URI such as "hdfs://ns/data"');

export function propertyMap(reserved: Record<string, string> = {}): z.ZodRecord<z.ZodString, typeof scalar> {
  const key = judged(text.max(256), (name) => {
    const fix = Object.entries(reserved).find(([known]) => known.toLowerCase() === name.toLowerCase())?.[1];
    return fix ?? (name.startsWith(OWN_PREFIX) ? "is reserved" : undefined);
  });
  return z.record(key, scalar);
}

export function identifier(name: string): string {
  return `\`${name.replaceAll("`", "``")}\``;
}

export function qualified({ database, name }: TableName): string {
  return `${identifier(database)}.${identifier(name)}`;
}

/** As Hive stores it: in lower case. */
export function nameOf({ database = "default", name }: { database?: string; name: string }): TableName {
  return { database: database.toLowerCase(), name: name.toLowerCase() };
}

export function fullName({ database, name }: TableName): string {
  return `${database}.${name}`;
}

export const fullNameOutput: OutputSpec<{ database?: string; name: string }> = {
  description: "`database.name`, in lower case.",
  from: ["database", "name"],
  derive: (args) => fullName(nameOf(args)),
};

/**
 * Hive passes over a statement three times before it parses it: for comments, for variables, and to trim lines. Octal
 * escapes leave nothing for any of them to find.
 */
export function literal(value: string): string {
  const octal = (char: string): string => `\\${char.charCodeAt(0).toString(8).padStart(3, "0")}`;
  return `'${value.replace(/[\\'"`$;\x7f]|[^ -\uffff]|(?<=-)-/g, octal)}'`;
}

export function assignments(entries: Record<string, string>): string {
  const pairs = Object.entries(entries).map(([key, value]) => `${literal(key)}=${literal(value)}`);
  return `(${pairs.join(", ")})`;
}

/** The clause, or nothing where its value is absent or empty. */
export function clause(keywords: string, value: string | undefined): string[] {
  return value ? [`${keywords} ${literal(value)}`] : [];
}

export function pathOf(uri: string): string {
  return uri
    .replace(/^[a-z][\w+.-]*:(\/\/[^/]*)?/i, "")
    .replace(/\/+/g, "/")
    .replace(/(?<=.)\/$/, "");
}

function fileSystemOf(uri: string): string {
  return /^[a-z][\w+.-]*:\/\/[^/]+/i.exec(uri)?.[0] ?? "";
}

/** A location that names no file system means the one that Hive has put in front of it. */
export function sameLocation(one: string, other: string): boolean {
  const systems = [one, other].map(fileSystemOf);
  return pathOf(one) === pathOf(other) && (systems.includes("") || systems[0] === systems[1]);
}

/** ALTER wants a whole URI. */
export function beside(current: string | undefined, wanted: string): string {
  return wanted.startsWith("/") ? fileSystemOf(current ?? "") + wanted : wanted;
}
