import type { Deadline } from "../core/deadline";
import type { Context } from "../core/lifecycle";
import { same } from "../core/values";
import { type Addressee, Brokers, CONTROLLER } from "./brokers";
import { accept, CODE, isPassing } from "./errors";
import type { AclBinding, Api, Broker, NewTopic, Outcome, Partition, ReplyOf, RequestOf } from "./messages";

const TOPIC_RESOURCE = 2;
const SET_ON_TOPIC = 1;
const ANY_OPERATION = 1;
const MOMENT = { earliest: -2, latest: -1 };
const FETCH_BYTES = 4 * 1024 * 1024;

export type Config = Record<string, string>;
export type Binding = Omit<AclBinding, "operation">;

export interface Topic {
  id: string | undefined;
  /** In order. */
  partitions: Partition[];
}

export function configEntries(config: Config): NewTopic["configEntries"] {
  return Object.entries(config).map(([name, value]) => ({ name, value }));
}

function leaderOf(topic: string, partition: number): Addressee {
  return {
    topic,
    pick: ({ topicMetadata }) =>
      topicMetadata[0]?.partitionMetadata.find(({ partitionId }) => partitionId === partition)?.leader,
  };
}

/** Kafka's administration, within one operation's deadline. A write returns once reads show it. */
export class KafkaClient {
  private readonly brokers: Brokers;
  private readonly deadline: Deadline;
  private readonly timeout: number;

  /** `advice` goes with every refusal. */
  constructor(
    { connection, deadline }: Pick<Context, "connection" | "deadline">,
    private readonly advice?: string,
  ) {
    this.brokers = Brokers.of(connection);
    this.deadline = deadline;
    this.timeout = this.brokers.patience;
  }

  async runningBrokers(): Promise<Broker[]> {
    return (await this.send("Metadata", { topics: [], allowAutoTopicCreation: false })).brokers;
  }

  async topic(name: string): Promise<Topic | undefined> {
    const [found] = (await this.send("Metadata", { topics: [name], allowAutoTopicCreation: false })).topicMetadata;
    if (!found || found.topicErrorCode === CODE.unknownTopic) return undefined;
    this.accept([{ errorCode: found.topicErrorCode }], `to describe ${name}`);
    return { id: found.id, partitions: found.partitionMetadata.sort((a, b) => a.partitionId - b.partitionId) };
  }

  async createTopic(topic: NewTopic): Promise<Topic> {
    const reply = await this.send("CreateTopics", { topics: [topic], timeout: this.timeout }, CONTROLLER);
    this.accept(reply.topicErrors, `to create ${topic.topic}`);
    return this.awaitTopic(topic.topic, "appear", () => true);
  }

  async deleteTopic(name: string): Promise<void> {
    const { topicErrors } = await this.send("DeleteTopics", { topics: [name], timeout: this.timeout }, CONTROLLER);
    this.accept(
      topicErrors.filter(({ errorCode }) => errorCode !== CODE.unknownTopic),
      `to delete ${name}`,
    );
    await this.deadline.until(`${name} to be deleted`, async () => !(await this.topic(name)));
  }

  /** `assignments` is for the new partitions alone. */
  async addPartitions(topic: string, count: number, assignments: number[][] | undefined): Promise<void> {
    const request = { topicPartitions: [{ topic, count, assignments }], timeout: this.timeout };
    this.accept(
      (await this.send("CreatePartitions", request, CONTROLLER)).topicErrors,
      `to add partitions to ${topic}`,
    );
    await this.awaitTopic(topic, "show its new partitions", ({ partitions }) => partitions.length >= count);
  }

  async reassign(topic: string, moves: NewTopic["replicaAssignment"]): Promise<void> {
    const request = { topics: [{ topic, partitionAssignment: moves }], timeout: this.timeout };
    const reply = await this.send("AlterPartitionReassignments", request, CONTROLLER);
    this.accept(
      [reply, ...reply.responses.flatMap(({ partitions }) => partitions)],
      `to move the replicas of ${topic}`,
    );
    await this.awaitReassignments(
      topic,
      moves.map(({ partition }) => partition),
    );
    await this.awaitTopic(topic, "show its new replicas", ({ partitions }) =>
      moves.every(({ partition, replicas }) => same(partitions[partition]?.replicas, replicas)),
    );
  }

  async awaitReassignments(topic: string, partitions: number[]): Promise<void> {
    await this.deadline.until(`Kafka to copy ${topic} to its new replicas, which it goes on doing`, async () => {
      const request = { topics: [{ topic, partitions }], timeout: this.timeout };
      const reply = await this.send("ListPartitionReassignments", request, CONTROLLER);
      this.accept([reply], `to list the moves of ${topic}`);
      return reply.topics.every((moving) => moving.partitions.length === 0);
    });
  }

