import { z } from "zod";
import { HadoopError } from "../core/errors";
import { duration, judged, optional, scalar, text } from "../core/schema";
import { beyondLimits, explain, problemsIn } from "../core/validate";
import { CLUSTER_KEY } from "../core/wire";
import { hiveAddress, hostAndPort } from "./addresses";
import { DEFAULT_OWNERS_TOPIC, DEFAULT_REQUEST_TIMEOUT, DEFAULT_RETRIES, isServiceUrl, URL_RULE } from "./rules";

export const credential = z
  .union([
    text,
    z.strictObject({ env: text.describe("The environment variable that holds it.") }),
    z.strictObject({ file: text.describe("The file that holds it.") }),
  ])
  .meta({ title: "Credential" });

export const topicName = z
  .string()
  .regex(/^(?!\.\.?$)[\w.-]{1,249}$/, 'must be 1 to 249 letters, digits, ".", "_" and "-"');

const url = z.string().refine(isServiceUrl, URL_RULE);
const urls = z.union([url, z.array(url).min(1)]);

const auth = z
  .strictObject({
    username: text.describe("The login, for basic authentication or SASL."),
    password: credential.describe("Its password."),
  })
  .meta({ title: "ClusterAuth" });

const tls = z
  .strictObject({
    ca: optional(credential, "The certificates to trust, as PEM.", "Node's own"),
    verify: optional(z.boolean(), "Whether to check the server's certificate.", "`true`"),
  })
  .meta({ title: "ClusterTls" });

/** These stand at the top, or on one service, where they win. */
const shared = {
  user: optional(text, "Who we act as.", "`HADOOP_USER_NAME`, else the local login"),
  auth: optional(auth, "A login with a password."),
  tls: optional(tls, "How servers that speak TLS are checked."),
  timeout: optional(duration, "The longest that a server may stay silent.", `\`"${DEFAULT_REQUEST_TIMEOUT}"\``),
  retries: optional(
    z.int().min(0).max(100),
    "How often to go through a service's addresses again when none answers.",
    `\`${DEFAULT_RETRIES}\``,
  ),
};

const service = z
  .strictObject({ url: urls.describe("The service's address, or several for failover."), ...shared })
  .meta({ title: "ServiceSettings" });

const hdfs = service
  .extend({
    defaultFs: optional(
      z.string().regex(/^[a-z]+:\/\/[^/]*\/?$/, 'must look like "hdfs://nameservice"'),
      "How jobs address this file system. It starts each `uri` output.",
      "the NameNode's `fs.defaultFS`",
    ),
  })
  .meta({ title: "HdfsSettings" });

const hbase = z
  .strictObject({
    url: optional(urls, "The REST server."),
    thriftUrl: optional(urls, "The Thrift2 server, in HTTP mode. It is preferred, since it changes tables online."),
    ...shared,
  })
  .refine((entry) => entry.url ?? entry.thriftUrl, { path: ["url"], message: "is needed unless thriftUrl is set" })
  .meta({ title: "HbaseSettings" });

const hiveUrl = judged(z.string(), (value) => {
  const address = hiveAddress(value);
  return typeof address === "string" ? address : undefined;
});

const hive = z
  .strictObject({
    url: z
      .union([hiveUrl, z.array(hiveUrl).min(1)])
      .describe("HiveServer2, as a JDBC URL or the address of its HTTP transport. Several for failover."),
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
    saslMechanism: optional(z.enum(["PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512"]), "How `auth` logs in.", '`"PLAIN"`'),
    ownersTopic: optional(
      z.union([topicName, z.literal(false)]),
      "The topic that holds the owner marks, or `false` for no marks.",
      `\`"${DEFAULT_OWNERS_TOPIC}"\``,
    ),
    ...shared,
  })
  .meta({ title: "KafkaSettings" });

const ssh = z
  .strictObject({
    host: text.describe("The edge node that runs `launch` commands."),
    port: optional(z.int().min(1).max(65535), "Its SSH port.", "`22`"),
    user: optional(text, "The login.", "the cluster's `user`"),
    privateKey: optional(credential, "The key to log in with.", "the agent's keys"),
    passphrase: optional(credential, "The key's passphrase."),
    password: optional(credential, "The password to log in with."),
    knownHosts: optional(text, "The file that lists trusted host keys.", "`~/.ssh/known_hosts` and the system's"),
    hostKey: optional(text, "The host's public key or its `SHA256:` fingerprint, in place of `knownHosts`."),
    timeout: shared.timeout,
  })
  .meta({ title: "SshSettings" });

export const clusterSchema = z.strictObject({
  ...shared,
  hdfs: optional(hdfs, "WebHDFS, on the NameNodes."),
  yarn: optional(service, "The ResourceManagers."),
  oozie: optional(service, "The Oozie servers, with the `/oozie` path.", "`OOZIE_URL`"),
  hbase: optional(hbase, "HBase. One of its two servers is enough."),
  elasticsearch: optional(service, "Elasticsearch or OpenSearch."),
  hive: optional(hive, "HiveServer2."),
  kafka: optional(kafka, "Kafka."),
  ssh: optional(ssh, "Where `launch` commands run.", "on this machine"),
});

export type ClusterSettings = z.infer<typeof clusterSchema>;
export type SshSettings = z.infer<typeof ssh>;
export type Credential = z.infer<typeof credential>;
export type SharedSettings = z.infer<z.ZodObject<typeof shared>>;
export type ServiceName = "hdfs" | "yarn" | "oozie" | "hbase" | "elasticsearch" | "hive" | "kafka";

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
  if (tooMuch) throw new HadoopError(`${CLUSTER_KEY} ${tooMuch}, which is over the limit.`);
  // Pulumi does not say which entries are secret, so no value is shown.
  const problems = problemsIn(clusterSchema, value).map((problem) => explain(problem, value, "all", [CLUSTER_KEY]));
  if (problems.length) throw new HadoopError(problems.join(" "));
  return value as ClusterSettings;
}
