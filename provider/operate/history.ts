import { entry } from "../core/values";
import { jobsOf } from "../oozie/bundle/handover";
import type { Bundle, Share } from "../oozie/bundle/lineage";
import type { Job, OozieClient } from "../oozie/client";
import { recordOf } from "../oozie/lineage";
import { type Run, runsOf } from "../oozie/runs";

/** One of the jobs behind a coordinator. Its runs from `until` on were dropped, and are its successor's. */
export interface Stint {
  job: Job;
  until: number;
}

const FOR_GOOD = Number.POSITIVE_INFINITY;

/** Where a job's successor took over. One that started afresh did so because there had been no run. */
function cutBefore({ since, from }: Pick<Share, "since" | "from">): number {
  return since === from ? Number.NEGATIVE_INFINITY : from;
}

/** A coordinator's runs, across all the jobs of its hand-overs that Oozie still knows. */
export class History {
  private constructor(
    private readonly oozie: OozieClient,
    /** Newest first. */
    readonly stints: Stint[],
  ) {}

  /** `sides` are the jobs of a hand-over that was interrupted before a successor could name them. */
  static async of(oozie: OozieClient, main: Job, sides: Job[] = []): Promise<History> {
    const stints = new Map([main, ...sides].map((job) => [job.id, { job, until: FOR_GOOD }]));
    const seen = new Set<string>();
    const queue = [main];
    for (const successor of queue) {
      for (const [index, id] of recordOf(successor).predecessors.entries()) {
        const job = stints.get(id)?.job ?? (await oozie.job(id));
        if (!job) continue;
        const stint = stints.get(id) ?? { job, until: FOR_GOOD };
        // The others are only named because they still ran: a later job took over from each of them.
        if (index === 0) stint.until = cutBefore(recordOf(successor));
        stints.set(id, stint);
        if (!seen.has(id) && !recordOf(job).side) queue.push(job);
        seen.add(id);
      }
    }
    return new History(oozie, [...stints.values()]);
  }

  /** `bundles` are newest first, each the successor of the next. A coordinator that left them and came back is new. */
  static ofMember(oozie: OozieClient, bundles: Bundle[], name: string): History {
    const stints: Stint[] = [];
    let until = FOR_GOOD;
    for (const bundle of bundles) {
      const share = entry(bundle.record.shares, name);
      if (!share) break;
      const jobs = jobsOf(bundle, name).sort((a, b) => b.start - a.start);
      for (const job of jobs) stints.push({ job, until });
      until = Math.min(until, cutBefore(share));
    }
    return new History(oozie, stints);
  }

  get jobs(): Job[] {
    return this.stints.map(({ job }) => job);
  }

  /** Oldest first, and each nominal time once. */
  async runs(statuses?: string[], from = Number.NEGATIVE_INFINITY, to = FOR_GOOD): Promise<Run[]> {
    const byTime = new Map<number, Run>();
    for (const { job, until } of this.stints) {
      if (job.start > to || until <= from) continue;
      for await (const run of runsOf(this.oozie, job.id, statuses)) {
        if (run.nominal < from) break;
        if (run.nominal <= to && run.nominal < until && !byTime.has(run.nominal)) byTime.set(run.nominal, run);
      }
    }
    return [...byTime.values()].sort((a, b) => a.nominal - b.nominal);
  }

  /** The latest run that is due and has one of the statuses. */
  async latest(statuses: string[]): Promise<Run | undefined> {
    let latest: Run | undefined;
    for (const { job, until } of this.stints) {
      if (latest && Math.min(job.end, until) <= latest.nominal) continue;
      for await (const run of runsOf(this.oozie, job.id, statuses)) {
        if (run.nominal >= until || !(run.workflowId || run.nominal <= Date.now())) continue;
        if (!latest || run.nominal > latest.nominal) latest = run;
        break;
      }
    }
    return latest;
  }
}
