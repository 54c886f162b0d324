import { existsSync } from "node:fs";
import { cp, readdir, rename } from "node:fs/promises";
import path from "node:path";
import type { Jdk } from "../install/jdk";
import { fetchJars } from "../install/maven";
import { run } from "../install/programs";
import type { Layout, Preparation, Recipe, Server, ServiceName } from "../recipe";
import { giveTo, makeFolders, removeTree, writeFiles } from "../support/files";
import { LOOPBACK, loopbackUrl, request } from "../support/http";
import { prefixed, propertiesText } from "../support/text";
import { CONSOLE_LOG4J2, javaCommand, LEAN_JVM } from "./jvm";
import { ELASTICSEARCH_6, ELASTICSEARCH_7, ELASTICSEARCH_8, type Engine, OPENSEARCH } from "./search-engines";

const HEAP_MEGABYTES = 512;
const PORTS = ["http", "transport"];

export const elasticsearch = recipeOf("elasticsearch", ELASTICSEARCH_7);
export const opensearch = recipeOf("opensearch", OPENSEARCH);
export const elasticsearch6 = recipeOf("elasticsearch6", ELASTICSEARCH_6);
export const elasticsearch8 = recipeOf("elasticsearch8", ELASTICSEARCH_8);

function recipeOf(service: ServiceName, engine: Engine): Recipe {
  const urlOf = (sandbox: Layout): string => loopbackUrl(sandbox.port(service, "http"));
  return {
    ports: PORTS,
    onlyWhenNamed: service !== "elasticsearch",

    async prepare(sandbox) {
      const home = path.join(sandbox.folder(service), "server");
      if (!existsSync(home)) await install(engine, sandbox, home);
      const start = engine.needsLauncher ? throughLauncher : directly;
      return [
        {
          name: service,
          ports: PORTS,
          ...start(engine, await sandbox.jdk(), home, settings(service, engine, sandbox)),
          account: sandbox.unprivileged,
          isReady: async () =>
            Boolean(await request(`${urlOf(sandbox)}/_cluster/health?wait_for_status=yellow&timeout=1s`)),
        },
      ];
    },

    connection: (sandbox) => ({ elasticsearch: { url: urlOf(sandbox) } }),
  };
}

/** Not through bin/elasticsearch, which starts three more JVMs only to work out these options. */
function directly({ product }: Engine, jdk: Jdk, home: string, args: string[]): Pick<Server, "command"> {
  const isOpenSearch = product === "opensearch";
  const own = {
    "path.home": home,
    "path.conf": path.join(home, "config"),
    "distribution.flavor": "oss",
    "distribution.type": "zip",
  };
  return {
    command: javaCommand(jdk.tool("java"), [path.join(home, "lib", "*")], path.join(home, "tmp"), {
      main: `org.${product}.bootstrap.${isOpenSearch ? "OpenSearch" : "Elasticsearch"}`,
      args,
      heapMegabytes: HEAP_MEGABYTES,
      properties: {
        ...prefixed(isOpenSearch ? "opensearch." : "es.", own),
        "io.netty.noUnsafe": true,
        "java.locale.providers": "SPI,COMPAT",
        "log4j2.disable.jmx": true,
        // Old releases' Log4j would otherwise resolve lookups found in logged text.
        "log4j2.formatMsgNoLookups": true,
      },
    }),
  };
}

function throughLauncher(_: Engine, jdk: Jdk, home: string, args: string[]): Pick<Server, "command" | "env"> {
  const options = [
    ...LEAN_JVM,
    `-Xms${HEAP_MEGABYTES}m`,
    `-Xmx${HEAP_MEGABYTES}m`,
    "-XX:-AlwaysPreTouch",
    `-Djava.io.tmpdir=${path.join(home, "tmp")}`,
  ];
  return {
    command: ["bash", path.join(home, "bin", "elasticsearch"), ...args],
    env: { ES_JAVA_HOME: jdk.home, ES_JAVA_OPTS: options.join(" "), ES_TMPDIR: path.join(home, "tmp") },
  };
}

function settings(service: ServiceName, engine: Engine, sandbox: Layout): string[] {
  return Object.entries({
    "cluster.name": "sandbox",
    "node.name": "sandbox",
    "network.host": LOOPBACK,
    "http.port": sandbox.port(service, "http"),
    "transport.port": sandbox.port(service, "transport"),
    "discovery.type": "single-node",
    // A laptop's disk is often fuller than the level at which indexes turn read-only.
    "cluster.routing.allocation.disk.threshold_enabled": false,
    // It counts garbage too, and the serial collector lets the heap fill before it collects.
    ...(engine !== ELASTICSEARCH_6 && { "indices.breaker.total.use_real_memory": false }),
    ...engine.settings,
  }).map(([name, value]) => `-E${name}=${value}`);
}

/** A copy for this sandbox, because the server refuses to run as root and another account may not reach the cache. */
async function install(engine: Engine, sandbox: Preparation, home: string): Promise<void> {
  const { product, version, unwanted } = engine;
  const download = await fetchJars(engine.zip, sandbox.report);
  const zips = (await readdir(download)).map((name) => path.join(download, name));
  const draft = path.join(path.dirname(home), `${product}-${version}`);
  await removeTree(draft);
  await run((await sandbox.jdk()).tool("jar"), ["--extract", "--file", ...zips], {
    purpose: `unpack ${product}`,
    advice: `Check the free space, or remove ${download} to download it again.`,
    cwd: path.dirname(home),
  });
  const modules = path.join(draft, "modules");
  for (const name of await readdir(modules)) if (unwanted?.test(name)) await removeTree(path.join(modules, name));
  for (const { name, jars, classname } of engine.modules) {
    await cp(await fetchJars(jars, sandbox.report), path.join(modules, name), { recursive: true });
    const versions = { version, [`${product}.version`]: version, "java.version": "1.8" };
    const descriptor = propertiesText({ name, description: name, classname, ...versions });
    await writeFiles(path.join(modules, name), { "plugin-descriptor.properties": descriptor });
  }
  await writeFiles(path.join(draft, "config"), {
    "log4j2.properties": propertiesText(CONSOLE_LOG4J2),
    "jvm.options": "",
  });
  await makeFolders(draft, ["tmp", "plugins", "logs"]);
  if (sandbox.unprivileged) await giveTo(sandbox.unprivileged, draft);
  await rename(draft, home);
}
