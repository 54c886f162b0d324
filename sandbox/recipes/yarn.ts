import path from "node:path";
import type { Layout, Preparation, Recipe } from "../recipe";
import { writeFiles } from "../support/files";
import { LOOPBACK, loopbackAddress } from "../support/http";
import { prefixed, type Settings, siteXml } from "../support/text";
import { writeHadoopConf } from "./hadoop-conf";
import { HADOOP_JARS } from "./jars";
import { javaIn } from "./jvm";
import {
  ensureActive,
  ID_PROPERTY,
  installAdmin,
  type Master,
  mastersOf,
  masterUrls,
  SECOND,
  swapMasters,
} from "./masters";
import { ask, askJson, waitFor, webHost, webUrl } from "./web";
import { installYarnCommands } from "./yarn-commands";

const RESOURCE_MANAGER = "org.apache.hadoop.yarn.server.resourcemanager.ResourceManager";
const NODE_MANAGER = "org.apache.hadoop.yarn.server.nodemanager.NodeManager";
const ADMIN = "org.apache.hadoop.yarn.client.cli.RMAdminCLI";
const RESOURCE_MANAGER_PORTS = ["http", "rpc", "scheduler", "tracker", "admin"];
const NODE_MANAGER_PORTS = ["node", "nodeHttp", "localizer"];
const QUEUES = ["default", "etl"];

export const yarn: Recipe = {
  ports: [...RESOURCE_MANAGER_PORTS, ...NODE_MANAGER_PORTS],
  extraPorts: { ha: RESOURCE_MANAGER_PORTS.map(SECOND.port) },

  async prepare(sandbox) {
    const folder = sandbox.folder("yarn");
    const java = await javaIn(folder, HADOOP_JARS, sandbox);
    const conf = await writeHadoopConf(sandbox, folder, { yarn: serverSettings(sandbox) });
    await writeFiles(conf, { "capacity-scheduler.xml": siteXml(queueSettings()) });
    await installYarnCommands(sandbox);
    const options = { heapMegabytes: 384, opens: ["java.lang"] };
    if (sandbox.ha) await installAdmin(sandbox, "yarn", java({ main: ADMIN, heapMegabytes: 128 }));
    return [
      ...mastersOf(sandbox).map((master) => ({
        name: master.port("resourcemanager"),
        ports: RESOURCE_MANAGER_PORTS.map(master.port),
        command: java({ main: RESOURCE_MANAGER, ...options, properties: { [ID_PROPERTY]: master.id } }),
        isReady: async () => (sandbox.ha ? Boolean(await roleOf(sandbox, master)) : hasNode(sandbox, master)),
      })),
      {
        name: "nodemanager",
        ports: NODE_MANAGER_PORTS,
        command: java({ main: NODE_MANAGER, ...options }),
        env: { JAVA_HOME: (await sandbox.jdk()).home, HADOOP_CONF_DIR: conf },
        isReady: async () => Boolean(await ask(sandbox, `${webUrl(sandbox, "yarn", "nodeHttp")}/ws/v1/node/info`)),
      },
    ];
  },

  async finish(sandbox) {
    if (!sandbox.ha) return;
    const active = await ensureActive(sandbox, "yarn", roleOf);
    await waitFor("the NodeManager to register", () => hasNode(sandbox, active));
  },

  failOver: (sandbox) => swapMasters(sandbox, "yarn", roleOf),

  connection: (sandbox) => ({ yarn: { url: masterUrls(sandbox, "yarn") } }),
};

function serverSettings(sandbox: Preparation): Settings {
  const address = (name: string): string => loopbackAddress(sandbox.port("yarn", name));
  return {
    "yarn.node-attribute.fs-store.root-dir": `file://${path.join(sandbox.folder("yarn"), "node-attributes")}`,
    "yarn.scheduler.minimum-allocation-mb": 128,
    "yarn.resourcemanager.nodemanagers.heartbeat-interval-ms": 200,
    ...(sandbox.ha &&
      prefixed("yarn.resourcemanager.", {
        "ha.id": `\${${ID_PROPERTY}}`,
        // Applications outlive a failover.
        "recovery.enabled": true,
        "fs.state-store.uri": `file://${path.join(sandbox.folder("yarn"), "state")}`,
        "work-preserving-recovery.scheduling-wait-ms": 0,
      })),
    ...prefixed("yarn.nodemanager.", {
      hostname: webHost(sandbox),
      "bind-host": LOOPBACK,
      address: address("node"),
      [sandbox.secure ? "webapp.https.address" : "webapp.address"]: address("nodeHttp"),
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

function clusterPage<T>(sandbox: Layout, { port }: Master, page: string): Promise<T> {
  return askJson(sandbox, `${webUrl(sandbox, "yarn", port("http"))}/ws/v1/cluster/${page}`);
}

async function hasNode(sandbox: Layout, master: Master): Promise<boolean> {
  const { clusterMetrics } = await clusterPage<{ clusterMetrics: { activeNodes: number } }>(sandbox, master, "metrics");
  return clusterMetrics.activeNodes === 1;
}

async function roleOf(sandbox: Layout, master: Master): Promise<string> {
  return (await clusterPage<{ clusterInfo: { haState: string } }>(sandbox, master, "info")).clusterInfo.haState;
}
