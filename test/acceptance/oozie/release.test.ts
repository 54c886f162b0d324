import { describe, expect, test } from "vitest";
import { coordinatorOf, recordingWorkflow } from "../../support/application";
import { releaseOf } from "../../support/cases/oozie";
import { Driver } from "../../support/driver";
import { proxied } from "../../support/proxy";
import { cluster, eventually, unique } from "../../support/sandbox";
import { hdfs } from "../../support/servers/hdfs";
import { MINUTE, oozie, stamp, thisMinute } from "../../support/servers/oozie";

const FUTURE = { start: "2040-01-01T00:00Z", end: "2041-01-01T00:00Z" };

function application(on = cluster) {
  const name = unique("release");
  const path = `/tmp/${name}`;
  const version = (label) =>
    releaseOf(path, { "coordinator.xml": coordinatorOf(name), "workflow.xml": recordingWorkflow(label) });
  const folder = (label) => `${path}/releases/${version(label).releaseId}`;
  const kept = async () => {
    const ids = await hdfs.list(`${path}/releases`);
    return ["a", "b", "c", "d"].filter((label) => ids.includes(version(label).releaseId));
  };
  const use = (label) => oozie.submit(folder(label), { ...FUTURE, workflow: folder(label) });
  return { path, version, folder, kept, use, driver: new Driver("OozieRelease", on) };
}

