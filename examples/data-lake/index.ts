// The stores of an order pipeline. Orders arrive in Kafka, land on HDFS where Hive reads them, are enriched from HBase,
// and are searched in Elasticsearch. `pulumi config set release 2` changes all four schemas, and keeps their data.
import * as pulumi from "@pulumi/pulumi";
import * as hadoop from "pulumi-hadoop";

const config = new pulumi.Config();
const app = `orders_${pulumi.getStack().toLowerCase().replace(/\W/g, "_")}`;
const isSecond = (config.getNumber("release") ?? 1) >= 2;
// Lets `pulumi destroy` delete what the application has written. Leave it off in production.
const forceDestroy = config.getBoolean("disposable") ?? false;

const events = new hadoop.KafkaTopic("events", {
  name: `${app}.events`,
  partitions: isSecond ? 4 : 2,
  config: { "retention.ms": isSecond ? "14d" : "7d" },
  forceDestroy,
});

new hadoop.KafkaAcl("shop-writes", {
  principal: "User:shop",
  operations: ["WRITE", "DESCRIBE"],
  resourceType: "TOPIC",
  resourceName: events.name,
});

const landing = new hadoop.HdfsFolder("landing", { path: `/data/${app}`, forceDestroy });
const warehouse = new hadoop.HiveDatabase("warehouse", { name: app, comment: "Orders, as they landed" });

const columns = [
  { name: "id", type: isSecond ? "bigint" : "int" },
  { name: "country", type: "string", comment: "A row of the countries table in HBase" },
  { name: "total", type: "decimal(12,2)" },
  ...(isSecond ? [{ name: "coupon", type: "string" }] : []),
];

const orders = new hadoop.HiveTable("orders", {
  database: warehouse.name,
  name: "orders",
  external: true,
  location: landing.path,
  columns,
  partitionedBy: [{ name: "day", type: "date" }],
  delimited: { fields: "," },
});

const largeOrders = new hadoop.HiveView("large-orders", {
  database: warehouse.name,
  name: "large_orders",
  query: pulumi.interpolate`SELECT * FROM ${orders.fullName} WHERE total >= 100`,
  triggers: columns,
});

const namespace = new hadoop.HbaseNamespace("reference", { name: app });

const countries = new hadoop.HbaseTable("countries", {
  namespace: namespace.name,
  name: "countries",
  families: { d: isSecond ? { versions: 3, compression: "GZ" } : {} },
  forceDestroy,
});

new hadoop.HbaseDataset("countries", { table: countries.fullName, source: "./countries.yaml" });

const tidy = new hadoop.ElasticsearchPipeline("tidy", {
  name: `${app}_tidy`,
  processors: [{ uppercase: { field: "country" } }],
});

const search = new hadoop.ElasticsearchIndex("search", {
  name: app,
  migration: "reindex",
  settings: { number_of_shards: isSecond ? 2 : 1, number_of_replicas: 0, default_pipeline: tidy.name },
  mappings: { properties: { country: { type: "keyword" }, note: { type: isSecond ? "text" : "keyword" } } },
  forceDestroy,
});

export const topic = events.name;
export const view = largeOrders.fullName;
export const table = countries.fullName;
export const index = search.name;
