// Every kind of action, with every option. These are only ever dry-run.
import * as oozie from "../../../dist/sdk/oozie/index.js";

export const sla = {
  nominalTime: "2090-01-01T00:00Z",
  shouldStart: "5m",
  shouldEnd: "1h",
  maxDuration: "${30 * MINUTES}",
  alertEvents: ["start_miss", "end_miss"],
  alertContact: ["a@example.com", "b@example.com"],
  notificationMessage: "late & <slow>",
  upstreamApps: "other",
};
const common = { retry: { max: 2, interval: "1m", policy: "exponential" }, credentials: ["meta", "bare"], sla };
const configuration = { "a.b": "<&>", n: 1 };
const acls = { viewAcl: "*", modifyAcl: "etl" };
const launcher = { memory: "1GB", vcores: 2, javaOpts: "-Da=b", env: "A=1", queue: "q", sharelib: ["a", "b"], ...acls };
const settings = { nameNode: "${nameNode}", jobXml: ["a.xml", "b.xml"], configuration };
const prepare = { mkdir: ["/b"], delete: ["/a", "/b"] };
const cluster = { ...common, resourceManager: "${resourceManager}", nameNode: "${nameNode}", prepare, configuration };
const yarn = { ...cluster, ...settings, launcher, files: ["a#b", "c"], archives: ["d.zip"] };
const args = ["-x", 1, ""];
const script = { ...yarn, args, params: { A: "b" } };
const reach = { recursive: true, dirFiles: false };
const operations = [
  { mkdir: "/a" },
  { touchz: "/a/b" },
  { move: "/a", to: "/b" },
  { chmod: "/b", permissions: "0750", ...reach },
  { chgrp: "/b", group: "g", ...reach },
  { delete: "/b" },
];
const streaming = { mapper: "m", reducer: "r", recordReader: "R", recordReaderMapping: { a: 1 }, env: { A: 1 } };
const pipes = { map: "m", reduce: "r", inputFormat: "i", partitioner: "p", writer: "w", program: "x" };
const mail = { to: "a@example.com", subject: "s", body: "b" };
const repository = { uri: "file:///none", destination: "/d" };

/** The kind, what it requires, and the rest. */
const KINDS = [
  [oozie.fs, { operations }, { ...common, ...settings }],
  [oozie.shell, { exec: "x" }, { ...yarn, args, env: { A: 1 }, captureOutput: true }],
  [oozie.ssh, { host: "127.0.0.1", command: "x" }, { ...common, args, captureOutput: true }],
  [oozie.java, { mainClass: "M" }, { ...yarn, args, javaOpts: ["-Da=b", "-Dc=d"], captureOutput: true }],
  [
    oozie.spark,
    { jar: "j" },
    { ...yarn, args, master: "local", mode: "client", appName: "a", mainClass: "M", sparkOpts: "-v" },
  ],
  [oozie.hive, { script: "s" }, script],
  [oozie.hive, { query: "select 1 < 2" }, script],
  [oozie.hive2, { jdbcUrl: "jdbc:hive2://", script: "s" }, { ...script, password: "${password}" }],
  [oozie.hive2, { jdbcUrl: "jdbc:hive2://", query: "q" }, script],
  [oozie.pig, { script: "s" }, script],
  [oozie.sqoop, { command: "import" }, yarn],
  [oozie.sqoop, { args }, yarn],
  [oozie.distcp, { args }, { ...cluster, launcher, javaOpts: "-Da=b" }],
  [oozie.mapReduce, {}, { ...yarn, streaming, configClass: "C" }],
  [oozie.mapReduce, { pipes }, yarn],
  [oozie.email, mail, { ...common, cc: ["c", "d"], bcc: "e", contentType: "text/html", attachments: ["/a", "/b"] }],
  [oozie.git, repository, { ...cluster, branch: "b", keyPath: "/k" }],
  [oozie.git, { ...repository, resourceManager: "${resourceManager}" }, { prepare }],
  [oozie.subWorkflow, { workflow: "/w" }, { ...common, propagateConfiguration: false, configuration }],
  [oozie.raw, { xml: '<shell xmlns="uri:oozie:shell-action:0.3"><exec>x</exec></shell>' }, common],
];

export const everyKind = oozie.workflow("every-kind", {
  appName: "every ${kind}",
  parameters: { nameNode: null, kind: "kind", password: "none" },
  global: { ...settings, resourceManager: "${resourceManager}", launcher },
  credentials: { meta: { type: "hcat", properties: { "hcat.metastore.uri": "u" } }, bare: { type: "hbase" } },
  sla,
  actions: KINDS.flatMap(([kind, least, rest], index) => [
    kind(`least-${index}`, least),
    kind(`most-${index}`, { ...least, ...rest }),
  ]),
});
