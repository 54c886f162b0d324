import type { Connection } from "../connection/connection";
import { Deadline } from "../core/deadline";
import { HadoopError, listed } from "../core/errors";
import { LogWriter } from "../core/log-writer";
import { DEFAULT_TIMEOUT } from "../core/schema";
import { OozieLogs } from "../oozie/logs";
import { BEGUN_RUN, FAILED_RUN, type RawRun, type Run, runOf } from "../oozie/runs";
import { YarnClient } from "../yarn/client";
import { writeApplicationLogs } from "../yarn/logs";
import { bundleLineageOf, type Coordinator, coordinatorsOf, workflowRunOf } from "./coordinators";
import type { Deployment } from "./deployment";
import { isProcess } from "./deployment";
import { type Chosen, select } from "./selection";
import { OperatedService } from "./services";
import { periodOf } from "./times";

const OOZIE_ID = /^(\d{7,}-\d{15}-[^\s/@]+-([CWB]))(?:@([^\s/]+))?$/;
const YARN_ID = /^application_\d+_\d+$/;

export interface LogOptions {
  /** "last", "failed", or a nominal time or day. */
  run?: string;
  timeout?: string;
}

/** Says whether that cluster knows the id. */
async function writeById(id: string, connection: Connection, deadline: Deadline, out: LogWriter): Promise<boolean> {
  const [, job, letter, part] = OOZIE_ID.exec(id) ?? [];
  if (!job) {
    const app = await new YarnClient(connection, deadline).app(id);
    if (app) await writeApplicationLogs(connection, deadline, app, out);
    return app !== undefined;
  }
  const logs = new OozieLogs(connection, deadline, out);
  if (letter === "W") return logs.workflow(job, part);
  const found = await logs.oozie.show<RawRun>(id);
  if (found) await (part ? logs.run(runOf(found)) : logs.job(id, found.status));
  return found !== undefined;
}

/** An id does not say which of the stack's clusters it is from. */
async function writeFromAny(deployment: Deployment, id: string, deadline: Deadline, out: LogWriter): Promise<void> {
  const { connections } = deployment;
  const failures: string[] = [];
  for (const connection of connections) {
    try {
      if (await writeById(id, connection, deadline, out)) return;
    } catch (error) {
      failures.push(deployment.explain(error));
    }
  }
  if (!connections.length) throw new HadoopError("The stack has no cluster yet. Check --stack, or run pulumi up.");
  const unknown = failures.length < connections.length ? [`The cluster does not know ${id}; it may be purged.`] : [];
  throw new HadoopError([...unknown, ...failures].join("\n"));
}

async function runsNamed({ history }: Coordinator, run: string): Promise<Run[]> {
  if (run === "last" || run === "failed") {
    const latest = await history.latest(run === "failed" ? FAILED_RUN : BEGUN_RUN);
    return latest ? [latest] : [];
  }
  const { from, to } = periodOf(run, "--run");
  return history.runs(undefined, from, to);
}

/** Says whether there was anything to write. */
async function writeChosen(chosen: Chosen, { run }: LogOptions, deadline: Deadline, out: LogWriter): Promise<boolean> {
  const { subject, member } = chosen;
  if (isProcess(subject)) {
    out.line(`The log of ${subject.name} is where it runs: see journalctl, supervisorctl tail or Storm's UI.`);
    return true;
  }
  if (subject.kind === "service") {
    const service = new OperatedService(subject, deadline);
    const app = await service.latest();
    if (app) await writeApplicationLogs(subject.connection, deadline, app, out);
    return app !== undefined;
  }
  const logs = new OozieLogs(subject.connection, deadline, out);
  if (subject.kind === "workflow") {
    const { jobId } = workflowRunOf(subject);
    return jobId !== undefined && logs.workflow(jobId);
  }
  let found = false;
  if (subject.kind === "bundle" && member === undefined && run === undefined) {
    const { main, purged } = await bundleLineageOf(logs.oozie, subject, deadline);
    if (!purged) await logs.job(main.id, main.status);
    found = !purged;
  }
  for (const coordinator of await coordinatorsOf(chosen, deadline)) {
    const { history, main, purged } = coordinator;
    const jobs = run === undefined ? history.jobs.filter(({ id }) => !purged || id !== main.id).reverse() : [];
    const runs = run === undefined ? [] : await runsNamed(coordinator, run);
    for (const job of jobs) await logs.job(job.id, job.status);
    for (const one of runs) await logs.run(one);
    found ||= jobs.length + runs.length > 0;
  }
  return found;
}

/** Writes the logs of a resource, of everything in a component, or of a job with that id. */
export async function writeLogs(
  deployment: Deployment,
  target: string,
  options: LogOptions,
  write: (text: string) => void,
): Promise<void> {
  const out = new LogWriter(() => deployment.secrets, write);
  const deadline = new Deadline(options.timeout ?? DEFAULT_TIMEOUT);
  const { run } = options;
  const isId = OOZIE_ID.test(target) || YARN_ID.test(target);
  const named = isId ? [] : select(deployment, [target]);
  const all = named.filter(({ subject }) => run === undefined || ["coordinator", "bundle"].includes(subject.kind));
  if (run !== undefined && !all.length) throw new HadoopError("--run goes with a coordinator's name. Leave it out.");
  if (isId) return writeFromAny(deployment, target, deadline, out);

  let found = false;
  for (const chosen of all) found = (await writeChosen(chosen, options, deadline, out)) || found;
  if (found) return;
  const names = listed(all.map(({ subject }) => subject.name));
  if (run === undefined) throw new HadoopError(`The cluster knows no job of ${names}: none has run, or it is purged.`);
  throw new HadoopError(`${names} has no run that matches --run ${run}. Times are in UTC; see status.`);
}
