import type { Connection } from "../connection/connection";
import type { Dialect, HttpService, Request } from "../connection/http";
import type { Reply } from "../connection/reply";
import type { Deadline } from "../core/deadline";
import { HadoopError, Refusal, Unsettled } from "../core/errors";
import type { Context } from "../core/lifecycle";
import { JOB_KINDS, type JobKind } from "./declaration";
import { USER } from "./properties";
import { configurationXml, type Properties, parseXml, propertiesIn } from "./xml";

const PAGE = 200;
const ENTITIES: Record<string, string> = { quot: '"', lt: "<", gt: ">", amp: "&", apos: "'" };

/** Times are in milliseconds. */
export interface JobSummary {
  id: string;
  name: string;
  path: string;
  status: string;
  created: number;
  start: number;
  end: number;
  pause: number | undefined;
  frequency: string;
  unit: string;
  zone: string;
  concurrency: number;
}

export interface Job extends JobSummary {
  conf: Properties;
}

export interface Action {
  nominal: number;
  status: string;
  /** Its workflow, once it has one. */
  workflowId: string | null;
}

/** A job or an action as Oozie sends it. */
export type Raw = Record<string, string>;

const SCHEDULE_ALIVE = [
  ...["PREP", "PREPSUSPENDED", "PREPPAUSED"],
  ...["RUNNING", "SUSPENDED", "PAUSED"].flatMap((status) => [status, `${status}WITHERROR`]),
];

/** The statuses of a job that has not finished. */
export const ALIVE: Record<JobKind, string[]> = {
  workflow: ["PREP", "RUNNING", "SUSPENDED"],
  coordinator: SCHEDULE_ALIVE,
  bundle: SCHEDULE_ALIVE,
};

const LISTINGS = {
  workflow: { jobtype: "wf", key: "workflows" },
  coordinator: { jobtype: "coord", key: "coordinatorjobs" },
  bundle: { jobtype: "bundle", key: "bundlejobs" },
};

/** An error that Oozie reported. The code in its message is the specific one: E1023 comes under the header E0803. */
export class OozieError extends HadoopError {}

/** For a request that changes nothing. */
export function asRefusal(error: unknown): never {
  throw error instanceof OozieError ? new Refusal(error.message) : error;
}

export function hasCode(error: unknown, code: RegExp): boolean {
  return error instanceof OozieError && code.test(error.message);
}

export const dialect: Dialect = {
  name: "Oozie",
  naming: { user: USER, doAs: "doAs" },
  judge: (reply) => (reply.header("oozie-error-code") === "E0002" ? "elsewhere" : undefined),
  reason(reply) {
    const message = reply.jsonIfAny<{ errorMessage?: string }>()?.errorMessage ?? reply.header("oozie-error-message");
    return message?.replace(/&(quot|lt|gt|amp|apos);/g, (_, name: string) => ENTITIES[name] as string);
  },
};

function adviceFor(reason: string): string | undefined {
  if (/E050[245]|E0710|does not exist/.test(reason)) return "Check appPath, and give this resource dependsOn its files";
  if (/E1004|E0738/.test(reason)) return "Add that variable to properties";
  if (/E1022/.test(reason)) return "That run has begun: choose a later end";
  return /E070\d|E100\d/.test(reason) ? "Correct the XML or the properties" : undefined;
}

function summaryOf(raw: Raw): JobSummary {
  const time = (key: string): number => Date.parse(raw[key] as string);
  return {
    id: raw.coordJobId as string,
    name: raw.coordJobName as string,
    path: raw.coordJobPath as string,
    status: raw.status as string,
    created: time("createdTime"),
    start: time("startTime"),
    end: time("endTime"),
    pause: raw.pauseTime ? time("pauseTime") : undefined,
    frequency: String(raw.frequency),
    unit: raw.timeUnit as string,
    zone: raw.timeZone as string,
    concurrency: Number(raw.concurrency),
  };
}

export function confIn(xml: string | null | undefined): Properties {
  return xml ? propertiesIn(parseXml(xml)) : {};
}

export function jobOf(raw: Raw): Job {
  return { ...summaryOf(raw), conf: confIn(raw.conf) };
}

export function jobPath(id: string): string {
  return `/job/${encodeURIComponent(id)}`;
}

function subjectOf(conf: Properties): string {
  return `the ${Object.entries(JOB_KINDS).find(([, { pathKey }]) => conf[pathKey])?.[0] ?? "job"}`;
}

/** Oozie's v2 API. `job`, `jobs` and `actions` are for coordinators. */
export class OozieClient {
  readonly user: string;
  private readonly http: HttpService;
  private readonly logsIn: boolean;

  constructor(
    connection: Connection,
    private readonly deadline: Deadline,
  ) {
    this.user = connection.user("oozie");
    this.http = connection.http("oozie", dialect);
    const entry = connection.require("oozie");
    this.logsIn = entry.auth !== undefined || connection.users.usesKerberos(entry);
  }

