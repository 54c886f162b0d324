// A coordinator's runs and a workflow's actions.
import type { OozieClient } from "./client";

export const FAILED_RUN = ["FAILED", "KILLED", "TIMEDOUT"];
export const WAITING_RUN = ["WAITING", "READY"];
export const ACTIVE_RUN = ["SUBMITTED", "RUNNING", "SUSPENDED"];
export const BEGUN_RUN = [...ACTIVE_RUN, ...FAILED_RUN, "SUCCEEDED"];

/** A coordinator action. */
export interface Run {
  id: string;
  jobId: string;
  number: number;
  nominal: number;
  status: string;
  workflowId: string | undefined;
  error: string | undefined;
  /** The input that it waits for. */
  missing: string | undefined;
}

interface Failing {
  errorCode?: string | null;
  errorMessage?: string | null;
}

export interface RawRun extends Failing {
  id: string;
  coordJobId: string;
  actionNumber: number;
  nominalTime: string;
  status: string;
  externalId?: string | null;
  missingDependencies?: string | null;
}

export interface WorkflowAction extends Failing {
  name: string;
  type: string;
  status: string;
  /** A YARN application or a sub-workflow. */
  externalId?: string | null;
}

export interface Workflow {
  id: string;
  status: string;
  startTime?: string | null;
  actions: WorkflowAction[];
}

/** A nominal time in UTC. */
export function stamp(time: number): string {
  return `${new Date(time).toISOString().slice(0, 16)}Z`;
}

export function errorOf({ errorCode, errorMessage }: Failing): string | undefined {
  const message = errorMessage?.trim() ?? "";
  return (errorCode && !message.startsWith(errorCode) ? `${errorCode}: ${message}` : message) || undefined;
}

export function runOf(raw: RawRun): Run {
  return {
    id: raw.id,
    jobId: raw.coordJobId,
    number: raw.actionNumber,
    nominal: Date.parse(raw.nominalTime),
    status: raw.status,
    workflowId: raw.externalId || undefined,
    error: errorOf(raw),
    missing: raw.missingDependencies?.split(/#|!!/).find(Boolean),
  };
}

/** A job's runs that have one of the statuses, or all of them. Latest first. */
export async function* runsOf(oozie: OozieClient, id: string, statuses: string[] = []): AsyncGenerator<Run> {
  for await (const raw of oozie.rawActions(id, statuses)) yield runOf(raw as unknown as RawRun);
}

/** The first nominal time that the job has made no run for yet. Unknown until it has made one. */
export async function unmadeFrom(oozie: OozieClient, id: string): Promise<number | undefined> {
  const time = (await oozie.show<{ nextMaterializedTime?: string | null }>(id, { len: 0 }))?.nextMaterializedTime;
  return time ? Date.parse(time) : undefined;
}

/** The actions that went wrong. If none did, the kill node that ended the workflow has the reason. */
export function failedActions({ actions }: Workflow): WorkflowAction[] {
  const wrong = actions.filter(({ status }) => /ERROR|FAILED|_MANUAL|_RETRY/.test(status));
  return wrong.length ? wrong : actions.filter((action) => errorOf(action));
}