  /** What is set on the topic itself. */
  async config(name: string): Promise<Config> {
    const { resources } = await this.send("DescribeConfigs", { resources: [{ type: TOPIC_RESOURCE, name }] });
    this.accept(resources, `to show the configuration of ${name}`);
    const own = (resources[0]?.configEntries ?? []).filter(({ configSource }) => configSource === SET_ON_TOPIC);
    return Object.fromEntries(own.map(({ configName, configValue }) => [configName, configValue ?? ""]));
  }

  /** Replaces all that is set on the topic. */
  async setConfig(name: string, config: Config, isShown: (live: Config) => boolean): Promise<void> {
    const resources = [{ type: TOPIC_RESOURCE, name, configEntries: configEntries(config) }];
    this.accept((await this.send("AlterConfigs", { resources })).resources, `to configure ${name}`);
    await this.deadline.until(`${name} to show its new configuration`, async () => isShown(await this.config(name)));
  }

  /** The offsets of some partitions with one leader. */
  async offsets(topic: string, partitions: number[], moment: keyof typeof MOMENT): Promise<number[]> {
    const topics = [{ topic, partitions: partitions.map((partition) => ({ partition, timestamp: MOMENT[moment] })) }];
    const { responses } = await this.send(
      "ListOffsets",
      { isolationLevel: 0, topics },
      leaderOf(topic, partitions[0] ?? 0),
    );
    const found = responses.flatMap((response) => response.partitions);
    this.accept(found, `to show the offsets of ${topic}`);
    return found.map(({ offset }) => Number(offset));
  }

  /** Some records of a topic's first partition, from an offset on. */
  fetch(topic: string, fetchOffset: number): Promise<ReplyOf<"Fetch">["responses"][0]["partitions"][0]> {
    const topics = [{ topic, partitions: [{ partition: 0, fetchOffset, maxBytes: FETCH_BYTES }] }];
    const request = { isolationLevel: 0, maxWaitTime: 0, minBytes: 0, maxBytes: FETCH_BYTES, topics } as const;
    return this.onceLed(
      topic,
      "read",
      async () => (await this.send("Fetch", request, leaderOf(topic, 0))).responses[0]?.partitions[0],
    );
  }

  async append(topic: string, key: string, value: string | null): Promise<void> {
    const topicData = [{ topic, partitions: [{ partition: 0, messages: [{ key, value }] }] }];
    const request = { acks: -1, timeout: this.timeout, topicData } as const;
    await this.onceLed(
      topic,
      "write to",
      async () => (await this.send("Produce", request, leaderOf(topic, 0))).topics[0]?.partitions[0],
    );
  }

  async aclOperations(binding: Binding): Promise<number[]> {
    const reply = await this.send("DescribeAcls", { ...binding, operation: ANY_OPERATION });
    this.accept([reply], "to list ACLs");
    return reply.resources.flatMap(({ acls }) => acls.map(({ operation }) => operation));
  }

  /** Grants before it revokes, so that a client never has less than both lists give. */
  async changeAcls(binding: Binding, added: number[], removed: number[]): Promise<void> {
    const entries = (operations: number[]): AclBinding[] => operations.map((operation) => ({ ...binding, operation }));
    if (added.length) {
      this.accept((await this.send("CreateAcls", { creations: entries(added) })).creationResponses, "to create an ACL");
    }
    if (removed.length) {
      const { filterResponses } = await this.send("DeleteAcls", { filters: entries(removed) });
      this.accept(
        filterResponses.flatMap((filter) => [filter, ...filter.matchingAcls]),
        "to delete an ACL",
      );
    }
    await this.deadline.until("the brokers to show the ACL's change", async () => {
      const live = await this.aclOperations(binding);
      return added.every((one) => live.includes(one)) && !removed.some((one) => live.includes(one));
    });
  }

  awaitTopic(name: string, what: string, holds: (topic: Topic) => boolean): Promise<Topic> {
    return this.deadline.until(`${name} to ${what}`, async () => {
      const topic = await this.topic(name);
      return topic && holds(topic) && topic;
    });
  }

  /** A partition that is new, or whose broker has stopped, has no leader for a moment. */
  private onceLed<Result extends Outcome>(
    topic: string,
    verb: string,
    ask: () => Promise<Result | undefined>,
  ): Promise<Result> {
    return this.deadline.until(`a leader and enough replicas to ${verb} ${topic}`, async () => {
      const result = await ask();
      if (!result || isPassing(result)) return undefined;
      this.accept([result], `to ${verb} ${topic}`);
      return result;
    });
  }

  private accept(outcomes: readonly Outcome[], action: string): void {
    accept(outcomes, action, this.advice);
  }

  private send<Name extends Api>(api: Name, request: RequestOf<Name>, to?: Addressee): Promise<ReplyOf<Name>> {
    return this.brokers.send(api, request, this.deadline, to);
  }
}
