// How an application's files divide into the jobs to submit and the files to upload.
import { posix } from "node:path";
import { listed } from "../core/errors";
import { decodeText } from "../core/text-file";
import { filterEntries, UNKNOWN } from "../core/values";
import { renderTree, type Scope, type SourceFile, type SourceTree, type Vars } from "../sources";
import { bytesOf } from "../sources/content";
import { JOB_KINDS, type JobDeclaration, type JobKind, type Place, type Site } from "./declaration";
import { kindNamedBy, PlacedError, type PropertiesFile, parseProperties, USER } from "./properties";
import { type ContentArgs, openContent } from "./release/content";
import { APPLICATION_PATH, inRelease, relocate } from "./release/relocation";
import type { Properties } from "./xml";

const MAX_PROPERTIES_BYTES = 16 * 1024 * 1024;
const MAX_JOBS = 2000;
const STANDARD = /^properties\/((?:[^./][^/]*\/)*[^./][^/]*)\.properties$/;
const FLAT = /^([^./][^/]*)\.properties$/;
const NAMES_A_JOB = /^\s*oozie\.(wf|coord|bundle)\.application\.path\b/m;
const LIBRARY_PATH = "oozie.libpath";

/** What only the cluster can say. */
export const CLUSTER_VALUES = ["nameNode", "resourceManager", "jobTracker"] as const;

interface JobFile {
  name: string;
  label: string;
  raw: Buffer;
}

export interface Layout {
  /** What is uploaded. The properties files are not, so that adding one makes no new release. */
  tree: SourceTree;
  jobFiles: JobFile[];
  label(path: string): string;
}

export interface ApplicationJob extends JobDeclaration {
  /** Its properties file, without `properties/` and `.properties`. */
  name: string;
  /** The properties as that file has them. */
  written: Properties;
}

async function rawOf({ content }: SourceFile, file: string): Promise<Buffer> {
  const raw = await bytesOf(content, MAX_PROPERTIES_BYTES);
  if (!raw) throw new PlacedError({ file }, "it is over the limit of 16 MiB for a properties file. Split it.");
  return raw;
}

/** Opens a folder, an archive or a Maven artifact as an application. */
export async function openLayout(args: ContentArgs & { vars?: Vars }, scope: Scope): Promise<Layout> {
  const { files, folders, label } = await renderTree(await openContent(args, scope), { vars: args.vars }, scope);
  const isStandard = [...files.keys()].some((path) => STANDARD.test(path));
  const jobFiles: JobFile[] = [];
  for (const [path, file] of files) {
    const [, name] = (isStandard ? STANDARD : FLAT).exec(path) ?? [];
    if (!name) continue;
    const raw = await rawOf(file, label(path));
    // Beside job.properties there may be others, such as log4j's, that the actions read. UTF-16 has zero bytes.
    if (!isStandard && name !== "job" && !NAMES_A_JOB.test(raw.toString("latin1").replace(/[^\n -~]/g, ""))) continue;
    jobFiles.push({ name, label: label(path), raw });
    files.delete(path);
    if (jobFiles.length > MAX_JOBS) {
      throw new PlacedError({ file: label("") }, `it holds over ${MAX_JOBS} jobs, which is the limit. Split it.`);
    }
  }
  const isNeeded = (folder: string): boolean =>
    !/^properties(\/|$)/.test(folder) || [...files.keys()].some((path) => path.startsWith(`${folder}/`));
  return { tree: { files, folders: folders.filter(isNeeded) }, jobFiles, label };
}

export function siteOf({ tree, label }: Layout, root: string): Site {
  return { ...tree, root, complete: true, label };
}

/** The XML for a properties file that names none: its namesake, or the only candidate. */
function impliedXml({ files }: SourceTree, name: string): [JobKind, string] | undefined {
  const inFolder = [...files.keys()].filter((path) => /^coordinators\/([^/]+|[^/]+\/coordinator)\.xml$/.test(path));
  const coordinators = inFolder.filter((path) => posix.basename(path) !== JOB_KINDS.coordinator.defaults);
  const candidates: [JobKind, string][] = [
    ["coordinator", `coordinators/${name}.xml`],
    ["coordinator", `coordinators/${name}/coordinator.xml`],
    ["bundle", `bundles/${name}.xml`],
    ["bundle", "bundle.xml"],
    ["coordinator", coordinators.length === 1 ? (coordinators[0] as string) : "coordinator.xml"],
    ["workflow", "workflow.xml"],
  ];
  return candidates.find(([, path]) => files.has(path));
}

