import { readdir, readFile } from "node:fs/promises";
import path from "node:path";
import { findProgram } from "../install/programs";
import type { Layout, Preparation, Recipe } from "../recipe";
import { makeFolders, writeFiles } from "../support/files";
import { LOOPBACK, loopbackAddress } from "../support/http";
import { prefixed, type Settings, siteXml, wrapperScript } from "../support/text";
import { STORE_PASSWORD } from "./certificate";
import { fileSystemUri, writeHadoopConf } from "./hadoop-conf";
import { webHdfsUrl } from "./hdfs";
import { OOZIE_JARS } from "./jars";
import { consoleLog4j, javaIn, onLoopback } from "./jvm";
import { loginSettings, nameRules, realmOf } from "./realm";
import { sshClientConfig } from "./ssh";
import { ask, askJson, webUrl } from "./web";

const SERVER = "org.apache.oozie.server.EmbeddedOozieServer";
const SHARELIB = "/user/oozie/share/lib";
const LAUNCHER_JARS = /^(oozie-sharelib-oozie|json-simple)-/;

export const oozie: Recipe = {
  needs: ["hdfs"],
  ports: ["http"],
  // With HTTPS, Oozie still opens its plain port.
  extraPorts: { secure: ["plain"] },

  async prepare(sandbox) {
    const folder = sandbox.folder("oozie");
    const java = await javaIn(folder, OOZIE_JARS, sandbox);
    const conf = path.join(folder, "conf");
    const hadoopConf = await writeHadoopConf(sandbox, path.join(folder, "hadoop"));
    await makeFolders(folder, ["conf/webapp", "conf/action-conf", "data"]);
    await writeFiles(conf, {
      "oozie-site.xml": siteXml(settings(sandbox, hadoopConf)),
      "oozie-log4j.properties": consoleLog4j({ ...JOB_LOG, ...QUIET_TIMERS }),
    });
    const directories = {
      "home.dir": folder,
      "config.dir": conf,
      "log.dir": sandbox.logs,
      "data.dir": `${folder}/data`,
    };
    return [
      {
        name: "oozie-server",
        ports: ["http"],
        command: java({
          ...(sandbox.secure ? onLoopback(SERVER) : { main: SERVER }),
          heapMegabytes: 640,
          opens: ["java.lang"],
          // Oozie's own threads deadlock in Derby now and then, and it retries. Derby would wait 20 s to notice.
          properties: { ...prefixed("oozie.", directories), "derby.locks.deadlockTimeout": "1" },
        }),
        env: { PATH: [await writeSshWrappers(sandbox), process.env.PATH].join(path.delimiter) },
        isReady: async () => (await ask(sandbox, `${urlOf(sandbox)}/v2/admin/status`)).includes("NORMAL"),
      },
    ];
  },

  finish: installSharelib,

  connection: (sandbox) => ({ oozie: { url: urlOf(sandbox) } }),
};

// Oozie serves a job's log by searching the file of the appender named `oozie`, for lines in this very layout.
const JOB_LOG: Settings = {
  "log4j.logger.org.apache.oozie": "INFO, oozie",
  "log4j.appender.oozie": "org.apache.log4j.DailyRollingFileAppender",
  "log4j.appender.oozie.File": "${oozie.log.dir}/oozie.log",
  "log4j.appender.oozie.DatePattern": "'.'yyyy-MM-dd-HH",
  "log4j.appender.oozie.layout": "org.apache.log4j.PatternLayout",
  "log4j.appender.oozie.layout.ConversionPattern": "%d{ISO8601} %5p %c{1}:%L - SERVER[${oozie.instance.id}] %m%n",
};

// These run every second, and their lines would bury all others.
const QUIET_TIMERS = prefixed("log4j.logger.", {
  "org.apache.oozie.service.StatusTransitService$StatusTransitRunnable": "WARN",
  "org.apache.oozie.service.CoordMaterializeTriggerService$CoordMaterializeTriggerRunnable": "WARN",
  "org.apache.oozie.service.PauseTransitService": "WARN",
  oozieinstrumentation: "OFF",
});

function urlOf(sandbox: Layout): string {
  return `${webUrl(sandbox, "oozie", "http")}/oozie`;
}

