// Where the checks begin: at a job, or at a file with no job.
import { posix } from "node:path";
import type { SourceFile } from "../../sources";
import { JOB_KINDS, type JobDeclaration, type JobKind, type Site } from "../declaration";
import type { Properties } from "../xml";
import { checkBundle } from "./bundle";
import { findDefinition, readConfiguration, readDefaults, refuseCircles } from "./configuration";
import { checkCoordinator } from "./coordinator";
import { checkDataset } from "./datasets";
import { prologEnd, textOf } from "./document";
import { undefinedVariable } from "./evaluation";
import { fileAt, type Location } from "./files";
import { type Inspection, KINDS } from "./inspection";
import { all } from "./tree";
import { Variables } from "./variables";
import { type Circumstances, Visit, withoutJob } from "./visit";
import { type Call, checkWorkflow } from "./workflow";

/** Enough for a licence and the root's tag. */
const OPENING_BYTES = 64 * 1024;

const CHECKS: Record<JobKind, (outer: Circumstances, location: Location, call: Call) => Promise<void>> = {
  workflow: checkWorkflow,
  coordinator: checkCoordinator,
  bundle: checkBundle,
};

function variablesOf(properties: Properties, places?: JobDeclaration["places"]): Variables {
  return Variables.NONE.with(
    Object.entries(properties).map(([name, value]) => [name, { value, place: places?.get(name) }]),
  );
}

export async function inspectJob(
  inspection: Inspection,
  { kind, properties, place, places }: JobDeclaration,
): Promise<void> {
  const { pathKey } = JOB_KINDS[kind];
  const variables = variablesOf(properties, places);
  const outer = { inspection, variables, job: place.file, isSure: true };
  const at = places.get(pathKey) ?? place;
  refuseCircles(outer, place);
  const unresolved = variables.unresolvedIn(pathKey);
  if (unresolved) {
    return inspection.report({ ...at, severity: "error", message: undefinedVariable(unresolved, variables, pathKey) });
  }
  const address = variables.get(pathKey) ?? "";
  const location = findDefinition(outer, kind, address, { what: pathKey, place: at });
  if (location) await CHECKS[kind](outer, location, { address, forksMayBeFree: true });
}

/** The name of a file's root element, even if the rest is malformed. */
async function rootNameOf({ content }: SourceFile): Promise<string | undefined> {
  let opening = Buffer.alloc(0);
  for await (const chunk of content()) {
    opening = Buffer.concat([opening, chunk]);
    if (opening.length >= OPENING_BYTES) break;
  }
  const text = textOf(opening.subarray(0, OPENING_BYTES));
  const [, name] = /^(?:<!DOCTYPE\s+|<)(?:[\w.-]+:)?([\w.-]+)/.exec(text.slice(prologEnd(text))) ?? [];
  return name ?? /<((?:workflow|coordinator|bundle)-app)\s/.exec(text)?.[1];
}

export interface FileOptions extends Pick<Call, "forksMayBeFree"> {
  /** Those that are known. Any other may be defined too. */
  properties?: Properties;
}

/** Checks a file if it is one of Oozie's, and tells whether it is. */
export async function inspectFile(inspection: Inspection, location: Location, options: FileOptions): Promise<boolean> {
  const name = posix.basename(location.path);
  const visit = new Visit(withoutJob(inspection, variablesOf(options.properties ?? {})), location);
  if (KINDS.some((kind) => JOB_KINDS[kind].defaults === name)) {
    await readDefaults(visit);
    return true;
  }
  const rootName = await rootNameOf(fileAt(location) as SourceFile);
  const kind = KINDS.find((one) => rootName === `${one}-app`) ?? KINDS.find((one) => JOB_KINDS[one].file === name);
  if (kind) await CHECKS[kind](visit, location, { forksMayBeFree: options.forksMayBeFree });
  else if (rootName === "datasets") {
    const { root, findings } = await inspection.xml(location, "definition");
    visit.reportAll(findings);
    for (const dataset of all(root, "dataset")) checkDataset(visit, dataset);
  }
  return Boolean(kind) || rootName === "datasets";
}

/** For a file that was asked about by name, and is no definition. */
export async function inspectOtherFile(inspection: Inspection, location: Location): Promise<void> {
  const visit = new Visit(withoutJob(inspection), location);
  const { root, findings } = await inspection.xml(location, "configuration");
  if (root?.name === "configuration") await readConfiguration(visit);
  else if (root)
    visit.complain(root.line, `<${root.name}> is no workflow, coordinator, bundle, dataset list or configuration.`);
  else visit.reportAll(findings);
}

export function xmlFilesOf(site: Site): Location[] {
  return [...site.files.keys()].filter((path) => /\.xml$/i.test(path)).map((path) => ({ site, path }));
}
