import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { run } from "../install/programs";
import type { Layout, Preparation, Recipe, Server, ServiceName } from "../recipe";
import { writeFiles } from "../support/files";
import { loopbackAddress } from "../support/http";
import { prefixed, propertiesText, type Settings } from "../support/text";
import { certificateIn, makeCertificate, STORE_PASSWORD } from "./certificate";
import { KAFKA_JARS } from "./jars";
import { type JavaCommand, javaIn } from "./jvm";
import { jaasLogin, realmOf } from "./realm";
import { webAddress } from "./web";

/** The logins of the SASL listener. Only the first is a super user. */
const PASSWORDS = { admin: "admin-secret", alice: "alice-secret" };
const SCRAM = ["SCRAM-SHA-256", "SCRAM-SHA-512"];

interface Broker {
  id: number;
  service: ServiceName;
  /** The names of its PLAINTEXT and SASL_SSL ports. */
  plain: string;
  secure: string;
}

const FIRST: Broker = { id: 1, service: "kafka", plain: "broker", secure: "secure" };
const OTHERS = [2, 3].map(
  (id): Broker => ({ id, service: "kafka-brokers", plain: `broker${id}`, secure: `secure${id}` }),
);

export const kafka: Recipe = {
  ports: [FIRST.plain, FIRST.secure, "controller"],
  onlyWhenNamed: true,

  async prepare(sandbox) {
    const java = await javaIn(sandbox.folder("kafka"), KAFKA_JARS, sandbox);
    if (!sandbox.secure) await makeCertificate(sandbox, sandbox.folder("kafka"));
    return [await prepareBroker(FIRST, java, sandbox)];
  },

  connection: (sandbox) => ({
    kafka: { brokers: [webAddress(sandbox, "kafka", sandbox.secure ? FIRST.secure : FIRST.plain)] },
  }),
};

export const kafkaBrokers: Recipe = {
  needs: ["kafka"],
  startsAfterNeeds: true,
  onlyWhenNamed: true,
  ports: OTHERS.flatMap(({ plain, secure }) => [plain, secure]),

  async prepare(sandbox) {
    const java = await javaIn(sandbox.folder("kafka-brokers"), KAFKA_JARS, sandbox);
    return Promise.all(OTHERS.map((broker) => prepareBroker(broker, java, sandbox)));
  },

  connection: () => ({}),
};

async function prepareBroker(broker: Broker, java: JavaCommand, sandbox: Preparation): Promise<Server> {
  const folder = sandbox.folder(broker.service);
  const [conf, data] = [path.join(folder, "conf"), path.join(folder, `data${broker.id}`)];
  const name = `broker${broker.id}.properties`;
  await writeFiles(conf, { [name]: propertiesText(settings(broker, sandbox, data)) });
  const file = path.join(conf, name);
  if (!existsSync(path.join(data, "meta.properties"))) {
    const cluster = createHash("sha256").update(sandbox.folder("kafka")).digest().toString("base64url", 0, 16);
    const logins = Object.entries(broker === FIRST ? PASSWORDS : {}).flatMap(([user, password]) =>
      SCRAM.flatMap((mechanism) => ["--add-scram", `${mechanism}=[name=${user},password=${password}]`]),
    );
    const format = ["format", `--cluster-id=${cluster}`, "--config", file, ...logins];
    const [program, ...args] = java({ main: "kafka.tools.StorageTool", args: format, heapMegabytes: 128 });
    await run(program, args, { purpose: "format Kafka's storage", advice: `Check the free space in ${folder}.` });
  }
  return {
    name: broker === FIRST ? "kafka" : `kafka${broker.id}`,
    ports: [broker.plain, broker.secure, ...(broker === FIRST ? ["controller"] : [])],
    command: java({ main: "kafka.Kafka", args: [file], heapMegabytes: 384 }),
    isReady: async (log) => (await readFile(log, "utf8")).includes("Kafka Server started"),
  };
}

function settings(broker: Broker, sandbox: Layout, data: string): Settings {
  const address = (name: string): string => loopbackAddress(sandbox.port(broker.service, name));
  const listeners = `PLAINTEXT://${address(broker.plain)},SASL_SSL://${address(broker.secure)}`;
  const controller = loopbackAddress(sandbox.port("kafka", "controller"));
  return {
    "process.roles": broker === FIRST ? "broker,controller" : "broker",
    "node.id": broker.id,
    "controller.quorum.voters": `${FIRST.id}@${controller}`,
    "controller.listener.names": "CONTROLLER",
    listeners: broker === FIRST ? `${listeners},CONTROLLER://${controller}` : listeners,
    "advertised.listeners": `PLAINTEXT://${address(broker.plain)},SASL_SSL://${webAddress(sandbox, broker.service, broker.secure)}`,
    "listener.security.protocol.map": "PLAINTEXT:PLAINTEXT,SASL_SSL:SASL_SSL,CONTROLLER:PLAINTEXT",
    "log.dirs": data,
    "auto.create.topics.enable": false,
    "offsets.topic.replication.factor": 1,
    "offsets.topic.num.partitions": 1,
    "transaction.state.log.replication.factor": 1,
    "transaction.state.log.min.isr": 1,
    "group.initial.rebalance.delay.ms": 0,
    // The default takes 128 MB of the heap at once.
    "log.cleaner.dedupe.buffer.size": 4 * 1024 * 1024,
    ...securitySettings(sandbox),
  };
}

function securitySettings(sandbox: Layout): Settings {
  const logins = Object.entries(PASSWORDS).map(([user, password]) => `user_${user}="${password}"`);
  const modules = "org.apache.kafka.common.security";
  const scram = SCRAM.map((name) => [
    `${name.toLowerCase()}.sasl.jaas.config`,
    `${modules}.scram.ScramLoginModule required;`,
  ]);
  return {
    "authorizer.class.name": "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
    "super.users": `User:ANONYMOUS;User:admin;User:${sandbox.user}`,
    "sasl.enabled.mechanisms": ["PLAIN", ...SCRAM, ...(sandbox.secure ? ["GSSAPI"] : [])].join(","),
    "sasl.kerberos.service.name": "kafka",
    ...prefixed("listener.name.sasl_ssl.", {
      ...(sandbox.secure && { "gssapi.sasl.jaas.config": jaasLogin(sandbox, "kafka") }),
      "plain.sasl.jaas.config": `${modules}.plain.PlainLoginModule required ${logins.join(" ")};`,
      ...Object.fromEntries(scram),
    }),
    ...prefixed("ssl.keystore.", {
      location: sandbox.secure ? realmOf(sandbox).keyStore : certificateIn(sandbox.folder("kafka")).keyStore,
      password: STORE_PASSWORD,
      type: "PKCS12",
    }),
  };
}
