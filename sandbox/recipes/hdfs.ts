import { existsSync } from "node:fs";
import { cp } from "node:fs/promises";
import path from "node:path";
import { run } from "../install/programs";
import type { Layout, Preparation, Recipe } from "../recipe";
import { writeAtomically } from "../support/files";
import { loopbackAddress } from "../support/http";
import { prefixed, type Settings } from "../support/text";
import { writeHadoopConf } from "./hadoop-conf";
import { HADOOP_JARS } from "./jars";
import { type JavaCommand, javaIn } from "./jvm";
import {
  ensureActive,
  FIRST,
  ID_PROPERTY,
  installAdmin,
  type Master,
  mastersOf,
  masterUrls,
  SECOND,
  swapMasters,
} from "./masters";
import { ask, askJson, webHost, webScheme, webUrl } from "./web";

const NAMENODE = { main: "org.apache.hadoop.hdfs.server.namenode.NameNode", heapMegabytes: 512 };
const DATANODE = { main: "org.apache.hadoop.hdfs.server.datanode.DataNode", heapMegabytes: 512 };
const ADMIN = "org.apache.hadoop.hdfs.tools.DFSHAAdmin";
const NAMENODE_PORTS = ["rpc", "http"];
const DATANODE_PORTS = ["datanode", "datanodeHttp", "datanodeRpc"];

export const hdfs: Recipe = {
  ports: [...NAMENODE_PORTS, ...DATANODE_PORTS],
  extraPorts: { ha: NAMENODE_PORTS.map(SECOND.port) },

  async prepare(sandbox) {
    const folder = sandbox.folder("hdfs");
    const java = await javaIn(folder, HADOOP_JARS, sandbox);
    await writeHadoopConf(sandbox, folder, { hdfs: serverSettings(sandbox) });
    if (sandbox.ha) await installAdmin(sandbox, "hdfs", java({ main: ADMIN, heapMegabytes: 128 }));
    sandbox.report("formatting");
    await formatOnce(sandbox, java);
    const hasDataNode = async (master: Master): Promise<boolean> =>
      (await nameSystem(sandbox, master))?.NumLiveDataNodes === 1;
    return [
      ...mastersOf(sandbox).map((master) => ({
        name: master.port("namenode"),
        ports: NAMENODE_PORTS.map(master.port),
        command: java({ ...NAMENODE, properties: { [ID_PROPERTY]: master.id } }),
        isReady: async () => (await nameSystem(sandbox, master))?.FSState === "Operational",
      })),
      {
        name: "datanode",
        ports: DATANODE_PORTS,
        command: java(DATANODE),
        isReady: async () =>
          (await Promise.all(mastersOf(sandbox).map(hasDataNode))).every(Boolean) && (await hasRegistered(sandbox)),
      },
    ];
  },

  async finish(sandbox) {
    // /user is open to all, so that any name gets a home for its trash and for Oozie's working files.
    const modes = { "/tmp": "1777", "/user": "1777", [`/user/${sandbox.user}`]: "755" };
    for (const [folder, permission] of Object.entries(modes)) {
      await ask(sandbox, await webHdfsUrl(sandbox, folder, { op: "MKDIRS", permission }), { method: "PUT" });
    }
  },

  failOver: (sandbox) => swapMasters(sandbox, "hdfs", roleOf),

  connection: (sandbox) => ({ hdfs: { url: masterUrls(sandbox, "hdfs") } }),
};

/** The address of a WebHDFS call made as the superuser, at an active NameNode. */
export async function webHdfsUrl(sandbox: Layout, hdfsPath: string, query: Record<string, string>): Promise<string> {
  const { port } = sandbox.ha ? await ensureActive(sandbox, "hdfs", roleOf) : FIRST;
  const encodedPath = hdfsPath.split("/").map(encodeURIComponent).join("/");
  const parameters = new URLSearchParams({ ...query, "user.name": sandbox.user });
  return `${webUrl(sandbox, "hdfs", port("http"))}/webhdfs/v1${encodedPath}?${parameters}`;
}

function serverSettings(sandbox: Layout): Settings {
  const address = (name: string): string => loopbackAddress(sandbox.port("hdfs", name));
  return prefixed("dfs.", {
    "namenode.acls.enabled": true,
    "namenode.safemode.extension": 0,
    "namenode.fs-limits.min-block-size": 512,
    "datanode.hostname": webHost(sandbox),
    "datanode.address": address("datanode"),
    [`datanode.${webScheme(sandbox)}.address`]: address("datanodeHttp"),
    "datanode.ipc.address": address("datanodeRpc"),
    // With one DataNode, there is no less busy one to turn to.
    "namenode.redundancy.considerLoad": false,
    ...(sandbox.ha && {
      "ha.namenode.id": `\${${ID_PROPERTY}}`,
      "namenode.name.dir": `file://${namesFolder(sandbox, `\${${ID_PROPERTY}}`)}`,
      "namenode.shared.edits.dir": `file://${path.join(sandbox.folder("hdfs"), "edits")}`,
    }),
  });
}

function namesFolder(sandbox: Layout, id: string): string {
  return path.join(sandbox.folder("hdfs"), `names-${id}`);
}

async function formatOnce(sandbox: Preparation, java: JavaCommand): Promise<void> {
  const folder = sandbox.folder("hdfs");
  const done = path.join(folder, "formatted");
  if (existsSync(done)) return;
  const [program, ...args] = java({
    ...NAMENODE,
    args: ["-format", "-force"],
    properties: { [ID_PROPERTY]: FIRST.id },
  });
  await run(program, args, {
    purpose: "format the sandbox's HDFS",
    advice: "Remove the cause and run `sandbox up` again.",
    cwd: folder,
    env: { PATH: process.env.PATH, ...sandbox.mark },
  });
  if (sandbox.ha) await cp(namesFolder(sandbox, FIRST.id), namesFolder(sandbox, SECOND.id), { recursive: true });
  await writeAtomically(done, "");
}

async function bean<T>(sandbox: Layout, port: string, name: string): Promise<T | undefined> {
  return (await askJson<{ beans: T[] }>(sandbox, `${webUrl(sandbox, "hdfs", port)}/jmx?qry=Hadoop:${name}`)).beans[0];
}

function nameSystem(
  sandbox: Layout,
  { port }: Master,
): Promise<{ FSState: string; NumLiveDataNodes: number } | undefined> {
  return bean(sandbox, port("http"), "service=NameNode,name=FSNamesystemState");
}

async function roleOf(sandbox: Layout, { port }: Master): Promise<string | undefined> {
  return (await bean<{ State: string }>(sandbox, port("http"), "service=NameNode,name=NameNodeStatus"))?.State;
}

/** The NameNode goes on counting a dead DataNode as live for minutes, so a restarted one is asked itself. */
async function hasRegistered(sandbox: Layout): Promise<boolean> {
  const info = await bean<{ BPServiceActorInfo: string }>(
    sandbox,
    "datanodeHttp",
    "service=DataNode,name=DataNodeInfo",
  );
  return info?.BPServiceActorInfo.includes('"RUNNING"') ?? false;
}
