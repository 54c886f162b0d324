// A clickstream application: a streaming job on YARN writes visits to HBase and pages to Elasticsearch, and an hourly
// Oozie coordinator prepares a partition on HDFS for each hour's report.
import * as pulumi from "@pulumi/pulumi";
import * as hadoop from "pulumi-hadoop";

const config = new pulumi.Config();
// The stack is in every name, so that dev and prod can share a cluster.
const stack = pulumi.getStack().toLowerCase().replace(/\W/g, "_");
const app = `clicks_${stack}`;
// Lets `pulumi destroy` delete what the application has written. Leave it off in production.
const forceDestroy = config.getBoolean("disposable") ?? false;

const home = new hadoop.HdfsFolder("home", { path: `/apps/${app}`, mode: "0750", acl: ["group:analysts:r-x"] });

const reports = new hadoop.HdfsFolder("reports", {
  path: pulumi.interpolate`${home.path}/reports`,
  mode: "0750",
  acl: ["group:analysts:r-x", "default:group:analysts:r-x"],
  quota: { names: 100_000, space: "100GB" },
  forceDestroy,
});

const oozieFile = (name: string): hadoop.HdfsFile =>
  new hadoop.HdfsFile(name, {
    path: pulumi.interpolate`${home.path}/oozie/${name}.xml`,
    source: `./oozie/${name}.xml`,
  });
const workflow = oozieFile("workflow");
const schedule = oozieFile("coordinator");

const namespace = new hadoop.HbaseNamespace("namespace", { name: app });

const visits = new hadoop.HbaseTable("visits", {
  namespace: namespace.name,
  name: "visits",
  families: { d: { versions: 3, ttl: "30d", compression: "GZ" } },
  forceDestroy,
});

const pages = new hadoop.ElasticsearchIndex("pages", {
  name: `${app}_pages`,
  settings: { number_of_shards: 1, number_of_replicas: 0 },
  mappings: { properties: { url: { type: "keyword" }, title: { type: "text" }, visits: { type: "long" } } },
  forceDestroy,
});

const hourly = new hadoop.OozieCoordinator("hourly", {
  appPath: schedule.uri,
  propertiesFile: "./oozie/job.properties",
  properties: {
    app,
    workflow: workflow.uri,
    reports: reports.uri,
    // A real application sets this once, in its stack's config. A later start hands over to a new coordinator.
    start: config.get("start") ?? `${new Date().toISOString().slice(0, 10)}T00:00Z`,
  },
  triggers: [schedule.digest],
});

const stream = new hadoop.YarnService("stream", {
  name: `${app}_stream`,
  launch: {
    // The sandbox's stand-in for spark-submit.
    command: config.get("submitCommand") ?? 'sandbox-submit "$APP_NAME"',
    env: { APP_NAME: `${app}_stream`, VISITS_TABLE: visits.fullName, PAGES_INDEX: pages.indexName },
  },
});

export const reportsUri = reports.uri;
export const visitsTable = visits.fullName;
export const pagesIndex = pages.indexName;
export const coordinatorId = hourly.jobId;
export const applicationId = stream.applicationId;
