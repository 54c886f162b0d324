import type { Connection } from "../connection/connection";
import type { Dialect, HttpService } from "../connection/http";
import { decodeReply, encodeCall, type Value } from "../connection/thrift-codec";
import type { Deadline } from "../core/deadline";
import { HadoopError, sentences, withoutStackTrace } from "../core/errors";
import { adviceFor } from "./admin";

const READS = /^(get|list|is|tableExists)/;

const dialect: Dialect = { name: "HBase", naming: { doAsHeader: "doAs" }, reason: () => undefined };

/** HBase's Thrift2 server, over HTTP. */
export class ThriftCalls {
  private readonly http: HttpService;

  constructor(
    connection: Connection,
    private readonly deadline: Deadline,
  ) {
    this.http = connection.http("hbase", dialect, "thriftUrl");
  }

  protected async call(method: string, ...args: (Value | undefined)[]): Promise<Value | undefined> {
    const body = encodeCall(method, Object.fromEntries(args.map((value, index) => [index + 1, value])));
    const headers = { "content-type": "application/x-thrift" };
    const request = { method: "POST", path: "/", headers, body, repeatable: READS.test(method) } as const;
    const reply = await this.http.send(request, this.deadline);
    if (!reply.ok) throw new HadoopError(this.http.explain(reply, method));
    const { result, error } = decodeReply(reply.body, "Check that hbase.thriftUrl names a Thrift2 server in HTTP mode");
    if (error === undefined) return result;
    const reason = withoutStackTrace(error);
    throw new HadoopError(sentences(`HBase refused ${method}: ${reason}`, adviceFor(reason) ?? "See HBase's logs"));
  }
}