  /** Nothing if Oozie does not know the job. */
  async show<Shape = Raw>(id: string, query: Request["query"] = {}): Promise<Shape | undefined> {
    try {
      return (await this.call({ method: "GET", path: jobPath(id), query }, `to show ${id}`)).json<Shape>();
    } catch (error) {
      if (hasCode(error, /E060[45]/)) return undefined;
      throw error;
    }
  }

  /** Newest first. */
  list(kind: JobKind, filter: string): AsyncGenerator<Raw> {
    const { jobtype, key } = LISTINGS[kind];
    return paged(async (offset) => {
      const query = { jobtype, filter, offset, len: PAGE };
      const reply = await this.call({ method: "GET", path: "/jobs", query }, `to list ${kind}s`);
      return reply.json<Record<string, Raw[]>>()[key] ?? [];
    });
  }

  /** Our user's jobs, newest first. A name that a filter cannot hold is left to the caller. */
  async *own(kind: JobKind, name?: string): AsyncGenerator<Raw> {
    const filter = `user=${this.user}${name === undefined || /[;=]/.test(name) ? "" : `;name=${name}`}`;
    for await (const raw of this.list(kind, filter)) if (raw.user === this.user) yield raw;
  }

  async job(id: string): Promise<Job | undefined> {
    const raw = await this.show(id);
    return raw && jobOf(raw);
  }

  async *jobs(name?: string): AsyncGenerator<JobSummary> {
    for await (const raw of this.own("coordinator", name)) {
      if (name === undefined || raw.coordJobName === name) yield summaryOf(raw);
    }
  }

  /** A job's actions, latest first. */
  rawActions(id: string, statuses: string[] = []): AsyncGenerator<Raw> {
    const filter = statuses.map((status) => `status=${status}`).join(";") || undefined;
    return paged(
      async (offset) =>
        (await this.show<{ actions: Raw[] }>(id, { order: "desc", offset, len: PAGE, filter }))?.actions ?? [],
    );
  }

  async *actions(id: string): AsyncGenerator<Action> {
    for await (const { nominalTime, status, externalId } of this.rawActions(id)) {
      yield { nominal: Date.parse(nominalTime as string), status: status as string, workflowId: externalId || null };
    }
  }

  /** The XML of a coordinator with its schedule worked out, or of a bundle with its values put in. Changes nothing. */
  async dryRun(conf: Properties): Promise<string> {
    const request = { method: "POST", path: "/jobs", query: { action: "dryrun" }, repeatable: true } as const;
    const { id: output } = (await this.call(request, subjectOf(conf), conf)).json<{ id: string }>();
    return output.split("***actions for instance***")[0] as string;
  }

  /** A coordinator starts without being asked. */
  async submit(conf: Properties, action?: "start"): Promise<string> {
    const reply = await this.call({ method: "POST", path: "/jobs", query: { action } }, subjectOf(conf), conf);
    const { id } = reply.json<{ id: string }>();
    // Jobs are found by their user, and a server that checks logins has its own rules for names.
    const owner = this.logsIn ? (await this.show(id))?.user : undefined;
    if (!owner || owner === this.user) return id;
    throw new HadoopError(
      `Oozie knows us as ${owner}, not ${this.user}. Set user: ${owner} in hadoop:cluster, and run pulumi up again.`,
    );
  }

  /** Reads the XML again, and replaces all properties. */
  async update(id: string, conf: Properties): Promise<void> {
    const query = { action: "update", diff: false };
    await this.call({ method: "PUT", path: jobPath(id), query, repeatable: true }, `to update ${id}`, conf);
  }

  async change(id: string, key: "endtime" | "pausetime" | "concurrency" | "status", value: string): Promise<void> {
    const query = { action: "change", value: `${key}=${value}` };
    await this.call({ method: "PUT", path: jobPath(id), query }, `to change the ${key} of ${id}`);
  }

  /** In the wrong status these succeed and do nothing, so callers read the status back. */
  async act(id: string, action: "start" | "kill" | "suspend" | "resume"): Promise<void> {
    await this.call({ method: "PUT", path: jobPath(id), query: { action }, repeatable: true }, `to ${action} ${id}`);
  }

  async call(request: Request, action: string, conf?: Properties): Promise<Reply> {
    const reply = await this.http.send(
      {
        ...request,
        path: `/v2${request.path}`,
        headers: { "content-type": "application/xml;charset=UTF-8" },
        body: conf && configurationXml({ ...conf, [USER]: this.user }),
      },
      this.deadline,
    );
    if (reply.ok) return reply;
    throw new OozieError(this.http.explain(reply, action, adviceFor(dialect.reason(reply) ?? "")));
  }
}

export function clientFor({ connection, deadline }: Pick<Context, "connection" | "deadline">): OozieClient {
  return new OozieClient(connection, deadline);
}

/** A job that was there a moment ago. */
export function stillKnown<Found>(job: Found | undefined, id: string): Found {
  if (job) return job;
  throw new Unsettled(`Oozie no longer knows ${id}.`);
}

async function* paged<Item>(page: (offset: number) => Promise<Item[]>): AsyncGenerator<Item> {
  for (let offset = 1, full = true; full; offset += PAGE) {
    const items = await page(offset);
    yield* items;
    full = items.length === PAGE;
  }
}
