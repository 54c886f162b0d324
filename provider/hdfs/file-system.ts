// The address by which jobs know the file system. WebHDFS itself does not tell it.
import type { Dialect } from "../connection/http";
import { HadoopError, reasonOf } from "../core/errors";
import type { ProbeScope } from "../core/probe";
import { webHdfs } from "./dialect";

const oozie: Dialect = { name: "Oozie behind Knox", reason: () => undefined };

async function askNameNode({ connection, deadline }: ProbeScope): Promise<string | undefined> {
  const request = { method: "GET", path: "/conf", query: { name: "fs.defaultFS" } } as const;
  const reply = await connection
    .http("hdfs", webHdfs)
    .send({ ...request, headers: { accept: "application/json" } }, deadline);
  return reply.jsonIfAny<{ property?: { value?: string } }>()?.property?.value;
}

/** Knox does not pass the NameNode's settings on, but the files of Oozie's own library have whole addresses. */
async function askGateway({ connection, deadline }: ProbeScope): Promise<string | undefined> {
  const request = { method: "GET", path: "/v2/admin/list_sharelib", query: { lib: "oozie" } } as const;
  // Without an answer, each `uri` would change from one run to the next.
  const reply = await connection
    .http("oozie", oozie)
    .send(request, deadline)
    .catch((error: unknown) => {
      throw new HadoopError(`${reasonOf(error)} It is asked for the address of HDFS: hdfs.defaultFs spares that.`);
    });
  const [file = ""] = reply.jsonIfAny<{ sharelib?: { files?: string[] }[] }>()?.sharelib?.[0]?.files ?? [];
  return /^hdfs:\/\/[^/]+/.exec(file)?.[0];
}

/** Where no server tells, "hdfs://". */
export async function fileSystemOf(scope: ProbeScope): Promise<string> {
  const { defaultFs, isBehindKnox } = scope.connection.require("hdfs");
  const known = scope.connection.keep("hdfs.defaultFs", () => ({ fs: defaultFs }));
  if (known.fs === undefined) {
    const told = await (isBehindKnox ? askGateway(scope) : askNameNode(scope));
    known.fs = told?.startsWith("hdfs://") ? told : "hdfs://";
  }
  return known.fs.replace(/(?<!\/)\/$/, "");
}
