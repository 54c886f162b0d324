import fc from "fast-check";
import { expect, test } from "vitest";
import { shortening } from "../../../provider/kafka/config";
import { placeReplicas } from "../../../provider/kafka/placement";
import { Driver } from "../../support/driver";
import { testPreviews } from "../../support/preview";

const config = { "retention.ms": "7d", "cleanup.policy": ["compact"], "min.insync.replicas": 1 };
const assigned = (assignments) => ({ partitions: undefined, replicationFactor: undefined, assignments });

testPreviews("KafkaTopic", { name: "t", partitions: 2, replicationFactor: 2, config }, [
  [{ name: "a b" }, "must be 1 to 249 letters"],
  [{ name: "__consumer_offsets" }, 'must not start with "__"'],
  [{ name: "_pulumi-hadoop-owners" }, "holds the owner marks"],
  [{ assignments: [[1]] }, "follows from assignments"],
  [assigned([[1, 1]]), "must not name a broker twice"],
  [assigned([[1, 2], [1]]), "must give each partition as many brokers"],
  [{ config: { "retension.ms": 1 } }, 'write "retention.ms"'],
  [{ config: { cleanupPolicy: "compact" } }, 'write "cleanup.policy"'],
  [{ config: { "log.segment.bytes": 1 } }, 'write "segment.bytes"'],
  [{ config: { "retention.ms": "a week" } }, 'or a duration such as "7d"'],
  [{ config: { "retention.ms": 2 ** 63 } }, "write it as text"],
  [{ config: { "cleanup.policy": "compact,purge" } }, "must be one of compact, delete"],
  [{ config: { "min.insync.replicas": 3 } }, "must not be above the replication factor, 2"],
]);

testPreviews(
  "KafkaTopic",
  {
    name: "t",
    assignments: [
      [1, 2],
      [2, 1],
    ],
    config,
  },
  [],
);

const acl = {
  principal: "User:a",
  operations: ["READ"],
  resourceType: "TOPIC",
  resourceName: "t",
  patternType: "LITERAL",
  permission: "ALLOW",
  host: "::1",
};

testPreviews("KafkaAcl", acl, [
  [{ principal: "alice" }, 'as in "User:etl"'],
  [{ host: "edge1" }, "Kafka matches no names"],
  [{ resourceName: "logs-*" }, 'set patternType: "PREFIXED"'],
  [{ resourceName: undefined }, "is needed for all but the cluster"],
  [{ resourceType: "CLUSTER" }, "must be left out for the cluster"],
  [{ resourceType: "GROUP", operations: ["WRITE"] }, "means nothing on a GROUP"],
]);

test.each([
  [{}, "pulumi config set --path hadoop:cluster.kafka.brokers"],
  [{ kafka: { brokers: ["PLAINTEXT://k:9092"] } }, 'must be "host:port"'],
])("the cluster setting %j fails in preview", async (cluster, message) => {
  await expect(new Driver("KafkaTopic", cluster).preview({ name: "t" })).rejects.toThrow(message);
});

test.each([
  ["9", "10", false],
  ["10", "9", true],
  ["-1", "10", true],
  ["10", "-1", false],
  ["10", undefined, true],
])("a retention of %s that becomes %s may lose messages: %s", (before, after, expected) => {
  expect(shortening({ "retention.ms": before }, { "retention.ms": after })).toEqual(expected ? ["retention.ms"] : []);
});

test("a new replication factor keeps each leader, copies no more than it must, and spreads over racks", () => {
  const brokers = [1, 2, 3, 4, 5, 6].map((nodeId) => ({ nodeId, rack: `r${nodeId % 3}` }));
  const replicas = fc.shuffledSubarray([1, 2, 3, 4, 5, 6], { minLength: 1 });
  const racks = (ids) => new Set(ids.map((id) => id % 3)).size;
  const property = fc.property(fc.array(replicas), fc.integer({ min: 1, max: 6 }), (layout, factor) => {
    const partitions = layout.map((ids) => ({ replicas: ids, isr: ids, leader: ids.at(-1) }));
    for (const [index, placed] of placeReplicas(partitions, factor, brokers).entries()) {
      const old = layout[index];
      expect([placed.length, new Set(placed).size, placed.includes(old.at(-1))]).toEqual([factor, factor, true]);
      expect(placed.filter((id) => old.includes(id))).toHaveLength(Math.min(factor, old.length));
      expect(racks(placed)).toBe(Math.min(3, factor, racks(old) + Math.max(0, factor - old.length)));
    }
  });
  fc.assert(property, { seed: 6 });
});
