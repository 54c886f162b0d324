import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Driver } from "../../support/driver";
import { proxied } from "../../support/proxy";
import { cluster, eventually, unique } from "../../support/sandbox";
import { kafka } from "../../support/servers/kafka";

const topic = (on = cluster, options = {}) => new Driver("KafkaTopic", on, options);
const shows = (read, expected) => eventually(async () => expect(await read()).toEqual(expected), 20_000);

describe.concurrent("a topic", () => {
  test("keeps its messages through every change, and is protected while it has any", async () => {
    const [name, driver] = [unique("changed"), topic()];
    await driver.converge({ name, partitions: 2, replicationFactor: 1, config: { "segment.ms": "1h" } });
    await kafka.setConfig(name, { "segment.ms": "3600000", "flush.messages": "7" });
    await kafka.send(
      name,
      Array.from({ length: 50 }, (_, i) => ({ partition: i % 2, key: `k${i}`, value: `v${i}` })),
    );
    const messages = await kafka.messages(name);
    expect(messages).toHaveLength(50);

    const config = { "retention.ms": "30d", "retention.bytes": "1GB", "cleanup.policy": ["compact", "delete"] };
    const assignments = [
      [3, 1],
      [1, 2],
      [2, 3],
      [3, 2],
      [1, 3],
    ];
    for (const [change, sizes] of [
      [{ partitions: 3, replicationFactor: 1 }, [1, 1, 1]],
      [{ partitions: 3, replicationFactor: 3, config }, [3, 3, 3]],
      [{ partitions: 4, replicationFactor: 2, config }, [2, 2, 2, 2]],
      [{ assignments, config }, [2, 2, 2, 2, 2]],
    ]) {
      expect(await driver.converge({ name, ...change })).toBe("update");
      await shows(async () => (await kafka.layout(name)).map(({ length }) => length), sizes);
      expect(await kafka.messages(name)).toEqual(messages);
    }
    await shows(() => kafka.layout(name), assignments);
    await shows(() => kafka.config(name), {
      "flush.messages": "7",
      "retention.ms": "2592000000",
      "retention.bytes": "1073741824",
      "cleanup.policy": "compact,delete",
    });
    expect(driver.printed.join("\n")).toMatch(
      /gains partitions.*copied between brokers.*may lose messages under its new retention.ms/s,
    );

    await expect(driver.preview({ name, partitions: 4 })).rejects.toThrow(
      /partitions is 4, but it is fewer than the topic's 5/,
    );
    await expect(driver.up({ name: `${name}_b` })).rejects.toThrow(/would replace .* up to 50 messages/);
    await expect(driver.destroy()).rejects.toThrow(/up to 50 messages.*forceDestroy/);
    expect(await kafka.messages(name)).toEqual(messages);
  });

  test("refuses replicas that the brokers cannot hold, before any other change", async () => {
    const [name, driver] = [unique("refused"), topic()];
    await expect(driver.up({ name, replicationFactor: 4 })).rejects.toThrow(
      /only 3 broker.*INVALID_REPLICATION_FACTOR/,
    );
    await expect(driver.up({ name, config: { "vendor.key": 1 } })).rejects.toThrow(
      /Unknown topic config name: vendor.key/,
    );
    await driver.converge({ name, partitions: 1 });
    await expect(driver.up({ name, partitions: 2, replicationFactor: 4 })).rejects.toThrow(
      "4 replicas need as many brokers, and 3 run",
    );
    await expect(driver.up({ name, assignments: [[9], [1]] })).rejects.toThrow(
      "the broker 9, which does not run. Choose among 1, 2, 3",
    );
    expect(await kafka.layout(name)).toHaveLength(1);
  });

  test("on brokers that cannot reassign, a new replication factor is refused clearly", async () => {
    const proxy = await proxied(cluster, "kafka");
    const [API_VERSIONS, ENTRY, REASSIGNMENTS] = [18, 6, [45, 46]];
    const hide = (reply) => {
      for (let at = 14; at + ENTRY <= reply.length; at += ENTRY) {
        if (REASSIGNMENTS.includes(reply.readInt16BE(at))) reply.writeInt16BE(999, at);
      }
    };
    proxy.intercept = ({ key }) => key === API_VERSIONS && { edit: hide };
    const [name, driver] = [unique("old"), topic(proxy.cluster)];
    await driver.converge({ name, replicationFactor: 1 });
    await expect(driver.up({ name, replicationFactor: 2 })).rejects.toThrow("needs Kafka 2.4 or later");
    proxy.close();
  });

  test("with more partitions than declared is never shrunk, adopted or not", async () => {
    const name = unique("larger");
    await kafka.create(name, 3);
    await expect(topic().up({ name, partitions: 2, adopt: true })).rejects.toThrow(
      "it has 3 partitions, and Kafka cannot remove",
    );
  });

  test("that someone else makes under a name that we held or failed to get is not ours", async () => {
    const [deleted, refused, driver] = [unique("remade"), unique("refused"), topic()];
    await driver.up({ name: deleted });
    await kafka.remove(deleted);
    await expect(topic().up({ name: refused, replicationFactor: 9 })).rejects.toThrow("INVALID_REPLICATION_FACTOR");
    for (const name of [deleted, refused]) {
      await kafka.create(name);
      await expect(topic().up({ name })).rejects.toThrow("has no owner mark");
    }
    await driver.destroy();
    expect([await kafka.exists(deleted), driver.printed.at(-1)]).toEqual([
      true,
      expect.stringContaining("is left in place"),
    ]);
  });

  test("is marked in the owners topic that the cluster names, or in none", async () => {
    const [name, ownersTopic] = [unique("marked"), unique("owners")];
    await topic({ kafka: { ...cluster.kafka, ownersTopic } }).converge({ name });
    expect((await kafka.messages(ownersTopic)).at(0)).toMatch(
      new RegExp(
        `^0 topic:${name} {"project":"tests","stack":"dev","resource":"it","token":"\\w+","topicId":"\\w{32}"}$`,
      ),
    );
    expect(await kafka.config(ownersTopic)).toMatchObject({ "cleanup.policy": "compact" });

    const proxy = await proxied(cluster, "kafka", { ownersTopic: false });
    const driver = topic(proxy.cluster);
    await driver.converge({ name: `${name}_b` });
    await driver.destroy();
    expect(proxy.writes()).toEqual(["CreateTopics", "DeleteTopics"]);
    proxy.close();
  });

  test("with any generated configuration reads back as no change, created or changed from another", async () => {
    const spelt = (value) =>
      fc.oneof(
        value,
        value.map((one) => ` ${one}`),
      );
    const time = fc.oneof(
      fc.constantFrom("2h", "1d 12h", "1.5h", "9223372036854775807"),
      spelt(fc.integer({ min: 1e6, max: 1e9 })),
    );
    const config = fc.record(
      {
        "retention.ms": fc.oneof(time, fc.constant(-1)),
        "segment.ms": time,
        "retention.bytes": fc.constantFrom(-1, "10GB", "1.5MiB", "+0400"),
        "max.message.bytes": fc.constantFrom("1MB", 4096),
        "cleanup.policy": fc.constantFrom("compact", "compact, delete", ["delete", "compact"]),
        "compression.type": fc.constantFrom("gzip", "producer"),
        "min.cleanable.dirty.ratio": fc.constantFrom(0.0001, "0.50", 1, 0, "1e-2"),
        "unclean.leader.election.enable": fc.constantFrom(true, "FALSE"),
        "leader.replication.throttled.replicas": fc.constantFrom("*", "0:1, 0:2", "", []),
      },
      { requiredKeys: [] },
    );
    const [name, changed] = [unique("generated"), topic()];
    const definitions = fc.record({ config, replicationFactor: fc.integer({ min: 1, max: 3 }) });
    for (const [index, args] of fc.sample(definitions, { seed: 6, numRuns: 20 }).entries()) {
      const created = topic();
      await created.converge({ ...args, name: `${name}_${index}` });
      await created.destroy();
      await changed.converge({ ...args, name, partitions: 1 + Math.floor(index / 5) });
      await shows(async () => Object.keys(await kafka.config(name)).sort(), Object.keys(args.config).sort());
    }
  });
});
