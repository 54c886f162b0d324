import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import path from "node:path";
import { run } from "../install/programs";
import type { Layout, Preparation, Recipe } from "../recipe";
import { makeFolders, writeFiles } from "../support/files";
import { LOOPBACK, loopbackAddress, loopbackUrl } from "../support/http";
import { lines, prefixed, propertiesText, type Settings, siteXml, xmlElement } from "../support/text";
import { certificateIn, KEY_ALIAS, makeCertificate, STORE_PASSWORD } from "./certificate";
import { fileSystemUri } from "./hadoop-conf";
import { KNOX_JARS } from "./jars";
import { CONSOLE_LOG4J2, type JavaCommand, javaIn } from "./jvm";
import { masterUrls } from "./masters";
import { jaasLogin, realmOf } from "./realm";
import { webUrl } from "./web";

const PACKAGE = "org.apache.knox.gateway";
const TOPOLOGY = "sandbox";

export const knox: Recipe = {
  needs: ["hdfs"],
  onlyWhenNamed: true,
  ports: ["https"],

  async prepare(sandbox) {
    const folder = sandbox.folder("knox");
    const java = await javaIn(folder, KNOX_JARS, sandbox);
    await makeFolders(folder, ["data/security/keystores", "conf/descriptors", "conf/shared-providers"]);
    await writeFiles(path.join(folder, "conf"), {
      "gateway-site.xml": siteXml(settings(sandbox)),
      [`topologies/${TOPOLOGY}.xml`]: topology(sandbox),
      [`META-INF/services/${PACKAGE}.services.GatewayServices`]: `${PACKAGE}.services.DefaultGatewayServices`,
      "log4j2.properties": propertiesText({
        ...CONSOLE_LOG4J2,
        "logger.audit.name": "audit",
        "logger.audit.level": "off",
      }),
      // Knox also reads this as a properties file, to find the principal.
      "jaas.conf": `com.sun.security.jgss.initiate { ${jaasLogin(sandbox, "knox")} };`.replaceAll(" ", "\n"),
    });
    const properties = {
      GATEWAY_HOME: folder,
      "com.sun.xml.bind.v2.bytecode.ClassTailor.noOptimize": true,
      ...(sandbox.secure &&
        prefixed("javax.net.ssl.", { trustStore: realmOf(sandbox).keyStore, trustStorePassword: STORE_PASSWORD })),
    };
    await Promise.all([makeCertificate(sandbox, folder), installOnce(sandbox, java, properties)]);
    return [
      {
        name: "knox",
        ports: ["https"],
        command: java({ main: `${PACKAGE}.GatewayServer`, heapMegabytes: 384, properties }),
        async isReady(log) {
          const text = await readFile(log, "utf8");
          return [`Activating topology ${TOPOLOGY}`, "Started gateway on port"].every((line) => text.includes(line));
        },
      },
    ];
  },

  connection: (sandbox) => ({
    knox: {
      url: `https://${loopbackAddress(sandbox.port("knox", "https"))}/gateway/${TOPOLOGY}`,
      auth: { username: sandbox.user, password: passwordOf(sandbox.user) },
      tls: { ca: { file: certificateIn(sandbox.folder("knox")).ca } },
    },
  }),
};

function passwordOf(user: string): string {
  return `${user}-secret`;
}

/** Unpacks the definitions of the services, and stores the secret that guards Knox's keys. */
async function installOnce(sandbox: Preparation, java: JavaCommand, properties: Settings): Promise<void> {
  const [data, lib] = [path.join(sandbox.folder("knox"), "data"), path.join(sandbox.folder("knox"), "lib")];
  if (existsSync(path.join(data, "security", "master"))) return;
  const options = { purpose: "set Knox up", advice: "Remove the cause and run `sandbox up` again.", cwd: data };
  const definitions = (await readdir(lib)).find((name) => name.startsWith("gateway-service-definitions")) ?? "";
  await run((await sandbox.jdk()).tool("jar"), ["xf", path.join(lib, definitions), "services"], options);
  const master = ["create-master", "--master", STORE_PASSWORD];
  const [program, ...args] = java({ main: `${PACKAGE}.util.KnoxCLI`, args: master, heapMegabytes: 256, properties });
  await run(program, args, options);
}

function settings(sandbox: Layout): Settings {
  const folder = sandbox.folder("knox");
  return {
    ...prefixed("gateway.", {
      host: LOOPBACK,
      port: sandbox.port("knox", "https"),
      "dispatch.whitelist": "^https?://(localhost|127\\.0\\.0\\.1):[0-9]+.*$",
      // Knox cannot make its own certificate on JDK 17.
      "tls.keystore.path": certificateIn(folder).keyStore,
      "tls.keystore.type": "PKCS12",
      "tls.key.alias": KEY_ALIAS,
      "hadoop.kerberos.secured": sandbox.secure,
    }),
    ...(sandbox.secure &&
      prefixed("java.security.", {
        "krb5.conf": realmOf(sandbox).config,
        "auth.login.config": path.join(folder, "conf", "jaas.conf"),
      })),
  };
}

function provider(role: string, name: string, parameters: Settings = {}): string {
  const listed = Object.entries(parameters).map(
    ([key, value]) => `<param>${xmlElement("name", key)}${xmlElement("value", String(value))}</param>`,
  );
  return `<provider>${xmlElement("role", role)}${xmlElement("name", name)}<enabled>true</enabled>${listed.join("")}</provider>`;
}

function topology(sandbox: Layout): string {
  const logins = [sandbox.user, "alice"].map((user) => [`users.${user}`, passwordOf(user)]);
  const failover = "enabled=true;maxFailoverAttempts=3;failoverSleep=500";
  const resourceManager = `rpc://${loopbackAddress(sandbox.port("yarn", "rpc"))}`;
  const services = {
    NAMENODE: [fileSystemUri(sandbox)],
    JOBTRACKER: [resourceManager],
    RESOURCEMANAGERAPI: [resourceManager],
    WEBHDFS: [masterUrls(sandbox, "hdfs")].flat().map((url) => `${url}/webhdfs`),
    RESOURCEMANAGER: [masterUrls(sandbox, "yarn")].flat().map((url) => `${url}/ws`),
    OOZIE: [`${webUrl(sandbox, "oozie", "http")}/oozie`],
    WEBHBASE: [webUrl(sandbox, "hbase", "rest")],
    ELASTICSEARCH: [loopbackUrl(sandbox.port("elasticsearch", "http"))],
    HIVE: [`${webUrl(sandbox, "hive", "http")}/cliservice`],
  };
  return lines(
    "<topology><gateway>",
    provider("webappsec", "WebAppSec", { "csrf.enabled": true }),
    provider("authentication", "ShiroProvider", { ...Object.fromEntries(logins), "urls./**": "authcBasic" }),
    provider("identity-assertion", "Default"),
    ...(sandbox.ha ? [provider("ha", "HaProvider", { WEBHDFS: failover, RESOURCEMANAGER: failover })] : []),
    "</gateway>",
    ...Object.entries(services).map(
      ([role, urls]) =>
        `<service>${xmlElement("role", role)}${urls.map((url) => xmlElement("url", url)).join("")}</service>`,
    ),
    "</topology>",
  );
}
