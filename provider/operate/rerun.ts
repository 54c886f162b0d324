import { counted, HadoopError, listed, sentences, Unsettled } from "../core/errors";
import type { Context } from "../core/lifecycle";
import { confIn, type Job, jobPath, OozieClient } from "../oozie/client";
import { isAlive, isSuspended, recordOf, wasStopped } from "../oozie/lineage";
import { ACTIVE_RUN, FAILED_RUN, type RawRun, type Run, runOf, stamp, unmadeFrom, WAITING_RUN } from "../oozie/runs";
import { type Coordinator, coordinatorsOf } from "./coordinators";
import { contextOf, type Deployment, deadlineFor } from "./deployment";
import { forEach, type Outcome } from "./outcomes";
import { bringUpToDate } from "./predecessor";
import { select } from "./selection";
import { type Period, rangeOf } from "./times";

/** The runs' numbers travel in the URL. */
const BATCH = 100;
const TIMES_SHOWN = 10;

export interface RerunOptions {
  from?: string;
  to?: string;
  failed?: boolean;
  cleanup?: boolean;
  refresh?: boolean;
  dryRun?: boolean;
  wait?: boolean;
  timeout?: string;
}

type Line = Omit<Outcome, "name">;

function isOver({ status }: Run): boolean {
  return ![...WAITING_RUN, ...ACTIVE_RUN].includes(status);
}

function described(runs: Run[], most = TIMES_SHOWN): string {
  const times = runs.map(({ nominal }) => stamp(nominal));
  return `${counted(runs.length, "run")} (${listed(times, most)})`;
}

/** Repeats runs of one coordinator. Oozie sets a job running for any rerun, whatever had stopped it. */
class Rerun {
  private readonly repeated: Run[] = [];

  constructor(
    private readonly oozie: OozieClient,
    private readonly context: Context,
    private readonly coordinator: Coordinator,
    private readonly options: RerunOptions,
  ) {}

  async *perform({ from, to }: Period, explain: (error: unknown) => string): AsyncGenerator<Line> {
    const { history, main } = this.coordinator;
    const { failed, dryRun, wait } = this.options;
    const found = await history.runs(failed ? FAILED_RUN : undefined, from, Math.min(to, Date.now()));
    const open = found.filter((run) => !isOver(run));
    if (!found.length && failed) yield { ok: true, text: "no failed run to repeat." };
    else if (!found.length) yield { ok: false, text: "Oozie has no run of it in that range. Times are in UTC." };
    if (open.length) yield { ok: true, text: `left alone, as not finished: ${described(open)}.` };

    for (const job of history.jobs.toReversed()) {
      const runs = found.filter((run) => run.jobId === job.id && isOver(run));
      if (!runs.length) continue;
      try {
        await this.checkRevivable(job);
        if (!dryRun) await this.repeat(job, runs);
        const what = dryRun ? `would repeat ${described(runs, runs.length)}` : `repeating ${described(runs)}`;
        const lags = job.id !== main.id && !this.canUpdate(job);
        yield {
          ok: true,
          text: sentences(`${what} of ${job.id}`, lags && "That job keeps the definition of its time"),
        };
      } catch (error) {
        const rest = runs.filter((run) => !this.repeated.includes(run));
        yield { ok: false, text: `cannot repeat ${described(rest)}: ${explain(error)}` };
      }
    }
    if (wait && this.repeated.length) yield await this.result();
  }

  private async checkRevivable(job: Job): Promise<void> {
    if (isSuspended(job))
      throw new HadoopError(`${job.id} is suspended, and a rerun would resume it. Run start first.`);
    if (isAlive(job) || !(wasStopped(job) || job.status === "FAILED")) return;
    if (job.id === this.coordinator.main.id && this.coordinator.stopped) {
      throw new HadoopError(`${job.id} is ${job.status}. Run pulumi up --refresh first.`);
    }
    // A kill also ends the making of runs for good, unless the end is moved, as a bundle's next hand-over would do.
    if (job.status === "KILLED" && !job.conf["oozie.bundle.id"]) return;
    if (((await unmadeFrom(this.oozie, job.id)) ?? job.start) >= job.end) return;
    throw new HadoopError(
      `${job.id} was ${job.status} before its end. Revived by a rerun, it could run its successor's times again. ` +
        "Run those workflows as an OozieWorkflow instead.",
    );
  }

  /** While a predecessor has runs to finish, its properties are what keeps their release from being pruned. */
  private canUpdate(job: Job): boolean {
    return !isAlive(job) && this.context.connection.find("hdfs") !== undefined;
  }

