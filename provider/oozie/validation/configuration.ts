// How a job's XML is found, and where its variables come from.
import { UNKNOWN } from "../../core/values";
import { JOB_KINDS, type JobKind, type Place } from "../declaration";
import { CONSTANTS, type Dialect } from "./dialects";
import { type Environment, likelyCause, undefinedVariable } from "./evaluation";
import { exists, fileAt, folderOf, inside, isMissing, type Location, locate } from "./files";
import { all, type Element, first, textAt } from "./tree";
import type { Definition, Variables } from "./variables";
import { type Circumstances, missingFile, Visit } from "./visit";

const USER_NAMES = ["user.name", "mapreduce.job.user.name"];

type Defined = [string, Definition][];

/** The XML that an application path names, itself or as its folder. */
export function findDefinition(
  { inspection, isSure }: Circumstances,
  kind: JobKind,
  address: string,
  { what, place }: { what: string; place: Place },
): Location | undefined {
  const named = locate(address, inspection.sites);
  if (!named) return undefined;
  const location = exists(named) && !fileAt(named) ? inside(named, JOB_KINDS[kind].file, inspection.sites) : named;
  if (fileAt(location)) return location;
  if (isMissing(location)) {
    inspection.report({ ...place, severity: isSure ? "error" : "warning", message: missingFile(what, location) });
  }
  return undefined;
}

function propertiesOf(visit: Visit, configuration: Element): Defined {
  return configuration.children.flatMap((child): Defined => {
    if (child.name === "configuration") return propertiesOf(visit, child);
    const name = textAt(child, "name");
    const value = first(child, "value");
    if (child.name !== "property") visit.complain(child.line, `Oozie takes only <property> here, not <${child.name}>.`);
    return name && value ? [[name, { value: value.content.text, place: visit.placeAt(value.line) }]] : [];
  });
}

/** The properties of a Hadoop configuration file, or nothing if it cannot be read. */
export async function readConfiguration(visit: Visit): Promise<Defined | undefined> {
  const { root, findings } = await visit.inspection.xml(visit.location, "configuration");
  visit.reportAll(findings);
  if (root?.name === "configuration") return propertiesOf(visit, root);
  if (root) visit.complain(root.line, `the root element must be <configuration>, not <${root.name}>.`);
  return undefined;
}

function refuseReserved(visit: Visit, defined: Defined, others: string[] = []): void {
  for (const [name, { value, place }] of defined) {
    if (place && value.trim() && (CONSTANTS.has(name) || others.includes(name))) {
      visit.complain(place, `Oozie keeps the name ${name} for itself. Choose another, or leave it out.`);
    }
  }
}

export async function readDefaults(visit: Visit): Promise<Defined | undefined> {
  const defaults = await readConfiguration(visit);
  refuseReserved(visit, defaults ?? [], USER_NAMES);
  return defaults;
}

async function withDefaultFiles(visit: Visit, kind: JobKind, root: Element): Promise<Variables> {
  let { variables } = visit;
  const declared = new Set(all(root, "parameters/property").map((parameter) => textAt(parameter, "name")));
  let copied: Defined = [];
  const shared = kind === "workflow" && variables.definitions.has("oozie.default.configuration.path");
  const addresses = shared ? (variables.get("oozie.default.configuration.path") as string).split(",") : [];
  const files = addresses.map((address) => locate(address.trim(), visit.inspection.sites));
  for (const location of [
    ...files,
    inside(folderOf(visit.location), JOB_KINDS[kind].defaults, visit.inspection.sites),
  ]) {
    if (location && isMissing(location)) continue;
    const defaults = location && fileAt(location) && (await readDefaults(new Visit(visit, location)));
    variables = defaults ? variables.withDefaults(defaults) : variables.opened();
    if (kind === "workflow" && defaults) copied = copied.concat(defaults);
  }
  // A workflow's defaults are copied into its actions, and evaluated there.
  for (const [name, { place }] of copied) {
    const unresolved = variables.unresolvedIn(name) ?? "";
    if (place && /^\w+$/.test(unresolved) && !CONSTANTS.has(unresolved) && !declared.has(unresolved)) {
      visit.complain(place, { warning: undefinedVariable(unresolved, variables, visit.job) });
    }
  }
  return variables;
}

function withParameters(visit: Visit, root: Element, variables: Variables): Variables {
  const defaults: Defined = [];
  for (const parameter of all(root, "parameters/property")) {
    const [name, value] = [textAt(parameter, "name"), textAt(parameter, "value")];
    if (name === "") visit.complain(parameter.line, "a parameter's name must not be empty.");
    if (!name) continue;
    if (value === undefined && variables.get(name) === undefined) {
      const advice = likelyCause(name, variables);
      visit.complain(
        parameter.line,
        `the parameter ${name} has no default, and nothing defines it for ${visit.job}.${advice}`,
      );
    }
    // A missing one is reported here, and not again at each use.
    defaults.push([name, { value: value ?? UNKNOWN, place: visit.placeAt(parameter.line) }]);
  }
  return variables.withDefaults(defaults.reverse(), { keepEmpty: true });
}

export function refuseCircles({ inspection, variables, isSure }: Circumstances, fallback: Place): void {
  for (const name of variables.circular()) {
    const message = `the value of ${name} refers to itself, so Oozie cannot expand it.`;
    const place = variables.definitions.get(name)?.place ?? fallback;
    inspection.report({ ...place, severity: isSure ? "error" : "warning", message });
  }
}

/** Opens a job's XML as Oozie does on submission, which adds the defaults and the parameters to its variables. */
export async function enter(
  outer: Circumstances,
  kind: JobKind,
  location: Location,
): Promise<[Visit, Element] | undefined> {
  const visit = new Visit(outer, location);
  const { root, findings } = await outer.inspection.definition(location, kind);
  visit.reportAll(findings);
  if (!root) return undefined;
  const entered = visit.with({ variables: withParameters(visit, root, await withDefaultFiles(visit, kind, root)) });
  refuseCircles(entered, visit.placeAt(root.line));
  return [entered, root];
}

/** The properties that an element's `<configuration>` passes down, with their expressions computed. */
export function passedDown(
  visit: Visit,
  holder: Element | undefined,
  dialect: Dialect,
  call?: Environment["call"],
): Defined {
  const defined = all(holder, "configuration/property").flatMap((property): Defined => {
    const [name, value] = [first(property, "name")?.content, first(property, "value")?.content];
    if (!name || !value) return [];
    const text = visit.text(value, dialect, call);
    // What still holds an expression may be evaluated again on the way.
    const definition = { value: text.includes("${") ? UNKNOWN : text, place: visit.originOf(value) };
    return [[visit.text(name, dialect, call), definition]];
  });
  refuseReserved(visit, defined);
  return defined;
}
