import { Deadline } from "../core/deadline";
import { counted, listed } from "../core/errors";
import { type Job, OozieClient } from "../oozie/client";
import { isAlive, isSuspended } from "../oozie/lineage";
import {
  BEGUN_RUN,
  errorOf,
  FAILED_RUN,
  failedActions,
  stamp,
  unmadeFrom,
  WAITING_RUN,
  type Workflow,
} from "../oozie/runs";
import { parseCron } from "../oozie/validation/cron";
import { runsFrom } from "../oozie/validation/runs";
import { bundleLineageOf, type Coordinator, coordinatorsOf, declaredState, Lost, workflowRunOf } from "./coordinators";
import { type Deployment, isProcess, type Subject, type SubjectKind } from "./deployment";
import { forEach } from "./outcomes";
import { OperatedProcess } from "./processes";
import { type Chosen, select } from "./selection";
import { OperatedService } from "./services";
import { periodOf } from "./times";

const DEFAULT_TIMEOUT = "1m";
const NOTE_LENGTH = 300;

export type Health = "healthy" | "unhealthy" | "unknown";

/** This is the shape of `status --json`. Times are in UTC. */
export interface Row {
  name: string;
  kind: SubjectKind;
  health: Health;
  id: string | null;
  state: string;
  lastRun: { time: string; status: string } | null;
  nextRun: string | null;
  /** The nominal times of its failed runs. */
  failures: string[] | null;
  notes: string[];
}

export interface Status {
  health: Health;
  rows: Row[];
}

type Note = string | false | undefined;
/** Any of the `problems` makes it unhealthy. */
type Finding = Partial<Omit<Row, "notes">> & Pick<Row, "state"> & { problems?: Note[]; remarks?: Note[] };

/** Cron is read in UTC here, as Oozie does unless its processing time zone was changed. */
function firstRun(job: Job): number {
  if (job.unit !== "CRON" || typeof parseCron(job.frequency) === "string") return job.start;
  const timetable = { ...job, atTurn: false, written: stamp(job.start), offsetMinutes: 0, execution: "FIFO" };
  return runsFrom(timetable, job.start, 1).times[0] ?? job.end;
}

async function nextRun(oozie: OozieClient, { history }: Coordinator, waiting: number[]): Promise<number | undefined> {
  const times = [...waiting];
  for (const job of history.jobs.filter(isAlive)) {
    const time = (await unmadeFrom(oozie, job.id)) ?? firstRun(job);
    if (time < job.end) times.push(time);
  }
  return times.length ? times.reduce((a, b) => Math.min(a, b)) : undefined;
}

async function coordinator(oozie: OozieClient, subject: Subject, found: Coordinator, since: number): Promise<Finding> {
  const { name, main, purged, stopped, interrupted, incomplete, twins, history } = found;
  const alive = history.jobs.filter(isAlive);
  const failed = await history.runs(FAILED_RUN, since, Date.now());
  const last = await history.latest(BEGUN_RUN);
  const open = alive.length ? await history.runs([...WAITING_RUN, "SUSPENDED"]) : [];
  const waiting = open.filter(({ workflowId }) => !workflowId);
  const next = await nextRun(
    oozie,
    found,
    waiting.map(({ nominal }) => nominal),
  );
  const suspended = alive.filter(isSuspended);
  const isPaused = main.status.includes("PAUSED");
  const meantSuspended = declaredState(subject) === "suspended";
  const stuck = open.filter((run) => run.workflowId && !suspended.some(({ id }) => id === run.jobId));
  const starved = waiting.find(({ nominal, missing }) => missing && nominal <= Date.now());
  const others = alive.filter(({ id }) => id !== main.id).map(({ id }) => id);
  return {
    name,
    kind: "coordinator",
    id: main.id,
    state: main.status,
    lastRun: last && { time: stamp(last.nominal), status: last.status },
    nextRun: next === undefined ? null : stamp(next),
    failures: failed.map(({ nominal }) => stamp(nominal)),
    problems: [
      stopped && `It is ${main.status}; pulumi up --refresh goes on after its last run.`,
      !meantSuspended && suspended.length > 0 && "It is suspended; start resumes it.",
      meantSuspended && suspended.length < alive.length && 'It runs, though the program has state "suspended".',
      twins.length > 0 && `${listed(twins)} runs beside it; pulumi up --refresh ends that.`,
      interrupted && "A hand-over is under way or was interrupted; pulumi up finishes it.",
      incomplete && "Its bundle has not started all of its coordinators; see the bundle's logs.",
      isPaused && `It is paused from ${stamp(main.pause ?? 0)}.`,
      stuck[0] && `The workflow of ${stamp(stuck[0].nominal)} is suspended.`,
      failed.length > 0 &&
        `${counted(failed.length, "run")} failed, the last for ${stamp(failed.at(-1)?.nominal ?? 0)}.`,
    ],
    remarks: [
      purged && "It has finished, and Oozie has purged its runs.",
      starved && `The run of ${stamp(starved.nominal)} waits for ${starved.missing}`,
      isAlive(main) && !isPaused && main.pause !== undefined && `It pauses from ${stamp(main.pause)}.`,
      others.length > 0 && `${listed(others)} still has runs to finish.`,
    ],
  };
}

