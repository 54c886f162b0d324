import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { down, ensurePulumi, SERVICE_NAMES, up } from "../../dist/sandbox/index.js";

const NEEDS = {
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
  const stop = async () => {
    if (own) await down();
  };
  await stop();
  try {
    // Cold, the one waits for the compiler and the other for downloads. Both end before a failure stops the servers.
    const starting = [ensurePulumi(), up(only ? (NEEDS[only] ?? [only]) : [...SERVICE_NAMES])];
    await Promise.allSettled(starting);
    project.provide("pulumi", await starting[0]);
    const { cluster, services } = await starting[1];
    project.provide("cluster", cluster);
    project.provide("services", services);
  } catch (error) {
    await stop();
    throw error;
  }
  return stop;
}
