import { HadoopError } from "../../core/errors";
import type { ProducerSettings } from "../../kafka/producer";

const ADDRESS = /^kafka:\/\/([^/?]+)\/([\w.-]{1,249})\/?(?:\?(.*))?$/s;
const BROKER = /^[^\s:@]+:\d{1,5}$/;
const LONGEST_TIMER = 2 ** 31 - 1;

/** These tune the Java producer's buffers and metrics, and change no record. */
const TUNING = [
  "batch.size",
  "block.on.buffer.full",
  "buffer.memory",
  "connections.max.idle.ms",
  "linger.ms",
  "max.in.flight.requests.per.connection",
  "max.request.size",
  "metadata.fetch.timeout.ms",
  "metadata.max.age.ms",
  "metrics.num.samples",
  "metrics.sample.window.ms",
  "receive.buffer.bytes",
  "reconnect.backoff.ms",
  "send.buffer.bytes",
  "timeout.ms",
];
const JAVA_CLASSES = ["interceptor.classes", "metric.reporters", "partitioner.class"];

/** Reads hsync's `kafka://host:port[,host:port]/topic[?setting=value&...]`. */
export function parseKafkaAddress(
  address: string,
  clientId: string,
  warn: (message: string) => void,
): ProducerSettings {
  const reject = (reason: string): never => {
    throw new HadoopError(`the notifier ${address.split("?")[0]} ${reason}.`);
  };
  const [, hosts = "", topic, query] = ADDRESS.exec(address) ?? [];
  const brokers = hosts.split(",").map((broker) => broker.trim());
  if (!topic || !brokers.every((broker) => BROKER.test(broker))) {
    return reject("is not a Kafka address. Write kafka://host:9092[,host:9092]/topic");
  }
  const given = new Map(new URLSearchParams(query));
  const take = (name: string): string | undefined => {
    const value = given.get(name);
    given.delete(name);
    return value;
  };
  const choice = (name: string, ...allowed: [usual: string, ...others: string[]]): string => {
    const value = take(name)?.toLowerCase() ?? allowed[0];
    return allowed.includes(value) ? value : reject(`cannot use ${name}=${value}. Choose among: ${allowed.join(", ")}`);
  };
  const count = (name: string, usual: number, most = LONGEST_TIMER): number => {
    const value = take(name) ?? String(usual);
    return /^\d+$/.test(value) ? Math.min(Number(value), most) : reject(`has ${name}=${value}. Give a whole number`);
  };

  choice("format", "json");
  const acks = choice("acks", "all", "-1", "1", "0");
  if (acks === "0") warn("acks=0 is raised to 1, so that a lost notification is noticed.");
  const compression = choice("compression.type", "none", "gzip", "snappy", "lz4", "zstd");
  if (!["none", "gzip"].includes(compression))
    warn(`compression.type=${compression} is not available, so gzip is used.`);
  const protocol = given.has("security.protocol")
    ? choice("security.protocol", "plaintext", "ssl", "sasl_plaintext", "sasl_ssl")
    : undefined;
  const settings: ProducerSettings = {
    brokers,
    topic,
    clientId: take("client.id") ?? clientId,
    securityProtocol: protocol?.toUpperCase() as ProducerSettings["securityProtocol"],
    serviceName: take("sasl.kerberos.service.name"),
    gzip: compression !== "none",
    acks: acks === "0" || acks === "1" ? 1 : -1,
    retries: count("retries", 3, 20),
    retryPause: count("retry.backoff.ms", 100),
    connectTimeout: count("max.block.ms", 2000),
    requestTimeout: count("request.timeout.ms", 30_000),
  };
  for (const name of given.keys()) {
    if (JAVA_CLASSES.includes(name)) warn(`${name} names Java code, which cannot run here. It has no effect.`);
    else if (!TUNING.includes(name)) reject(`has the setting ${name}, which is not one of hsync's. Remove it`);
  }
  return settings;
}
