import type { Dialect, HttpService } from "../connection/http";
import type { Reply } from "../connection/reply";
import { HadoopError, Refusal } from "../core/errors";
import type { Context } from "../core/lifecycle";
import type { OwnContext, OwnReply, OwnRequest, OwnService } from "./definition";

const DIALECTS: Record<Exclude<OwnService, "hive">, () => Dialect> = {
  hdfs: () => (require("../hdfs/dialect") as typeof import("../hdfs/dialect")).webHdfs,
  yarn: () => (require("../yarn/client") as typeof import("../yarn/client")).dialect,
  oozie: () => (require("../oozie/client") as typeof import("../oozie/client")).dialect,
  hbase: () => (require("../hbase/rest-calls") as typeof import("../hbase/rest-calls")).dialect,
  elasticsearch: () => (require("../elasticsearch/api") as typeof import("../elasticsearch/api")).dialect,
  ranger: () => (require("../ranger/client") as typeof import("../ranger/client")).dialect,
  storm: () => (require("../storm/client") as typeof import("../storm/client")).dialect,
};

function encodedPath(steps: string[]): string {
  // Encoding leaves these as they are, and they would address something else.
  if (steps.some((step) => ["", ".", ".."].includes(step))) {
    throw new Refusal(`the path ${JSON.stringify(steps)} has a step that is empty, "." or "..". Choose another name.`);
  }
  return `/${steps.map(encodeURIComponent).join("/")}`;
}

export function ownContext(context: Context, service: OwnService): OwnContext {
  const { connection, deadline, mark, warn } = context;
  const http = (): HttpService => {
    if (service !== "hive") return connection.http(service, DIALECTS[service]());
    throw new HadoopError("Hive takes no HTTP requests. Use sql.");
  };
  const send = ({ method, path, query, headers, body, repeatable }: OwnRequest): Promise<Reply> => {
    const isJson = typeof body === "object";
    const content = {
      headers: { accept: "application/json", ...(isJson && { "content-type": "application/json" }), ...headers },
      body: isJson ? JSON.stringify(body) : body,
    };
    return http().send({ method, path: encodedPath(path), query: query ?? {}, repeatable, ...content }, deadline);
  };
  const accept = (reply: Reply, { method, path }: OwnRequest): OwnReply => {
    if (!reply.ok) throw new HadoopError(http().explain(reply, `${method} /${path.join("/")}`));
    return {
      status: reply.status,
      header: (name) => reply.header(name.toLowerCase()),
      text: () => reply.body.toString("utf8"),
      json: () => reply.json(),
    };
  };
  return {
    mark,
    warn,
    until: (awaited, probe) => deadline.until(awaited, probe),
    call: async (request) => accept(await send(request), request),
    async find(request) {
      const reply = await send(request);
      return reply.status === 404 ? undefined : accept(reply, request);
    },
    sql(statement) {
      const { inSession } = require("../hive/session") as typeof import("../hive/session");
      return inSession(context, (hive) => hive.run(statement));
    },
  };
}
