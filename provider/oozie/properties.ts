import { Pair, parseLines } from "dot-properties";
import { z } from "zod";
import { HadoopError } from "../core/errors";
import { scalar } from "../core/schema";
import { expandHome, readTextFile } from "../core/text-file";
import { mapValues } from "../core/values";
import type { Properties } from "./xml";

export const APP_PATH = "oozie.coord.application.path";
export const USER = "user.name";

const CONSTANTS = /^(YEAR|MONTH|(DAY|HOUR|MINUTE)S?|[KMGTP]B|RECORDS|GROUPS|(MAP|REDUCE)_(IN|OUT))$/;
const NOT_XML = /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;
const CONTROL_CHARACTER = "holds a control character, which XML cannot carry";

function flawInName(name: string): string | undefined {
  if (!name.trim()) return "must not be empty";
  if (NOT_XML.test(name)) return CONTROL_CHARACTER;
  if (CONSTANTS.test(name)) return "is one of Oozie's own constants: choose another";
  if (name.startsWith("pulumi-hadoop.")) return "is taken by the owner mark";
  if (/^oozie\.(wf|bundle)\.application\.path$/.test(name)) return "would submit another kind of job: leave it out";
  return undefined;
}

const propertyName = z.string().superRefine((name, context) => {
  const elsewhere = name === APP_PATH ? "comes from appPath" : name === USER ? "comes from user in hadoop:cluster" : "";
  const message = elsewhere ? `${elsewhere}: leave it out` : flawInName(name);
  if (message) context.addIssue({ code: "custom", message });
});

export const properties = z.record(
  propertyName,
  scalar.refine((value) => !NOT_XML.test(String(value)), CONTROL_CHARACTER),
);

/** Trimmed, as Oozie's own client does. */
export function normalProperties(declared: Record<string, unknown> | undefined): Properties {
  return Object.fromEntries(
    Object.entries(mapValues(declared, String)).map(([key, value]) => [key.trim(), value.trim()]),
  );
}

export function readPropertiesFile(path: string): Properties {
  const text = readTextFile(path, "propertiesFile");
  const fail = (offset: number, reason: string): never => {
    throw new HadoopError(`${expandHome(path)}, line ${text.slice(0, offset).split("\n").length}: ${reason}.`);
  };
  const pairs: [string, string][] = [];
  for (const line of parseLines(text, true)) {
    if (!(line instanceof Pair)) continue;
    const [start, end] = [line.range[0], line.range[3]];
    if (/(?<!\\)(\\\\)*\\u(?![0-9a-fA-F]{4})/.test(text.slice(start, end))) {
      fail(start, "\\u needs four hex digits. Write a backslash as \\\\");
    }
    const flaw = flawInName(line.key);
    if (flaw) fail(start, `the name "${line.key}" ${flaw}`);
    if (NOT_XML.test(line.value)) fail(start, `the value of ${line.key} ${CONTROL_CHARACTER}`);
    pairs.push([line.key, line.value]);
  }
  return normalProperties(Object.fromEntries(pairs));
}