function settings(sandbox: Layout, hadoopConf: string): Settings {
  return prefixed("oozie.", {
    "http.hostname": LOOPBACK,
    "http.port": sandbox.port("oozie", sandbox.secure ? "plain" : "http"),
    ...(sandbox.secure && securitySettings(sandbox)),
    // By default, every Oozie on the machine would clear and use one folder in /tmp.
    "jsp.tmp.dir": path.join(sandbox.folder("oozie"), "tmp"),
    "base.url": urlOf(sandbox),
    "actions.default.name-node": fileSystemUri(sandbox),
    "actions.default.resource-manager": loopbackAddress(sandbox.port("yarn", "rpc")),
    "launcher.default.memory.mb": 512,
    ...prefixed("service.", {
      [`ProxyUserService.proxyuser.${sandbox.user}.hosts`]: "*",
      [`ProxyUserService.proxyuser.${sandbox.user}.groups`]: "*",
      "JPAService.create.db.schema": true,
      "JPAService.jdbc.url": "jdbc:derby:memory:oozie;create=true",
      "HadoopAccessorService.hadoop.configurations": `*=${hadoopConf}`,
      "WorkflowAppService.system.libpath": fileSystemUri(sandbox) + SHARELIB,
      // The stock intervals are minutes; with these, a job's status follows within seconds.
      "StatusTransitService.statusTransit.interval": 1,
      "PauseTransitService.PauseTransit.interval": 1,
      "CoordMaterializeTriggerService.scheduling.interval": 1,
      "ActionCheckerService.action.check.interval": 2,
      "ActionCheckerService.action.check.delay": 2,
      // Oozie now and then overlooks a run that is ready, and by default finds it again only after ten minutes.
      "RecoveryService.interval": 5,
      "RecoveryService.coord.older.than": 15,
      "coord.input.check.requeue.interval": 1000,
      "coord.check.maximum.frequency": false,
    }),
  });
}

function securitySettings(sandbox: Layout): Settings {
  return {
    ...prefixed("https.", {
      enabled: true,
      port: sandbox.port("oozie", "http"),
      "keystore.file": realmOf(sandbox).keyStore,
      "keystore.pass": STORE_PASSWORD,
      "include.protocols": "TLSv1.2",
    }),
    ...prefixed("authentication.", {
      type: "kerberos",
      "kerberos.name.rules": nameRules(sandbox),
      ...loginSettings(sandbox, "HTTP", "kerberos.principal", "kerberos.keytab"),
    }),
    ...prefixed("service.HadoopAccessorService.", {
      "kerberos.enabled": true,
      ...loginSettings(sandbox, "oozie", "kerberos.principal", "keytab.file"),
    }),
  };
}

/** The ssh action runs `ssh` and `scp` from PATH. These wrappers lead them to the sandbox's sshd. */
async function writeSshWrappers(sandbox: Layout): Promise<string> {
  const folder = path.join(sandbox.folder("oozie"), "bin");
  for (const name of ["ssh", "scp"]) {
    const program = findProgram(name);
    if (program) await writeFiles(folder, { [name]: wrapperScript([program, "-F", sshClientConfig(sandbox)]) }, 0o755);
  }
  return folder;
}

/** Actions that run on YARN take their launcher from HDFS. */
async function installSharelib(sandbox: Preparation): Promise<void> {
  const lib = path.join(sandbox.folder("oozie"), "lib");
  for (const jar of (await readdir(lib)).filter((name) => LAUNCHER_JARS.test(name))) {
    // Oozie takes the newest folder that is named for a time.
    const target = `${SHARELIB}/lib_20200101000000/oozie/${jar}`;
    const create = await webHdfsUrl(sandbox, target, { op: "CREATE", overwrite: "true", noredirect: "true" });
    const { Location } = await askJson<{ Location: string }>(sandbox, create, { method: "PUT" });
    await ask(sandbox, Location, { method: "PUT", body: await readFile(path.join(lib, jar)) });
  }
  await ask(sandbox, `${urlOf(sandbox)}/v2/admin/update_sharelib?user.name=${encodeURIComponent(sandbox.user)}`);
}
