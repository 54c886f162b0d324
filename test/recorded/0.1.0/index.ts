// A program of release 0.1.0, with every kind of resource. state.json is what it deployed. Neither may change.
import * as pulumi from "@pulumi/pulumi";
import * as hadoop from "pulumi-hadoop";
import { SearchDocument } from "./search-document";

const config = new pulumi.Config();
const name = "recorded";
const vars = { queue: "etl" };

const home = new hadoop.HdfsFolder("home", {
  path: "/apps/recorded",
  owner: "etl",
  mode: "0750",
  acl: ["user:bob:r-x"],
  quota: { names: 1000 },
  xattrs: { "user.team": "web" },
});
const token = config.requireSecret("token");
new hadoop.HdfsFile("token", { path: pulumi.interpolate`${home.path}/token`, content: token, mode: "0600" });
new hadoop.HdfsFile("conf", { path: pulumi.interpolate`${home.path}/app.conf`, source: "site/app.conf.j2", vars });
const site = new hadoop.HdfsTree("site", { path: pulumi.interpolate`${home.path}/site`, source: "site", vars });

const second = new hadoop.Cluster("second", { user: "etl", hdfs: { url: config.require("secondHdfs") } });
new hadoop.HdfsFolder("elsewhere", { path: "/tmp/recorded" }, { provider: second, customTimeouts: { create: "3m" } });

const space = new hadoop.HbaseNamespace("space", { name, properties: { team: "web" } });
const table = new hadoop.HbaseTable("table", {
  namespace: space.name,
  name: "countries",
  families: { d: { versions: 3, ttl: "30d", compression: "gz" } },
  splits: ["m"],
});
new hadoop.HbaseDataset("rows", { table: table.fullName, rows: { fr: { d: { name: "France" } } } });

const mappings = { properties: { url: { type: "keyword" } } };
const index = new hadoop.ElasticsearchIndex("index", { name, settings: { number_of_shards: 1 }, mappings });
new hadoop.ElasticsearchIndex("migrating", { name: "recorded-migrating", mappings, migration: "reindex" });
new hadoop.ElasticsearchAlias("alias", { name: "recorded-all", indices: [index.indexName] });
const part = new hadoop.ElasticsearchComponentTemplate("part", { name, mappings });
const pattern = { indexPatterns: ["recorded-logs-*"], composedOf: [part.name] };
new hadoop.ElasticsearchTemplate("template", { name, ...pattern });
new hadoop.ElasticsearchPipeline("pipeline", { name, processors: [{ lowercase: { field: "url" } }] });
new SearchDocument("document", { index: index.name, key: "limits", fields: { perMinute: 60 } });

const database = new hadoop.HiveDatabase("database", { name, properties: { team: "web" } }).name;
const visits = new hadoop.HiveTable("visits", { database, name: "visits", columns: [{ name: "url", type: "string" }] });
new hadoop.HiveView("urls", { database, name: "urls", query: "SELECT url FROM visits" }, { dependsOn: visits });

new hadoop.KafkaTopic("topic", { name, partitions: 2, config: { "retention.ms": "1d" } });
new hadoop.KafkaAcl("acl", { principal: "User:etl", resourceType: "TOPIC", resourceName: name, operations: ["READ"] });

const app = new hadoop.OozieApplication("app", { path: "/apps/recorded-app", source: "app" });
const { appPath, properties } = app.workflows.once;
new hadoop.OozieWorkflow("once", { appPath, properties, triggers: [1] });

new hadoop.YarnService("launched", { name, launch: { command: "sandbox-submit recorded" }, triggers: [site.digest] });
new hadoop.YarnService("submitted", { name: "recorded-2", submit: { command: "sandbox-master", memory: "128MB" } });
new hadoop.StormTopology("topology", { name, launch: { command: "sh recorded-storm.sh" }, drain: "0s" });
new hadoop.RangerPolicy("policy", {
  name,
  type: "hive",
  service: "cl1_hive",
  resources: { database: name },
  allow: [{ groups: ["analysts"], accesses: ["select"] }],
});

const host = "machine";
const onMachine = { host, become: true };
const command = "/usr/bin/tail -F /dev/null";
const group = new hadoop.HostGroup("group", { host, name: "recorders" });
new hadoop.HostUser("user", { host, name, groups: [group.name] });
new hadoop.HostFolder("folder", { ...onMachine, path: "/opt/recorded/logs", mode: "0750" });
new hadoop.HostFile("file", { host: "edges", path: "~/recorded.conf", content: "one\n", mode: "0640" });
new hadoop.HostTree("tree", { ...onMachine, path: "/opt/recorded/site", source: "site", vars });
new hadoop.SystemdUnit("unit", {
  host,
  name: "recorded_daemon",
  content: `[Service]\nExecStart=${command}\n\n[Install]\nWantedBy=multi-user.target\n`,
  settle: "50ms",
});
const supervisor = new hadoop.Supervisor("supervisor", { ...onMachine, path: "/opt/recorded/supervisor" }).configFile;
const program = new hadoop.SupervisorProgram("program", {
  ...onMachine,
  supervisor,
  name,
  command: command.split(" "),
});
new hadoop.SupervisorGroup("programs", { ...onMachine, supervisor, name: "web", programs: [program.name] });

new hadoop.Description("described", { src: "described.yml", vars: config.requireObject("machine") });
