import { mkdirSync, readdirSync, symlinkSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { ConfigResourceTypes, Kafka, logLevel } from "kafkajs";
import { afterAll, beforeEach, expect, onTestFinished, test } from "vitest";
import { up } from "../../../dist/sandbox/index.js";
import { proxied } from "../../support/proxy";
import { cluster, eventually, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { hdfs } from "../../support/servers/hdfs";
import { hold, kill, pair } from "./support";

const scratch = scratchFolder();
const proxy = await proxied(cluster, "hdfs");
const sandbox = await up(["kafka"]);
const { broker } = sandbox.services.kafka.addresses;
const kafka = new Kafka({ brokers: [broker], logLevel: logLevel.NOTHING, connectionTimeout: 30_000 });
const admin = kafka.admin();
beforeEach(() => void proxy.reset());
afterAll(() => Promise.all([proxy.close(), admin.disconnect()]));

async function newTopic(configEntries = []) {
  const topic = unique("files");
  await admin.createTopics({ topics: [{ topic, configEntries }], waitForLeaders: false });
  await eventually(() => admin.fetchTopicOffsets(topic));
  /** All that the topic holds, as a consumer gets it. */
  const records = async () => {
    const [{ high }] = await admin.fetchTopicOffsets(topic);
    const consumer = kafka.consumer({ groupId: unique("group"), maxWaitTimeInMs: 100 });
    onTestFinished(() => consumer.disconnect());
    const received = [];
    await consumer.subscribe({ topic, fromBeginning: true });
    await consumer.run({
      eachMessage: async ({ message }) => void received.push({ key: `${message.key}`, ...JSON.parse(message.value) }),
    });
    await eventually(() => expect(received).toHaveLength(Number(high)));
    return received;
  };
  return { topic, sink: `kafka://${broker}/${topic}`, records };
}

const journals = (home) => readdirSync(join(home, "pulumi-hadoop/sync"));
const copies = (records) => records.filter(({ action }) => action === "FILE_COPIED").map(({ path }) => path);

test("a consumer gets hsync's eight kinds of message, keyed by path", async () => {
  const { home, local, remote, sync } = await pair(scratch, { 'a"': "newer", "old/same": "s" });
  const { sink, records } = await newTopic();
  for (const name of ['a"', "x._TMP_HSYNC_"]) await hdfs.write(`${remote}/${name}`, "old");
  await hdfs.write(`${remote}/old/same`, "s");
  await hdfs.put(`${remote}/old/same`, "SETTIMES", { modificationtime: 5000 });
  for (const name of ['a"', "old/same"]) utimesSync(join(local, name), 5, 5);
  symlinkSync("nowhere", join(local, "broken"));
  mkdirSync(join(local, "new"));

  const flags = "--owner etl --group ops --fileMode 0644 --folderMode 0750 --clientId night".split(" ");
  expect(await sync(...flags, "--notifier", `${sink}?acks=1&linger.ms=5&compression.type=gzip`)).toMatchObject({
    code: 1,
  });
  const about = (name, action, fields) => ({
    key: `${remote}/${name}`,
    clientId: "night",
    action,
    path: `${remote}/${name}`,
    ...fields,
  });
  const [file, folder] = [420, 488].map((mode) => ({ owner: "etl", group: "ops", mode }));
  expect((await records()).sort((a, b) => a.key.localeCompare(b.key))).toEqual([
    about('a"', "COPY_STARTED"),
    about('a"', "FILE_RENAMED", { path: undefined, oldName: `${remote}/a"`, newName: `${remote}/a"_001` }),
    about('a"', "FILE_COPIED", { ...file, size: 5, modificationTime: 5000 }),
    about("broken", "ERROR", { message: "", exception: expect.stringContaining("symlink to nowhere") }),
    about("new", "FOLDER_CREATED", folder),
    about("old", "FOLDER_ADJUSTED", folder),
    about("old/same", "FILE_ADJUSTED", file),
    about("x._TMP_HSYNC_", "FILE_DELETED"),
  ]);
  expect(journals(home)).toEqual([]);
});

test("a run killed just after a rename has its messages sent by the next, once", async () => {
  const { home, remote, via, sync } = await pair(scratch, { a: "newer" });
  await hdfs.write(`${remote}/a`, "old");
  const { sink, records } = await newTopic();
  const running = via(proxy.url, "--notifier", sink);
  proxy.intercept = ({ url }) =>
    url.includes("renameoptions=OVERWRITE") && { edit: () => running.child.kill("SIGKILL") };
  expect(await running).toMatchObject({ code: "SIGKILL" });
  expect(copies(await records())).toEqual([]);

  for (const _ of [1, 2]) expect(await sync("--notifier", sink)).toMatchObject({ code: 0, unchanged: 1 });
  const actions = (await records()).map(({ action }) => action).filter((action) => action !== "COPY_STARTED");
  expect(actions).toEqual(["FILE_RENAMED", "FILE_COPIED"]);
  expect(journals(home)).toEqual([]);
});

test("a run killed just before a rename announces no copy, then or later", async () => {
  const { home, via, sync } = await pair(scratch, { a: "1" });
  const { sink, records } = await newTopic();
  const held = hold(proxy, ({ url }) => url.includes("op=RENAME"));
  const running = via(proxy.url, "--notifier", sink);
  await held;
  await kill(running);
  expect(journals(home)).toHaveLength(1);
  expect(await sync("--notifier", sink, "--exclude", "./a")).toMatchObject({ code: 0 });
  expect(copies(await records())).toEqual([]);
});

test("a message that the broker refuses fails the run, and is sent by the next", async () => {
  const { remote, sync } = await pair(scratch, { a: "1" });
  const { topic, sink, records } = await newTopic([{ name: "max.message.bytes", value: "20" }]);
  expect(await sync("--notifier", sink)).toMatchObject({
    code: 2,
    filesCreated: 1,
    fatal: expect.stringContaining(topic),
  });
  await admin.alterConfigs({ resources: [{ type: ConfigResourceTypes.TOPIC, name: topic, configEntries: [] }] });
  await eventually(async () => expect(await sync("--notifier", sink)).toMatchObject({ code: 0, unchanged: 1 }));
  expect(copies(await records())).toEqual([`${remote}/a`]);
});

test("a missing topic stops the run before any change", async () => {
  const { sync, tree } = await pair(scratch, { a: "1" });
  const result = await sync("--notifier", `kafka://${broker}/${unique("absent")}`);
  expect(result).toMatchObject({ code: 2, fatal: expect.stringContaining("that the topic exists") });
  expect(await tree()).toEqual({});
});