  /** Only a run that may be from an earlier definition is made anew, since that looks up `coord:latest` again too. */
  private async isOutdated(job: Job, { workflowId }: Run): Promise<boolean> {
    const workflow = job.id === this.coordinator.main.id && workflowId && (await this.oozie.show(workflowId));
    return !workflow || recordOf({ ...job, conf: confIn(workflow.conf) }).revision !== recordOf(job).revision;
  }

  private async repeat(job: Job, runs: Run[]): Promise<void> {
    const { main } = this.coordinator;
    if (job.id !== main.id && this.canUpdate(job)) await bringUpToDate(this.oozie, this.context, job, main);
    for (let start = 0; start < runs.length; start += BATCH) {
      const [outdated, current]: [Run[], Run[]] = [[], []];
      for (const run of runs.slice(start, start + BATCH)) {
        (this.options.refresh || (await this.isOutdated(job, run)) ? outdated : current).push(run);
      }
      if (outdated.length) await this.send(job, outdated, true);
      if (current.length) await this.send(job, current, false);
    }
  }

  private async send(job: Job, runs: Run[], refresh: boolean): Promise<void> {
    const scope = runs.map(({ number }) => number).join(",");
    const query = { action: "coord-rerun", type: "action", scope, refresh, nocleanup: !this.options.cleanup };
    try {
      await this.oozie.call({ method: "PUT", path: jobPath(job.id), query }, `to rerun ${job.id}`);
    } catch (error) {
      if (!(error instanceof Unsettled)) throw error;
      // Sent again, it could repeat a quick run twice. Oozie takes all of a request's runs or none.
      const before = runs[0] as Run;
      const now = await this.reread(before);
      if (now.status === before.status && now.workflowId === before.workflowId) {
        throw new HadoopError(
          "Oozie did not confirm the rerun, and shows no sign of it. Check status, then try again.",
        );
      }
    }
    this.repeated.push(...runs);
  }

  private async reread(run: Run): Promise<Run> {
    const raw = await this.oozie.show<RawRun>(run.id);
    if (!raw) throw new HadoopError(`Oozie no longer knows ${run.id}.`);
    return runOf(raw);
  }

  private async result(): Promise<Line> {
    const wrong: Run[] = [];
    for (const run of this.repeated) {
      const ended = await this.context.deadline.until(`the run of ${stamp(run.nominal)} to end`, async () => {
        const now = await this.reread(run);
        return isOver(now) && now;
      });
      if (ended.status !== "SUCCEEDED") wrong.push(ended);
    }
    if (!wrong.length) return { ok: true, text: `${counted(this.repeated.length, "run")} succeeded.` };
    return { ok: false, text: sentences(`${described(wrong)} did not succeed`, "See logs --run failed") };
  }
}

export async function rerun(
  deployment: Deployment,
  name: string,
  options: RerunOptions & { tell?(outcome: Outcome): void },
): Promise<Outcome[]> {
  if (!options.failed && options.from === undefined) throw new HadoopError("Say which runs: give --failed or --from.");
  const range = rangeOf(options.from, options.to);
  const all = select(deployment, [name]).filter(({ subject }) => ["coordinator", "bundle"].includes(subject.kind));
  if (!all.length) {
    throw new HadoopError(`"${name}" has no coordinator. A workflow runs again when its triggers change.`);
  }
  return forEach(all, async (chosen) => {
    const { subject } = chosen;
    const outcomes: Outcome[] = [];
    const tell = (label: string, line: Line): void => {
      const outcome = { name: subject.name + deployment.clean(label.slice(subject.name.length)), ...line };
      outcomes.push(outcome);
      options.tell?.(outcome);
    };
    const explain = (error: unknown): string => deployment.explain(error);
    const attempt = (label: string, work: () => Promise<unknown>): Promise<unknown> =>
      work().catch((error: unknown) => tell(label, { ok: false, text: explain(error) }));
    const deadline = deadlineFor(subject, options.timeout);
    const repeat = async (coordinator: Coordinator): Promise<void> => {
      const work = new Rerun(
        new OozieClient(subject.connection, deadline),
        contextOf(subject, deadline),
        coordinator,
        options,
      );
      for await (const line of work.perform(range, explain)) tell(coordinator.name, line);
    };
    await attempt(subject.name, async () => {
      const coordinators = await coordinatorsOf(chosen, deadline);
      await Promise.all(coordinators.map((one) => attempt(one.name, () => repeat(one))));
    });
    return outcomes;
  });
}
