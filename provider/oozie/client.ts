import type { Connection } from "../connection/connection";
import type { Dialect, HttpService, Request } from "../connection/http";
import type { Reply } from "../connection/reply";
import type { Deadline } from "../core/deadline";
import { HadoopError } from "../core/errors";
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

type Raw = Record<string, string>;

/** An error that Oozie reported. The code in its message is the specific one: E1023 comes under the header E0803. */
export class OozieError extends HadoopError {}

export function hasCode(error: unknown, code: RegExp): boolean {
  return error instanceof OozieError && code.test(error.message);
}

const dialect: Dialect = {
  name: "Oozie",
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
  return /E070\d|E100\d/.test(reason) ? "Correct the coordinator's XML or its properties" : undefined;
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

/** Oozie's v2 API, for coordinators. */
export class OozieClient {
  readonly user: string;
  private readonly http: HttpService;

  constructor(
    connection: Connection,
    private readonly deadline: Deadline,
  ) {
    this.user = connection.user("oozie");
    this.http = connection.http("oozie", dialect);
  }

  async job(id: string): Promise<Job | undefined> {
    try {
      const raw = (await this.call({ method: "GET", path: `/job/${id}` }, `to show ${id}`)).json<Raw>();
      return { ...summaryOf(raw), conf: propertiesIn(parseXml(raw.conf as string)) };
    } catch (error) {
      if (hasCode(error, /E0604/)) return undefined;
      throw error;
    }
  }

  /** Our user's coordinators, newest first. */
  async *jobs(name?: string): AsyncGenerator<JobSummary> {
    const filter = `user=${this.user}${name === undefined || /[;=]/.test(name) ? "" : `;name=${name}`}`;
    const page = async (offset: number): Promise<Raw[]> => {
      const query = { jobtype: "coord", filter, offset, len: PAGE };
      const reply = await this.call({ method: "GET", path: "/jobs", query }, "to list coordinators");
      return reply.json<{ coordinatorjobs: Raw[] }>().coordinatorjobs;
    };
    for await (const raw of paged(page)) {
      if (raw.user === this.user && (name === undefined || raw.coordJobName === name)) yield summaryOf(raw);
    }
  }

  /** A job's actions, latest first. */
  async *actions(id: string): AsyncGenerator<Action> {
    const page = async (offset: number): Promise<Raw[]> => {
      const query = { order: "desc", offset, len: PAGE };
      return (await this.call({ method: "GET", path: `/job/${id}`, query }, `to show ${id}`)).json<{ actions: Raw[] }>()
        .actions;
    };
    for await (const { nominalTime, status, externalId } of paged(page)) {
      yield { nominal: Date.parse(nominalTime as string), status: status as string, workflowId: externalId || null };
    }
  }

  /** The coordinator's XML with its schedule worked out. Changes nothing. */
  async dryRun(conf: Properties): Promise<string> {
    const request = { method: "POST", path: "/jobs", query: { action: "dryrun" }, repeatable: true } as const;
    const { id: output } = (await this.call(request, "the coordinator", conf)).json<{ id: string }>();
    return output.split("***actions for instance***")[0] as string;
  }

  async submit(conf: Properties): Promise<string> {
    return (await this.call({ method: "POST", path: "/jobs" }, "the coordinator", conf)).json<{ id: string }>().id;
  }

  /** Reads the XML again, and replaces all properties. */
  async update(id: string, conf: Properties): Promise<void> {
    const query = { action: "update", diff: false };
    await this.call({ method: "PUT", path: `/job/${id}`, query, repeatable: true }, `to update ${id}`, conf);
  }

  async change(id: string, key: "endtime" | "pausetime" | "concurrency" | "status", value: string): Promise<void> {
    const query = { action: "change", value: `${key}=${value}` };
    await this.call({ method: "PUT", path: `/job/${id}`, query }, `to change the ${key} of ${id}`);
  }

  /** In the wrong status these succeed and do nothing, so callers read the status back. */
  async act(id: string, action: "kill" | "suspend" | "resume"): Promise<void> {
    await this.call({ method: "PUT", path: `/job/${id}`, query: { action }, repeatable: true }, `to ${action} ${id}`);
  }

  async call(request: Request, action: string, conf?: Properties): Promise<Reply> {
    const reply = await this.http.send(
      {
        ...request,
        path: `/v2${request.path}`,
        query: { ...request.query, [USER]: this.user },
        headers: { "content-type": "application/xml;charset=UTF-8" },
        body: conf && configurationXml({ ...conf, [USER]: this.user }),
      },
      this.deadline,
    );
    if (reply.ok) return reply;
    throw new OozieError(this.http.explain(reply, action, adviceFor(dialect.reason(reply) ?? "")));
  }
}

async function* paged<Item>(page: (offset: number) => Promise<Item[]>): AsyncGenerator<Item> {
  for (let offset = 1, full = true; full; offset += PAGE) {
    const items = await page(offset);
    yield* items;
    full = items.length === PAGE;
  }
}
