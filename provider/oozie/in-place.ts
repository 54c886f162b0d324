import { Refusal, Unsettled } from "../core/errors";
import type { Context } from "../core/lifecycle";
import { hasCode, type Job, type OozieClient, OozieError, stillKnown } from "./client";
import type { Definition } from "./definition";
import { frontier } from "./handover";
import { isAlive, isSuspended, type JobRecord, stamped } from "./lineage";

export async function reread(oozie: OozieClient, id: string): Promise<Job> {
  return stillKnown(await oozie.job(id), id);
}

interface Standing {
  id: string;
  status: string;
}

async function statusOf(oozie: OozieClient, id: string): Promise<{ status: string }> {
  return stillKnown(await oozie.show<{ status: string }>(id, { len: 0 }), id);
}

/** Gets a job of any kind that has not finished to run, or to be suspended. */
export async function setSuspended(
  oozie: OozieClient,
  context: Context,
  job: Standing,
  suspended: boolean,
): Promise<void> {
  const isDone = (now: { status: string }): boolean => !isAlive(now) || isSuspended(now) === suspended;
  if (isDone(job)) return;
  await context.deadline.until(`${job.id} to be ${suspended ? "suspended" : "resumed"}`, async () => {
    await oozie.act(job.id, suspended ? "suspend" : "resume");
    return isDone(await statusOf(oozie, job.id));
  });
}

export async function kill(oozie: OozieClient, context: Context, id: string): Promise<void> {
  await context.deadline.until(`${id} to end`, async () => {
    await oozie.act(id, "kill").catch(async (error: unknown) => {
      // A kill that meets the job's own end may be answered with an error.
      if (!(error instanceof OozieError) || isAlive(await statusOf(oozie, id))) throw error;
    });
    return !isAlive(await statusOf(oozie, id));
  });
}

/** Gives the job the declared end. Oozie ignores a later one that adds no run, so the job is read back. */
export async function moveEnd(oozie: OozieClient, job: Job, definition: Definition): Promise<Job> {
  const { end } = definition.schedule;
  if (end === job.end) return job;
  if (end <= job.start) {
    throw new Refusal(
      `${job.id} took over at ${definition.time(job.start)}, so it cannot end before. Choose a later end.`,
    );
  }
  await oozie.change(job.id, "endtime", definition.time(end));
  return reread(oozie, job.id);
}

/**
 * An update misses the actions that already wait. A pause at the first of them deletes them, and lifting it makes them
 * again from the new definition.
 */
async function renewWaiting(oozie: OozieClient, job: Job, definition: Definition): Promise<void> {
  const first = (await frontier(oozie, job)) ?? job.start;
  await oozie.change(job.id, "pausetime", definition.time(first)).catch((error: unknown) => {
    throw hasCode(error, /E1022/) ? new Unsettled("a run began just as the waiting ones were renewed.") : error;
  });
}

/**
 * Updates a job to the definition, then does the record's pending steps. Those stand in the job's properties until
 * they are done, so that the next run can tell our pause from an operator's.
 */
export async function rewrite(
  oozie: OozieClient,
  context: Context,
  job: Job,
  definition: Definition,
  record: JobRecord,
): Promise<void> {
  await definition.within(job, async (conf) => {
    if (!conf) return;
    const { pending } = record;
    if (pending?.suspend) await setSuspended(oozie, context, job, true);
    if (pending?.renewWaiting) {
      await oozie.update(job.id, stamped(conf, context.mark, record));
      if (isAlive(job)) await renewWaiting(oozie, job, definition);
    }
    if (pending && isAlive(job)) {
      await oozie.change(job.id, "pausetime", pending.pause === undefined ? "" : definition.time(pending.pause));
    }
    await oozie.update(job.id, stamped(conf, context.mark, { ...record, pending: undefined }));
  });
}
