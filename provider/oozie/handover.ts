import { Unsettled } from "../core/errors";
import type { Context } from "../core/lifecycle";
import { hasCode, type Job, type OozieClient, OozieError } from "./client";
import type { Definition } from "./definition";
import { isAlive, isSuspended, type JobRecord, type Lineage, type Memo, stamped, wasStopped } from "./lineage";
import { MINUTE, nextMinute, type Schedule, type Window, windowsFrom } from "./schedule";
import type { Properties } from "./xml";

/** The minute after the job's last run that has begun. A kill marks the waiting ones KILLED, but they have no workflow. */
export async function frontier(oozie: OozieClient, job: Job): Promise<number | undefined> {
  for await (const { nominal, status, workflowId } of oozie.actions(job.id)) {
    if (workflowId || !["WAITING", "READY", "KILLED"].includes(status)) return nominal + MINUTE;
  }
  return undefined;
}

/** The time from which the new definition counts. The old job answers for all earlier ones. */
export async function chooseCut(
  oozie: OozieClient,
  { main, record, purged }: { main: Job; record: Pick<JobRecord, "since" | "from">; purged?: boolean },
): Promise<number> {
  const stopped = wasStopped(main);
  if (purged || !(stopped || isAlive(main))) return main.end;
  const begun = (await frontier(oozie, main)) ?? record.from;
  if (stopped) return Math.min(main.end, begun);
  return Math.min(
    main.end,
    main.start > Date.now() && record.since === record.from ? begun : Math.max(begun, nextMinute(Date.now())),
  );
}

/** What new jobs must do when the earlier ones answer for the times from `covered` up to `cut`. */
export interface Succession extends Pick<JobRecord, "since" | "from"> {
  windows: Window[];
  /** The window of the main job, unless the schedule has no run left. */
  last: Window | undefined;
}

export function succession(schedule: Schedule, covered: number, cut: number): Succession {
  const fresh = cut <= covered;
  const from = fresh ? schedule.start : cut;
  const ahead = windowsFrom(schedule, from);
  // A start that moved back asks for the runs before the first one so far.
  const behind = fresh ? [] : windowsFrom({ ...schedule, end: Math.min(covered, schedule.end) }, schedule.start);
  return {
    from,
    since: fresh ? schedule.start : Math.min(covered, schedule.start),
    windows: [...behind, ...ahead],
    last: ahead.at(-1)?.end === schedule.end ? ahead.at(-1) : undefined,
  };
}

export async function endAt(oozie: OozieClient, job: Job, time: string): Promise<void> {
  await oozie.change(job.id, "endtime", time).catch((error: unknown) => {
    throw hasCode(error, /E1022/) ? new Unsettled("a run began just as the coordinator was handed over.") : error;
  });
}

/** Dry-runs every window, then lends out the properties of those that have runs. */
export function withConfs<Result>(
  [first, ...rest]: [Definition, Window][],
  use: (confs: Map<Window, Properties>) => Promise<Result>,
  confs = new Map<Window, Properties>(),
): Promise<Result> {
  if (!first) return use(confs);
  const [definition, window] = first;
  return definition.within(window, (conf) => withConfs(rest, use, conf ? confs.set(window, conf) : confs));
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
  definition: Definition,
  identity: Pick<JobRecord, "declaration" | "revision" | "origin" | "atTurn">,
): Promise<string | undefined> {
  const { main, others } = live;
  const cut = await chooseCut(oozie, live);
  const covered = Math.min(live.record.since, context.memo.record?.since ?? Number.POSITIVE_INFINITY);
  const { from, since, windows, last } = succession(definition.schedule, covered, cut);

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

  const parts = windows.map((window): [Definition, Window] => [definition, window]);
  const successor = await withConfs(parts, async (confs) => {
    const shortens = isAlive(main) && cut < main.end;
    if (shortens) await endAt(oozie, main, definition.time(cut));
    return submitAll(confs).catch(async (error: unknown) => {
      // Only a clear refusal: after a lost reply the new job may exist.
      if (shortens && error instanceof OozieError) await oozie.change(main.id, "endtime", definition.time(main.end));
      throw error;
    });
  });
  context.memo.record = { ...live.record, since };
  if (successor) {
    context.warn(
      `is handed over from ${main.id} to ${successor}, which answers for the runs from ${definition.time(from)} on.`,
    );
  }
  return successor;
}
