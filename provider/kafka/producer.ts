import { CompressionTypes, Kafka, logLevel, Partitioners } from "kafkajs";
import { HadoopError, reasonOf } from "../core/errors";

export interface ProducerSettings {
  brokers: string[];
  topic: string;
  clientId: string;
  tls: boolean;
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

/** Connects, and makes sure of the topic. */
export async function openProducer(settings: ProducerSettings): Promise<TopicProducer> {
  const { brokers, topic, acks, retries } = settings;
  const producer = new Kafka({
    brokers,
    clientId: settings.clientId,
    ssl: settings.tls,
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
