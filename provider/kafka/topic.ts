import { z } from "zod";
import { topicName } from "../connection/settings";
import { counted, listed, Refusal } from "../core/errors";
import type { Context, Found, Lifecycle } from "../core/lifecycle";
import { optional, resourceArgs } from "../core/schema";
import { driftedEntries, droppedKeys, entry, filterEntries, holdsUnknown, same } from "../core/values";
import { type Config, configEntries, KafkaClient, type Topic } from "./client";
import { normalConfig, shortening, topicConfig } from "./config";
import { Owners, ownersTopic } from "./owners";
import { placeReplicas } from "./placement";

const MAX_PARTITIONS = 10_000;
const MAX_REPLICAS = 100;
const BROKERS_CHOICE = -1;
const CANNOT_SHRINK = "Kafka cannot remove partitions. Declare that many, or a topic with another name";

const replicas = z
  .array(
    z
      .int()
      .min(0)
      .max(2 ** 31 - 1),
  )
  .min(1)
  .max(MAX_REPLICAS)
  .refine((ids) => new Set(ids).size === ids.length, "must not name a broker twice");

const schema = resourceArgs({
  name: topicName
    .refine((name) => !name.startsWith("__"), 'must not start with "__", as Kafka\'s own do')
    .describe("The topic's name."),
  partitions: optional(
    z.int().min(1).max(MAX_PARTITIONS),
    "How many partitions. It can only grow.",
    "the brokers' default",
  ),
  replicationFactor: optional(z.int().min(1).max(MAX_REPLICAS), "How many copies of each.", "the brokers' default"),
  assignments: optional(
    z
      .array(replicas)
      .min(1)
      .max(MAX_PARTITIONS)
      .refine(
        (all) => all.every(({ length }) => length === all[0]?.length),
        "must give each partition as many brokers",
      ),
    "In place of those two: for each partition, the ids of its brokers. The first is the preferred leader.",
  ),
  config: optional(
    topicConfig,
    'By Kafka\'s own keys, with units if you like: `{ "retention.ms": "7d" }`. Others on the topic are left alone.',
  ),
})
  .superRefine((args, context) => {
    const report = (path: string[], message: string): void => context.addIssue({ code: "custom", path, message });
    for (const key of ["partitions", "replicationFactor"] as const) {
      if (args.assignments && args[key] !== undefined) report([key], "follows from assignments: drop one");
    }
    const factor = args.replicationFactor ?? args.assignments?.[0]?.length;
    if (factor && Number(args.config?.["min.insync.replicas"]) > factor) {
      report(["config", "min.insync.replicas"], `must not be above the replication factor, ${factor}`);
    }
  })
  .describe("A Kafka topic.");

type Args = z.infer<typeof schema>;

interface Live extends Topic, Found {
  config: Config;
}

const ownersOf = (context: Context, { name }: Args): Owners => new Owners(context, `topic:${name}`);
const countOf = (args: Args): number | undefined => args.assignments?.length ?? args.partitions;

function isMisplaced({ partitions }: Topic, { assignments, replicationFactor }: Args): boolean {
  return partitions.some(({ replicas: ids }, index) =>
    assignments ? !same(ids, assignments[index]) : ids.length !== (replicationFactor ?? ids.length),
  );
}

async function moveReplicas(kafka: KafkaClient, live: Topic, args: Args): Promise<void> {
  // During a move, a partition lists its old and its new replicas together.
  await kafka.awaitReassignments(args.name, [...live.partitions.keys()]);
  const { partitions } = await kafka.awaitTopic(args.name, "appear", () => true);
  const brokers = await kafka.runningBrokers();
  const running = brokers.map(({ nodeId }) => nodeId).sort((a, b) => a - b);
  const factor = args.replicationFactor ?? 0;
  if (factor > running.length && partitions.some(({ replicas: ids }) => ids.length < factor)) {
    throw new Refusal(`${factor} replicas need as many brokers, and ${running.length} run. Lower replicationFactor.`);
  }
  const wanted = args.assignments ?? placeReplicas(partitions, factor, brokers);
  const moves = partitions.flatMap(({ replicas: ids }, partition) =>
    same(ids, wanted[partition]) ? [] : [{ partition, replicas: wanted[partition] as number[] }],
  );
  const absent = moves
    .flatMap((move) => move.replicas.filter((id) => !partitions[move.partition]?.replicas.includes(id)))
    .find((id) => !running.includes(id));
  if (absent !== undefined) {
    throw new Refusal(
      `assignments names the broker ${absent}, which does not run. Choose among ${listed(running.map(String), 20)}.`,
    );
  }
  if (moves.length) await kafka.reassign(args.name, moves);
}

