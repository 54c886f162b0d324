import { Unsettled } from "../core/errors";
import type { Context } from "../core/lifecycle";
import type { Application } from "./application";
import { hasCode, type Job, type OozieClient, OozieError } from "./client";
import { isAlive, isSuspended, type JobRecord, type Lineage, type Memo, stamped, wasStopped } from "./lineage";
import { MINUTE, nextMinute, type Window, windowsFrom } from "./schedule";
import type { Properties } from "./xml";

/** The minute after the job's last run that has begun. A kill marks the waiting ones KILLED, but they have no workflow. */
export async function frontier(oozie: OozieClient, job: Job): Promise<number | undefined> {
  for await (const { nominal, status, workflowId } of oozie.actions(job.id)) {
    if (workflowId || !["WAITING", "READY", "KILLED"].includes(status)) return nominal + MINUTE;
  }
  return undefined;
}

/** The time from which the new definition counts. The old job answers for all earlier ones. */
async function chooseCut(oozie: OozieClient, { main, record, purged }: Lineage): Promise<number> {
  const stopped = wasStopped(main);
  if (purged || !(stopped || isAlive(main))) return main.end;
  const begun = (await frontier(oozie, main)) ?? record.from;
  if (stopped) return Math.min(main.end, begun);
  return Math.min(
    main.end,
    main.start > Date.now() && record.since === record.from ? begun : Math.max(begun, nextMinute(Date.now())),
  );
}

/** Dry-runs every window, then lends out the properties of those that have runs. */
function withConfs<Result>(
  application: Application,
  [window, ...rest]: Window[],
  use: (confs: Map<Window, Properties>) => Promise<Result>,
  confs = new Map<Window, Properties>(),
): Promise<Result> {
  if (!window) return use(confs);
  return application.within(window, (conf) =>
    withConfs(application, rest, use, conf ? confs.set(window, conf) : confs),
  );
}

/**
 * Moves to a definition that Oozie will not update a job to, so that every nominal time runs exactly once: the old job
 * ends at a cut and finishes its own runs, and a new one starts there. After an interruption the cut is the old job's
 * end. Returns the new job's id, or nothing if the schedule has no run left.
 */
export async function handOver(
  oozie: OozieClient,
  context: Context<Memo>,
  live: Lineage,
  application: Application,
  identity: Pick<JobRecord, "declaration" | "revision" | "origin" | "atTurn">,
): Promise<string | undefined> {
  const { main, others } = live;
  const { schedule } = application;
  const cut = await chooseCut(oozie, live);
  const covered = Math.min(live.record.since, context.memo.record?.since ?? Number.POSITIVE_INFINITY);
  const fresh = cut <= covered;
  const from = fresh ? schedule.start : cut;
  const since = fresh ? schedule.start : Math.min(covered, schedule.start);
  const ahead = windowsFrom(schedule, from);
  // A start that moved back asks for the runs before the first one so far.
  const behind = fresh ? [] : windowsFrom({ ...schedule, end: Math.min(covered, schedule.end) }, schedule.start);
  const last = ahead.at(-1)?.end === schedule.end ? ahead.at(-1) : undefined;

  const submitAll = async (confs: Map<Window, Properties>): Promise<string | undefined> => {
    const predecessors = [main.id, ...others.map(({ id }) => id)];
    for (const [window, conf] of confs) {
      const record: JobRecord = { ...identity, since, from, predecessors };
      if (window === last) {
        const carried = isAlive(main) && (isSuspended(main) || main.pause !== undefined);
        const pending = carried ? { pause: main.pause, suspend: isSuspended(main) } : undefined;
        return oozie.submit(stamped(conf, context.mark, { ...record, pending }));
      }
      if (others.some(({ start, end }) => start === window.start && end === window.end)) continue;
      predecessors.push(await oozie.submit(stamped(conf, context.mark, { ...record, side: true })));
    }
    return undefined;
  };

  const successor = await withConfs(application, [...behind, ...ahead], async (confs) => {
    const shortens = isAlive(main) && cut < main.end;
    if (shortens) {
      await oozie.change(main.id, "endtime", application.time(cut)).catch((error: unknown) => {
        throw hasCode(error, /E1022/) ? new Unsettled("a run began just as the coordinator was handed over.") : error;
      });
    }
    return submitAll(confs).catch(async (error: unknown) => {
      // Only a clear refusal: after a lost reply the new job may exist.
      if (shortens && error instanceof OozieError) await oozie.change(main.id, "endtime", application.time(main.end));
      throw error;
    });
  });
  context.memo.record = { ...live.record, since };
  if (successor) {
    context.warn(
      `is handed over from ${main.id} to ${successor}, which answers for the runs from ${application.time(from)} on.`,
    );
  }
  return successor;
}
