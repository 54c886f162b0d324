import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { down, ensurePulumi, SERVICE_NAMES, up } from "../../dist/sandbox/index.js";
import { startMachine } from "./machine/start.mjs";
import { startRanger } from "./ranger-stand-in";
import { startStorm } from "./storm-stand-in";

const NEEDS = {
  ranger: ["hdfs"],
  host: ["edges", "ssh", "hdfs", "yarn"],
  hadeploy: ["hdfs", "yarn", "oozie", "hbase", "hive", "kafka", "elasticsearch", "ssh", "edges"],
  storm: ["edges", "ssh"],
  yarn: ["yarn", "ssh", "hdfs"],
  elasticsearch: ["elasticsearch", "opensearch", "elasticsearch6", "elasticsearch8"],
  hive: ["hive", "hdfs"],
  kafka: ["kafka-brokers"],
};

/** The tests get a sandbox of their own. One named in PULUMI_HADOOP_SANDBOX is used instead, and left running. */
export default async function setup(project) {
  const own = !process.env.PULUMI_HADOOP_SANDBOX;
  process.env.PULUMI_HADOOP_SANDBOX ||= join(tmpdir(), `pulumi-hadoop-tests-${userInfo().uid}`);
  const only = process.env.SERVICE;
  const extras = [];
  const stop = async () => {
    for (const extra of extras) extra.stop();
    if (own) await down();
  };
  await stop();
  try {
    // Cold, the one waits for the compiler and the other for downloads. Both end before a failure stops the servers.
    const starting = [
      ensurePulumi(),
      up(only ? (NEEDS[only] ?? [only]) : SERVICE_NAMES.filter((name) => name !== "kdc")),
    ];
    await Promise.allSettled(starting);
    project.provide("pulumi", await starting[0]);
    const { cluster: all, services } = await starting[1];
    // It would stand in for any service that a test leaves out.
    const { knox, ...cluster } = all;
    project.provide("knox", knox);
    for (const [service, start] of Object.entries({ ranger: startRanger, storm: startStorm })) {
      extras.push(await start());
      cluster[service] = extras.at(-1).entry;
    }
    // Without root, the tests that need it fail, and the others run.
    if (cluster.hosts && userInfo().uid === 0) {
      const machine = await startMachine();
      extras.push(machine);
      cluster.hosts.machine = machine.entry;
      project.provide("machine", machine.pid);
    }
    project.provide("cluster", cluster);
    project.provide("services", services);
  } catch (error) {
    await stop();
    throw error;
  }
  return stop;
}
