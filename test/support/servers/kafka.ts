import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Kafka, logLevel, Partitioners } from "kafkajs";
import { cluster, eventually, services, unique } from "../sandbox";

const client = (options) =>
  new Kafka({ brokers: cluster.kafka.brokers, logLevel: logLevel.NOTHING, connectionTimeout: 30_000, ...options });

async function using(party, work) {
  await party.connect();
  try {
    return await work(party);
  } finally {
    await party.disconnect();
  }
}

const admin = (work) => using(client().admin(), work);
const TOPIC = 2;

/** Kafka, through kafkajs's own client, of which the provider uses no part but the codecs. */
export const kafka = {
  admin,
  exists: (topic) => admin(async (one) => (await one.listTopics()).includes(topic)),
  /** Each partition's replicas. */
  layout: (topic) =>
    admin(async (one) =>
      (await one.fetchTopicMetadata({ topics: [topic] })).topics[0].partitions
        .sort((a, b) => a.partitionId - b.partitionId)
        .map(({ replicas }) => replicas),
    ),
  config: (name) =>
    admin(async (one) => {
      const { resources } = await one.describeConfigs({ resources: [{ type: TOPIC, name }] });
      const own = resources[0].configEntries.filter(({ configSource }) => configSource === 1);
      return Object.fromEntries(own.map(({ configName, configValue }) => [configName, configValue]));
    }),
  async setConfig(name, config) {
    const configEntries = Object.entries(config).map(([key, value]) => ({ name: key, value }));
    await admin((one) => one.alterConfigs({ resources: [{ type: TOPIC, name, configEntries }] }));
    await settled(
      async () =>
        JSON.stringify(Object.entries(await kafka.config(name)).sort()) ===
        JSON.stringify(Object.entries(config).sort()),
    );
  },
  async create(topic, numPartitions = 1) {
    await admin((one) =>
      one.createTopics({ topics: [{ topic, numPartitions, replicationFactor: 1 }], waitForLeaders: false }),
    );
    await settled(() => kafka.exists(topic));
  },
  async remove(topic) {
    await admin((one) => one.deleteTopics({ topics: [topic] }));
    await settled(async () => !(await kafka.exists(topic)));
  },
  send: (topic, messages, options) =>
    using(client(options).producer({ createPartitioner: Partitioners.DefaultPartitioner }), (one) =>
      one.send({ topic, messages }),
    ),
  /** Every message, as "partition key value", sorted. */
  async messages(topic) {
    const offsets = await admin((one) => one.fetchTopicOffsets(topic));
    const count = offsets.reduce((sum, { high, low }) => sum + Number(high) - Number(low), 0);
    const found = [];
    await using(client().consumer({ groupId: unique("reader"), maxWaitTimeInMs: 100 }), async (consumer) => {
      await consumer.subscribe({ topic, fromBeginning: true });
      await consumer.run({
        eachMessage: async ({ partition, message }) => found.push(`${partition} ${message.key} ${message.value}`),
      });
      await settled(() => found.length >= count);
    });
    return found.sort();
  },
  /** The operations, by number, that a principal has on a topic. */
  operations: (principal, resourceName) =>
    admin(async (one) => {
      const filter = {
        principal,
        resourceName,
        resourceType: TOPIC,
        resourcePatternType: 1,
        operation: 1,
        permissionType: 1,
      };
      const { resources } = await one.describeAcls(filter);
      return resources.flatMap(({ acls }) => acls.map(({ operation }) => operation)).sort((a, b) => a - b);
    }),
};

/** Brokers learn of a change a moment after the controller. */
export const settled = (holds) =>
  eventually(async () => {
    if (!(await holds())) throw new Error(`never true: ${holds}`);
  });

/** The SASL_SSL listener, for `hadoop:cluster` and for kafkajs. */
export function secured(username, saslMechanism = "PLAIN") {
  const [brokers, password] = [[services.kafka.addresses.secure], `${username}-secret`];
  const file = join(process.env.PULUMI_HADOOP_SANDBOX, "kafka", "ca.pem");
  return {
    cluster: { kafka: { brokers, saslMechanism, tls: { ca: { file } }, auth: { username, password } } },
    options: { brokers, ssl: { ca: readFileSync(file, "utf8") }, sasl: { mechanism: "plain", username, password } },
  };
}
