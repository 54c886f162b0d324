// What operating asks of Oozie, beyond what deploying does.
import type { Request } from "../connection/http";
import { hasCode, type OozieClient } from "../oozie/client";
import { type Properties, parseXml, propertiesIn } from "../oozie/xml";

const PAGE = 500;

export const FAILED_RUN = ["FAILED", "KILLED", "TIMEDOUT"];
export const WAITING_RUN = ["WAITING", "READY"];
export const ACTIVE_RUN = ["SUBMITTED", "RUNNING", "SUSPENDED"];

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
  /** The job's properties when the run was made. Listings leave them out. */
  createdConf?: string | null;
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

export interface Bundle {
  bundleJobId: string;
  status: string;
  conf?: string | null;
  bundleCoordJobs: { coordJobId: string; coordJobName: string; status: string }[];
}

export function errorOf({ errorCode, errorMessage }: Failing): string | undefined {
  const message = errorMessage?.trim() ?? "";
  return (errorCode && !message.startsWith(errorCode) ? `${errorCode}: ${message}` : message) || undefined;
}

export function confIn(xml: string | null | undefined): Properties {
  return xml ? propertiesIn(parseXml(xml)) : {};
}

export function jobPath(id: string): string {
  return `/job/${encodeURIComponent(id)}`;
}

/** A job or a run, or nothing if Oozie does not know it. */
export async function show<Shape>(
  oozie: OozieClient,
  id: string,
  query?: Request["query"],
): Promise<Shape | undefined> {
  try {
    return (await oozie.call({ method: "GET", path: jobPath(id), query }, `to show ${id}`)).json<Shape>();
  } catch (error) {
    if (hasCode(error, /E060[45]/)) return undefined;
    throw error;
  }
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
  const filter = statuses.map((status) => `status=${status}`).join(";") || undefined;
  // Most callers want only the first few.
  for (let offset = 1, len = 20; ; offset += len, len = PAGE) {
    const { actions = [] } =
      (await show<{ actions: RawRun[] }>(oozie, id, { order: "desc", filter, offset, len })) ?? {};
    yield* actions.map(runOf);
    if (actions.length < len) return;
  }
}

/** The first nominal time that the job has made no run for yet. Unknown until it has made one. */
export async function unmadeFrom(oozie: OozieClient, id: string): Promise<number | undefined> {
  const time = (await show<{ nextMaterializedTime?: string | null }>(oozie, id, { len: 0 }))?.nextMaterializedTime;
  return time ? Date.parse(time) : undefined;
}

/** The actions that went wrong. If none did, the kill node that ended the workflow has the reason. */
export function failedActions({ actions }: Workflow): WorkflowAction[] {
  const wrong = actions.filter(({ status }) => /ERROR|FAILED|_MANUAL|_RETRY/.test(status));
  return wrong.length ? wrong : actions.filter((action) => errorOf(action));
}
