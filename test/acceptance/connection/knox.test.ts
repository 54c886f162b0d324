import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { status } from "../../../dist/sandbox/index.js";
import { ALL_CASES } from "../../support/cases";
import { Driver } from "../../support/driver";
import { cluster, services, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { hbase } from "../../support/servers/hbase";
import { hdfs } from "../../support/servers/hdfs";
import { oozie } from "../../support/servers/oozie";
import { command, deployDemo, live } from "../../support/ways";

const scratch = scratchFolder();
const knox = inject("knox");
const submit = join((await status()).home, "bin/sandbox-submit");
const NAMES = ["a b+c", "100%", "semi;colon", "hour=4&x", "what?#", "cafe\u0301", "é😀", "{a}[b]$c*"];

describe.concurrent("with nothing but the gateway's address and a password", () => {
  // Knox carries neither Kafka's protocol nor SSH.
  const cases = ALL_CASES.filter((one) => !one.cluster && !["kafka", "ranger", "host", "storm"].includes(one.service));
  test.each(cases.filter(({ name }) => name !== "launched"))("$name lives its whole life", (one) =>
    live(one, { knox }),
  );

  test("the demo is deployed and destroyed", async () => {
    const told = await deployDemo(scratch.path, { knox }, { submitCommand: `${submit} "$APP_NAME"` });
    expect(told.match(/^\w+ +ok +https:\S+gateway/gm)).toHaveLength(4);
  });

  test.each(NAMES)("the name %j and its content arrive as they are", async (name) => {
    const folder = `/tmp/${unique("knox")}`;
    const content = '{ "a b&c": "%41", "url": "http://127.0.0.1:1/x" }\n';
    const driver = new Driver("HdfsFile", { knox });
    await driver.converge({ path: `${folder}/${name}.json`, content });
    expect([await hdfs.list(folder), await hdfs.text(`${folder}/${name}.json`)]).toEqual([[`${name}.json`], content]);
    await driver.destroy();
    expect(await hdfs.status(folder)).toBeUndefined();
  });

  test("so do the keys of rows", async () => {
    const table = unique("knox");
    await hbase.setFamilies(`default:${table}`, { name: "d" });
    const driver = new Driver("HbaseDataset", { knox });
    const rows = (keys) => Object.fromEntries(keys.map((key) => [key, { d: { [key]: key } }]));
    await driver.converge({ table, rows: rows([...NAMES, "schema", "a/b", "a,b"]) });
    await driver.converge({ table, rows: rows(["a"]) });
    const { Row } = (await hbase.ask("GET", `/${table}/*`)).json();
    expect(Row.map(({ key }) => atob(key))).toEqual(["a"]);
  });

  test("a coordinator whose properties Knox rewrites converges", async () => {
    const name = unique("knox");
    const { initial } = await ALL_CASES.find((one) => one.name === "coordinator").arrange(name, "tests");
    const rewritten = {
      nameNode: "hdfs://x",
      jobTracker: "x:1",
      resourceManager: "x:1",
      outputDir: "/out",
      target: "s3a://b/c",
    };
    const driver = new Driver("OozieCoordinator", { knox });
    await driver.converge({ ...initial, properties: { ...initial.properties, ...rewritten } });
    const { conf } = await oozie.job(driver.state.jobId);
    const [fileSystem, manager] = [`hdfs://${services.hdfs.addresses.rpc}`, services.yarn.addresses.rpc];
    expect(Object.keys(rewritten).map((key) => conf[key])).toEqual([
      fileSystem,
      manager,
      manager,
      `${fileSystem}/out`,
      "s3a://b/c",
    ]);
    await driver.destroy();
  });

  test("sync copies a folder", async () => {
    const [local, remote] = [join(scratch.path, "out"), `/tmp/${unique("knox")}`];
    mkdirSync(local);
    for (const name of NAMES) writeFileSync(join(local, name), name);
    await hdfs.mkdir(remote);
    const file = scratch.write("knox.json", JSON.stringify({ knox }));
    const run = await command(["sync", "--localPath", local, "--hdfsPath", remote, "--cluster", file, "--checksum"]);
    expect(run.code, run.text).toBe(0);
    expect(await Promise.all(NAMES.map((name) => hdfs.text(`${remote}/${name}`)))).toEqual(NAMES);
  });

  test("the login is who we are, and a wrong password is named", async () => {
    const path = `/tmp/${unique("knox")}`;
    const as = (password) => new Driver("HdfsFolder", { knox: { ...knox, auth: { username: "alice", password } } });
    await expect(as("wrong").up({ path })).rejects.toThrow("(HTTP 401). Check user and auth in hadoop:cluster");
    await as("alice-secret").converge({ path });
    expect(await hdfs.status(path)).toMatchObject({ owner: "alice" });
  });

  test.each(["index", "table", "folder"])(
    "a topology that is not there does not make the %s seem gone",
    async (name) => {
      const one = ALL_CASES.find((candidate) => candidate.name === name);
      const subject = await one.arrange(unique(name), "tests");
      const driver = new Driver(one.kind, cluster);
      await driver.up(subject.initial);
      driver.cluster = { knox: { ...knox, url: `${knox.url}-typo` }, allowClusterChange: true };
      await expect(driver.destroy()).rejects.toThrow("(HTTP 404)");
      driver.cluster = { knox };
      await driver.destroy();
      await subject.verifyGone(subject.initial);
    },
  );
});
