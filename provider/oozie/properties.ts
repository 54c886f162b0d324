import { Pair, parseLines } from "dot-properties";
import { z } from "zod";
import { NOT_XML } from "../core/characters";
import { HadoopError } from "../core/errors";
import { judged, scalar } from "../core/schema";
import { expandHome, readTextFile } from "../core/text-file";
import { entry, mapValues } from "../core/values";
import { JOB_KINDS, type JobKind, type Place } from "./declaration";
import type { Properties } from "./xml";

export const APP_PATH = JOB_KINDS.coordinator.pathKey;
export const USER = "user.name";

const CONSTANTS = /^(YEAR|MONTH|(DAY|HOUR|MINUTE)S?|[KMGTP]B|RECORDS|GROUPS|(MAP|REDUCE)_(IN|OUT))$/;
const BROKEN_ESCAPE = /(?<!\\)(\\\\)*\\u(?![0-9a-fA-F]{4})/;
const MAX_SUBSTITUTIONS = 20;
/** Properties that repeat each other would grow without bound. */
const MAX_EXPANDED = 1024 * 1024;
const CONTROL_CHARACTER = "holds a control character, which XML cannot carry";

function flawInName(name: string): string | undefined {
  if (!name.trim()) return "must not be empty";
  if (NOT_XML.test(name)) return CONTROL_CHARACTER;
  if (CONSTANTS.test(name)) return "is one of Oozie's own constants: choose another";
  if (name.startsWith("pulumi-hadoop.")) return "is taken by the owner mark";
  return undefined;
}

/** The kind of job that a property names the XML of, if it does. */
export function kindNamedBy(name: string): JobKind | undefined {
  return (Object.keys(JOB_KINDS) as JobKind[]).find((kind) => JOB_KINDS[kind].pathKey === name);
}

/** The schema of a job's declared properties. `pathSource` says where the path of its XML comes from instead. */
export function propertiesSchema(pathSource: string): z.ZodRecord<z.ZodString, typeof scalar> {
  const name = judged(z.string(), (key) => {
    const elsewhere = kindNamedBy(key) ? pathSource : key === USER && "user in hadoop:cluster";
    return elsewhere ? `comes from ${elsewhere}: leave it out` : flawInName(key);
  });
  return z.record(
    name,
    scalar.refine((value) => !NOT_XML.test(String(value)), CONTROL_CHARACTER),
  );
}

/** Trimmed, as Oozie's own client does. */
export function normalProperties(declared: Record<string, unknown> | undefined): Properties {
  return Object.fromEntries(
    Object.entries(mapValues(declared, String)).map(([key, value]) => [key.trim(), value.trim()]),
  );
}

/** A mistake in a user's file. */
export class PlacedError extends HadoopError {
  constructor(
    readonly place: Place,
    readonly reason: string,
  ) {
    super(`${place.file}${place.line ? `, line ${place.line}` : ""}: ${reason}`);
  }
}

export interface PropertiesFile {
  properties: Properties;
  places: Map<string, Place>;
}

/** Java's syntax. `text` has `\n` line ends, and `file` names it in messages. */
export function parseProperties(text: string, file: string): PropertiesFile {
  const pairs: [string, string][] = [];
  const places = new Map<string, Place>();
  let [line, counted] = [1, 0];
  for (const pair of parseLines(text, true)) {
    if (!(pair instanceof Pair)) continue;
    const [start, end] = [pair.range[0], pair.range[3]];
    line += text.slice(counted, start).split("\n").length - 1;
    counted = start;
    const flaw = flawInName(pair.key);
    const reason =
      (BROKEN_ESCAPE.test(text.slice(start, end)) && "\\u needs four hex digits. Write a backslash as \\\\") ||
      (flaw && `the name "${pair.key}" ${flaw}`) ||
      (NOT_XML.test(pair.value) && `the value of ${pair.key} ${CONTROL_CHARACTER}`);
    if (reason) throw new PlacedError({ file, line }, `${reason}.`);
    pairs.push([pair.key, pair.value]);
    places.set(pair.key.trim(), { file, line });
  }
  return { properties: normalProperties(Object.fromEntries(pairs)), places };
}

export function readPropertiesFile(path: string): PropertiesFile {
  return parseProperties(readTextFile(path, "propertiesFile"), expandHome(path));
}

/** Puts in the values of `${name}` as Hadoop's configuration does. An unknown name stays as it is. */
export function substitute(template: string, variables: Properties): string {
  let text = template;
  for (let round = 0; round < MAX_SUBSTITUTIONS && text.includes("${") && text.length < MAX_EXPANDED; round++) {
    let room = MAX_EXPANDED;
    text = text.replace(/\$\{\s*([\w.-]+)\s*\}/g, (whole, name: string) => {
      const value = entry(variables, name) ?? whole;
      room -= value.length;
      return room < 0 ? whole : value;
    });
  }
  return text;
}
