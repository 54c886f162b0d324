import { expect } from "vitest";
import { eventually } from "../sandbox";
import { kafka, settled } from "../servers/kafka";

const NUMBERS = { READ: 3, WRITE: 4, DESCRIBE: 8 };

function arrangeTopic(id) {
  const initial = {
    name: id,
    partitions: 1,
    replicationFactor: 1,
    config: { "retention.ms": "1d", "segment.ms": "1h" },
  };
  const updated = { name: id, partitions: 2, replicationFactor: 2, config: { "retention.ms": "2d" } };
  return {
    initial,
    updated,
    replaced: { ...updated, name: `${id}_b` },
    verify: ({ name, partitions, replicationFactor }) =>
      eventually(async () => {
        expect((await kafka.layout(name)).map(({ length }) => length)).toEqual(
          Array(partitions).fill(replicationFactor),
        );
        expect(await kafka.config(name)).toEqual(
          partitions === 1 ? { "retention.ms": "86400000", "segment.ms": "3600000" } : { "retention.ms": "172800000" },
        );
      }, 20_000),
    verifyGone: ({ name }) => settled(async () => !(await kafka.exists(name))),
    // A topic that is made anew starts again at offset 0. This leaves the first partition empty, at a random one.
    identity: ({ name: topic }) =>
      kafka.admin(async (admin) => {
        const offset = async () => (await admin.fetchTopicOffsets(topic)).find(({ partition }) => partition === 0).low;
        if ((await offset()) === "0") {
          const count = 1 + Math.floor(Math.random() * 2000);
          await kafka.send(topic, Array(count).fill({ partition: 0, value: "x" }));
          await admin.deleteTopicRecords({ topic, partitions: [{ partition: 0, offset: "-1" }] });
        }
        return `${topic}@${await offset()}`;
      }),
    tamper: ({ name }) => kafka.setConfig(name, { "retention.ms": "999999999" }),
    remove: ({ name }) => kafka.remove(name),
    plant: ({ name }) => kafka.create(name),
    fill: ({ name }) => kafka.send(name, [{ partition: 0, key: "k", value: "precious" }]),
    verifyFilled: async ({ name }) => expect(await kafka.messages(name)).toEqual(["0 k precious"]),
  };
}

function arrangeAcl(id) {
  const initial = {
    principal: `User:${id}`,
    resourceType: "TOPIC",
    resourceName: id,
    operations: ["READ", "DESCRIBE"],
  };
  const updated = { ...initial, operations: ["WRITE", "DESCRIBE"] };
  const live = ({ principal, resourceName }) => kafka.operations(principal, resourceName);
  const entry = ({ principal, resourceName }, operation) => ({
    principal,
    resourceName,
    operation,
    resourceType: 2,
    resourcePatternType: 3,
    permissionType: 3,
    host: "*",
  });
  const grant = async (args) => {
    await kafka.admin((admin) => admin.createAcls({ acl: [entry(args, NUMBERS.READ)] }));
    await settled(async () => (await live(args)).includes(NUMBERS.READ));
  };
  const verifyGone = (args) => settled(async () => (await live(args)).length === 0);
  return {
    initial,
    updated,
    replaced: { ...updated, resourceName: `${id}_b` },
    verify: (args) =>
      eventually(async () => expect(await live(args)).toEqual(args.operations.map((name) => NUMBERS[name])), 20_000),
    verifyGone,
    identity: ({ resourceName }) => resourceName,
    tamper: grant,
    async remove(args) {
      await kafka.admin((admin) => admin.deleteAcls({ filters: [entry(args, 1)] }));
      await verifyGone(args);
    },
    plant: grant,
  };
}

export const kafkaCases = [
  { name: "topic", kind: "KafkaTopic", service: "kafka", arrange: arrangeTopic },
  { name: "acl", kind: "KafkaAcl", service: "kafka", arrange: arrangeAcl },
];
