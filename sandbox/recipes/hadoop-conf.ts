import path from "node:path";
import type { Layout } from "../recipe";
import { makeFolders, writeFiles } from "../support/files";
import { LOOPBACK, loopbackAddress } from "../support/http";
import { prefixed, type Settings, siteXml } from "../support/text";
import { consoleLog4j } from "./jvm";

/** Set while a sandbox starts, it leaves out `QUICK_CLOSE`, to measure what an untuned cluster does. */
export const STOCK_CLOSE_VARIABLE = "PULUMI_HADOOP_SANDBOX_STOCK_CLOSE";

/** By default, closing a file sleeps 400 ms on one of the DataNode's few HTTP threads. */
const QUICK_CLOSE = {
  "client.block.write.locateFollowingBlock.initial.delay.ms": 5,
  "client.block.write.locateFollowingBlock.retries": 12,
};

interface ServerSettings {
  hdfs?: Settings;
  yarn?: Settings;
}

export function fileSystemUri(sandbox: Layout): string {
  return `hdfs://${loopbackAddress(sandbox.port("hdfs", "rpc"))}`;
}

/** Writes `<folder>/conf`: what every Hadoop client in the sandbox needs, and a server's own settings over that. */
export async function writeHadoopConf(sandbox: Layout, folder: string, own: ServerSettings = {}): Promise<string> {
  const conf = path.join(folder, "conf");
  await writeFiles(conf, {
    "core-site.xml": siteXml(coreSettings(sandbox, folder)),
    "hdfs-site.xml": siteXml({ ...hdfsClientSettings(sandbox), ...own.hdfs }),
    "yarn-site.xml": siteXml({ ...yarnClientSettings(sandbox), ...own.yarn }),
    "log4j.properties": consoleLog4j({
      "log4j.logger.org.apache.hadoop.hdfs.server.namenode.FSNamesystem.audit": "WARN",
      "log4j.logger.org.apache.hadoop.hdfs.server.datanode.DataNode.clienttrace": "WARN",
      "log4j.logger.http.requests": "WARN",
    }),
  });
  // Maven's jars come without the web pages, but each web server insists on finding its folder.
  await makeFolders(path.join(conf, "webapps"), ["hdfs", "datanode", "cluster", "node", "static"]);
  return conf;
}

function coreSettings(sandbox: Layout, folder: string): Settings {
  return {
    "fs.defaultFS": fileSystemUri(sandbox),
    "fs.trash.interval": 60,
    "hadoop.tmp.dir": path.join(folder, "data"),
    // Oozie acts for whoever submits a job.
    [`hadoop.proxyuser.${sandbox.user}.hosts`]: "*",
    [`hadoop.proxyuser.${sandbox.user}.groups`]: "*",
    // Users are only names here, and behave the same whatever accounts the machine has.
    "hadoop.security.group.mapping": "org.apache.hadoop.security.NullGroupsMapping",
  };
}

function hdfsClientSettings(sandbox: Layout): Settings {
  return prefixed("dfs.", {
    "namenode.http-address": loopbackAddress(sandbox.port("hdfs", "http")),
    replication: 1,
    ...(!process.env[STOCK_CLOSE_VARIABLE] && QUICK_CLOSE),
  });
}

function yarnClientSettings(sandbox: Layout): Settings {
  const address = (name: string): string => loopbackAddress(sandbox.port("yarn", name));
  const folder = sandbox.folder("yarn");
  return {
    ...prefixed("yarn.resourcemanager.", {
      hostname: LOOPBACK,
      address: address("rpc"),
      "scheduler.address": address("scheduler"),
      "resource-tracker.address": address("tracker"),
      "admin.address": address("admin"),
      "webapp.address": address("http"),
      "connect.retry-interval.ms": 500,
    }),
    "yarn.application.classpath": `${path.join(folder, "conf")},${path.join(folder, "lib", "*")}`,
  };
}
