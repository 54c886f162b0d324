import { HadoopError } from "../../core/errors";
import type { Context } from "../../core/lifecycle";
import { clientFor } from "../../hdfs/entry";
import { YarnClient } from "../../yarn/client";
import { OozieClient, OozieError } from "../client";
import type { Properties } from "../xml";

export interface ClusterValues {
  nameNode?: string;
  resourceManager?: string;
}

/** Only an administrator may read these on some servers. */
async function oozieDefaults({ connection, deadline }: Context): Promise<Properties> {
  const request = { method: "GET", path: "/admin/configuration" } as const;
  try {
    return (await new OozieClient(connection, deadline).call(request, "to show its settings")).json<Properties>();
  } catch (error) {
    if (error instanceof OozieError) return {};
    throw error;
  }
}

/** The addresses that jobs know the cluster by. YARN's answer is `known`, if it was asked before: a failover changes it. */
export async function clusterValues(context: Context, known: ClusterValues = {}): Promise<ClusterValues> {
  const { connection, deadline } = context;
  const fileSystem = await clientFor(context).uri("");
  const defaults = await oozieDefaults(context);
  const fromYarn = (): Promise<string | undefined> | undefined =>
    connection.find("yarn") && new YarnClient(connection, deadline).rpcAddress();
  const setting = (name: string): string | undefined => defaults[`oozie.actions.default.${name}`]?.trim() || undefined;
  // Oozie cannot use an address without a host.
  const nameNode = fileSystem === "hdfs://" ? setting("name-node") : fileSystem;
  if (!nameNode) {
    throw new HadoopError(
      'no server tells the address of HDFS. Set hadoop:cluster.hdfs.defaultFs, such as "hdfs://namenode:8020".',
    );
  }
  return {
    nameNode,
    resourceManager:
      setting("resource-manager") ?? setting("job-tracker") ?? known.resourceManager ?? (await fromYarn()),
  };
}
