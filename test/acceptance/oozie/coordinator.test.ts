import { describe, expect, test } from "vitest";
import { Driver } from "../../support/driver";
import { proxied } from "../../support/proxy";
import { cluster, eventually, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { hdfs } from "../../support/servers/hdfs";
import { coordinatorXml, MINUTE, oozie, stamp, thisMinute } from "../../support/servers/oozie";

const scratch = scratchFolder();
const coordinator = (on = cluster, options = {}) => new Driver("OozieCoordinator", on, options);
const statusOf = async (driver) => (await oozie.job(driver.state.jobId)).status;

/** By default: two runs in the past, and the next one waiting for a time beyond the test's end. */
async function application({ xml, ...own } = {}) {
  const [name, now] = [unique("coord"), thisMinute()];
  const appPath = `/tmp/${name}`;
  await oozie.install(appPath, xml);
  const properties = {
    name,
    label: "one",
    frequency: 30,
    start: stamp(now - 35 * MINUTE),
    end: stamp(now + 600 * MINUTE),
    ...own,
  };
  const args = (changes = {}, rest = {}) => ({ appPath, properties: { ...properties, ...changes }, ...rest });
  const ran = (count) => eventually(async () => expect(await oozie.runs(appPath)).toHaveLength(count));
  return { name, now, appPath, args, ran };
}

describe.concurrent("a coordinator", () => {
  test("is updated in place, waiting actions included, when its properties or its XML change", async () => {
    const inner = `<datasets><dataset name="go" frequency="30" initial-instance="2020-01-01T00:00Z" timezone="UTC">
      <uri-template>\${flag}</uri-template><done-flag/></dataset></datasets>
      <input-events><data-in name="in" dataset="go"><instance>\${coord:current(0)}</instance></data-in></input-events>`;
    const flag = `/tmp/${unique("flag")}`;
    const { appPath, args, ran } = await application({ xml: { inner }, flag });
    const driver = coordinator();
    await driver.up(args());
    const { jobId } = driver.state;
    const waiting = () => eventually(async () => expect((await oozie.job(jobId)).actions[1]?.status).toBe("WAITING"));
    await waiting();
    await driver.converge(args({ label: "two" }));
    await waiting();
    await hdfs.write(
      `${appPath}/coordinator.xml`,
      coordinatorXml(appPath, { inner }).replace("${label}", "${label}-edited"),
    );
    await driver.converge(args({ label: "two" }, { triggers: ["new digest"] }));
    await hdfs.mkdir(flag);
    await ran(2);
    expect([driver.state.jobId, ...(await oozie.runs(appPath)).map(({ label }) => label)]).toEqual([
      jobId,
      "two-edited",
      "two-edited",
    ]);
    await driver.destroy();
  });

  test("is not touched by a change that the dry run refuses", async () => {
    const { args } = await application();
    const proxy = await proxied(cluster, "oozie");
    const driver = coordinator(proxy.cluster);
    await driver.up(args());
    proxy.reset();
    await expect(driver.up(args({ start: "tomorrow" }))).rejects.toThrow(/E100\d.*tomorrow/s);
    await expect(driver.up({ ...args(), appPath: "/no/such/app" })).rejects.toThrow(/\/no\/such\/app.*Check appPath/s);
    expect([proxy.writes(), await driver.preview(args())]).toEqual([[], "same"]);
    await driver.destroy();
    proxy.close();
  });

  test("takes properties from a file, and any text reaches Oozie as written", async () => {
    const { appPath, args } = await application();
    const lines = Object.entries(args().properties).map(([key, value]) => `${key} = ${value} `);
    const text = [
      ...lines,
      "user.name=someone",
      "city: Zürich",
      "derived=${label}-x",
      "oozie.coord.application.path=/old",
    ].join("\r\n");
    const declared = {
      appPath,
      propertiesFile: scratch.write("job.properties", Buffer.from(text, "latin1")),
      properties: { label: "own", markup: "</value>&😀" },
    };
    const driver = coordinator();
    await driver.converge(declared);
    const { conf, user } = await oozie.job(driver.state.jobId);
    expect([user, conf]).toMatchObject([
      cluster.user,
      { city: "Zürich", derived: "own-x", markup: expect.stringMatching(/^&lt;\/value&gt;&amp;(😀|&#x1f600;)$/) },
    ]);
    scratch.write("job.properties", `\uFEFF# saved again\n${text.replaceAll("\r", "")}`);
    expect(await driver.preview(declared)).toBe("same");
    scratch.write("job.properties", text.replace("Zürich", "Bern"));
    expect(await driver.converge(declared)).toBe("update");
    await driver.destroy();
  });

  test("follows a declared state, and otherwise respects an operator's suspension and pause, across a hand-over too", async () => {
    const { name, now, args, ran } = await application();
    const driver = coordinator();
    await driver.up(args());
    await ran(2);
    await driver.converge(args({}, { state: "suspended" }));
    expect(await statusOf(driver)).toBe("SUSPENDED");
    await driver.converge(args({}, { state: "running" }));
    expect(await statusOf(driver)).toBe("RUNNING");

    await driver.converge(args());
    await oozie.act(driver.state.jobId, "change", `pausetime=${stamp(now + 300 * MINUTE)}`);
    await oozie.act(driver.state.jobId, "suspend");
    await driver.refresh();
    expect(await driver.preview(args())).toBe("same");
    for (const change of [{ label: "two" }, { frequency: 45 }]) {
      await driver.converge(args(change));
      const { status, pauseTime } = await oozie.job(driver.state.jobId);
      expect([status, Date.parse(pauseTime)]).toEqual([expect.stringContaining("SUSPENDED"), now + 300 * MINUTE]);
    }
    await driver.destroy();
    expect(await oozie.alive(name)).toEqual([]);
  });

  test("can be created suspended", async () => {
    const { args } = await application({ start: stamp(thisMinute() + 120 * MINUTE) });
    const driver = coordinator();
    await driver.converge(args({}, { state: "suspended" }));
    expect(driver.state.status).toBe("PREPSUSPENDED");
    await driver.destroy();
  });

  test("sees a changed property, end and concurrency, and repairs them", async () => {
    const { now, args } = await application();
    const driver = coordinator();
    await driver.up(args());
    const { jobId } = driver.state;
    const { conf, endTime } = await oozie.job(jobId);
    const changes = [
      () => oozie.update(jobId, { ...conf, label: "theirs" }),
      () => oozie.act(jobId, "change", `endtime=${stamp(now + 200 * MINUTE)}`),
      () => oozie.act(jobId, "change", "concurrency=7"),
    ];
    for (const change of changes) {
      await change();
      await driver.refresh();
      expect(await driver.converge(args())).toBe("update");
      expect(await oozie.job(jobId)).toMatchObject({ conf: { label: "one" }, endTime, concurrency: 1 });
    }
    await driver.destroy();
  });

  test("that has finished is no drift and is not run again by a rename; a later end revives it, and after destroy it starts afresh", async () => {
    const { name, now, args, ran } = await application({ end: stamp(thisMinute() - 20 * MINUTE) });
    const first = coordinator();
    await first.up(args());
    await eventually(async () => expect(await statusOf(first)).toBe("SUCCEEDED"));
    expect(await first.converge(args())).toBe("same");
    const driver = coordinator(cluster, { name: "renamed" });
    await driver.converge(args());
    await first.destroy();
    await driver.converge(args({ end: stamp(now) }));
    await eventually(async () => expect(await statusOf(driver)).toBe("SUCCEEDED"));
    await ran(2);
    expect(await oozie.named(name)).toHaveLength(1);
    await driver.destroy();
    await driver.converge(args());
    await ran(3);
  });

  test("that Oozie has purged is no drift once its end has passed, and is gone before that", async () => {
    const proxy = await proxied(cluster, "oozie");
    const [finished, running] = [await application({ end: stamp(thisMinute() - 20 * MINUTE) }), await application()];
    const drivers = [coordinator(proxy.cluster), coordinator(proxy.cluster)];
    await drivers[0].up(finished.args());
    await drivers[1].up(running.args());
    await finished.ran(1);
    const ids = drivers.map(({ state }) => state.jobId);
    const purged = { status: 400, body: '{"errorMessage":"E0604: Job does not exist"}' };
    proxy.intercept = ({ url }) => (ids.some((id) => url.includes(id)) ? purged : undefined);
    for (const driver of drivers) await driver.refresh();
    expect([await drivers[0].preview(finished.args()), await drivers[1].preview(running.args())]).toEqual([
      "same",
      "create",
    ]);
    await drivers[0].converge(finished.args({ end: stamp(finished.now) }));
    await finished.ran(2);
    await oozie.act(ids[1], "kill");
    proxy.close();
  });

  test("leaves another user's job of its name alone, and will not share a name within the stack", async () => {
    const { name, appPath, args } = await application({ start: stamp(thisMinute() + 120 * MINUTE) });
    const theirs = await oozie.submit(appPath, args().properties, "bob");
    const driver = coordinator();
    await driver.converge(args());
    await expect(coordinator(cluster, { name: "twin" }).up(args({ label: "twin" }))).rejects.toThrow(
      'belongs to the resource "it"',
    );
    await driver.destroy();
    expect(await oozie.alive(name)).toMatchObject([{ coordJobId: theirs }]);
    await oozie.act(theirs, "kill");
  });

  test("is not adopted if that would need a new job", async () => {
    const { name, appPath, args } = await application({ start: stamp(thisMinute() + 120 * MINUTE) });
    const id = await oozie.submit(appPath, args().properties);
    await expect(coordinator().up(args({ frequency: 45 }, { adopt: true }))).rejects.toThrow(
      "cannot be adopted in place: its frequency differs",
    );
    expect(await oozie.named(name)).toMatchObject([{ coordJobId: id, status: "PREP" }]);
    await oozie.act(id, "kill");
  });

  test("kills a second copy that a stalled submission made", async () => {
    const { name, appPath, args } = await application({ start: stamp(thisMinute() + 120 * MINUTE) });
    const driver = coordinator();
    await driver.up(args());
    await oozie.submit(appPath, (await oozie.job(driver.state.jobId)).conf);
    await driver.refresh();
    expect(await driver.converge(args())).toBe("update");
    expect(await oozie.alive(name)).toMatchObject([{ coordJobId: driver.state.jobId }]);
    await driver.destroy();
  });
});
