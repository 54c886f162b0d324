import type { Context, Found } from "../core/lifecycle";
import { decodeMark, encodeMark, MARK_KEY, type Mark } from "../core/marks";
import { hasCode, type Job, type JobSummary, type OozieClient } from "./client";
import { MINUTE } from "./schedule";
import type { Properties } from "./xml";

export const RECORD_KEY = "pulumi-hadoop.record";
/** Oozie notices that a kill is complete once a minute. */
const KILL_PATIENCE = 90_000;

/**
 * What a job's own properties say about its place among the jobs of one resource. With it, the next run can finish
 * whatever an interrupted one began. Stored on the cluster, so later releases must go on reading this shape.
 */
export interface JobRecord {
  /** A fingerprint of the arguments, and one that also covers the triggers and the XML. */
  declaration?: string;
  revision?: string;
  /** The declared start. The job's own is later after a hand-over. */
  origin: number;
  atTurn?: boolean;
  /** The earliest time that these jobs answer for, and the earliest that this one does. */
  since: number;
  from: number;
  /** The job that this one took over from, then the others that still had runs to finish. */
  predecessors: string[];
  /** It fills a gap beside the main job. */
  side?: boolean;
  /** Steps still to do, with the operator's pause and suspension to put back. */
  pending?: { pause?: number; suspend?: boolean; renewWaiting?: boolean };
}

export interface Memo {
  /** The main job as we last left it, with fingerprints in place of its properties' values. */
  job: Job;
  record: JobRecord;
  /** A job that needs no successor, because the schedule has no run left. */
  exhausted: string;
}

/** The jobs behind one resource. */
export interface Lineage extends Found {
  main: Job;
  record: JobRecord;
  /** Oozie has forgotten the main job, some days after it finished. */
  purged: boolean;
  /** Earlier jobs that still run, and the side jobs of this hand-over. */
  others: Job[];
  /** Second copies, from a submission that landed after we had given up on it. */
  twins: Job[];
}

export function isAlive({ status }: { status: string }): boolean {
  return !["SUCCEEDED", "DONEWITHERROR", "FAILED", "KILLED", "IGNORED"].includes(status);
}

export function isSuspended({ status }: { status: string }): boolean {
  return status.includes("SUSPENDED");
}

/** FAILED is also how a job ends whose runs all failed. */
export function wasStopped({ status, end }: JobSummary): boolean {
  return status === "KILLED" || status === "IGNORED" || (status === "FAILED" && end > Date.now());
}

export function markOf(job: { conf: Properties }): Mark | undefined {
  return decodeMark(job.conf[MARK_KEY]);
}

export function recordOf({ conf, start }: Job): JobRecord {
  const own = { origin: start, since: start, from: start, predecessors: [] };
  try {
    return { ...own, ...JSON.parse(conf[RECORD_KEY] ?? "{}") };
  } catch {
    return own;
  }
}

export function stamped(conf: Properties, mark: Mark, record: object): Properties {
  return { ...conf, [MARK_KEY]: encodeMark(mark), [RECORD_KEY]: JSON.stringify(record) };
}

/**
 * Oozie cannot delete a job, and a later create must not take a deleted one for its own. Concurrency is the one thing
 * that can change without the XML, which may be gone by now; a killed job can only be set to IGNORED.
 */
export async function retire(oozie: OozieClient, context: Context, job: Job): Promise<void> {
  if (isRetired(job)) return;
  if (job.status !== "KILLED") return oozie.change(job.id, "concurrency", "0");
  const patienceEnds = Date.now() + KILL_PATIENCE;
  await context.deadline.until(`Oozie to finish killing ${job.id}`, async () => {
    try {
      await oozie.change(job.id, "status", "IGNORED");
    } catch (error) {
      if (!hasCode(error, /E1015/)) throw error;
      if (Date.now() < patienceEnds) return false;
      context.warn(
        `is deleted, but ${job.id} is still being killed. Declared again, it will go on after that job's runs.`,
      );
    }
    return true;
  });
}

export function isRetired(job: JobSummary): boolean {
  return job.concurrency === 0 || job.status === "IGNORED";
}

/** The jobs that took over from one, newest first. Listings leave out properties, so each newer job costs a request. */
async function successorsOf(oozie: OozieClient, context: Context, job: JobSummary): Promise<Job[]> {
  const parents = context.connection.keep("oozie.parents", () => new Map<string, string | undefined>());
  const found: Job[] = [];
  for await (const { id, created } of oozie.jobs()) {
    if (created < job.created) break;
    if (id === job.id || (parents.has(id) && parents.get(id) !== job.id)) continue;
    const newer = await oozie.job(id);
    parents.set(id, newer && recordOf(newer).predecessors[0]);
    if (newer && parents.get(id) === job.id) found.push(newer);
  }
  return found;
}

export async function gather(oozie: OozieClient, main: Job, sides: Job[]): Promise<Lineage> {
  const record = recordOf(main);
  const mark = markOf(main);
  const earlier = await Promise.all(record.predecessors.map((id) => oozie.job(id)));
  const twins: Job[] = [];
  for await (const summary of oozie.jobs(main.name)) {
    if (summary.created < main.created - 60 * MINUTE) break;
    const job =
      summary.id !== main.id && summary.start === main.start && isAlive(summary) && (await oozie.job(summary.id));
    if (job && mark && markOf(job)?.token === mark.token && !record.predecessors.includes(job.id)) twins.push(job);
  }
  const others = [...earlier.filter((job): job is Job => job !== undefined && isAlive(job)), ...sides];
  return { main, mark, record, purged: false, others, twins };
}

/** Starts at the job in state, and follows any hand-over that an interrupted run could not record. */
export async function follow(oozie: OozieClient, context: Context<Memo>, known: Job): Promise<Lineage | undefined> {
  let main = await oozie.job(known.id);
  let sides: Job[] = [];
  // Every hand-over first ends the old job, so one that still runs to its recorded end has no successor.
  const mayHaveSuccessor = (job?: Job): boolean =>
    !job || job.id !== known.id || !isAlive(job) || job.end !== known.end || job.end < Date.now() + 2 * MINUTE;
  while (mayHaveSuccessor(main)) {
    const successors = await successorsOf(oozie, context, main ?? known);
    sides = successors.filter((job) => recordOf(job).side);
    const next = successors.findLast((job) => !recordOf(job).side);
    if (!next) break;
    main = next;
  }
  if (main) return gather(oozie, main, sides);
  if (known.end > Date.now()) return undefined;
  const finished = { ...known, status: isAlive(known) ? "SUCCEEDED" : known.status };
  return {
    main: finished,
    mark: context.mark,
    record: context.memo.record as JobRecord,
    purged: true,
    others: sides,
    twins: [],
  };
}
