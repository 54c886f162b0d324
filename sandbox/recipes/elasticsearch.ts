import { existsSync } from "node:fs";
import { cp, readdir, rename } from "node:fs/promises";
import path from "node:path";
import { fetchJars } from "../install/maven";
import { run } from "../install/programs";
import type { Layout, Preparation, Recipe } from "../recipe";
import { giveTo, makeFolders, removeTree, writeFiles } from "../support/files";
import { LOOPBACK, loopbackUrl, request } from "../support/http";
import { propertiesText } from "../support/text";
import {
  ELASTICSEARCH_ANALYSIS_JARS,
  ELASTICSEARCH_REINDEX_JARS,
  ELASTICSEARCH_VERSION,
  ELASTICSEARCH_ZIP,
} from "./jars";
import { javaCommand } from "./jvm";

// The distribution that Maven serves is the bare server.
const MODULES = [
  { name: "reindex", jars: ELASTICSEARCH_REINDEX_JARS, classname: "org.elasticsearch.index.reindex.ReindexPlugin" },
  {
    name: "analysis-common",
    jars: ELASTICSEARCH_ANALYSIS_JARS,
    classname: "org.elasticsearch.analysis.common.CommonAnalysisPlugin",
  },
];

const CONSOLE_LOG = propertiesText({
  "appender.console.type": "Console",
  "appender.console.name": "console",
  "appender.console.layout.type": "PatternLayout",
  "appender.console.layout.pattern": "%d{ISO8601} %p %c{1}: [%node_name] %m%n",
  "rootLogger.level": "info",
  "rootLogger.appenderRef.console.ref": "console",
});

export const elasticsearch: Recipe = {
  ports: ["http", "transport"],

  async prepare(sandbox) {
    const java = (await sandbox.jdk()).tool("java");
    const home = path.join(sandbox.folder("elasticsearch"), "server");
    if (!existsSync(home)) await install(sandbox, home);
    const properties = {
      "es.path.home": home,
      "es.path.conf": path.join(home, "config"),
      "es.distribution.flavor": "oss",
      "es.distribution.type": "zip",
      "io.netty.noUnsafe": true,
      "java.locale.providers": "SPI,COMPAT",
      "log4j2.disable.jmx": true,
      // This release's Log4j would otherwise resolve lookups found in logged text.
      "log4j2.formatMsgNoLookups": true,
    };
    return [
      {
        name: "elasticsearch",
        ports: ["http", "transport"],
        // Not through bin/elasticsearch, which starts three more JVMs only to work out these options.
        command: javaCommand(java, [path.join(home, "lib", "*")], path.join(home, "tmp"), {
          main: "org.elasticsearch.bootstrap.Elasticsearch",
          args: settings(sandbox),
          heapMegabytes: 512,
          properties,
        }),
        account: sandbox.unprivileged,
        isReady: async () =>
          Boolean(await request(`${urlOf(sandbox)}/_cluster/health?wait_for_status=yellow&timeout=1s`)),
      },
    ];
  },

  connection: (sandbox) => ({ elasticsearch: { url: urlOf(sandbox) } }),
};

function urlOf(sandbox: Layout): string {
  return loopbackUrl(sandbox.port("elasticsearch", "http"));
}

function settings(sandbox: Layout): string[] {
  return Object.entries({
    "cluster.name": "sandbox",
    "node.name": "sandbox",
    "network.host": LOOPBACK,
    "http.port": sandbox.port("elasticsearch", "http"),
    "transport.port": sandbox.port("elasticsearch", "transport"),
    "discovery.type": "single-node",
    // A laptop's disk is often fuller than the level at which indexes turn read-only.
    "cluster.routing.allocation.disk.threshold_enabled": false,
    // It counts garbage too, and the serial collector lets the heap fill before it collects.
    "indices.breaker.total.use_real_memory": false,
  }).map(([name, value]) => `-E${name}=${value}`);
}

/** A copy for this sandbox, because the server refuses to run as root and another account may not reach the cache. */
async function install(sandbox: Preparation, home: string): Promise<void> {
  const download = await fetchJars(ELASTICSEARCH_ZIP, sandbox.report);
  const zips = (await readdir(download)).map((name) => path.join(download, name));
  const draft = path.join(path.dirname(home), `elasticsearch-${ELASTICSEARCH_VERSION}`);
  await removeTree(draft);
  await run((await sandbox.jdk()).tool("jar"), ["--extract", "--file", ...zips], {
    purpose: "unpack Elasticsearch",
    advice: `Check the free space, or remove ${download} to download it again.`,
    cwd: path.dirname(home),
  });
  for (const { name, jars, classname } of MODULES) {
    const folder = path.join(draft, "modules", name);
    await cp(await fetchJars(jars, sandbox.report), folder, { recursive: true });
    const versions = { version: ELASTICSEARCH_VERSION, "elasticsearch.version": ELASTICSEARCH_VERSION };
    const descriptor = { name, description: name, classname, "java.version": "1.8", ...versions };
    await writeFiles(folder, { "plugin-descriptor.properties": propertiesText(descriptor) });
  }
  await writeFiles(path.join(draft, "config"), { "log4j2.properties": CONSOLE_LOG });
  await makeFolders(draft, ["tmp", "plugins", "logs"]);
  if (sandbox.unprivileged) await giveTo(sandbox.unprivileged, draft);
  await rename(draft, home);
}
