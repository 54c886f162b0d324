import type { Connection } from "../connection/connection";
import { DEFAULT_OWNERS_TOPIC } from "../connection/rules";
import type { Context } from "../core/lifecycle";
import { decodeMark, encodeMark, type Mark, sameStack } from "../core/marks";
import { configEntries, KafkaClient } from "./client";
import { CODE, KafkaError } from "./errors";

const MOST_REPLICAS = 3;
const ADVICE =
  "That topic holds the owner marks. Allow this login to use it, or set kafka.ownersTopic in hadoop:cluster";

/** A record's value is a mark, with `topicId` once the topic that it stands for exists. */
interface Entry {
  mark: Mark;
  topicId: string | undefined;
}

/** What this process has read of the owners topic. */
interface Copy {
  id: string | undefined;
  next: number;
  values: Map<string, string>;
}

export function ownersTopic(connection: Connection): string | false {
  return connection.settings.kafka?.ownersTopic ?? DEFAULT_OWNERS_TOPIC;
}

function decodeEntry(text: string): Entry {
  const topicId = /"topicId":"(\w+)"}$/.exec(text)?.[1];
  return { mark: decodeMark(text) as Mark, topicId };
}

/** Kafka has no place for a mark on a topic or an ACL, so marks are the records of one compacted topic. */
export class Owners {
  private readonly kafka: KafkaClient;
  private readonly topic: string | false;

  /** `key` names the object. */
  constructor(
    private readonly context: Context,
    private readonly key: string,
  ) {
    this.kafka = new KafkaClient(context, ADVICE);
    this.topic = ownersTopic(context.connection);
  }

  /** The mark of a topic that was deleted does not pass to a new one of its name. */
  async markOf(topicId?: string): Promise<Mark | undefined> {
    const entry = await this.entry();
    return entry?.topicId && topicId && entry.topicId !== topicId ? undefined : entry?.mark;
  }

  /** Marks first, so that no kill leaves an object unmarked, and takes the mark back if Kafka refuses the object. */
  async create<Result>(make: () => Promise<Result>): Promise<Result> {
    const earlier = await this.entry();
    // Then "it exists" may be about an earlier try of our own.
    const wasUnderWay = earlier && !earlier.topicId && sameStack(earlier.mark, this.context.mark);
    await this.mark();
    try {
      return await make();
    } catch (error) {
      if (error instanceof KafkaError && !(wasUnderWay && error.code === CODE.topicExists)) await this.forget();
      throw error;
    }
  }

  async mark(topicId?: string): Promise<void> {
    const { mark } = this.context;
    const entry = await this.entry();
    if (!this.topic || (entry && encodeMark(entry.mark) === encodeMark(mark) && entry.topicId === topicId)) return;
    await this.ensureTopic(this.topic);
    await this.kafka.append(this.topic, this.key, JSON.stringify({ ...JSON.parse(encodeMark(mark)), topicId }));
  }

  async forget(): Promise<void> {
    const isOurs = (await this.entry())?.mark.token === this.context.mark.token;
    if (this.topic && isOurs) await this.kafka.append(this.topic, this.key, null);
  }

  private async entry(): Promise<Entry | undefined> {
    const { topic } = this;
    if (!topic) return undefined;
    const text = (await this.inTurn(() => this.catchUp(topic))).get(this.key);
    return text === undefined ? undefined : decodeEntry(text);
  }

  private async catchUp(topic: string): Promise<Copy["values"]> {
    const kept = this.context.connection.keep("kafka.owners", () => ({ copy: undefined as Copy | undefined }));
    const found = await this.kafka.topic(topic);
    if (!found) return new Map();
    if (!kept.copy || kept.copy.id !== found.id) kept.copy = { id: found.id, next: 0, values: new Map() };
    const { copy } = kept;
    for (;;) {
      const page = await this.kafka.fetch(topic, copy.next).catch(async (error: unknown) => {
        if (!(error instanceof KafkaError && error.code === CODE.outOfRange)) throw error;
        [copy.next = 0] = await this.kafka.offsets(topic, [0], "earliest");
        copy.values.clear();
      });
      if (!page) continue;
      const fresh = page.messages.filter(({ offset }) => Number(offset) >= copy.next);
      for (const { key, value } of fresh) {
        if (value) copy.values.set(String(key), String(value));
        else copy.values.delete(String(key));
      }
      const end = Number(page.highWatermark);
      // Compaction can leave a batch with no record in it.
      copy.next = Math.min(end, Number(fresh.at(-1)?.offset ?? copy.next) + 1);
      if (copy.next >= end) return copy.values;
    }
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.context.connection.inTurn("Kafka's owner marks", this.context.deadline, work);
  }

  private ensureTopic(topic: string): Promise<void> {
    return this.inTurn(async () => {
      if (await this.kafka.topic(topic)) return;
      const replicationFactor = Math.min(MOST_REPLICAS, (await this.kafka.runningBrokers()).length);
      const config = configEntries({ "cleanup.policy": "compact", "compression.type": "uncompressed" });
      await this.kafka
        .createTopic({ topic, numPartitions: 1, replicationFactor, replicaAssignment: [], configEntries: config })
        .catch((error: unknown) => {
          if (!(error instanceof KafkaError && error.code === CODE.topicExists)) throw error;
        });
    });
  }
}
