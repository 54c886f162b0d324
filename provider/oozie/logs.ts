import type { Connection } from "../connection/connection";
import type { Request } from "../connection/http";
import type { Deadline } from "../core/deadline";
import { HadoopError, reasonOf } from "../core/errors";
import type { LogWriter } from "../core/log-writer";
import { YarnClient } from "../yarn/client";
import { writeApplicationLogs } from "../yarn/logs";
import { jobPath, OozieClient } from "./client";
import { errorOf, failedActions, type Run, stamp, type Workflow, type WorkflowAction } from "./runs";

/** Oozie's own default for the nesting of sub-workflows. */
const DEEPEST = 50;

/** Writes Oozie's logs. What went wrong comes last, where a reader's eye ends up. */
export class OozieLogs {
  readonly oozie: OozieClient;

  constructor(
    private readonly connection: Connection,
    private readonly deadline: Deadline,
    private readonly out: LogWriter,
  ) {
    this.oozie = new OozieClient(connection, deadline);
  }

  async job(id: string, status: string): Promise<void> {
    this.out.heading(`${id}: ${status}`);
    await this.stream(id);
  }

  async run(run: Run): Promise<void> {
    this.out.heading(`${run.id}, the run of ${stamp(run.nominal)}: ${run.status}`);
    await this.stream(run.jobId, { type: "action", scope: run.number });
    if (run.missing) this.out.line(`Missing input: ${run.missing}`);
    if (run.error) this.out.line(run.error);
    if (run.workflowId && !(await this.workflow(run.workflowId))) this.out.line(`Oozie has purged ${run.workflowId}.`);
  }

  /** Says whether Oozie knows it. With `only`, that action is shown in place of the failed ones. */
  async workflow(id: string, only?: string, depth = 0): Promise<boolean> {
    const workflow = await this.oozie.show<Workflow>(id);
    if (!workflow) return false;
    const actions = only ? workflow.actions.filter(({ name }) => name === only) : failedActions(workflow);
    if (only && !actions.length) throw new HadoopError(`${id} has run no action "${only}".`);
    await this.job(id, workflow.status);
    for (const action of actions) await this.action(id, action, depth);
    return true;
  }

  private async action(id: string, action: WorkflowAction, depth: number): Promise<void> {
    const child = action.externalId ?? "";
    if (child.endsWith("-W") && child !== id && depth < DEEPEST) await this.workflow(child, undefined, depth + 1);
    // Before Oozie 5, a launcher is a MapReduce job.
    else if (/^(application|job)_\d+_\d+$/.test(child)) await this.launcher(child.replace(/^job/, "application"));
    this.out.heading(`${id}@${action.name}: ${action.status}`);
    const error = errorOf(action);
    if (error) this.out.line(error);
  }

  /** Oozie's account is worth having without it. */
  private async launcher(id: string): Promise<void> {
    const { connection, deadline, out } = this;
    try {
      const app = await new YarnClient(connection, deadline).app(id);
      if (!app) throw new HadoopError("YARN has forgotten it.");
      await writeApplicationLogs(connection, deadline, app, out);
    } catch (error) {
      if (!(error instanceof HadoopError)) throw error;
      out.line(`The log of ${id} is not shown: ${reasonOf(error)}`);
    }
  }

  private stream(id: string, scope?: Request["query"]): Promise<void> {
    const request = { method: "GET", path: jobPath(id), query: { show: "log", ...scope }, repeatable: false } as const;
    return this.out.stream((consume) => this.oozie.call({ ...request, consume }, `the log of ${id}`));
  }
}
