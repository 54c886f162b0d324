import type { Dialect, HttpService, Request } from "../connection/http";
import type { Reply } from "../connection/reply";
import { HadoopError, Unsettled } from "../core/errors";
import type { Context } from "../core/lifecycle";
import type { Bag } from "../core/values";
import { parseYaml } from "../core/yaml";

export interface Cause {
  type?: string;
  reason?: string;
  caused_by?: Cause;
}

/** The server answered with an error. Below status 500, it is sure to have done nothing. */
export class Rejection extends HadoopError {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

export interface Call extends Pick<Request, "method" | "query" | "repeatable"> {
  /** Its steps, not yet encoded. Callers pass only names that `names.ts` has accepted or that the server gave. */
  path: string[];
  /** A list is sent as one line of JSON for each entry. */
  body?: Bag | Bag[];
  /** Continues "Elasticsearch refused ...". */
  action: string;
}

export interface Features {
  /** Mappings are nested under a type, as before version 7. */
  typed: boolean;
  /** It can hide an index, and block writes in a way that waits for those under way: version 7.9 and later. */
  canHideAndFence: boolean;
}

function causeIn(reply: Reply): Cause | undefined {
  const error = reply.ok ? undefined : reply.jsonIfAny<{ error?: Cause | string }>()?.error;
  return typeof error === "string" ? { reason: error } : error;
}

export function describeCause({ type, reason, caused_by: inner }: Cause): string {
  const deeper = inner && !reason?.includes(inner.reason ?? "") && describeCause(inner);
  return [type, reason, deeper].filter(Boolean).join(": ");
}

export const dialect: Dialect = {
  name: "Elasticsearch",
  reason(reply) {
    const cause = causeIn(reply);
    return cause && describeCause(cause);
  },
};

const ADVICE: [RegExp, string][] = [
  [/^cluster_block_exception/, "Lift that block first"],
  [/^index_closed_exception/, "Open the index first"],
  [/^invalid_index_name_exception/, "Choose another name"],
  [/^mapper_parsing_exception/, "Correct the mapping"],
  [/same priority/, "Give it another priority. To rename a template, set the option deleteBeforeReplace"],
  [/matches an alias/, "Give the index's indexName output, not its name"],
  [/still in use|in use by/, "Give the resources that use it dependsOn, so that they go first"],
  [/component templates.*(do not exist|missing)/, "Declare each, and pass its name output in composedOf"],
];

/** Requests to Elasticsearch or OpenSearch, and how their failures are told. */
export class ElasticsearchApi {
  private readonly http: HttpService;

  constructor(private readonly scope: Pick<Context, "connection" | "deadline">) {
    this.http = scope.connection.http("elasticsearch", dialect);
  }

  /** A server that does not show its version to us is taken for an early 7, whose requests later ones know too. */
  async features(): Promise<Features> {
    const known = this.scope.connection.keep("elasticsearch.features", (): { features?: Features } => ({}));
    if (!known.features) {
      const { number = "7.0", distribution } = (await this.welcome()).version ?? {};
      const [major = 7, minor = 0] = distribution === "opensearch" ? [7, 10] : number.split(".").map(Number);
      known.features = { typed: major < 7, canHideAndFence: major > 7 || (major === 7 && minor >= 9) };
    }
    return known.features;
  }

  /** What the server says of itself, if it does to us. */
  async welcome(): Promise<{ cluster_uuid?: string; version?: Record<string, string> }> {
    const { connection, deadline } = this.scope;
    // Knox takes the indentation out of this page's JSON, and leaves its length as it was.
    const headers = connection.require("elasticsearch").isBehindKnox ? { accept: "application/yaml" } : undefined;
    const reply = await this.http.send({ method: "GET", path: "/", headers }, deadline);
    return (headers && reply.ok ? parseYaml(reply.body.toString(), "Elasticsearch's answer") : reply.jsonIfAny()) ?? {};
  }

  async call<Shape = Bag>(call: Call): Promise<Shape> {
    return this.accept(await this.send(call), call.action);
  }

  /** Nothing, if the server says that there is no such thing. A 404 from anything else is an error. */
  async find<Shape = Bag>(call: Call): Promise<Shape | undefined> {
    const reply = await this.send(call);
    const body = reply.status === 404 ? reply.jsonIfAny<Bag>() : undefined;
    // Jetty, as in Knox, words its own in JSON too.
    return body && typeof body.url !== "string" ? undefined : this.accept(reply, call.action);
  }

  private accept<Shape>(reply: Reply, action: string): Shape {
    if (!reply.ok) {
      const reason = dialect.reason(reply) ?? "";
      const advice = ADVICE.find(([sign]) => sign.test(reason))?.[1];
      throw new Rejection(this.http.explain(reply, action, advice), reply.status);
    }
    const answer = reply.json<Shape & { acknowledged?: boolean }>();
    // The master was slow. The change is likely to land all the same.
    if (answer.acknowledged === false) {
      throw new Unsettled("Elasticsearch did not confirm the change in time. Run the command again.");
    }
    return answer;
  }

  private send({ method, query, repeatable, path, body }: Call): Promise<Reply> {
    const content = Array.isArray(body)
      ? { type: "application/x-ndjson", body: body.map((line) => `${JSON.stringify(line)}\n`).join("") }
      : body && { type: "application/json", body: JSON.stringify(body) };
    const request = { method, query, repeatable, path: `/${path.map(encodeURIComponent).join("/")}` };
    const headers = content && { "content-type": content.type };
    return this.http.send({ ...request, headers, body: content?.body }, this.scope.deadline);
  }
}
