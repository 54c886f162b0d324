import { describe, expect, test } from "vitest";
import { Driver } from "../../support/driver";
import { proxied } from "../../support/proxy";
import { cluster, eventually, unique } from "../../support/sandbox";
import { hdfs } from "../../support/servers/hdfs";
import { bundleXml, coordinatorXml, MINUTE, oozie, stamp, thisMinute } from "../../support/servers/oozie";

const bundle = (on = cluster, options = undefined) => new Driver("OozieBundle", on, options);
const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);
const BOTH = { a: { own: "a" }, b: { own: "b" } };

/** Times are in minutes from now. */
async function application(first, last, head = undefined) {
  const [name, now] = [unique("bundle"), thisMinute()];
  const appPath = `/tmp/${name}`;
  const at = (offset) => stamp(now + offset * MINUTE);
  await oozie.installBundle(appPath, BOTH, head);
  const args = (changes, rest) => ({
    appPath,
    properties: { name, label: "old", frequency: 1, start: at(first), end: at(last), ...changes },
    ...rest,
  });
  const times = async (member) => (await oozie.runs(`${appPath}/${member}`)).map(({ time }) => (time - now) / MINUTE);
  const alive = async () => (await Promise.all(["a", "b"].map((one) => oozie.alive(`${name}_${one}`)))).flat();
  const finished = () => eventually(async () => expect(await alive()).toEqual([]), 400_000);
  return { name, appPath, at, args, times, alive, finished };
}

/** Spoils the XML of coordinator b after its dry run, just as the bundle is submitted. */
async function spoiling(appPath, meanwhile = async () => {}) {
  const proxy = await proxied(cluster, "oozie");
  proxy.intercept = async ({ write, method }) => {
    if (!write || method !== "POST") return;
    await hdfs.write(`${appPath}/b/coordinator.xml`, "<broken");
    await meanwhile();
  };
  proxy.mend = () => {
    proxy.reset();
    return hdfs.write(`${appPath}/b/coordinator.xml`, coordinatorXml(`${appPath}/b`));
  };
  return proxy;
}

