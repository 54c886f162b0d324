import { randomUUID } from "node:crypto";
import { posix } from "node:path";
import { Fault } from "../connection/failover";
import { HadoopError } from "../core/errors";
import type { Probe, ProbeScope } from "../core/probe";
import { HdfsClient } from "./client";
import { ignoring, isHdfsError, webHdfs } from "./dialect";

/** The NameNode picks a DataNode at random each time. */
const DATANODE_SAMPLES = 8;
const NO_ADDRESS =
  "no server tells the address of HDFS, so each uri output lacks a host, which Oozie's actions refuse. Set hdfs.defaultFs.";

/** Gateways do not pass this on, and a NameNode may keep it for its administrators. */
async function nameNodeInfo({ connection, deadline }: ProbeScope, attribute: string): Promise<string | undefined> {
  if (connection.require("hdfs").isBehindKnox) return undefined;
  const query = { get: `Hadoop:service=NameNode,name=NameNodeInfo::${attribute}` };
  const reply = await connection.http("hdfs", webHdfs).send({ method: "GET", path: "/jmx", query }, deadline);
  const value = reply.jsonIfAny<{ beans?: Record<string, unknown>[] }>()?.beans?.[0]?.[attribute];
  return typeof value === "string" ? value : undefined;
}

/** Safe mode is checked before the path is, so a write to a path that does not exist tells. */
async function safeMode(hdfs: HdfsClient, absent: string): Promise<string[]> {
  return hdfs.set(absent, "SETPERMISSION", { permission: "700" }).then(
    () => [],
    (error: unknown) => {
      if (!isHdfsError(error, "SafeModeException")) return ignoring()(error) ?? [];
      return [
        "the NameNode is in safe mode, and takes no write. Wait for it to leave, or run: hdfs dfsadmin -safemode leave",
      ];
    },
  );
}

async function unreachableDataNodes(
  { connection, deadline }: ProbeScope,
  hdfs: HdfsClient,
  absent: string,
): Promise<string[]> {
  const outcomes = new Map<string, string | undefined>();
  for (let sample = 0; sample < DATANODE_SAMPLES; sample++) {
    const location = await hdfs.uploadAddress(absent);
    const { origin } = new URL(location);
    if (outcomes.has(origin)) continue;
    // To a GET, the address of an upload answers with an error and does nothing.
    const outcome = await connection.http("hdfs", webHdfs).attempt(location, { method: "GET" }, deadline, true);
    outcomes.set(origin, outcome instanceof Fault ? outcome.reason : undefined);
  }
  return [...outcomes].flatMap(([origin, reason]) =>
    reason ? `the DataNode ${origin} cannot be reached (${reason}). Set resolve, via or knox in hadoop:cluster.` : [],
  );
}

export const probe: Probe = {
  usualPort: "9870, with HTTPS 9871, as HttpFS 14000",

  // A router names all the pools behind it, and those change.
  identify: async (scope) => /^BP-\S+$/.exec((await nameNodeInfo(scope, "BlockPoolId")) ?? "")?.[0],

  async examine(scope) {
    const hdfs = new HdfsClient(scope.connection, scope.deadline);
    try {
      await hdfs.status("/");
    } catch (error) {
      if (error instanceof HadoopError && error.message.includes("StandbyException")) return { isStandby: true };
      throw error;
    }
    const absent = `/.pulumi-hadoop-doctor-${randomUUID()}`;
    return {
      version: (await nameNodeInfo(scope, "Version"))?.split(",")[0],
      user: posix.basename(await hdfs.home()),
      problems: [...(await safeMode(hdfs, absent)), ...(await unreachableDataNodes(scope, hdfs, absent))],
      notes: (await hdfs.uri("")) === "hdfs://" ? [NO_ADDRESS] : [],
    };
  },
};
