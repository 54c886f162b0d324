import { readFile } from "node:fs/promises";
import path from "node:path";
import type { Layout, Recipe, Server } from "../recipe";
import { writeFiles } from "../support/files";
import { LOOPBACK } from "../support/http";
import { prefixed, type Settings, siteXml } from "../support/text";
import { STORE_PASSWORD } from "./certificate";
import { accountSettings } from "./hadoop-conf";
import { HBASE_JARS } from "./jars";
import { consoleLog4j, javaIn } from "./jvm";
import { loginSettings, realmOf } from "./realm";
import { ask, webUrl } from "./web";

const MASTER_PORTS = ["master", "regionServer", "zookeeper"];

const JVM_ACCESS = {
  opens: [
    "java.io",
    "java.lang",
    "java.lang.reflect",
    "java.nio",
    "java.util",
    "java.util.concurrent",
    "jdk.internal.misc",
    "jdk.internal.ref",
    "sun.nio.ch",
  ],
  properties: { "org.apache.hbase.thirdparty.io.netty.tryReflectionSetAccessible": true },
};

export const hbase: Recipe = {
  ports: ["rest", "thrift", ...MASTER_PORTS],

  async prepare(sandbox) {
    const folder = sandbox.folder("hbase");
    const java = await javaIn(folder, HBASE_JARS, sandbox);
    await writeFiles(path.join(folder, "conf"), {
      "core-site.xml": siteXml(accountSettings(sandbox)),
      "hbase-site.xml": siteXml(settings(sandbox)),
      "log4j.properties": consoleLog4j({ "log4j.logger.org.apache.zookeeper": "WARN" }),
    });
    const command = (main: string, heapMegabytes: number, options: string[] = []): Server["command"] =>
      java({ main: `org.apache.hadoop.hbase.${main}`, heapMegabytes, args: [...options, "start"], ...JVM_ACCESS });
    const thriftPort = sandbox.port("hbase", "thrift");
    return [
      {
        // On its own, the master also runs ZooKeeper and a region server.
        name: "hbase-master",
        ports: MASTER_PORTS,
        command: command("master.HMaster", 768),
        isReady: async (log) => (await readFile(log, "utf8")).includes("Master has completed initialization"),
      },
      {
        name: "hbase-rest",
        ports: ["rest"],
        command: command("rest.RESTServer", 256),
        isReady: async () => Boolean(await ask(sandbox, `${webUrl(sandbox, "hbase", "rest")}/version/rest`)),
      },
      {
        name: "hbase-thrift",
        ports: ["thrift"],
        command: command("thrift2.ThriftServer", 256, ["-b", LOOPBACK, "-p", String(thriftPort)]),
        isReady: () => answersThrift(sandbox),
      },
    ];
  },

  connection: (sandbox) => ({
    hbase: { url: webUrl(sandbox, "hbase", "rest"), thriftUrl: webUrl(sandbox, "hbase", "thrift") },
  }),
};

function settings(sandbox: Layout): Settings {
  const folder = sandbox.folder("hbase");
  const noWebPages = ["master", "regionserver", "rest", "thrift"].map((server) => [`${server}.info.port`, -1]);
  return prefixed("hbase.", {
    "tmp.dir": path.join(folder, "tmp"),
    rootdir: `file://${path.join(folder, "data")}`,
    // The local file system lacks the flush that the default write-ahead log asks for.
    "wal.provider": "filesystem",
    "unsafe.stream.capability.enforce": false,
    "zookeeper.quorum": LOOPBACK,
    "zookeeper.property.clientPortAddress": LOOPBACK,
    "zookeeper.property.clientPort": sandbox.port("hbase", "zookeeper"),
    "master.hostname": "localhost",
    "master.ipc.address": LOOPBACK,
    "master.port": sandbox.port("hbase", "master"),
    "master.wait.on.regionservers.timeout": 500,
    "master.wait.on.regionservers.interval": 200,
    "unsafe.regionserver.hostname": "localhost",
    "regionserver.ipc.address": LOOPBACK,
    "regionserver.port": sandbox.port("hbase", "regionServer"),
    "regionserver.thrift.http": true,
    "rest.host": LOOPBACK,
    "rest.port": sandbox.port("hbase", "rest"),
    // Enough to outlast a region's reopening. By default, a request that can never succeed is retried for minutes.
    "client.retries.number": 9,
    ...Object.fromEntries(noWebPages),
    ...(sandbox.secure && securitySettings(sandbox)),
  });
}

function securitySettings(sandbox: Layout): Settings {
  const login = loginSettings(sandbox, "hbase", "kerberos.principal", "keytab.file");
  const gateway = {
    ...login,
    "support.proxyuser": true,
    "ssl.enabled": true,
    ...prefixed("ssl.keystore.", { store: realmOf(sandbox).keyStore, password: STORE_PASSWORD, type: "PKCS12" }),
  };
  return {
    "security.authentication": "kerberos",
    ...prefixed("master.", login),
    ...prefixed("regionserver.", login),
    ...prefixed("rest.", {
      ...gateway,
      "authentication.type": "kerberos",
      ...loginSettings(sandbox, "HTTP", "authentication.kerberos.principal", "authentication.kerberos.keytab"),
    }),
    ...prefixed("thrift.", {
      ...gateway,
      "security.qop": "auth-conf",
      ...loginSettings(sandbox, "HTTP", "spnego.principal", "spnego.keytab.file"),
    }),
  };
}

/** Calls `listNamespaces()` in Thrift's binary protocol, which proves the whole way to the master. */
async function answersThrift(sandbox: Layout): Promise<boolean> {
  const method = "listNamespaces";
  const [versionAndCall, sequenceAndNoArguments] = [
    [0x80, 1, 0, 1],
    [0, 0, 0, 1, 0],
  ];
  const body = Buffer.from([
    ...versionAndCall,
    0,
    0,
    0,
    method.length,
    ...Buffer.from(method),
    ...sequenceAndNoArguments,
  ]);
  // The namespace's name, after its length, tells an answer from an error's text.
  return (await ask(sandbox, webUrl(sandbox, "hbase", "thrift"), { method: "POST", body })).includes("\0\x07default");
}
