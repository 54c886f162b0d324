import { describe, expect, test } from "vitest";
import { windowsFrom } from "../../../dist/provider/oozie/schedule.js";
import { Driver } from "../../support/driver";
import { proxied } from "../../support/proxy";
import { cluster, eventually, unique } from "../../support/sandbox";
import { hdfs } from "../../support/servers/hdfs";
import { MINUTE, oozie, stamp, thisMinute } from "../../support/servers/oozie";

const coordinator = (on = cluster) => new Driver("OozieCoordinator", on);
const withoutHdfs = { user: cluster.user, oozie: cluster.oozie };
const minutes = (from, to, step = 1) =>
  Array.from({ length: Math.ceil((to - from) / step) }, (_, index) => from + index * step);

/** Times are in minutes from now. */
async function application(first, last, xml = () => undefined) {
  const [name, now] = [unique("handover"), thisMinute()];
  const appPath = `/tmp/${name}`;
  const at = (offset) => stamp(now + offset * MINUTE);
  await oozie.install(appPath, xml(at));
  const args = (changes) => ({
    appPath,
    properties: { name, label: "old", frequency: 1, start: at(first), end: at(last), ...changes },
  });
  const runs = async () => (await oozie.runs(appPath)).map(({ time, label }) => ({ at: (time - now) / MINUTE, label }));
  const times = async () => (await runs()).map((run) => run.at);
  const finished = (...names) =>
    eventually(async () => expect((await Promise.all([name, ...names].map(oozie.alive))).flat()).toEqual([]), 400_000);
  return { name, now, appPath, at, args, runs, times, finished };
}

// The first four wait for real minutes to pass, side by side.
describe.concurrent("every nominal time runs exactly once", () => {
  test("across a new name, with no access to HDFS", async () => {
    const { name, args, runs, times, finished } = await application(-3, 3);
    const driver = coordinator(withoutHdfs);
    await driver.up(args());
    await driver.converge(args({ name: `${name}_b`, label: "new" }));
    await finished(`${name}_b`);
    expect(await times()).toEqual(minutes(-3, 3));
    expect((await runs()).map(({ label }) => label).join()).toMatch(/^(old,){4,5}new(,new)?$/);
    expect(await driver.converge(args({ name: `${name}_b`, label: "new" }))).toBe("same");
  });

  test("across a new frequency, with a start that is written into the XML", async () => {
    const { appPath, args, runs, finished } = await application(-4, 3, (at) => ({ start: at(-4) }));
    const driver = coordinator();
    await driver.up(args({ frequency: 4 }));
    await expect(
      Object.assign(coordinator(withoutHdfs), { ...driver, cluster: withoutHdfs }).up(args()),
    ).rejects.toThrow("Add hdfs to hadoop:cluster");
    await driver.converge(args({ label: "new" }));
    await driver.converge(args({ label: "newer" }));
    await finished();
    const all = await runs();
    expect(all.slice(0, 2)).toEqual([
      { at: -4, label: "old" },
      { at: 0, label: "old" },
    ]);
    expect(all.slice(2).map((run) => run.at)).toEqual(minutes(all[2].at, 3));
    expect([all.at(-1).label, await hdfs.list(appPath)]).toEqual([
      "newer",
      ["coordinator.xml", "runs", "workflow.xml"],
    ]);
  });

  test("when the deployment is killed after each write of the hand-over", async () => {
    const attempt = async (nth) => {
      const { name, args, at, times, finished } = await application(-1, 3);
      const proxy = await proxied(cluster, "oozie", { retries: 0 });
      const driver = coordinator(proxy.cluster);
      await driver.up(args());
      const changed = args({ name: `${name}_b`, start: at(-3) });
      let writes = 0;
      proxy.intercept = ({ write }) =>
        writes >= nth ? "drop request" : write && ++writes === nth ? "drop reply" : undefined;
      await driver.interrupted(() => driver.up(changed));
      proxy.reset();
      await driver.converge(changed);
      await finished(`${name}_b`);
      proxy.close();
      expect(await times(), `killed after write ${nth}`).toEqual(minutes(-3, 3));
      return writes;
    };
    // The cut, the job for the earlier start, and the successor.
    expect(await Promise.all([1, 2, 3, 4].map(attempt))).toEqual([1, 2, 3, 3]);
  });

  test("after the coordinator was killed", async () => {
    const { args, times, finished } = await application(-2, 3);
    const driver = coordinator();
    await driver.up(args());
    await eventually(async () => expect((await times()).length).toBeGreaterThan(2));
    await eventually(async () => {
      const { actions } = await oozie.job(driver.state.jobId);
      expect(actions.filter(({ status }) => !/SUCCEEDED|WAITING/.test(status))).toEqual([]);
      // Well clear of the next run, which a kill in mid-start would lose.
      expect(Date.now() % MINUTE).toBeLessThan(50_000);
    });
    await oozie.act(driver.state.jobId, "kill");
    await driver.refresh();
    expect(await driver.converge(args())).toBe("update");
    await finished();
    expect(await times()).toEqual(minutes(-2, 3));
  });

  test("when the start moves back on a finished coordinator", async () => {
    const { args, at, times, finished } = await application(-20, -18);
    const driver = coordinator();
    await driver.up(args());
    await finished();
    await driver.converge(args({ start: at(-22) }));
    await driver.converge({ ...args({ start: at(-22) }), triggers: [1] });
    await finished();
    expect(await times()).toEqual(minutes(-22, -18));
  });

  test("when a start in the future moves to the past", async () => {
    const { name, args, at, times } = await application(600, 900);
    const driver = coordinator();
    await driver.up(args({ frequency: 40 }));
    await driver.converge(args({ frequency: 40, start: at(-45) }));
    await eventually(async () => expect([await times(), (await oozie.alive(name)).length]).toEqual([[-45, -5], 1]));
    await driver.destroy();
  });

  test("from a number to cron", async () => {
    const { name, now, args, times } = await application(-5, 900);
    const driver = coordinator();
    await driver.up(args({ frequency: 60 }));
    // The old job's past run matches this too.
    await driver.converge(args({ frequency: `${new Date(now - 5 * MINUTE).getUTCMinutes()} * * * *` }));
    await eventually(async () =>
      expect([await times(), await oozie.alive(name)]).toMatchObject([[-5], [{ timeUnit: "CRON" }]]),
    );
    await driver.destroy();
  });
});

