import { existsSync } from "node:fs";
import path from "node:path";
import { run } from "../install/programs";
import type { Layout, Recipe } from "../recipe";
import { writeAtomically } from "../support/files";
import { LOOPBACK, loopbackAddress, loopbackUrl, request, requestJson } from "../support/http";
import { prefixed, type Settings } from "../support/text";
import { writeHadoopConf } from "./hadoop-conf";
import { HADOOP_JARS } from "./jars";
import { type JavaCommand, javaIn } from "./jvm";

const NAMENODE = { main: "org.apache.hadoop.hdfs.server.namenode.NameNode", heapMegabytes: 512 };
const DATANODE = { main: "org.apache.hadoop.hdfs.server.datanode.DataNode", heapMegabytes: 512 };
const NAMENODE_PORTS = ["rpc", "http"];
const DATANODE_PORTS = ["datanode", "datanodeHttp", "datanodeRpc"];

export const hdfs: Recipe = {
  ports: [...NAMENODE_PORTS, ...DATANODE_PORTS],

  async prepare(sandbox) {
    const folder = sandbox.folder("hdfs");
    const java = await javaIn(folder, HADOOP_JARS, sandbox);
    await writeHadoopConf(sandbox, folder, { hdfs: serverSettings(sandbox) });
    sandbox.report("formatting");
    await formatOnce(folder, java, sandbox.mark);
    return [
      {
        name: "namenode",
        ports: NAMENODE_PORTS,
        command: java(NAMENODE),
        isReady: async () => (await nameSystem(sandbox))?.FSState === "Operational",
      },
      {
        name: "datanode",
        ports: DATANODE_PORTS,
        command: java(DATANODE),
        isReady: async () => (await nameSystem(sandbox))?.NumLiveDataNodes === 1 && (await hasRegistered(sandbox)),
      },
    ];
  },

  async finish(sandbox) {
    // /user is open to all, so that any name gets a home for its trash and for Oozie's working files.
    const modes = { "/tmp": "1777", "/user": "1777", [`/user/${sandbox.user}`]: "755" };
    for (const [folder, permission] of Object.entries(modes)) {
      await request(webHdfsUrl(sandbox, folder, { op: "MKDIRS", permission }), { method: "PUT" });
    }
  },

  connection: (sandbox) => ({ hdfs: { url: loopbackUrl(sandbox.port("hdfs", "http")) } }),
};

/** The address of a WebHDFS call made as the superuser. */
export function webHdfsUrl(sandbox: Layout, hdfsPath: string, query: Record<string, string>): string {
  const encodedPath = hdfsPath.split("/").map(encodeURIComponent).join("/");
  const parameters = new URLSearchParams({ ...query, "user.name": sandbox.user });
  return `${loopbackUrl(sandbox.port("hdfs", "http"))}/webhdfs/v1${encodedPath}?${parameters}`;
}

function serverSettings(sandbox: Layout): Settings {
  const address = (name: string): string => loopbackAddress(sandbox.port("hdfs", name));
  return prefixed("dfs.", {
    "namenode.acls.enabled": true,
    "namenode.safemode.extension": 0,
    "namenode.fs-limits.min-block-size": 512,
    "datanode.hostname": LOOPBACK,
    "datanode.address": address("datanode"),
    "datanode.http.address": address("datanodeHttp"),
    "datanode.ipc.address": address("datanodeRpc"),
    // With one DataNode, there is no less busy one to turn to.
    "namenode.redundancy.considerLoad": false,
  });
}

async function formatOnce(folder: string, java: JavaCommand, mark: Record<string, string>): Promise<void> {
  const done = path.join(folder, "formatted");
  if (existsSync(done)) return;
  const [program, ...args] = java({ ...NAMENODE, args: ["-format", "-force"] });
  await run(program, args, {
    purpose: "format the sandbox's HDFS",
    advice: "Remove the cause and run `sandbox up` again.",
    cwd: folder,
    env: { PATH: process.env.PATH, ...mark },
  });
  await writeAtomically(done, "");
}

async function bean<T>(port: number, name: string): Promise<T | undefined> {
  return (await requestJson<{ beans: T[] }>(`${loopbackUrl(port)}/jmx?qry=Hadoop:${name}`)).beans[0];
}

function nameSystem(sandbox: Layout): Promise<{ FSState: string; NumLiveDataNodes: number } | undefined> {
  return bean(sandbox.port("hdfs", "http"), "service=NameNode,name=FSNamesystemState");
}

/** The NameNode goes on counting a dead DataNode as live for minutes, so a restarted one is asked itself. */
async function hasRegistered(sandbox: Layout): Promise<boolean> {
  const port = sandbox.port("hdfs", "datanodeHttp");
  const info = await bean<{ BPServiceActorInfo: string }>(port, "service=DataNode,name=DataNodeInfo");
  return info?.BPServiceActorInfo.includes('"RUNNING"') ?? false;
}