function located(tree: SourceTree, name: string, place: Place, file: PropertiesFile): [JobKind, Properties] {
  const keys = Object.keys(file.properties).filter((key) => kindNamedBy(key) && file.properties[key]);
  const at = (key: string): Place => file.places.get(key) ?? place;
  const [key, second] = keys;
  if (second) throw new PlacedError(at(second), `Oozie takes only one of ${listed(keys)}. Leave the others out.`);
  if (!key) {
    const [kind, path] = impliedXml(tree, name) ?? [];
    if (kind && path) return [kind, { ...file.properties, [JOB_KINDS[kind].pathKey]: inRelease(path) }];
    const line = `${JOB_KINDS.coordinator.pathKey}=${inRelease("coordinators/<file>.xml")}`;
    throw new PlacedError(place, `it does not say which coordinator it is for. Add the line ${line}`);
  }
  const kind = kindNamedBy(key) as JobKind;
  const properties = relocate(file.properties, kind, tree);
  if (properties) return [kind, properties];
  throw new PlacedError(at(key), `${key} names no ${kind} of this application. Correct the path, or add the file.`);
}

function jobOf({ tree }: Layout, { name, label, raw }: JobFile, root: string, overrides: Properties): ApplicationJob {
  const text = decodeText(raw, label);
  const place = { file: label };
  if (text.includes("\0")) throw new PlacedError(place, "it is binary or UTF-32. Save it as UTF-8 text.");
  const { properties: written, places } = parseProperties(text, label);
  const [kind, found] = located(tree, name, place, { properties: { ...written, ...overrides }, places });
  const manager = overrides.resourceManager ?? overrides.jobTracker ?? UNKNOWN;
  // Beside a workflow, Oozie takes lib/ by itself, and would refuse the same jar twice.
  const sharesLibrary = tree.folders.includes("lib") && tree.folders.includes("workflows");
  const all = {
    ...(sharesLibrary && { [LIBRARY_PATH]: inRelease("lib") }),
    ...found,
    nameNode: overrides.nameNode ?? UNKNOWN,
    resourceManager: manager,
    jobTracker: overrides.jobTracker ?? manager,
    [APPLICATION_PATH]: root,
  };
  for (const key of [...Object.keys(overrides), ...CLUSTER_VALUES]) places.delete(key);
  const properties = filterEntries(all, (_, key) => key !== USER && (kindNamedBy(key) ?? kind) === kind);
  return { name, kind, properties, written, place, places };
}

/**
 * The application's jobs, as they would be submitted from a release at `root`, and the files that give none. Each of
 * the `CLUSTER_VALUES` is `UNKNOWN` unless `overrides` has it.
 */
export function jobsOf(
  layout: Layout,
  root: string,
  overrides: Properties = {},
): { jobs: ApplicationJob[]; mistakes: PlacedError[] } {
  const { tree, jobFiles, label } = layout;
  const [, implied] = impliedXml(tree, "job") ?? [];
  const bare = implied && !implied.includes("/") ? [{ name: "job", label: label(implied), raw: Buffer.alloc(0) }] : [];
  const [jobs, mistakes]: [ApplicationJob[], PlacedError[]] = [[], []];
  for (const file of jobFiles.length ? jobFiles : bare) {
    try {
      jobs.push(jobOf(layout, file, root, overrides));
    } catch (error) {
      if (!(error instanceof PlacedError)) throw error;
      mistakes.push(error);
    }
  }
  // Taken as it is, a badly packed artifact would end every coordinator.
  const onlyWorkflows = tree.folders.includes("workflows") && !tree.folders.includes("coordinators");
  if (!jobs.length && !mistakes.length && !onlyWorkflows) {
    const reason = "it holds no job. Add properties/<name>.properties for each coordinator, or a job.properties.";
    mistakes.push(new PlacedError({ file: label("") || "files" }, reason));
  }
  return { jobs, mistakes };
}
