import type { Connection } from "../../connection/connection";
import { HadoopError } from "../../core/errors";
import { octal } from "../items";
import type { Observer } from "../types";
import { keyOf, type Message } from "./events";
import { parseKafkaAddress } from "./kafka-address";

export interface Sink {
  /** Resolves once the messages are safely there. */
  send(messages: Message[]): Promise<void>;
  close(): Promise<void>;
}

/** A sink whose address has been checked. */
export interface Destination {
  /** Stays the same when only brokers or settings change. */
  name: string;
  open(): Promise<Sink>;
}

function logLine(message: Message): string {
  const pairs = Object.entries(message).map(
    ([key, value]) => `${key}:${key === "mode" ? octal(Number(value)) : value}`,
  );
  // A line end in a file's name would pass for another message.
  return pairs.join(", ").replace(/\p{Cc}/gu, (char) => JSON.stringify(char).slice(1, -1));
}

export function destinationOf(
  address: string,
  clientId: string,
  connection: Connection,
  observer: Observer,
): Destination {
  if (address === "logs://info" || address === "logs://debug") {
    const level = address === "logs://info" ? "info" : "debug";
    const sink: Sink = { send: (messages) => observer.log(level, messages.map(logLine)), close: async () => {} };
    return { name: "logs", open: async () => sink };
  }
  if (!address.startsWith("kafka://")) {
    throw new HadoopError(
      `the notifier ${address} is unknown. Use logs://info, logs://debug or kafka://host:9092/topic.`,
    );
  }
  const settings = parseKafkaAddress(address, clientId, observer.warn);
  return {
    name: `kafka/${settings.topic}`,
    async open() {
      const { openProducer } = require("../../kafka/producer") as typeof import("../../kafka/producer");
      const { send, close } = await openProducer(settings, connection);
      return {
        send: (messages) => send(messages.map((message) => ({ key: keyOf(message), value: JSON.stringify(message) }))),
        close,
      };
    },
  };
}
