import type { Dialect, HttpService, Request } from "../connection/http";
import { HadoopError, withoutStackTrace } from "../core/errors";
import type { ProbeScope } from "../core/probe";

export interface Topology {
  id: string;
  name: string;
  /** ACTIVE, INACTIVE, REBALANCING or KILLED. A killed one stays listed while it drains. */
  status: string;
}

export const dialect: Dialect = {
  name: "Storm",
  naming: { doAs: "doAsUser" },
  judge: (reply) => (reply.status === 500 && /NimbusLeaderNotFound/.test(reply.excerpt()) ? "elsewhere" : undefined),
  reason(reply) {
    const { errorMessage, error } = reply.jsonIfAny<{ error?: string; errorMessage?: string }>() ?? {};
    return errorMessage ? withoutStackTrace(errorMessage) : error;
  },
};

/** The REST API of Storm's UI server. */
export class StormClient {
  private readonly http: HttpService;

  constructor(private readonly scope: ProbeScope) {
    this.http = scope.connection.http("storm", dialect);
  }

  async version(): Promise<string | undefined> {
    return (
      await this.call<{ stormVersion?: string }>({ method: "GET", path: "/cluster/summary" }, "to describe itself")
    ).stormVersion;
  }

  /** Storm runs one topology of a name at most. */
  async named(name: string): Promise<Topology | undefined> {
    const { topologies } = await this.call<{ topologies?: Topology[] }>(
      { method: "GET", path: "/topology/summary" },
      "to list topologies",
    );
    if (!topologies)
      throw new HadoopError("Storm answered with no list of topologies. Check hadoop:cluster.storm.url.");
    return topologies.find((topology) => topology.name === name);
  }

  /** Its spouts stop at once, and its workers after that many seconds. */
  async kill({ id }: Topology, seconds: number): Promise<void> {
    await this.call({ method: "POST", path: `/topology/${encodeURIComponent(id)}/kill/${seconds}` }, `to kill ${id}`);
  }

  async activate({ id }: Topology): Promise<void> {
    await this.call(
      { method: "POST", path: `/topology/${encodeURIComponent(id)}/activate`, repeatable: true },
      `to activate ${id}`,
    );
  }

  private async call<Shape>(request: Request, action: string): Promise<Shape> {
    const headers = { accept: "application/json" };
    const reply = await this.http.send({ ...request, path: `/api/v1${request.path}`, headers }, this.scope.deadline);
    if (reply.ok) return reply.json<Shape>();
    throw new HadoopError(this.http.explain(reply, action));
  }
}
