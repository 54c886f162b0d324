import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, inject, onTestFinished, test, vi } from "vitest";
import { failOver, status, up } from "../../../dist/sandbox/index.js";
import { ALL_CASES } from "../../support/cases";
import { Driver } from "../../support/driver";
import { Project, programOf } from "../../support/engine";
import { expectLoopbackOnly } from "../../support/listeners";
import { startProxy } from "../../support/proxy";
import { cluster, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { hdfs } from "../../support/servers/hdfs";
import { yarn } from "../../support/servers/yarn";
import { command, live, ownSandbox } from "../../support/ways";

const scratch = scratchFolder();
const shared = structuredClone(cluster);
const sandbox = await ownSandbox("ha", ["hdfs", "yarn", "knox"], { ha: true });
const { home } = sandbox;
const pair = { user: cluster.user, hdfs: cluster.hdfs, yarn: cluster.yarn };

/** The tests' own clients follow the active server. */
async function swap(service) {
  cluster[service] = { url: await failOver(service, { home }) };
}
await Promise.all(["hdfs", "yarn"].map(swap));

const doctor = (settings) =>
  command(["doctor", "--cluster", scratch.write(unique("cluster"), JSON.stringify(settings))]);

afterEach(() => vi.unstubAllEnvs());

test("every server listens on loopback only", () => expectLoopbackOnly(sandbox, 7));

test("a tree's upload finishes across two failovers: one while files are sent, and a death while they are renamed", async () => {
  const [source, path] = [join(scratch.path, "tree"), `/tmp/${unique("ha")}`];
  const names = Array.from({ length: 300 }, (_, index) => `part-${String(index).padStart(3, "0")}`);
  mkdirSync(source);
  for (const name of names) writeFileSync(join(source, name), name.repeat(100));

  // The proxies only count, and hold the end of each phase back until its failover is over.
  const proxies = await Promise.all(pair.hdfs.url.map((url) => startProxy(url)));
  const switches = [];
  const killActive = async () => {
    const name = cluster.hdfs.url === pair.hdfs.url[0] ? "namenode" : "namenode2";
    const { servers } = (await status({ home })).services.hdfs;
    process.kill(servers.find((server) => server.name === name).pid, "SIGKILL");
    await swap("hdfs");
  };
  onTestFinished(() => up(["hdfs"], { home }));
  const counts = { upload: 0, rename: 0 };
  for (const proxy of proxies) {
    onTestFinished(proxy.close);
    proxy.intercept = async ({ url, write }) => {
      const phase = write && (url.startsWith("/hop/") ? "upload" : url.includes("op=RENAME") && "rename");
      const nth = phase && ++counts[phase];
      if (nth === 20) switches.push(phase === "upload" ? swap("hdfs") : switches[0].then(killActive));
      if (nth > 200) await Promise.all(switches);
    };
  }
  const first = cluster.hdfs.url;
  const driver = new Driver("HdfsTree", { ...pair, hdfs: { url: proxies.map(({ url }) => url) } });
  await driver.converge({ path, source });
  await Promise.all(switches);

  expect([switches.length, cluster.hdfs.url]).toEqual([2, first]);
  expect(proxies.map(({ writes }) => writes().length > 0)).toEqual([true, true]);
  expect((await hdfs.list(path)).filter((name) => !name.startsWith(".pulumi-hadoop"))).toEqual(names);
  for (const name of names) expect(await hdfs.text(`${path}/${name}`)).toBe(name.repeat(100));
  expect((await doctor(pair)).text).toMatch(/hdfs +warning .*\n.*ECONNREFUSED/);
  await driver.destroy();
  expect(await hdfs.status(path)).toBeUndefined();
});

test("a service is started, kept and stopped across failovers of the ResourceManager, found by HADOOP_CONF_DIR", async () => {
  vi.stubEnv("HADOOP_CONF_DIR", join(home, "yarn/conf"));
  const args = { name: unique("ha"), submit: { command: "sandbox-master", memory: "128MB" } };
  const driver = new Driver("YarnService", {});
  const before = cluster.yarn.url;
  await Promise.all([swap("yarn"), driver.up(args)]);
  const { applicationId } = driver.state;
  expect(await yarn.alive(args.name)).toMatchObject([{ id: applicationId, state: "RUNNING" }]);
  await Promise.all([swap("yarn"), driver.destroy()]);
  expect([cluster.yarn.url, await yarn.alive(args.name)]).toEqual([before, []]);

  const file = new Driver("HdfsFile", {});
  await file.converge({ path: `/tmp/${args.name}`, content: "x" });
  expect(file.state.uri).toBe(`hdfs://sandbox/tmp/${args.name}`);
});

test("Knox fails over by itself", async () => {
  const folder = ALL_CASES.find(({ name }) => name === "folder");
  const settings = { knox: sandbox.knox, hdfs: { defaultFs: "hdfs://sandbox" } };
  await live(folder, settings);
  await swap("hdfs");
  await live(folder, settings);
});

test("doctor tells a standby from all standby, and names safe mode", async () => {
  const healthy = await doctor(pair);
  expect([
    healthy.code,
    healthy.text
      .match(/^\w+ +\w+/gm)
      .map((row) => row.replace(/ +/, " "))
      .sort(),
  ]).toEqual([0, ["hdfs ok", "hdfs standby", "yarn ok", "yarn standby"]]);
  const idle = (service) => ({ url: pair[service].url.filter((url) => url !== cluster[service].url) });
  const standby = { hdfs: idle("hdfs"), yarn: idle("yarn"), retries: 0 };
  expect((await doctor(standby)).text.match(/all standby: no server is active/g)).toHaveLength(2);
  await expect(new Driver("HdfsFolder", standby).up({ path: "/x" })).rejects.toThrow("All are standby");

  const admin = join(home, "bin/sandbox-hdfs-haadmin");
  const safeMode = (verb) =>
    execFileSync("sh", ["-c", `sed s/DFSHAAdmin/DFSAdmin/ ${admin} | sh -s -- -safemode ${verb}`], { stdio: "pipe" });
  safeMode("enter");
  onTestFinished(() => void safeMode("leave"));
  expect(await doctor(pair)).toMatchObject({ code: 1, text: expect.stringContaining("the NameNode is in safe mode") });
});

test("a stack that is pointed at another cluster changes nothing there, though its objects were copied", async () => {
  const project = new Project(inject("pulumi"), scratch.path, "astray");
  const [path, added] = [`/tmp/${unique("astray")}`, `/tmp/${unique("added")}`];
  const file = (at) => ({ kind: "HdfsFile", args: { path: at, content: "x" } });
  project.write(programOf({ file: file(path) }));
  // The same name and project, so the same mark but for its token.
  const copy = new Driver("HdfsFile", pair);
  copy.urn = "urn:pulumi:dev::astray::pulumi-nodejs:dynamic/hadoop:HdfsFile::file";
  await copy.up({ path, content: "theirs" });
  const stack = await project.stack("dev", shared);
  await stack.must("up");

  project.configure("dev", pair);
  project.write(programOf({ file: file(path), added: file(added) }));
  for (const args of [["preview"], ["up"], ["refresh", "--run-program"], ["destroy", "--run-program"]]) {
    const { code, text } = await stack.run(...args);
    expect([code > 0, text], args[0]).toEqual([true, expect.stringContaining("leads to another cluster")]);
  }
  expect([await hdfs.text(path), await hdfs.status(added)]).toEqual(["theirs", undefined]);

  project.configure("dev", { ...pair, allowClusterChange: true });
  await stack.must("up", "--refresh", "--run-program");
  project.configure("dev", pair);
  await stack.must("up", "--expect-no-changes");
  expect([await hdfs.text(path), await hdfs.text(added)]).toEqual(["x", "x"]);
});