async function workflow(oozie: OozieClient, subject: Subject): Promise<Finding> {
  const { jobId: id, result: recorded = "GONE" } = workflowRunOf(subject);
  if (!id) throw new Lost("GONE", "Its deployment did not finish. Run pulumi up.");
  const job = await oozie.show<Workflow>(id);
  const status = job?.status ?? recorded;
  const [wrong] = job ? failedActions(job) : [];
  const reason = wrong ? `Its action ${wrong.name} failed: ${errorOf(wrong) ?? wrong.status}` : `It is ${status}.`;
  return {
    id,
    state: status,
    lastRun: job?.startTime ? { time: stamp(Date.parse(job.startTime)), status } : null,
    problems: [!["PREP", "RUNNING", "SUCCEEDED"].includes(status) && reason],
    remarks: [!job && "Oozie has purged it; this is what the stack recorded."],
  };
}

async function service(subject: Subject, deadline: Deadline): Promise<Finding> {
  const operated = new OperatedService(subject, deadline);
  const { app, launching } = await operated.find();
  const last = app ?? (await operated.latest());
  const others = app ? (await operated.copies()).filter(({ id }) => id !== app.id) : [];
  const meantToRun = operated.declared === "running";
  const [diagnostics = ""] = last?.diagnostics?.trim().split("\n") ?? [];
  return {
    id: last?.id,
    state: app?.state ?? (launching ? "LAUNCHING" : "STOPPED"),
    lastRun: last && { time: stamp(last.startedTime), status: app?.state ?? last.finalStatus },
    problems: [
      meantToRun && app?.state !== "RUNNING" && `It does not run${app ? " yet" : ""}. ${diagnostics}`.trim(),
      operated.declared === "stopped" && app && 'It runs, though the program has state "stopped".',
      others.length > 0 && `${listed(others.map(({ id }) => id))} runs beside it.`,
    ],
  };
}

async function hostProcess(part: OperatedProcess): Promise<Finding> {
  const { isRunning, status: state } = await part.find();
  return {
    state,
    problems: [
      part.declared === "running" && !isRunning && "It does not run.",
      part.declared === "stopped" && isRunning && 'It runs, though the program has state "stopped".',
    ],
  };
}

function findingOf(deployment: Deployment, error: unknown): Finding {
  const problems = [deployment.explain(error)];
  return error instanceof Lost ? { state: error.state, problems } : { state: "?", health: "unknown", problems };
}

async function examine(deployment: Deployment, chosen: Chosen, deadline: Deadline, since: number): Promise<Finding[]> {
  const { subject } = chosen;
  if (isProcess(subject)) {
    const row = async (part: OperatedProcess): Promise<Finding> => ({
      ...(await hostProcess(part).catch((error: unknown) => findingOf(deployment, error))),
      name: part.host && `${subject.name}@${part.host}`,
    });
    return Promise.all(OperatedProcess.of(subject, deadline).map(row));
  }
  if (subject.kind === "service") return [await service(subject, deadline)];
  const oozie = new OozieClient(subject.connection, deadline);
  if (subject.kind === "workflow") return [await workflow(oozie, subject)];
  const findings: Finding[] = [];
  for (const found of await coordinatorsOf(chosen, deadline)) {
    findings.push(await coordinator(oozie, subject, found, since));
  }
  if (findings.length) return findings;
  const { main, purged } = await bundleLineageOf(oozie, subject, deadline);
  const waits = main.status === (declaredState(subject) === "suspended" ? "PREPSUSPENDED" : "PREP");
  const note = purged ? "It has finished, and Oozie has purged it." : "It has started no coordinator.";
  return [{ id: main.id, state: main.status, [purged || waits ? "remarks" : "problems"]: [note] }];
}

function rowOf(deployment: Deployment, { name, kind }: Subject, found: Finding): Row {
  const { problems = [], remarks = [], state } = found;
  const brief = (note: string): string => deployment.clean(note).replace(/\s+/g, " ");
  const notes = [...problems, ...remarks].filter((note) => typeof note === "string").map(brief);
  return {
    name: name + deployment.clean(found.name?.slice(name.length) ?? ""),
    kind: found.kind ?? kind,
    health: found.health ?? (problems.some(Boolean) ? "unhealthy" : "healthy"),
    id: found.id ?? null,
    state,
    lastRun: found.lastRun ?? null,
    nextRun: found.nextRun ?? null,
    failures: found.failures ?? null,
    notes: notes.map((note) =>
      found.health || note.length <= NOTE_LENGTH ? note : `${note.slice(0, NOTE_LENGTH)}...`,
    ),
  };
}

/** A known fault outweighs a doubt. With `since`, earlier failed runs do not count. */
export async function status(
  deployment: Deployment,
  names: string[],
  options: { since?: string; timeout?: string } = {},
): Promise<Status> {
  const since = options.since === undefined ? Number.NEGATIVE_INFINITY : periodOf(options.since, "--since").from;
  const deadline = new Deadline(options.timeout ?? DEFAULT_TIMEOUT);
  const rows = await forEach(select(deployment, names), async (chosen) => {
    const findings = await examine(deployment, chosen, deadline, since).catch((error: unknown) => [
      findingOf(deployment, error),
    ]);
    return findings.map((finding) => rowOf(deployment, chosen.subject, finding));
  });
  const has = (health: Health): boolean => rows.some((row) => row.health === health);
  // A monitor that is pointed at an empty stack must not hear that all is well.
  return { health: has("unhealthy") ? "unhealthy" : has("unknown") || !rows.length ? "unknown" : "healthy", rows };
}