describe.concurrent("a hand-over", () => {
  test("leaves a dataset that shares the start's property where it was", async () => {
    const inner = `<datasets><dataset name="d" frequency="60" initial-instance="\${start}" timezone="UTC"><uri-template>/tmp/d</uri-template></dataset></datasets>
      <output-events><data-out name="o" dataset="d"><instance>\${coord:current(0)}</instance></data-out></output-events>`;
    const { args, at } = await application(-5, 900, () => ({ inner }));
    const driver = coordinator();
    await driver.up(args({ frequency: 60 }));
    await driver.converge(args({ frequency: 90 }));
    const job = await oozie.job(driver.state.jobId);
    expect([job.conf.start, stamp(Date.parse(job.startTime))]).toEqual([at(-5), at(85)]);
    await driver.destroy();
  });

  test("happens when a name that only Oozie can work out changes", async () => {
    const { name, appPath, args } = await application(-5, 900, () => ({ name: "${title}" }));
    const driver = coordinator();
    for (const title of [name, `${name}_b`]) {
      const defaults = `<configuration><property><name>title</name><value>${title}</value></property></configuration>`;
      await hdfs.write(`${appPath}/coord-config-default.xml`, defaults);
      await driver.converge({ ...args({ frequency: 60 }), triggers: [title] });
      expect((await oozie.job(driver.state.jobId)).coordJobName).toBe(title);
    }
    await driver.destroy();
  });

  test("that Oozie refuses gives the old coordinator its end back", async () => {
    const { name, args, at } = await application(-5, 900);
    const proxy = await proxied(cluster, "oozie");
    const driver = coordinator(proxy.cluster);
    await driver.up(args({ frequency: 60 }));
    proxy.intercept = ({ write, method }) => (write && method === "POST" ? { status: 401, body: "denied" } : undefined);
    await expect(driver.up(args({ frequency: 90 }))).rejects.toThrow("denied");
    expect((await oozie.alive(name)).map(({ endTime }) => stamp(Date.parse(endTime)))).toEqual([at(900)]);
    await driver.destroy();
    proxy.close();
  });

  test("that was interrupted leaves no job behind a destroy", async () => {
    const { name, args } = await application(-5, 900);
    const driver = coordinator();
    await driver.up(args({ frequency: 60 }));
    await driver.interrupted(() => driver.up(args({ frequency: 60, name: `${name}_b` })));
    expect(await oozie.alive(`${name}_b`)).toHaveLength(1);
    await driver.destroy();
    expect([await oozie.alive(name), await oozie.alive(`${name}_b`)]).toEqual([[], []]);
  });
});

// Real Oozie is the judge: the windows' runs must be those of one unbroken coordinator, from the cut on.
test.each([
  ["days(1)", "DAY", 1, "2024-03-28T01:30Z", "2024-03-30T12:00Z", "2024-04-03T00:00Z"],
  ["days(2)", "DAY", 2, "2024-10-21T00:30Z", "2024-10-26T12:00Z", "2024-11-01T00:00Z"],
  ["months(1)", "MONTH", 1, "2024-01-31T10:00Z", "2024-02-10T00:00Z", "2024-06-15T00:00Z"],
  ["endOfDays(2)", "DAY", 2, "2024-03-27T10:00Z", "2024-03-30T00:00Z", "2024-04-05T00:00Z"],
  ["endOfWeeks(2)", "WEEK", 2, "2024-03-03T10:00Z", "2024-03-12T00:00Z", "2024-04-25T00:00Z"],
  ["endOfMonths(2)", "MONTH", 2, "2024-01-15T10:00Z", "2024-02-10T00:00Z", "2024-08-15T00:00Z"],
])("the windows after a cut keep the calendar of coord:%s", async (call, unit, frequency, start, cut, end) => {
  const appPath = `/tmp/${unique("calendar")}`;
  await oozie.install(appPath, { frequency: `\${coord:${call}}` });
  await hdfs.write(
    `${appPath}/workflow.xml`,
    '<workflow-app xmlns="uri:oozie:workflow:0.5" name="w"><start to="e"/><end name="e"/></workflow-app>',
  );
  const timesIn = async (window) => {
    const id = await oozie.submit(appPath, {
      name: "calendar",
      label: "x",
      start: stamp(window.start),
      end: stamp(window.end),
    });
    await eventually(async () => expect((await oozie.job(id)).status).toBe("SUCCEEDED"));
    return (await oozie.job(id)).actions.map(({ nominalTime }) => Date.parse(nominalTime));
  };
  const schedule = {
    start: Date.parse(start),
    end: Date.parse(end),
    frequency,
    unit,
    atTurn: call.startsWith("end"),
    zone: "Europe/Paris",
  };
  const [whole, ...parts] = await Promise.all([schedule, ...windowsFrom(schedule, Date.parse(cut))].map(timesIn));
  expect(parts.flat().length).toBeGreaterThan(1);
  expect(parts.flat()).toEqual(whole.filter((time) => time >= Date.parse(cut)));
});
