import path from "node:path";
import type { Layout } from "../recipe";
import { makeFolders, writeFiles } from "../support/files";
import { LOOPBACK, loopbackAddress } from "../support/http";
import { prefixed, type Settings, siteXml } from "../support/text";
import { STORE_PASSWORD } from "./certificate";
import { consoleLog4j } from "./jvm";
import { masterIds, mastersOf } from "./masters";
import { loginSettings, nameRules, realmOf } from "./realm";
import { webAddress, webScheme } from "./web";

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

const NAME_SERVICE = "sandbox";

export function fileSystemUri(sandbox: Layout): string {
  return `hdfs://${sandbox.ha ? NAME_SERVICE : loopbackAddress(sandbox.port("hdfs", "rpc"))}`;
}

/** Writes `<folder>/conf`: what every Hadoop client in the sandbox needs, and a server's own settings over that. */
export async function writeHadoopConf(sandbox: Layout, folder: string, own: ServerSettings = {}): Promise<string> {
  const conf = path.join(folder, "conf");
  await writeFiles(conf, {
    "core-site.xml": siteXml(coreSettings(sandbox, folder)),
    "hdfs-site.xml": siteXml({ ...hdfsClientSettings(sandbox), ...own.hdfs }),
    "yarn-site.xml": siteXml({ ...yarnClientSettings(sandbox), ...own.yarn }),
    ...(sandbox.secure && {
      "ssl-server.xml": storeSettings(sandbox, "server"),
      "ssl-client.xml": storeSettings(sandbox, "client"),
    }),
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

function storeSettings(sandbox: Layout, side: "server" | "client"): string {
  const store = { location: realmOf(sandbox).keyStore, password: STORE_PASSWORD, type: "PKCS12" };
  return siteXml({ ...prefixed(`ssl.${side}.keystore.`, store), ...prefixed(`ssl.${side}.truststore.`, store) });
}

function coreSettings(sandbox: Layout, folder: string): Settings {
  return {
    "fs.defaultFS": fileSystemUri(sandbox),
    "fs.trash.interval": 60,
    "hadoop.tmp.dir": path.join(folder, "data"),
    ...accountSettings(sandbox),
    ...(sandbox.secure &&
      prefixed("hadoop.http.", {
        "filter.initializers": "org.apache.hadoop.security.AuthenticationFilterInitializer",
        "authentication.type": "kerberos",
        ...loginSettings(sandbox, "HTTP", "authentication.kerberos.principal", "authentication.kerberos.keytab"),
      })),
  };
}

/** Who is who, and who may act for whom. */
export function accountSettings(sandbox: Layout): Settings {
  return {
    ...(sandbox.secure &&
      prefixed("hadoop.security.", { authentication: "kerberos", auth_to_local: nameRules(sandbox) })),
    // Oozie acts for whoever submits a job.
    [`hadoop.proxyuser.${sandbox.user}.hosts`]: "*",
    [`hadoop.proxyuser.${sandbox.user}.groups`]: "*",
    // Users are only names here, and behave the same whatever accounts the machine has.
    "hadoop.security.group.mapping": "org.apache.hadoop.security.NullGroupsMapping",
  };
}

function hdfsClientSettings(sandbox: Layout): Settings {
  const addresses = mastersOf(sandbox).map(({ id, port }) => {
    const suffix = sandbox.ha ? `.${NAME_SERVICE}.${id}` : "";
    return {
      [`namenode.${webScheme(sandbox)}-address${suffix}`]: webAddress(sandbox, "hdfs", port("http")),
      ...(sandbox.ha && { [`namenode.rpc-address${suffix}`]: loopbackAddress(sandbox.port("hdfs", port("rpc"))) }),
    };
  });
  return prefixed("dfs.", {
    ...Object.assign({}, ...addresses),
    replication: 1,
    ...(sandbox.ha && {
      nameservices: NAME_SERVICE,
      [`ha.namenodes.${NAME_SERVICE}`]: masterIds(sandbox),
      [`client.failover.proxy.provider.${NAME_SERVICE}`]:
        "org.apache.hadoop.hdfs.server.namenode.ha.ConfiguredFailoverProxyProvider",
    }),
    ...(sandbox.secure && {
      "http.policy": "HTTPS_ONLY",
      "block.access.token.enable": true,
      "data.transfer.protection": "authentication",
      ...loginSettings(sandbox, "hdfs", "namenode.kerberos.principal", "namenode.keytab.file"),
      ...loginSettings(sandbox, "hdfs", "datanode.kerberos.principal", "datanode.keytab.file"),
      ...loginSettings(sandbox, "HTTP", "web.authentication.kerberos.principal", "web.authentication.kerberos.keytab"),
    }),
    ...(!process.env[STOCK_CLOSE_VARIABLE] && QUICK_CLOSE),
  });
}

function yarnClientSettings(sandbox: Layout): Settings {
  const addresses = mastersOf(sandbox).flatMap(({ id, port }) => {
    const address = (name: string): string => loopbackAddress(sandbox.port("yarn", port(name)));
    return Object.entries({
      hostname: LOOPBACK,
      address: address("rpc"),
      "scheduler.address": address("scheduler"),
      "resource-tracker.address": address("tracker"),
      "admin.address": address("admin"),
      [sandbox.secure ? "webapp.https.address" : "webapp.address"]: webAddress(sandbox, "yarn", port("http")),
    }).map(([key, value]) => [sandbox.ha ? `${key}.${id}` : key, value]);
  });
  const folder = sandbox.folder("yarn");
  return {
    ...prefixed("yarn.resourcemanager.", {
      ...Object.fromEntries(addresses),
      "connect.retry-interval.ms": 500,
      ...(sandbox.ha && {
        "cluster-id": NAME_SERVICE,
        "ha.enabled": true,
        "ha.rm-ids": masterIds(sandbox),
        "ha.automatic-failover.enabled": false,
      }),
    }),
    ...(sandbox.secure &&
      prefixed("yarn.", {
        "http.policy": "HTTPS_ONLY",
        ...loginSettings(sandbox, "yarn", "resourcemanager.principal", "resourcemanager.keytab"),
        ...loginSettings(sandbox, "yarn", "nodemanager.principal", "nodemanager.keytab"),
      })),
    "yarn.application.classpath": `${path.join(folder, "conf")},${path.join(folder, "lib", "*")}`,
  };
}
