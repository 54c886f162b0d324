import type { Connection } from "../connection/connection";
import type { Dialect, HttpService, Request } from "../connection/http";
import type { Reply } from "../connection/reply";
import type { Deadline } from "../core/deadline";
import { HadoopError, Refusal, Unsettled } from "../core/errors";
import type { Bag } from "../core/values";

interface Cause {
  type?: string;
  reason?: string;
  caused_by?: Cause;
}

export interface IndexState {
  settings: Bag;
  mappings: Bag;
  aliases: Record<string, Bag>;
}

function causeIn(reply: Reply): Cause | undefined {
  const error = reply.ok ? undefined : reply.jsonIfAny<{ error?: Cause | string }>()?.error;
  return typeof error === "string" ? { reason: error } : error;
}

function describe({ type, reason, caused_by: inner }: Cause): string {
  return [type, reason, inner && !reason?.includes(inner.reason ?? "") && describe(inner)].filter(Boolean).join(": ");
}

const dialect: Dialect = {
  name: "Elasticsearch",
  reason(reply) {
    const cause = causeIn(reply);
    return cause && describe(cause);
  },
};

const ADVICE: Record<string, string> = {
  cluster_block_exception: "Lift that block first",
  index_closed_exception: "Open the index first",
  invalid_index_name_exception: "Choose another name",
  mapper_parsing_exception: "Correct the mapping",
};

/** Elasticsearch's REST API. Callers pass only names that `names.ts` has accepted. */
export class ElasticsearchClient {
  private readonly http: HttpService;

  constructor(
    connection: Connection,
    private readonly deadline: Deadline,
  ) {
    this.http = connection.http("elasticsearch", dialect);
  }

  async index(name: string): Promise<IndexState | undefined> {
    const reply = await this.send({ method: "GET", query: { flat_settings: true } }, name);
    if (causeIn(reply)?.type === "index_not_found_exception") return undefined;
    // An alias of that name answers with other indices.
    const indices = this.accept(reply, "to describe it").json<Record<string, IndexState>>();
    return Object.hasOwn(indices, name) ? indices[name] : undefined;
  }

  createIndex(name: string, body: Bag): Promise<void> {
    return this.write({ method: "PUT" }, name, "", body, "to create it");
  }

  putSettings(name: string, settings: Bag): Promise<void> {
    return this.write({ method: "PUT", repeatable: true }, name, "/_settings", settings, "the settings");
  }

  putMapping(name: string, mapping: Bag): Promise<void> {
    return this.write({ method: "PUT", repeatable: true }, name, "/_mapping", mapping, "the mapping");
  }

  /** All actions take effect at once. */
  changeAliases(actions: Bag[]): Promise<void> {
    return this.write({ method: "POST" }, "_aliases", "", { actions }, "the aliases");
  }

  deleteIndex(name: string): Promise<void> {
    return this.write({ method: "DELETE" }, name, "", undefined, "to delete it");
  }

  /** Includes documents that searches do not see yet. Fails rather than count a part. */
  async countDocuments(name: string): Promise<number> {
    const advice = "Bring the index online, or set forceDestroy: true to delete it unseen";
    const ask = async (method: Request["method"], suffix: string): Promise<number> => {
      const reply = await this.send({ method, repeatable: true }, name, suffix);
      if (!reply.ok) throw new Refusal(this.http.explain(reply, "to count its documents", advice));
      const { count = 0, _shards: shards } = reply.json<{ count?: number; _shards: Record<string, number> }>();
      const partial = shards.failed || (suffix === "/_count" && shards.successful !== shards.total);
      if (partial) throw new Refusal(`some of its shards do not answer, so it may hold documents. ${advice}.`);
      return count;
    };
    await ask("POST", "/_refresh");
    return ask("GET", "/_count");
  }

  private async write(
    request: Omit<Request, "path">,
    name: string,
    suffix: string,
    body: Bag | undefined,
    action: string,
  ): Promise<void> {
    const content = body && { headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
    const reply = this.accept(await this.send({ ...request, ...content }, name, suffix), action);
    // The master was slow. The change is likely to land all the same.
    if (reply.json<{ acknowledged?: boolean }>().acknowledged === false) {
      throw new Unsettled("Elasticsearch did not confirm the change in time. Run pulumi up again.");
    }
  }

  private send(request: Omit<Request, "path">, name: string, suffix = ""): Promise<Reply> {
    return this.http.send({ ...request, path: `/${encodeURIComponent(name)}${suffix}` }, this.deadline);
  }

  private accept(reply: Reply, action: string): Reply {
    if (reply.ok) return reply;
    throw new HadoopError(this.http.explain(reply, action, ADVICE[causeIn(reply)?.type ?? ""]));
  }
}