async function configure(kafka: KafkaClient, args: Args, before: Args | undefined): Promise<void> {
  const dropped = droppedKeys(before?.config, args.config);
  const declared = normalConfig(args.config);
  const isDone = (live: Config): boolean =>
    !driftedEntries(declared, normalConfig(live)) && dropped.every((key) => entry(live, key) === undefined);
  // Read now, since a move may have taken long and the write replaces every key.
  const live = await kafka.config(args.name);
  if (isDone(live)) return;
  await kafka.setConfig(args.name, { ...filterEntries(live, (_, key) => !dropped.includes(key)), ...declared }, isDone);
}

export const lifecycle: Lifecycle<Args, Live> = {
  noun: "Kafka topic",
  service: "kafka",
  schema,
  outputs: {},
  identity: ["name"],
  name: (args) => args.name,
  meaning: (args) => [args.partitions, args.replicationFactor, args.assignments, normalConfig(args.config)],

  check(args, before, connection) {
    if (args.name === ownersTopic(connection))
      return [{ path: ["name"], message: "holds the owner marks: choose another" }];
    if (before?.name !== args.name || holdsUnknown([args.partitions, args.assignments])) return [];
    const [old = 0, next = old] = [countOf(before), countOf(args)];
    const path = [args.assignments ? "assignments" : "partitions"];
    return next < old ? [{ path, message: `is fewer than the topic's ${old}, and ${CANNOT_SHRINK}` }] : [];
  },

  diff(before, after) {
    if (!before) return {};
    const layout = (args: Args): unknown => args.assignments?.slice(0, countOf(before)) ?? args.replicationFactor;
    const shorter = shortening(normalConfig(before.config), normalConfig(after.config));
    const notes = [
      (countOf(after) ?? 0) > (countOf(before) ?? Number.POSITIVE_INFINITY) &&
        "gains partitions, so a key's new messages may go to another one than its old messages.",
      layout(after) !== undefined &&
        !same(layout(before), layout(after)) &&
        "may have its messages copied between brokers.",
      shorter.length > 0 && `may lose messages under its new ${shorter.join(" and ")}.`,
    ];
    return { notes: notes.filter((note) => note !== false) };
  },

  async read(context, args) {
    const kafka = new KafkaClient(context);
    const topic = await kafka.topic(args.name);
    return (
      topic && { ...topic, config: await kafka.config(args.name), mark: await ownersOf(context, args).markOf(topic.id) }
    );
  },

  drift(live, args) {
    const layout = live.partitions.map(({ replicas: ids }) => ids);
    const odd = layout.find(({ length }) => length !== (args.replicationFactor ?? length));
    return {
      args: {
        partitions: args.partitions && args.partitions !== layout.length ? layout.length : undefined,
        replicationFactor: odd?.length,
        assignments: args.assignments && !same(args.assignments, layout) ? layout : undefined,
        config: driftedEntries(normalConfig(args.config), normalConfig(live.config)),
      },
    };
  },

  async create(context, args) {
    const owners = ownersOf(context, args);
    const { id } = await owners.create(() =>
      new KafkaClient(context).createTopic({
        topic: args.name,
        numPartitions: args.partitions ?? BROKERS_CHOICE,
        replicationFactor: args.replicationFactor ?? BROKERS_CHOICE,
        replicaAssignment: (args.assignments ?? []).map((ids, partition) => ({ partition, replicas: ids })),
        configEntries: configEntries(normalConfig(args.config)),
      }),
    );
    await owners.mark(id);
  },

  async update(context, live, args, before) {
    const kafka = new KafkaClient(context);
    const existing = live.partitions.length;
    const count = countOf(args) ?? existing;
    if (count < existing) throw new Refusal(`it has ${counted(existing, "partition")}, and ${CANNOT_SHRINK}.`);
    if (isMisplaced(live, args)) await moveReplicas(kafka, live, args);
    if (count > existing) await kafka.addPartitions(args.name, count, args.assignments?.slice(existing));
    await configure(kafka, args, before);
    await ownersOf(context, args).mark(live.id);
  },

  async contents(context, live, args) {
    if (args.forceDestroy) return {};
    const kafka = new KafkaClient(context);
    let messages = 0;
    for (const leader of new Set(live.partitions.map((partition) => partition.leader))) {
      const led = live.partitions
        .filter((partition) => partition.leader === leader)
        .map(({ partitionId }) => partitionId);
      for (const offset of await kafka.offsets(args.name, led, "earliest")) messages -= offset;
      for (const offset of await kafka.offsets(args.name, led, "latest")) messages += offset;
    }
    // Compaction and transactions leave offsets with no message.
    return { data: messages > 0 ? [`up to ${counted(messages, "message")}`] : [] };
  },

  async delete(context, _, args) {
    await new KafkaClient(context).deleteTopic(args.name);
    await ownersOf(context, args).forget();
  },

  sweep: (context, args) => ownersOf(context, args).forget(),
};
