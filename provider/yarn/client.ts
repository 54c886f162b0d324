import type { Connection } from "../connection/connection";
import type { Dialect, HttpService, Request } from "../connection/http";
import type { Caller } from "../connection/http-login";
import type { Reply } from "../connection/reply";
import type { Deadline } from "../core/deadline";
import { HadoopError } from "../core/errors";
import type { Bag } from "../core/values";

const ALIVE = ["NEW", "NEW_SAVING", "SUBMITTED", "ACCEPTED", "RUNNING"];
const ENDED = ["FINISHED", "FAILED", "KILLED"];

export interface App {
  id: string;
  name: string;
  user: string;
  state: string;
  finalStatus: string;
  diagnostics?: string;
  trackingUrl?: string;
  /** Joined with commas. */
  applicationTags?: string;
  startedTime: number;
}

export function hasEnded({ state }: App): boolean {
  return ENDED.includes(state);
}

export const dialect: Dialect = {
  name: "YARN",
  naming: { user: "user.name", doAs: "doAs" },
  followsRedirects: true,
  // With no active ResourceManager, a standby answers with a bare redirect, or with 200 and plain text.
  judge: (reply) => (reply.status === 307 || (reply.status === 200 && !reply.jsonIfAny()) ? "elsewhere" : undefined),
  reason: (reply) =>
    reply.status === 307
      ? "a standby"
      : reply.jsonIfAny<{ RemoteException?: { message?: string } }>()?.RemoteException?.message,
};

/** A server that believes any name is just given the user's. Where we log in, we must ask to act for that user. */
export function callerFor(connection: Connection, user: string, actsFor: boolean): Caller | undefined {
  if (user === connection.user("yarn")) return undefined;
  const entry = connection.require("yarn");
  if (!entry.isBehindKnox && !connection.users.usesKerberos(entry)) return { user, doAs: undefined };
  return actsFor ? { ...connection.users.caller(entry), doAs: user } : undefined;
}

/** The ResourceManager's REST API, as one user. */
export class YarnClient {
  private readonly http: HttpService;
  private readonly prefix: string;
  private readonly caller: Caller | undefined;

  /** `submits` says that applications must be made in that user's name, and not only found and killed. */
  constructor(
    connection: Connection,
    private readonly deadline: Deadline,
    readonly user = connection.user("yarn"),
    submits = false,
  ) {
    this.http = connection.http("yarn", dialect);
    this.prefix = connection.require("yarn").isBehindKnox ? "/v1/cluster" : "/ws/v1/cluster";
    this.caller = callerFor(connection, user, submits);
  }

  /** Everyone's applications of a name that have not ended, oldest first. */
  alive(name: string): Promise<App[]> {
    return this.named(name, { states: ALIVE.join(",") });
  }

  /** Everyone's applications of a name that are newer than the one given, or all of them. Oldest first. */
  async since(name: string, time: number): Promise<App[]> {
    return this.named(name, { startedTimeBegin: time + 1 });
  }

  async app(id: string): Promise<App | undefined> {
    const reply = await this.send({ method: "GET", path: `/apps/${id}` });
    // YARN forgets old applications.
    if (reply.status === 404 && dialect.reason(reply)) return undefined;
    return this.accept(reply, `to show ${id}`).json<{ app: App }>().app;
  }

  async newId(): Promise<string> {
    const reply = await this.send({ method: "POST", path: "/apps/new-application", repeatable: true });
    return this.accept(reply, "a new application").json<{ "application-id": string }>()["application-id"];
  }

  /** Repeating an id is harmless. */
  async submit(id: string, spec: Bag): Promise<void> {
    const body = JSON.stringify({ ...spec, "application-id": id });
    this.accept(await this.send({ method: "POST", path: "/apps", body, repeatable: true }), "the application");
  }

  /** Only asks: the application ends a little later. */
  async kill(id: string): Promise<void> {
    const body = JSON.stringify({ state: "KILLED" });
    this.accept(await this.send({ method: "PUT", path: `/apps/${id}/state`, body, repeatable: true }), `to kill ${id}`);
  }

  /** A standby answers this itself. */
  async info(): Promise<{ haState?: string; resourceManagerVersion?: string }> {
    const reply = this.accept(await this.send({ method: "GET", path: "/info" }), "to describe itself");
    return reply.json<{ clusterInfo?: object }>().clusterInfo ?? {};
  }

  /** The address that jobs submit to, if the server shows its settings. */
  async rpcAddress(): Promise<string | undefined> {
    const query = { name: "yarn.resourcemanager.address" };
    const headers = { accept: "application/json" };
    const reply = await this.http.send({ method: "GET", path: "/conf", query, headers }, this.deadline);
    const { value } = reply.jsonIfAny<{ property?: { value?: string } }>()?.property ?? {};
    return value?.replace(/^(0\.0\.0\.0|\$\{[^}]*\})(?=:)/, new URL(reply.origin).hostname);
  }

  private async named(name: string, filter: Request["query"]): Promise<App[]> {
    const reply = await this.send({ method: "GET", path: "/apps", query: { ...filter, name } });
    const { apps } = this.accept(reply, "to list applications").json<{ apps?: { app?: App[] } | null }>();
    if (apps === undefined)
      throw new HadoopError(this.http.explain(reply, "to list applications", "Check hadoop:cluster.yarn.url"));
    // Servers before 3.3 ignore the name.
    return (apps?.app ?? []).filter((app) => app.name === name).sort((a, b) => a.startedTime - b.startedTime);
  }

  private send(request: Request): Promise<Reply> {
    const headers = { accept: "application/json", "content-type": "application/json" };
    return this.http.send(
      { ...request, path: this.prefix + request.path, headers, caller: this.caller },
      this.deadline,
    );
  }

  private accept(reply: Reply, action: string): Reply {
    if (reply.ok) return reply;
    const advice = /via REST is disabled/.test(reply.excerpt()) ? "Use launch in place of submit" : undefined;
    throw new HadoopError(this.http.explain(reply, action, advice));
  }
}
