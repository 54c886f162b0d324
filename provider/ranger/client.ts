import type { Dialect, HttpService, Request } from "../connection/http";
import { HadoopError, listed, Refusal } from "../core/errors";
import type { ProbeScope } from "../core/probe";
import type { Policy } from "./document";

const API = "/service/public/v2/api";
const PAGE = 200;
const MAX_PAGES = 1000;

const ADVICE: [RegExp, string][] = [
  [
    /exists for matching resource/,
    "Ranger takes one policy for a set of resources: merge the two, or adopt that one by its name",
  ],
  [/does not exist in ranger admin/, "Have Ranger sync that name first, or log in as an administrator, who creates it"],
  [/condition/i, "Use a condition that the service's definition has"],
];

export const dialect: Dialect = {
  name: "Ranger",
  naming: { doAs: "doAs" },
  reason: (reply) => reply.jsonIfAny<{ msgDesc?: string }>()?.msgDesc?.replace(/\s+/g, " ").trim(),
};

export interface Service {
  id: number;
  name: string;
  type: string;
}

/** Ranger's public v2 API. */
export class RangerClient {
  private readonly http: HttpService;

  constructor(private readonly scope: ProbeScope) {
    this.http = scope.connection.http("ranger", dialect);
  }

  services(): Promise<Service[]> {
    return this.all("/service", {}, "to list its services");
  }

  async onlyServiceOf(type: string): Promise<string> {
    const names = (await this.services()).filter((service) => service.type === type).map(({ name }) => name);
    if (names.length === 1) return names[0] as string;
    throw new Refusal(
      names.length
        ? `Ranger has several services of the type ${type}: ${listed(names)}. Name one in service.`
        : `Ranger shows no service of the type ${type}. Create one there, or check the rights of the login.`,
    );
  }

  /** By a search, since a name in a path cannot hold a slash. A filter that a server lacks returns all. */
  async policies(service: string, filter: Request["query"]): Promise<Policy[]> {
    const path = `/service/${encodeURIComponent(service)}/policy`;
    return this.all<Policy>(path, filter, `to list the policies of ${service}`).catch((error: unknown) => {
      // Its policies went with it.
      if (error instanceof HadoopError && /service does not exist/.test(error.message)) return [];
      throw error;
    });
  }

  async save(policy: Policy): Promise<Policy> {
    const request =
      policy.id === undefined
        ? ({ method: "POST", path: "/policy" } as const)
        : ({ method: "PUT", path: `/policy/${policy.id}` } as const);
    return (await this.call<Policy>({ ...request, body: JSON.stringify(policy) }, "the policy")) as Policy;
  }

  async delete({ id }: Policy): Promise<void> {
    await this.call({ method: "DELETE", path: `/policy/${id}` }, "to delete it");
  }

  private async all<Item>(path: string, filter: Request["query"], action: string): Promise<Item[]> {
    const items: Item[] = [];
    for (let page = 0; page < MAX_PAGES; page++) {
      const query = { ...filter, startIndex: items.length, pageSize: PAGE };
      const found = await this.call<Item[]>({ method: "GET", path, query }, action);
      if (!Array.isArray(found))
        throw new HadoopError("Ranger answered with no list. Check hadoop:cluster.ranger.url.");
      items.push(...found);
      if (found.length < PAGE) return items;
    }
    throw new HadoopError(
      `Ranger lists over ${PAGE * MAX_PAGES} entries under ${path}, which is the limit. Check hadoop:cluster.ranger.url.`,
    );
  }

  private async call<Shape>(request: Request, action: string): Promise<Shape | undefined> {
    const headers = { accept: "application/json", "content-type": "application/json" };
    const reply = await this.http.send({ ...request, path: API + request.path, headers }, this.scope.deadline);
    if (reply.status === 302 || (reply.status === 200 && /html/.test(reply.header("content-type") ?? ""))) {
      throw new HadoopError("Ranger answered with its login page. Check ranger.url and auth in hadoop:cluster.");
    }
    if (reply.ok) return reply.status === 204 ? undefined : reply.json<Shape>();
    const advice = ADVICE.find(([pattern]) => pattern.test(dialect.reason(reply) ?? ""))?.[1];
    throw new HadoopError(this.http.explain(reply, action, advice));
  }
}
