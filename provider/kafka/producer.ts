import { CompressionTypes, Kafka, type KafkaConfig, logLevel, Partitioners, type SASLOptions } from "kafkajs";
import type { Connection } from "../connection/connection";
import type { ClusterSettings } from "../connection/settings";
import { connectTo } from "../connection/sockets";
import { Deadline } from "../core/deadline";
import { HadoopError, reasonOf } from "../core/errors";
import { securityOf } from "./brokers";
import { logInWithKerberos, type Security } from "./link";

export interface ProducerSettings {
  brokers: string[];
  topic: string;
  clientId: string;
  /** These two win over the cluster's settings, which hold the login. */
  securityProtocol: KafkaSettings["securityProtocol"];
  serviceName: string | undefined;
  gzip: boolean;
  /** -1 waits for every replica that is in step. */
  acks: 1 | -1;
  retries: number;
  /** These three are in milliseconds. */
  retryPause: number;
  connectTimeout: number;
  requestTimeout: number;
}

export interface TopicProducer {
  /** Resolves when the brokers have acknowledged every record. */
  send(records: { key: string; value: string }[]): Promise<void>;
  close(): Promise<void>;
}

type KafkaSettings = NonNullable<ClusterSettings["kafka"]>;

/** Unless the address or the cluster's `kafka` entry says otherwise, brokers speak plain text, as they do for hsync. */
function settingsFor(
  { brokers, securityProtocol, serviceName }: ProducerSettings,
  cluster: ClusterSettings,
): ClusterSettings {
  const auth =
    cluster.kafka?.auth ?? cluster.auth ?? (securityProtocol?.startsWith("SASL") ? { kerberos: {} } : undefined);
  const kafka: KafkaSettings = {
    ...cluster.kafka,
    brokers,
    securityProtocol: securityProtocol ?? (cluster.kafka ? cluster.kafka.securityProtocol : "PLAINTEXT"),
    auth: auth?.kerberos ? { kerberos: { ...auth.kerberos, ...(serviceName && { serviceName }) } } : auth,
  };
  return { ...cluster, kafka };
}

function saslFor({ sasl }: Security, deadline: () => Deadline): KafkaConfig["sasl"] {
  if (sasl?.mechanism !== "GSSAPI")
    return sasl && ({ ...sasl, mechanism: sasl.mechanism.toLowerCase() } as SASLOptions);
  const response = {
    decode: async (bytes: Buffer): Promise<Buffer> => bytes,
    parse: async (bytes: unknown): Promise<unknown> => bytes,
  };
  return {
    mechanism: sasl.mechanism,
    authenticationProvider: ({ host, saslAuthenticate }) => ({
      authenticate() {
        const exchange = (token: Buffer): Promise<unknown> =>
          saslAuthenticate({ request: { encode: async () => token }, response });
        return logInWithKerberos(sasl.kerberos, host, exchange as (token: Buffer) => Promise<Buffer>, deadline());
      },
    }),
  };
}

/** Connects, and makes sure of the topic. */
export async function openProducer(settings: ProducerSettings, cluster: Connection): Promise<TopicProducer> {
  const { brokers, topic, acks, retries } = settings;
  const connection = cluster.with(settingsFor(settings, cluster.settings));
  const endpoint = connection.endpoint("kafka", "brokers");
  const security = securityOf(connection, endpoint);
  const producer = new Kafka({
    brokers,
    clientId: settings.clientId,
    sasl: saslFor(security, () => new Deadline(`${settings.requestTimeout}ms`)),
    socketFactory: ({ host, port, onConnect }) =>
      connectTo(host, port, security.secure, endpoint).once(security.secure ? "secureConnect" : "connect", onConnect),
    connectionTimeout: settings.connectTimeout,
    requestTimeout: settings.requestTimeout,
    retry: { retries, initialRetryTime: settings.retryPause, maxRetryTime: 2000 },
    logLevel: logLevel.NOTHING,
    // The Java client's choice of partition, so that a key stays where other producers put it.
  }).producer({ createPartitioner: Partitioners.DefaultPartitioner, retry: { retries } });
  const compression = settings.gzip ? CompressionTypes.GZIP : CompressionTypes.None;
  const refusal = (error: unknown): HadoopError =>
    new HadoopError(
      `cannot write to the Kafka topic ${topic} at ${brokers.join(",")}: ${error instanceof Error ? error.message : reasonOf(error)}. ` +
        "Check that the brokers run, that the topic exists, and that you may write to it.",
    );
  try {
    await producer.connect();
    // With no records, this only looks the topic up.
    await producer.send({ topic, messages: [] });
  } catch (error) {
    await producer.disconnect();
    throw refusal(error);
  }
  return {
    async send(messages) {
      await producer.send({ topic, messages, acks, compression }).catch((error: unknown) => {
        throw refusal(error);
      });
    },
    close: () => producer.disconnect(),
  };
}
