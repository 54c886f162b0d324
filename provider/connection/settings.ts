import { z } from "zod";
import { HadoopError } from "../core/errors";
import { judged, optional, scalar, text } from "../core/schema";
import { beyondLimits, explain, problemsIn } from "../core/validate";
import { CLUSTER_KEY } from "../core/wire";
import { hostLabel, namedHost, shared, ssh, url } from "./access-settings";
import { hiveAddress, hostAndPort } from "./addresses";
import { DEFAULT_OWNERS_TOPIC } from "./rules";

export const topicName = z
  .string()
  .regex(/^(?!\.\.?$)[\w.-]{1,249}$/, 'must be 1 to 249 letters, digits, ".", "_" and "-"');

const urls = z.union([url, z.array(url).min(1)]);

const service = z
  .strictObject({
    url: optional(urls, "The service's address, or several for failover.", "Knox's, else discovered"),
    ...shared,
  })
  .meta({ title: "ServiceSettings" });

const hdfs = service
  .extend({
    defaultFs: optional(
      z.string().regex(/^[a-z]+:\/\/[^/]*\/?$/, 'must look like "hdfs://nameservice"'),
      "How jobs address this file system. It starts each `uri` output.",
      "`fs.defaultFS`, as the servers tell it",
    ),
  })
  .meta({ title: "HdfsSettings" });

const hbase = z
  .strictObject({
    url: optional(urls, "The REST server.", "Knox's, unless `thriftUrl` is set"),
    thriftUrl: optional(urls, "The Thrift2 server, in HTTP mode. It is preferred, since it changes tables online."),
    ...shared,
  })
  .meta({ title: "HbaseSettings" });

const hiveUrl = judged(z.string(), (value) => {
  const address = hiveAddress(value);
  return typeof address === "string" ? address : undefined;
});

const hive = z
  .strictObject({
    url: optional(
      z.union([hiveUrl, z.array(hiveUrl).min(1)]),
      "HiveServer2, as a JDBC URL or the address of its HTTP transport. Several for failover.",
      "Knox's",
    ),
    conf: optional(z.record(text, scalar), "Settings for each Hive session, as `SET` would make them."),
    ...shared,
  })
  .meta({ title: "HiveSettings" });

const brokerList = z
  .string()
  .refine((value) => value.split(",").every(hostAndPort), 'must be "host:port", or several with commas between');

const kafka = z
  .strictObject({
    brokers: z.union([brokerList, z.array(brokerList).min(1)]).describe("The brokers to ask first, as `host:port`."),
    securityProtocol: optional(
      z.enum(["PLAINTEXT", "SSL", "SASL_PLAINTEXT", "SASL_SSL"]),
      "What the brokers' listener speaks.",
      "SASL if `auth` is set, and SSL if `tls` is",
    ),
    saslMechanism: optional(
      z.enum(["PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512"]),
      "How a password logs in.",
      '`"PLAIN"`',
    ),
    ownersTopic: optional(
      z.union([topicName, z.literal(false)]),
      "The topic that holds the owner marks, or `false` for no marks.",
      `\`"${DEFAULT_OWNERS_TOPIC}"\``,
    ),
    ...shared,
  })
  .meta({ title: "KafkaSettings" });

const knox = z
  .strictObject({
    url: urls.describe("The gateway with its topology, as in `https://knox:8443/gateway/default`."),
    ...shared,
  })
  .meta({ title: "KnoxSettings" });

export const clusterSchema = z
  .strictObject({
    ...shared,
    knox: optional(knox, "A Knox gateway, for each service that has no address of its own."),
    hdfs: optional(hdfs, "WebHDFS, on the NameNodes or HttpFS.", "from `HADOOP_CONF_DIR`"),
    yarn: optional(service, "The ResourceManagers.", "from `HADOOP_CONF_DIR`"),
    oozie: optional(service, "The Oozie servers, with the `/oozie` path.", "`OOZIE_URL`"),
    hbase: optional(hbase, "HBase. One of its two servers is enough."),
    elasticsearch: optional(service, "Elasticsearch or OpenSearch."),
    hive: optional(hive, "HiveServer2."),
    kafka: optional(kafka, "Kafka."),
    ranger: optional(service, "Ranger's admin servers."),
    storm: optional(service, "Storm's UI server."),
    ssh: optional(
      ssh,
      "Where `launch` commands run, and the host of resources that name none.",
      "for `launch`, this machine",
    ),
    hosts: optional(
      z.record(hostLabel, namedHost),
      "More hosts, by name. They log in as `ssh` does unless they say otherwise.",
    ),
    hostGroups: optional(z.record(hostLabel, z.array(hostLabel)), "Lists of hosts and of other groups, by name."),
    allowClusterChange: optional(z.boolean(), "Go on although a resource was deployed to another cluster.", "`false`"),
  })
  .superRefine((cluster, context) => {
    for (const name of Object.keys(cluster.hostGroups ?? {}).filter((group) =>
      Object.hasOwn(cluster.hosts ?? {}, group),
    )) {
      context.addIssue({ code: "custom", path: ["hostGroups", name], message: "has the name of a host. Rename one" });
    }
    // The others can be discovered.
    for (const name of cluster.knox ? [] : (["hbase", "elasticsearch", "hive", "ranger", "storm"] as const)) {
      const entry: { url?: unknown; thriftUrl?: unknown } | undefined = cluster[name];
      if (!entry || entry.url || entry.thriftUrl) continue;
      const message = `is needed unless ${name === "hbase" ? "thriftUrl" : "knox"} is set`;
      context.addIssue({ code: "custom", path: [name, "url"], message });
    }
  });

export type ClusterSettings = z.infer<typeof clusterSchema>;

/** Reads the JSON text that Pulumi hands over for the `hadoop:cluster` key. */
export function parseSettings(json: string | undefined): ClusterSettings {
  let value: unknown;
  try {
    value = JSON.parse(json ?? "{}");
  } catch {
    throw new HadoopError(
      `${CLUSTER_KEY} must be an object. Set its entries with: pulumi config set --path ${CLUSTER_KEY}.hdfs.url <address>`,
    );
  }
  const tooMuch = beyondLimits(value);
  if (tooMuch) throw new HadoopError(`${CLUSTER_KEY} ${tooMuch}, which is over the limit. Simplify it.`);
  // Pulumi does not say which entries are secret, so no value is shown.
  const problems = problemsIn(clusterSchema, value).map((problem) => explain(problem, value, "all", [CLUSTER_KEY]));
  if (problems.length) throw new HadoopError(problems.join(" "));
  return value as ClusterSettings;
}
