import { load } from "js-yaml";
import { Connection } from "../../provider/connection/connection";
import { Deadline } from "../../provider/core/deadline";
import { counted, HadoopError, reasonOf } from "../../provider/core/errors";
import { readTextFile } from "../../provider/core/text-file";
import { type Bag, isBag } from "../../provider/core/values";
import { normalProperties, readPropertiesFile } from "../../provider/oozie/properties";
import type { NextRuns } from "../../provider/oozie/validation";
import { describeFinding, type Finding, tidyFindings } from "../../provider/oozie/validation/finding";
import { exclude as excludeSchema } from "../../provider/sources";
import { FATAL_EXIT_CODE } from "../conventions";
import { checkPath, type Outcome, type Supplied } from "./paths";

export interface ValidateOptions {
  property?: Record<string, string>;
  propertiesFile?: string[];
  var?: Record<string, string>;
  varsFile?: string[];
  exclude?: string[];
  json?: boolean;
}

const TIMEOUT = "10m";

function readVars(path: string): Bag {
  const text = readTextFile(path, "--vars-file");
  let vars: unknown;
  try {
    vars = load(text);
  } catch (error) {
    throw new HadoopError(`${path} is not valid YAML or JSON: ${reasonOf(error).split("\n")[0]}. Correct it.`);
  }
  if (!isBag(vars)) throw new HadoopError(`${path} must hold a map of names and values.`);
  return vars;
}

function suppliedBy({ property, propertiesFile = [], var: vars, varsFile = [], exclude }: ValidateOptions): Supplied {
  const [issue] = excludeSchema.safeParse(exclude ?? []).error?.issues ?? [];
  if (issue) throw new HadoopError(`--exclude ${issue.message}.`);
  const files = propertiesFile.map((path) => readPropertiesFile(path).properties);
  return {
    properties: normalProperties(Object.assign({}, ...files, property)),
    vars: Object.assign({}, ...varsFile.map(readVars), vars),
    exclude,
  };
}

function describeRuns({ name, times, overdue }: NextRuns): string {
  const ahead = times.length ? `next runs at ${times.join(", ")}` : "has no run ahead";
  return `${name} ${ahead}${overdue ? `; a new job would catch up ${counted(overdue, "past run")}` : ""}`;
}

function describe(finding: Finding): string {
  return describeFinding(
    finding.severity === "error" ? finding : { ...finding, message: `warning: ${finding.message}` },
  );
}

export async function runValidate(paths: string[], options: ValidateOptions): Promise<void> {
  let supplied: Supplied;
  try {
    supplied = suppliedBy(options);
  } catch (error) {
    if (!(error instanceof HadoopError)) throw error;
    console.error(`error: ${error.message}`);
    process.exitCode = FATAL_EXIT_CODE;
    return;
  }
  const scope = { connection: new Connection("{}"), deadline: new Deadline(TIMEOUT) };
  const outcomes: Outcome[] = [];
  for (const path of new Set(paths)) outcomes.push(await checkPath(path, supplied, scope));
  const findings = tidyFindings(outcomes.flatMap((outcome) => outcome.findings));
  const nextRuns = outcomes.flatMap((outcome) => outcome.nextRuns);
  const errors = findings.filter(({ severity }) => severity === "error").length;
  const warnings = findings.length - errors;
  const summary = `${counted(errors, "error")}, ${counted(warnings, "warning")}`;
  const lines = [...findings.map(describe), ...(errors ? [] : nextRuns.map(describeRuns)), summary];
  console.log(options.json ? JSON.stringify({ errors, warnings, findings, nextRuns }, null, 2) : lines.join("\n"));
  process.exitCode = errors ? 1 : 0;
}
