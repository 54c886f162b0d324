import type { Connection } from "../connection/connection";
import type { Dialect, HttpService, Request } from "../connection/http";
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

const dialect: Dialect = {
  name: "YARN",
  followsRedirects: true,
  // With no active ResourceManager, a standby answers with a bare redirect, or with 200 and plain text.
  judge: (reply) => (reply.status === 307 || (reply.status === 200 && !reply.jsonIfAny()) ? "elsewhere" : undefined),
  reason: (reply) => reply.jsonIfAny<{ RemoteException?: { message?: string } }>()?.RemoteException?.message,
};

/** The ResourceManager's REST API, as one user. */
export class YarnClient {
  private readonly http: HttpService;

  constructor(
    connection: Connection,
    private readonly deadline: Deadline,
    readonly user: string,
  ) {
    this.http = connection.http("yarn", dialect);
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

  /** The address that jobs submit to, if the server shows its settings. */
  async rpcAddress(): Promise<string | undefined> {
    const query = { name: "yarn.resourcemanager.address", "user.name": this.user };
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

  private send({ path, query, ...request }: Request): Promise<Reply> {
    const headers = { accept: "application/json", "content-type": "application/json" };
    const address = { path: `/ws/v1/cluster${path}`, query: { ...query, "user.name": this.user } };
    return this.http.send({ ...request, ...address, headers }, this.deadline);
  }

  private accept(reply: Reply, action: string): Reply {
    if (reply.ok) return reply;
    throw new HadoopError(this.http.explain(reply, action));
  }
}
