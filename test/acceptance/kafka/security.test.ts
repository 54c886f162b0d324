import { describe, expect, test } from "vitest";
import { certificate } from "../../support/certificate";
import { Driver } from "../../support/driver";
import { startKafkaProxy } from "../../support/frame-proxy";
import { cluster, eventually, unique } from "../../support/sandbox";
import { kafka, secured } from "../../support/servers/kafka";

const withKafka = (on, changes) => new Driver("KafkaTopic", { kafka: { ...on.kafka, retries: 0, ...changes } });

describe.concurrent("SASL and TLS", () => {
  test.each(["PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512"])(
    "%s logs in, and a wrong password is not repeated",
    async (mechanism) => {
      const [name, on] = [unique("secured"), secured("admin", mechanism).cluster];
      const driver = withKafka(on);
      await driver.converge({ name, replicationFactor: 3 });
      await driver.destroy();
      const attempt = withKafka(on, { auth: { username: "admin", password: "not-this-one" } }).up({ name });
      const { message } = await attempt.catch((error) => error);
      expect(message).toMatch(/Kafka refused the login: Authentication failed.*Check auth/);
      expect(message).not.toContain("not-this-one");
    },
  );

  test.each([
    ["an unknown certificate", { tls: {} }, /no trusted connection .* tls.ca/],
    ["no TLS", { tls: undefined }, /not serving .*another protocol.*tls and auth/],
    ["no login", { auth: undefined }, /not serving .*closed the connection.*tls and auth/],
    [
      "a protocol that needs a login",
      { auth: undefined, securityProtocol: "SASL_SSL" },
      /needs a login. Set kafka.auth/,
    ],
    ["a login that is not wanted", { ...cluster.kafka, tls: undefined }, /wants no login: set kafka.securityProtocol/],
  ])("%s is an error that names the setting", async (_, changes, message) => {
    await expect(withKafka(secured("admin").cluster, changes).up({ name: unique("unreached") })).rejects.toThrow(
      message,
    );
  });

  test("securityProtocol keeps the cluster's login from a listener that has TLS alone, and a dead broker is passed over", async () => {
    const tls = certificate();
    const [dead, proxy] = [await startKafkaProxy(undefined, tls), await startKafkaProxy(undefined, tls)];
    dead.intercept = () => "drop request";
    const on = {
      auth: { username: "for", password: "other-services" },
      kafka: { brokers: `${dead.url}, ${proxy.url}`, securityProtocol: "SSL", tls: { ca: tls.cert } },
    };
    await new Driver("KafkaTopic", on).converge({ name: unique("tls") });
    expect([dead.seen.length, proxy.writes()]).toEqual([1, expect.arrayContaining(["CreateTopics"])]);
    for (const one of [dead, proxy]) one.close();
  });
});

describe.concurrent("an ACL", () => {
  const alice = secured("alice");

  test("is enforced by the broker: granted, denied for a host, and revoked", async () => {
    const prefix = unique("granted");
    const name = `${prefix}.events`;
    await kafka.create(name);
    const write = () => kafka.send(name, [{ value: "x" }], { ...alice.options, retry: { retries: 0 } });
    const isRefused = () => eventually(() => expect(write()).rejects.toThrow(/authoriz/i));
    const scope = { principal: "User:alice", resourceType: "topic", resourceName: prefix, patternType: "prefixed" };
    const [allow, deny] = [new Driver("KafkaAcl", cluster), new Driver("KafkaAcl", cluster)];
    await isRefused();
    await allow.converge({ ...scope, operations: ["write", "READ"] });
    expect(await allow.preview({ ...scope, operations: ["READ", "WRITE", "read"] })).toBe("same");
    await eventually(write);
    await deny.converge({ ...scope, permission: "deny", host: "127.0.0.1", operations: ["ALL"] });
    await isRefused();
    await deny.destroy();
    await eventually(write);
    await allow.converge({ ...scope, operations: ["READ"] });
    await isRefused();
  });

  test("on each kind of resource reads back as no change", async () => {
    for (const [resourceType, resourceName, ...operations] of [
      ["CLUSTER", undefined, "IDEMPOTENT_WRITE", "DESCRIBE_CONFIGS"],
      ["GROUP", "a group, é", "READ"],
      ["TRANSACTIONAL_ID", "*", "WRITE", "DESCRIBE"],
      ["DELEGATION_TOKEN", "token", "DESCRIBE"],
    ]) {
      const driver = new Driver("KafkaAcl", cluster);
      await driver.converge({ principal: `User:CN=${unique("x")},O=A B`, resourceType, resourceName, operations });
      await driver.destroy();
    }
  });

  test("is what a deploying login needs: the error names the owners topic until it has one", async () => {
    const prefix = unique("alices");
    const acl = {
      principal: "User:alice",
      resourceType: "TOPIC",
      resourceName: prefix,
      patternType: "PREFIXED",
      operations: ["ALL"],
    };
    await new Driver("KafkaAcl", cluster).up(acl);
    await eventually(() =>
      expect(withKafka(alice.cluster).up({ name: prefix })).rejects.toThrow(
        /_pulumi-hadoop-owners.*set kafka.ownersTopic/,
      ),
    );
    const driver = withKafka(alice.cluster, { ownersTopic: `${prefix}.owners` });
    await driver.converge({ name: prefix });
    await driver.destroy();
  });
});
