import { readFile } from "node:fs/promises";
import path from "node:path";
import type { Layout, Recipe } from "../recipe";
import { writeFiles } from "../support/files";
import { LOOPBACK } from "../support/http";
import { prefixed, propertiesText, type Settings, siteXml } from "../support/text";
import { STORE_PASSWORD } from "./certificate";
import { writeHadoopConf } from "./hadoop-conf";
import { HIVE_JARS } from "./jars";
import { CONSOLE_LOG4J2, javaIn, onLoopback } from "./jvm";
import { loginSettings, realmOf } from "./realm";
import { webAddress } from "./web";

const OPENS = [
  "java.lang",
  "java.net",
  "java.nio",
  "java.util",
  "java.util.concurrent",
  "java.util.concurrent.atomic",
  "java.util.regex",
];
const STARTED = [/Starting ThriftBinaryCLIService on port/, /Started ThriftHttpCLIService/];

export const hive: Recipe = {
  needs: ["hdfs"],
  startsAfterNeeds: true,
  onlyWhenNamed: true,
  ports: ["binary", "http"],

  async prepare(sandbox) {
    const folder = sandbox.folder("hive");
    const java = await javaIn(folder, HIVE_JARS, sandbox);
    await writeFiles(await writeHadoopConf(sandbox, folder), {
      "hive-site.xml": siteXml(settings(sandbox)),
      "hive-log4j2.properties": propertiesText(CONSOLE_LOG4J2),
    });
    return [
      {
        name: "hiveserver2",
        ports: ["binary", "http"],
        command: java({
          ...onLoopback("org.apache.hive.service.server.HiveServer2"),
          heapMegabytes: 1024,
          opens: OPENS,
        }),
        async isReady(log) {
          const text = await readFile(log, "utf8");
          return STARTED.every((line) => line.test(text));
        },
      },
    ];
  },

  connection: (sandbox) => ({
    hive: { url: `jdbc:hive2://${webAddress(sandbox, "hive", "binary")}${sandbox.secure ? "/;ssl=true" : ""}` },
  }),
};

function settings(sandbox: Layout): Settings {
  const temporary = path.join(sandbox.folder("hive"), "tmp");
  return {
    "javax.jdo.option.ConnectionURL": `jdbc:derby:${path.join(sandbox.folder("hive"), "metastore")};create=true`,
    "datanucleus.schema.autoCreateAll": true,
    ...prefixed("hive.server2.", {
      "transport.mode": "all",
      "thrift.bind.host": LOOPBACK,
      "thrift.port": sandbox.port("hive", "binary"),
      "thrift.http.port": sandbox.port("hive", "http"),
      "webui.port": 0,
      "enable.doAs": false,
      "logging.operation.enabled": false,
      "materializedviews.registry.impl": "DUMMY",
      // It would otherwise try again every minute, and never exit.
      "max.start.attempts": 1,
      ...(sandbox.secure && {
        authentication: "KERBEROS",
        ...loginSettings(sandbox, "hive", "authentication.kerberos.principal", "authentication.kerberos.keytab"),
        ...loginSettings(sandbox, "HTTP", "authentication.spnego.principal", "authentication.spnego.keytab"),
        "use.SSL": true,
        ...prefixed("keystore.", { path: realmOf(sandbox).keyStore, password: STORE_PASSWORD, type: "PKCS12" }),
      }),
    }),
    ...prefixed("hive.metastore.", {
      "schema.verification": false,
      "warehouse.dir": "/warehouse/managed",
      "warehouse.external.dir": "/warehouse/external",
      "client.cache.v2.enabled": false,
    }),
    ...prefixed("hive.", {
      // Queries run as MapReduce jobs inside the server.
      "execution.engine": "mr",
      "auto.convert.join": false,
      "notification.event.poll.interval": -1,
      "scheduled.queries.executor.enabled": false,
      "query.results.cache.enabled": false,
      "exec.scratchdir": `file://${path.join(temporary, "scratch")}`,
      "exec.local.scratchdir": path.join(temporary, "local"),
      // Each session deletes this folder when it ends.
      "downloaded.resources.dir": path.join(temporary, "resources", "${hive.session.id}"),
    }),
  };
}
