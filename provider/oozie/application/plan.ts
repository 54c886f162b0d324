// What an OozieApplication declares. This runs in the program, which alone can declare resources, and has no cluster.
import { Connection } from "../../connection/connection";
import { HadoopError } from "../../core/errors";
import { previewDeadline } from "../../core/schema";
import { redact, secretValues } from "../../core/secrets";
import { beyondLimits, explain, problemsIn } from "../../core/validate";
import { type Bag, holdsUnknown, mapValues, type Path, UNKNOWN } from "../../core/values";
import type { Scope } from "../../sources";
import { treeDigest } from "../../sources/planned";
import { JOB_KINDS, type JobKind, type Site } from "../declaration";
import { type ApplicationJob, CLUSTER_VALUES, jobsOf, openLayout, siteOf } from "../layout";
import { normalProperties } from "../properties";
import { releaseIdOf, releasePath } from "../release/args";
import { APPLICATION_PATH } from "../release/relocation";
import { judge } from "../review";
import { coordinatorName, validateDocuments, validateJobs } from "../validation";
import type { Properties } from "../xml";
import { type Args, schema } from "./args";
import { masked } from "./masking";

/** Stands in for the folder while the files are checked, when a preview cannot know it. */
const SOME_RELEASE = "/releases/next";

export interface PlannedJob {
  name: string;
  kind: JobKind;
  appPath: string;
  /** Without the `fromCluster` ones, which the release finds out. */
  properties: Properties;
  fromCluster: (typeof CLUSTER_VALUES)[number][];
  /** The properties that a secret went into. */
  secret: string[];
  sharedName: boolean;
}

export interface ApplicationPlan {
  releaseId: string;
  root: string;
  /** Undefined when a preview does not know the source yet. */
  jobs: PlannedJob[] | undefined;
  warnings: string[];
}

function checkArgs(args: Bag, secrets: Path[]): void {
  const tooMuch = beyondLimits(args);
  if (tooMuch) throw new HadoopError(`its arguments are over the limit: one ${tooMuch}. Simplify it.`);
  const problems = problemsIn(schema, args).map((problem) => explain(problem, args, secrets));
  if (problems.length) throw new HadoopError(problems.join("\n"));
}

function overridesOf({ properties }: Args): Properties {
  return (properties as unknown) === UNKNOWN ? {} : normalProperties(properties);
}

/** A property holds a secret if it comes out differently when the secrets are other values. */
async function secretKeys(
  args: Args,
  secrets: Path[],
  root: string,
  scope: Scope,
): Promise<(job: ApplicationJob) => string[]> {
  const relevant = secrets.filter(([key]) => key !== "source" && key !== "exclude");
  if (!relevant.length) return () => [];
  const other = masked(args, relevant);
  const twins = await openLayout(other, scope).then(
    (layout) => jobsOf(layout, other.path === args.path ? root : SOME_RELEASE, overridesOf(other)).jobs,
    (error: unknown) => {
      if (error instanceof HadoopError) return [];
      throw error;
    },
  );
  return ({ name, properties }) => {
    const twin = twins.find((job) => job.name === name)?.properties;
    return Object.keys(properties).filter((key) => twin?.[key] !== properties[key]);
  };
}

/** A name that cannot be worked out here is taken to be the same for all who use that XML. */
async function sharingNames(jobs: ApplicationJob[], site: Site): Promise<Set<ApplicationJob>> {
  const byName = new Map<string | undefined, ApplicationJob[]>();
  for (const job of jobs.filter(({ kind }) => kind === "coordinator")) {
    const name = (await coordinatorName(job, [site])) ?? job.properties[JOB_KINDS.coordinator.pathKey];
    byName.set(name, [...(byName.get(name) ?? []), job]);
  }
  return new Set([...byName.values()].filter(({ length }) => length > 1).flat());
}

async function plan(args: Args, secrets: Path[], scope: Scope): Promise<ApplicationPlan> {
  const { source, exclude, files = {}, vars } = args;
  const unreadable = holdsUnknown([source, exclude]) || [files, vars].some((map) => (map as unknown) === UNKNOWN);
  if (unreadable) return { releaseId: UNKNOWN, root: UNKNOWN, jobs: undefined, warnings: [] };

  const layout = await openLayout(args, scope);
  const settled = !holdsUnknown([files, vars]);
  const releaseId = settled ? releaseIdOf(treeDigest(layout.tree)) : UNKNOWN;
  const located = settled && args.path !== UNKNOWN;
  const root = located ? releasePath({ path: args.path, releaseId }) : SOME_RELEASE;
  const overrides = overridesOf(args);
  const { jobs, mistakes } = jobsOf(layout, root, overrides);
  const site = siteOf(layout, root);
  const open = (args.properties as unknown) === UNKNOWN;
  const checks = args.validate !== false && settled && !open;
  const findings = checks
    ? [...(await validateDocuments(site, scope)), ...(await validateJobs(jobs, [site], scope))]
    : [];
  const review = judge(findings);
  const errors = [...mistakes.map(({ message }) => message), ...review.mistakes];
  if (errors.length) throw new HadoopError(errors.join("\n"));

  const [secretIn, sharing] = [await secretKeys(args, secrets, root, scope), await sharingNames(jobs, site)];
  const whole = (text: string): string => (!located || open || text.includes(UNKNOWN) ? UNKNOWN : text);
  const plannedJob = (job: ApplicationJob): PlannedJob => {
    const { [JOB_KINDS[job.kind].pathKey]: appPath = "", ...properties } = job.properties;
    const fromCluster = CLUSTER_VALUES.filter((key) => properties[key] === UNKNOWN && overrides[key] === undefined);
    for (const key of fromCluster) delete properties[key];
    return {
      name: job.name,
      kind: job.kind,
      appPath: whole(appPath.replace(`\${${APPLICATION_PATH}}`, () => root)),
      properties: mapValues(properties, whole),
      fromCluster,
      secret: secretIn(job),
      sharedName: sharing.has(job),
    };
  };
  return { releaseId, root: located ? root : UNKNOWN, jobs: jobs.map(plannedJob), warnings: review.notes };
}

/** Throws a `HadoopError` with every mistake. `secrets` says where the arguments hold some. */
export async function planApplication(args: Bag, secrets: Path[]): Promise<ApplicationPlan> {
  const connection = new Connection(undefined);
  const clean = (text: string): string =>
    redact(text, [...secretValues(args, secrets), ...connection.revealedCredentials]);
  try {
    checkArgs(args, secrets);
    const result = await plan(args as Args, secrets, { connection, deadline: previewDeadline(args) });
    return { ...result, warnings: result.warnings.map(clean) };
  } catch (error) {
    throw error instanceof HadoopError ? new HadoopError(clean(error.message)) : error;
  }
}