describe.concurrent("a bundle", () => {
  test("runs each time once across a change, a start written into the XML, and a start that moves back", async () => {
    const { appPath, at, args, times, finished } = await application(-2, 3);
    await hdfs.write(`${appPath}/b/coordinator.xml`, coordinatorXml(`${appPath}/b`, { start: at(-3) }));
    const driver = bundle();
    await driver.converge(args());
    await driver.converge(args({ label: "new" }));
    await driver.converge(args({ label: "newer", start: at(-4) }));
    await finished();
    await eventually(async () => expect([await times("a"), await times("b")]).toEqual([range(-4, 3), range(-3, 3)]));
    expect((await oozie.runs(`${appPath}/b`)).at(-1).label).toBe("newer");
    expect([await hdfs.list(appPath), (await hdfs.list(`${appPath}/b`)).length]).toEqual([["a", "b", "bundle.xml"], 3]);
    expect(await driver.converge(args({ label: "newer", start: at(-4) }))).toBe("same");
  });

  test("goes on where a killed coordinator stopped", async () => {
    const { name, args, times, finished } = await application(-2, 2);
    const driver = bundle();
    await driver.up(args());
    await eventually(async () => expect(await times("b")).toContain(0));
    await eventually(async () => {
      const [{ coordJobId }] = await oozie.alive(`${name}_b`);
      expect((await oozie.job(coordJobId)).actions.map(({ status }) => status)).not.toContain("RUNNING");
      await oozie.act(coordJobId, "kill");
    });
    await driver.refresh();
    expect(await driver.converge(args())).toBe("update");
    await finished();
    expect([await times("a"), await times("b")]).toEqual([range(-2, 2), range(-2, 2)]);
  });

  test("is refused before anything is submitted if a coordinator is wrong", async () => {
    const { name, appPath, args } = await application(60, 90);
    await hdfs.write(`${appPath}/b/coordinator.xml`, coordinatorXml(appPath, { frequency: "${rhythm}" }));
    await expect(bundle().up(args())).rejects.toThrow(new RegExp(`its coordinator "${name}_b" would fail.*rhythm`));
    expect(await oozie.bundles(name)).toEqual([]);
    await hdfs.write(
      `${appPath}/bundle-config-default.xml`,
      "<configuration><property><name>rhythm</name><value>7</value></property></configuration>",
    );
    const driver = bundle();
    await driver.converge(args());
    expect((await oozie.alive(`${name}_b`))[0].frequency).toBe("7");
    await driver.destroy();
  });

  test("leaves nothing behind when Oozie fails to submit a coordinator", async () => {
    const { name, appPath, args, alive } = await application(60, 90);
    const proxy = await spoiling(appPath);
    const driver = bundle(proxy.cluster);
    await expect(driver.up(args())).rejects.toThrow(new RegExp(`could not submit .*${name}_b.* is killed. E\\d{4}`));
    expect([driver.state, await oozie.aliveBundles(name), await alive()]).toEqual([undefined, [], []]);
    await proxy.mend();
    expect(await driver.converge(args())).toBe("create");
    await driver.destroy();
    proxy.close();
  });

  test("keeps the old bundle whole when its successor fails", async () => {
    const { name, appPath, at, args, alive } = await application(-1, 90);
    const driver = bundle();
    await driver.up(args({ frequency: 30 }));
    const before = (await alive()).map(({ coordJobId }) => coordJobId);
    // Its coordinators have no run left before the cut, so Oozie closes it, and does not open it again with them.
    const closed = () => eventually(async () => expect(await oozie.aliveBundles(name)).toEqual([]));
    const proxy = await spoiling(appPath, closed);
    driver.cluster = proxy.cluster;
    await expect(driver.up(args({ frequency: 40 }))).rejects.toThrow(/could not submit/);
    const after = (await alive()).map(({ coordJobId, endTime }) => [coordJobId, stamp(Date.parse(endTime))]);
    expect(after).toEqual(before.map((id) => [id, at(90)]));
    await proxy.mend();
    await hdfs.write(`${appPath}/bundle.xml`, bundleXml(appPath, { a: BOTH.a }));
    await driver.converge(args({ frequency: 40 }));
    expect(stamp(Date.parse((await oozie.alive(`${name}_a`))[0].startTime))).toBe(at(39));
    expect(await oozie.alive(`${name}_b`)).toEqual([]);
    await driver.destroy();
    expect(await alive()).toEqual([]);
    proxy.close();
  });

  test("runs nothing before its kick-off time, and can be suspended meanwhile", async () => {
    const head = "<controls><kick-off-time>${kick}</kick-off-time></controls>";
    const { name, args, times, alive } = await application(-1, 90, head);
    const driver = bundle();
    await driver.converge(args({ frequency: 30, kick: "2040-01-01T00:00Z" }, { state: "suspended" }));
    expect(driver.state.status).toBe("PREPSUSPENDED");
    await driver.converge(args({ frequency: 60, kick: "2040-01-01T00:00Z" }, { state: "running" }));
    expect([await alive(), (await oozie.aliveBundles(name)).map(({ status }) => status)]).toEqual([[], ["PREP"]]);
    await driver.converge(args({ frequency: 60, kick: "2020-01-01T00:00Z" }, { state: "running" }));
    await eventually(async () => expect([await times("a"), await times("b")]).toEqual([[-1], [-1]]));
    await driver.destroy();
  });

  test("is created suspended, and resumed", async () => {
    const { args, alive } = await application(60, 90);
    const driver = bundle();
    await driver.converge(args({}, { state: "suspended" }));
    expect([driver, ...(await alive())].filter((job) => !/SUSPENDED/.test((job.state ?? job).status))).toEqual([]);
    await driver.converge(args({}, { state: "running" }));
    expect((await alive()).map(({ status }) => /^(PREP|RUNNING)$/.test(status))).toEqual([true, true]);
    await driver.destroy();
  });

  test("passes on an operator's suspension, ends a coordinator that leaves, and starts afresh once deleted", async () => {
    const { name, appPath, args, times } = await application(-1, 200);
    const driver = bundle();
    await driver.up(args({ frequency: 60 }));
    await eventually(async () => expect([await times("a"), await times("b")]).toEqual([[-1], [-1]]));
    await oozie.act((await oozie.alive(`${name}_a`))[0].coordJobId, "suspend");
    await hdfs.write(`${appPath}/bundle.xml`, bundleXml(appPath, { a: BOTH.a }));
    await driver.converge(args({ frequency: 60 }, { triggers: [2] }));
    const [successor] = (await oozie.job(driver.state.jobId)).bundleCoordJobs;
    expect([successor.status, await oozie.alive(`${name}_b`)]).toEqual([expect.stringMatching(/SUSPENDED/), []]);
    await driver.destroy();
    await driver.converge(args({ frequency: 60 }));
    await eventually(async () => expect(await times("a")).toEqual([-1, -1]));
    await driver.destroy();
  });

  test("that was submitted by hand is adopted only as it runs", async () => {
    const { appPath, args } = await application(60, 90);
    const id = await oozie.start("bundle", appPath, args().properties);
    await eventually(async () => expect((await oozie.job(id)).bundleCoordJobs).toHaveLength(2));
    const driver = bundle();
    await expect(driver.up(args({ label: "new" }, { adopt: true }))).rejects.toThrow(
      /adopted in place: .* label differ/,
    );
    await driver.converge(args({}, { adopt: true }));
    expect(driver.state.jobId).toBe(id);
    await driver.converge(args({ label: "new" }));
    expect(driver.state.jobId).not.toBe(id);
    await driver.destroy();
  });
});