describe.concurrent("a release", () => {
  test("stays while a job uses it, and goes to the trash with the next one after that", async () => {
    const { version, folder, kept, use, driver } = application();
    await driver.up(version("a"));
    const job = await use("a");
    await driver.converge(version("b"));
    expect([await kept(), driver.printed.at(-1)]).toEqual([["a", "b"], expect.stringContaining(`stays for ${job}`)]);
    await driver.up(version("c"));
    expect(await kept()).toEqual(["a", "c"]);
    await oozie.act(job, "kill");
    await driver.up(version("d"));
    expect([await kept(), await hdfs.list(hdfs.trashed(folder("a")))]).toEqual([
      ["d"],
      ["coordinator.xml", "workflow.xml"],
    ]);
    await driver.destroy();
  });

  test("stays for an overtaken run that waits for its input, though its coordinator has moved on", async () => {
    const { path, version, folder, kept, driver } = application();
    const [start, input] = [thisMinute() - 2 * MINUTE, `${path}_input`];
    const arrive = (time) => hdfs.write(`${input}/${stamp(time).slice(14, 16)}/_SUCCESS`, "");
    const events = `<controls><timeout>-1</timeout></controls><datasets><dataset name="d" frequency="1" initial-instance="\${start}" timezone="UTC">
      <uri-template>\${nameNode}${input}/\${MINUTE}</uri-template></dataset></datasets>
      <input-events><data-in name="in" dataset="d"><instance>\${coord:current(0)}</instance></data-in></input-events>`;
    await hdfs.write(
      `${path}_xml/coordinator.xml`,
      coordinatorOf(unique("late")).replace("<action>", (tag) => events + tag),
    );
    const coordinator = new Driver("OozieCoordinator", cluster);
    const deploy = async (label) => {
      const properties = { start: stamp(start), end: stamp(start + 2 * MINUTE), runs: `${path}_data/runs` };
      const { nameNode } = driver.state;
      await coordinator.up({
        appPath: `${path}_xml`,
        properties: { ...properties, nameNode, workflow: folder(label) },
      });
    };
    await driver.up(version("a"));
    await arrive(start + MINUTE);
    await deploy("a");
    await eventually(async () =>
      expect((await oozie.job(coordinator.state.jobId)).actions[1].status).toBe("SUCCEEDED"),
    );
    await deploy("b");
    await driver.up(version("b"));
    expect(await kept()).toEqual(["a", "b"]);
    await arrive(start);
    await eventually(async () => expect((await oozie.runs(`${path}_data`))[0]).toEqual({ time: start, label: "a" }));
    await coordinator.destroy();
    await driver.destroy();
  });

  test("that was kept is not pruned once somebody has put data in it", async () => {
    const { version, folder, kept, use, driver } = application();
    await driver.up(version("a"));
    const job = await use("a");
    await driver.up(version("b"));
    await hdfs.write(`${folder("a")}/output`, "rows");
    await oozie.act(job, "kill");
    await driver.up(version("c"));
    expect([await kept(), await hdfs.text(`${folder("a")}/output`)]).toEqual([["a", "c"], "rows"]);
    expect(driver.printed.join("\n")).toContain(`leaves ${folder("a")}`);
  });

  test("that an interrupted run uploaded, whole or in part, is pruned too", async () => {
    const proxy = await proxied(cluster, "hdfs", { retries: 0 });
    const { path, version, kept, driver } = application(proxy.cluster);
    await driver.up(version("a"));
    for (const [label, last] of [
      ["b", /workflow.xml/],
      ["c", /pulumi-hadoop.seal/],
    ]) {
      let dead = false;
      proxy.intercept = ({ url, write }) => {
        const fault = dead ? "drop request" : undefined;
        dead ||= write && last.test(decodeURIComponent(url));
        return fault;
      };
      await driver.interrupted(() => driver.up({ ...version(label), timeout: "10s" }));
    }
    proxy.reset();
    expect(await kept()).toEqual(["a", "b", "c"]);
    await driver.up(version("d"));
    expect(await kept()).toEqual(["d"]);
    await driver.destroy();
    expect(await hdfs.status(path)).toBeUndefined();
    proxy.close();
  });

  test("is not destroyed under a job, which the refusal names", async () => {
    const { path, version, kept, use, driver } = application();
    await driver.up(version("a"));
    const job = await use("a");
    await expect(driver.destroy()).rejects.toThrow(`in use by ${job}`);
    expect(await kept()).toEqual(["a"]);
    await oozie.act(job, "kill");
    await driver.destroy();
    expect(await hdfs.status(path)).toBeUndefined();
  });

  test("asks YARN for its address where Oozie keeps its settings to itself", async () => {
    const proxy = await proxied(cluster, "oozie");
    const [open, closed] = [application(), application(proxy.cluster)];
    proxy.intercept = ({ url }) => url.includes("/admin/") && { status: 401 };
    for (const { driver, version } of [open, closed]) await driver.converge(version("a"));
    const port = ({ driver }) => driver.state.resourceManager.match(/^[\w.]+:(\d+)$/)[1];
    expect([port(closed), closed.driver.state.nameNode]).toEqual([
      port(open),
      expect.stringMatching(/^hdfs:\/\/.+:\d+$/),
    ]);
    proxy.close();
  });

  test("is refused if its files are not those that its id stands for", async () => {
    const { version, driver } = application();
    await expect(driver.up({ ...version("a"), files: version("b").files })).rejects.toThrow("source changed");
  });
});

test("coordinators of one name are each adopted by the resource with their properties", async () => {
  const name = unique("shared");
  await oozie.install(`/tmp/${name}`);
  const args = (label, rest) => ({
    appPath: `/tmp/${name}`,
    properties: { ...FUTURE, name, frequency: 60, label },
    sharedName: true,
    ...rest,
  });
  const jobs = [];
  for (const label of ["fr", "de"]) jobs.push(await oozie.submit(`/tmp/${name}`, args(label).properties));
  const [fr, de, it] = ["fr", "de", "it"].map((one) => new Driver("OozieCoordinator", cluster, { name: one }));
  await expect(fr.up(args("fr"))).rejects.toThrow("has no owner mark");
  await expect(it.up(args("it", { adopt: true }))).rejects.toThrow("not clear which to adopt");
  await fr.converge(args("fr", { adopt: true }));
  await de.converge(args("de", { adopt: true }));
  await it.converge(args("it"));
  expect([fr.state.jobId, de.state.jobId, (await oozie.alive(name)).length]).toEqual([...jobs, 3]);
  for (const driver of [fr, de, it]) await driver.destroy();
  expect(await oozie.alive(name)).toEqual([]);
});
