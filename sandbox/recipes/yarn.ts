import path from "node:path";
import type { Layout, Preparation, Recipe } from "../recipe";
import { writeFiles } from "../support/files";
import { LOOPBACK, loopbackAddress, loopbackUrl, request, requestJson } from "../support/http";
import { prefixed, type Settings, siteXml } from "../support/text";
import { writeHadoopConf } from "./hadoop-conf";
import { HADOOP_JARS } from "./jars";
import { javaIn } from "./jvm";
import { installYarnCommands } from "./yarn-commands";

const RESOURCE_MANAGER = "org.apache.hadoop.yarn.server.resourcemanager.ResourceManager";
const NODE_MANAGER = "org.apache.hadoop.yarn.server.nodemanager.NodeManager";
const RESOURCE_MANAGER_PORTS = ["http", "rpc", "scheduler", "tracker", "admin"];
const NODE_MANAGER_PORTS = ["node", "nodeHttp", "localizer"];
const QUEUES = ["default", "etl"];

export const yarn: Recipe = {
  ports: [...RESOURCE_MANAGER_PORTS, ...NODE_MANAGER_PORTS],

  async prepare(sandbox) {
    const folder = sandbox.folder("yarn");
    const java = await javaIn(folder, HADOOP_JARS, sandbox);
    const conf = await writeHadoopConf(sandbox, folder, { yarn: serverSettings(sandbox) });
    await writeFiles(conf, { "capacity-scheduler.xml": siteXml(queueSettings()) });
    await installYarnCommands(sandbox);
    const options = { heapMegabytes: 384, opens: ["java.lang"] };
    return [
      {
        name: "resourcemanager",
        ports: RESOURCE_MANAGER_PORTS,
        command: java({ main: RESOURCE_MANAGER, ...options }),
        isReady: async () => (await activeNodes(sandbox)) === 1,
      },
      {
        name: "nodemanager",
        ports: NODE_MANAGER_PORTS,
        command: java({ main: NODE_MANAGER, ...options }),
        env: { JAVA_HOME: (await sandbox.jdk()).home, HADOOP_CONF_DIR: conf },
        isReady: async () => Boolean(await request(`${loopbackUrl(sandbox.port("yarn", "nodeHttp"))}/ws/v1/node/info`)),
      },
    ];
  },

  connection: (sandbox) => ({ yarn: { url: loopbackUrl(sandbox.port("yarn", "http")) } }),
};

function serverSettings(sandbox: Preparation): Settings {
  const address = (name: string): string => loopbackAddress(sandbox.port("yarn", name));
  return {
    "yarn.node-attribute.fs-store.root-dir": `file://${path.join(sandbox.folder("yarn"), "node-attributes")}`,
    "yarn.scheduler.minimum-allocation-mb": 128,
    "yarn.resourcemanager.nodemanagers.heartbeat-interval-ms": 200,
    ...prefixed("yarn.nodemanager.", {
      hostname: LOOPBACK,
      "bind-host": LOOPBACK,
      address: address("node"),
      "webapp.address": address("nodeHttp"),
      "localizer.address": address("localizer"),
      "log-dirs": path.join(sandbox.logs, "containers"),
      // Only bookkeeping: with the memory checks off, nothing is set aside.
      "resource.memory-mb": 32_768,
      "resource.cpu-vcores": 64,
      "vmem-check-enabled": false,
      "pmem-check-enabled": false,
      "container-monitor.enabled": false,
      "disk-health-checker.enable": false,
      "resourcemanager.connect.max-wait.ms": -1,
      "force.path": sandbox.commandPath,
      "env-whitelist": ["JAVA_HOME", "HADOOP_CONF_DIR", "LANG", ...Object.keys(sandbox.mark)].join(","),
    }),
  };
}

function queueSettings(): Settings {
  const perQueue = QUEUES.map((queue) =>
    prefixed(`root.${queue}.`, { capacity: 100 / QUEUES.length, "user-limit-factor": QUEUES.length }),
  );
  return prefixed(
    "yarn.scheduler.capacity.",
    Object.assign({ "root.queues": QUEUES.join(","), "maximum-am-resource-percent": 1 }, ...perQueue),
  );
}

async function activeNodes(sandbox: Layout): Promise<number> {
  const url = `${loopbackUrl(sandbox.port("yarn", "http"))}/ws/v1/cluster/metrics`;
  return (await requestJson<{ clusterMetrics: { activeNodes: number } }>(url)).clusterMetrics.activeNodes;
}
