import type { Scope } from "../../sources";
import type { JobDeclaration, Site } from "../declaration";
import { formatTime } from "../schedule";
import { isKnown } from "./files";
import { type Finding, tidyFindings } from "./finding";
import { Inspection } from "./inspection";
import { runsFrom } from "./runs";
import { inspectFile, inspectJob, xmlFilesOf } from "./subjects";
import { dateOf } from "./times";

export { describeFinding, type Finding } from "./finding";

const RUNS_SHOWN = 5;
/** How many of the past times each order of execution runs, where that is not all. */
const CAUGHT_UP = new Map(Object.entries({ LAST_ONLY: 1, NONE: 0 }));

export interface NextRuns {
  name: string;
  /** The next few nominal times, as Oozie writes them. */
  times: string[];
  /** How many past times a new job would catch up. */
  overdue: number;
}

/** Follows each job through the sites, with the variables that Oozie would have at each level. */
export async function validateJobs(jobs: JobDeclaration[], sites: Site[], scope: Scope): Promise<Finding[]> {
  const inspection = new Inspection(sites, scope);
  for (const job of jobs) await inspectJob(inspection, job);
  return tidyFindings(inspection.findings);
}

/** What can be judged of a site's Oozie files with no job's properties. */
export async function validateDocuments(site: Site, scope: Scope): Promise<Finding[]> {
  const inspection = new Inspection([site], scope);
  for (const location of xmlFilesOf(site)) await inspectFile(inspection, location, { forksMayBeFree: true });
  return tidyFindings(inspection.findings);
}

async function coordinatorsOf(job: JobDeclaration, sites: Site[]): Promise<Inspection["coordinators"]> {
  const inspection = new Inspection(sites);
  await inspectJob(inspection, job);
  return inspection.coordinators;
}

/** For each of a job's coordinators whose schedule is known and valid. */
export async function nextRuns(job: JobDeclaration, sites: Site[], now = Date.now()): Promise<NextRuns[]> {
  return (await coordinatorsOf(job, sites)).flatMap(({ name, timetable }) => {
    if (!timetable) return [];
    const { times, before } = runsFrom(timetable, now, RUNS_SHOWN);
    const like = dateOf(timetable.written)?.toISO() ?? "Z";
    return {
      name: isKnown(name) ? name : job.place.file,
      times: times.map((time) => formatTime(time, like)),
      overdue: Math.min(before, CAUGHT_UP.get(timetable.execution) ?? before),
    };
  });
}

export async function coordinatorName(job: JobDeclaration, sites: Site[]): Promise<string | undefined> {
  const [found] = job.kind === "coordinator" ? await coordinatorsOf(job, sites) : [];
  return found && isKnown(found.name) ? found.name : undefined;
}
