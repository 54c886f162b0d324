// What each kind of path on the command line stands for.
import { existsSync, statSync } from "node:fs";
import { basename, dirname, relative, resolve, sep } from "node:path";
import { buffer } from "node:stream/consumers";
import { HadoopError } from "../../provider/core/errors";
import { expandHome, readTextFile } from "../../provider/core/text-file";
import type { Site } from "../../provider/oozie/declaration";
import { jobsOf, type Layout, openLayout, siteOf } from "../../provider/oozie/layout";
import { PlacedError } from "../../provider/oozie/properties";
import { type Finding, type NextRuns, nextRuns } from "../../provider/oozie/validation";
import { Inspection } from "../../provider/oozie/validation/inspection";
import { inspectFile, inspectJob, inspectOtherFile, xmlFilesOf } from "../../provider/oozie/validation/subjects";
import { CHECKS_FORKS } from "../../provider/oozie/validation/workflow";
import type { Properties } from "../../provider/oozie/xml";
import { type Exclude, openFile, type Scope, type Vars } from "../../provider/sources";

/** Where the application is taken to be on HDFS. */
const ROOT = "/application";

/** What a stack would give. */
export interface Supplied {
  properties: Properties;
  vars: Vars;
  exclude?: Exclude;
}

export interface Outcome {
  findings: Finding[];
  nextRuns: NextRuns[];
}

function findingOf({ place, reason }: PlacedError): Finding {
  return { ...place, severity: "error", message: reason };
}

/** Names files from the current folder, if they are below it. */
function nearby(path: string): string {
  const here = `${process.cwd()}${sep}`;
  return path.startsWith(here) ? path.slice(here.length) || "." : path === process.cwd() ? "." : path;
}

async function open(source: string, { vars, exclude }: Supplied, scope: Scope): Promise<Layout> {
  const { tree, jobFiles, label } = await openLayout({ source, vars, exclude }, scope);
  return {
    tree,
    jobFiles: jobFiles.map((file) => ({ ...file, label: nearby(file.label) })),
    label: (path) => nearby(label(path)),
  };
}

async function checkJobs(layout: Layout, inspection: Inspection, { properties }: Supplied): Promise<NextRuns[]> {
  const { jobs, mistakes } = jobsOf(layout, ROOT, properties);
  for (const mistake of mistakes) inspection.report(findingOf(mistake));
  const runs: NextRuns[] = [];
  for (const job of jobs) {
    await inspectJob(inspection, job);
    runs.push(...(await nextRuns(job, [...inspection.sites])));
  }
  return runs;
}

async function checkApplication(path: string, supplied: Supplied, scope: Scope): Promise<Outcome> {
  const layout = await open(path, supplied, scope);
  const site = siteOf(layout, ROOT);
  const inspection = new Inspection([site], scope);
  const runs = await checkJobs(layout, inspection, supplied);
  const followed = new Set(
    xmlFilesOf(site)
      .filter((location) => inspection.hasRead(location))
      .map(({ path }) => path),
  );
  for (const location of xmlFilesOf(site)) {
    // Where a job has been, its own properties have decided about the forks.
    const properties = followed.has(location.path) ? { [CHECKS_FORKS]: "false" } : supplied.properties;
    await inspectFile(inspection, location, { properties });
  }
  return { findings: inspection.findings, nextRuns: runs };
}

/** The folder above `properties/`, or else the file's own. */
function applicationOf(file: string): string {
  for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) {
    if (basename(folder) === "properties") return dirname(folder);
    if (["workflow.xml", "coordinator.xml", "bundle.xml"].some((name) => existsSync(resolve(folder, name)))) break;
  }
  return dirname(file);
}

async function checkProperties(path: string, supplied: Supplied, scope: Scope): Promise<Outcome> {
  const folder = applicationOf(path);
  const layout = await open(folder, supplied, scope);
  const name = relative(folder, path).replace(/^properties\/|\.properties(\.j2)?$/g, "");
  const raw = path.endsWith(".j2")
    ? await buffer((await openFile({ source: path, vars: supplied.vars }, scope)).content())
    : Buffer.from(readTextFile(path, "the command line"));
  const inspection = new Inspection([siteOf(layout, ROOT)], scope);
  const runs = await checkJobs({ ...layout, jobFiles: [{ name, label: nearby(path), raw }] }, inspection, supplied);
  return { findings: inspection.findings, nextRuns: runs };
}

async function checkXml(path: string, supplied: Supplied, scope: Scope): Promise<Outcome> {
  const file = await openFile({ source: path, vars: path.endsWith(".j2") ? supplied.vars : undefined }, scope);
  const name = basename(path, ".j2");
  const site: Site = {
    root: ROOT,
    complete: false,
    files: new Map([[name, file]]),
    folders: [],
    label: () => nearby(path),
  };
  const [inspection, location] = [new Inspection([site], scope), { site, path: name }];
  if (!(await inspectFile(inspection, location, supplied))) await inspectOtherFile(inspection, location);
  return { findings: inspection.findings, nextRuns: [] };
}

function checkerOf(path: string): typeof checkXml {
  if (!existsSync(path)) throw new HadoopError("it does not exist. Check the path.");
  if (statSync(path).isDirectory()) return checkApplication;
  if (/\.properties(\.j2)?$/i.test(path)) return checkProperties;
  return /\.xml(\.j2)?$/i.test(path) ? checkXml : checkApplication;
}

/** A source's error starts with the path, and a template's with its file and line. */
function placedIn(path: string, message: string): PlacedError {
  const [, inner = "", line, reason] =
    (message.startsWith(path) && /^(.*?):(\d+): (.*)/s.exec(message.slice(path.length))) || [];
  if (reason) return new PlacedError({ file: nearby(path + inner), line: Number(line) }, reason);
  return new PlacedError(
    { file: nearby(path) },
    message.startsWith(`${path} `) ? `it${message.slice(path.length)}` : message,
  );
}

export async function checkPath(given: string, supplied: Supplied, scope: Scope): Promise<Outcome> {
  const path = expandHome(given);
  try {
    return await checkerOf(path)(path, supplied, scope);
  } catch (error) {
    if (!(error instanceof HadoopError)) throw error;
    const placed = error instanceof PlacedError ? error : placedIn(path, error.message);
    return { findings: [findingOf(placed)], nextRuns: [] };
  }
}
