import { expect, onTestFinished, test } from "vitest";
import { startProxy } from "../../support/proxy";
import { startRelay } from "../../support/relay";
import { cluster, services, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { command } from "../../support/ways";

const scratch = scratchFolder();
const doctor = (settings, ...flags) =>
  command(["doctor", "--cluster", scratch.write(unique("cluster"), JSON.stringify(settings)), ...flags]);

async function nameNodeThat(edit) {
  const proxy = await startProxy(cluster.hdfs.url);
  onTestFinished(proxy.close);
  proxy.intercept = () => ({ edit });
  return { hdfs: { url: proxy.url } };
}

test("a healthy cluster passes, with versions and our name", async () => {
  const { code, stdout } = await doctor(cluster, "--json", "--timeout", "2m");
  const findings = JSON.parse(stdout);
  expect([code, findings.map(({ service, state }) => `${service} ${state}`)], stdout).toEqual([
    0,
    [
      "hdfs",
      "yarn",
      "oozie",
      "hbase",
      "hbase",
      "elasticsearch",
      "hive",
      "kafka",
      "ranger",
      "storm",
      "ssh",
      "ssh",
      "ssh",
      "ssh",
    ].map((name) => `${name} ok`),
  ]);
  expect(findings[0]).toMatchObject({ version: "3.4.1", user: cluster.user, problems: [] });
});

test.each([
  ["hdfs", { url: `http://${services.hdfs.addresses.rpc}` }, "9870"],
  ["hdfs", { url: cluster.yarn.url }, "9870"],
  ["yarn", { url: cluster.hdfs.url }, "8088"],
  ["oozie", { url: cluster.oozie.url.replace("/oozie", "") }, "11000"],
  ["hbase", { thriftUrl: cluster.hbase.url }, "8080"],
  ["hbase", { url: cluster.hbase.thriftUrl }, "8080"],
  ["elasticsearch", { url: cluster.hdfs.url }, "9200"],
  ["hive", { url: `jdbc:hive2://${services.hive.addresses.http}` }, "10000"],
  ["kafka", { brokers: services.hdfs.addresses.http }, "9092"],
  ["ranger", { url: cluster.hdfs.url }, "6080"],
])("a wrong port for %s is named: %j", async (service, entry, usual) => {
  const { code, text } = await doctor({ [service]: entry });
  expect([code, text]).toEqual([1, expect.stringContaining(`wrong port: the usual one is ${usual}`)]);
});

test("clock skew is named", async () => {
  const settings = await nameNodeThat(({ headers }) => {
    headers.date = new Date(Date.now() + 601_000).toUTCString();
  });
  expect(await doctor(settings)).toMatchObject({
    code: 1,
    text: expect.stringContaining("clock skew: its clock is 10 minutes ahead"),
  });
});

test("an unreachable DataNode is named, and nothing is written", async () => {
  const closed = await startRelay(1);
  closed.close();
  const settings = await nameNodeThat(({ headers }) => {
    if (headers.location) headers.location = `http://127.0.0.1:${closed.port}/x?delegation=CANARY`;
  });
  const { code, text } = await doctor(settings);
  expect([code, text]).toEqual([
    1,
    expect.stringContaining(`the DataNode http://127.0.0.1:${closed.port} cannot be reached`),
  ]);
  expect(text).not.toContain("CANARY");
});

test("a mistake in the settings, a Pulumi secret and no settings at all are each told once", async () => {
  expect((await doctor({ hdfs: { ulr: "x" } })).text).toMatch(/^[^\n]*"url"[^\n]*\n$/);
  expect((await doctor({ auth: { username: "a", password: { secure: "v1:x" } } })).text).toContain(
    "holds a Pulumi secret",
  );
  const env = { ...process.env, HADOOP_CONF_DIR: scratch.path, OOZIE_URL: "" };
  expect(await command(["doctor"], { cwd: scratch.path, env })).toMatchObject({
    code: 1,
    text: expect.stringContaining("No service is configured"),
  });
});
