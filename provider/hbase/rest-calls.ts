import type { Connection } from "../connection/connection";
import type { Dialect, HttpService, Request } from "../connection/http";
import type { Reply } from "../connection/reply";
import type { Deadline } from "../core/deadline";
import { HadoopError } from "../core/errors";
import { adviceFor } from "./admin";

export const JSON_HEADERS = { accept: "application/json", "content-type": "application/json" };
const PASSING = /PleaseHold|RetriesExhausted|ServerNotRunning|MasterNotRunning|Connect|Timeout|NotServingRegion/;

export const dialect: Dialect = {
  name: "HBase",
  naming: { doAs: "doAs" },
  // It answers 503 to lasting errors too. Those name their exception.
  judge: (reply) =>
    reply.status === 503 && /Exception/.test(reply.excerpt()) && !PASSING.test(reply.excerpt()) ? "final" : undefined,
  reason: () => undefined,
};

/** HBase's REST server. */
export class RestCalls {
  protected readonly http: HttpService;

  constructor(
    connection: Connection,
    protected readonly deadline: Deadline,
  ) {
    this.http = connection.http("hbase", dialect);
  }

  protected send(method: Request["method"], path: string, body?: string, repeatable?: boolean): Promise<Reply> {
    const headers = body ? JSON_HEADERS : { accept: JSON_HEADERS.accept };
    return this.http.send({ method, path, headers, body, repeatable }, this.deadline);
  }

  protected async call(method: Request["method"], path: string, body?: string): Promise<Reply> {
    return this.accept(await this.send(method, path, body), `${method} ${path}`);
  }

  protected accept(reply: Reply, action: string): Reply {
    if (reply.ok) return reply;
    throw new HadoopError(this.http.explain(reply, action, adviceFor(reply.excerpt())));
  }
}
