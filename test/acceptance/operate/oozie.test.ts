import { describe, expect, test } from "vitest";
import { rerun } from "../../../dist/provider/operate/rerun.js";
import { status } from "../../../dist/provider/operate/status.js";
import { switchAll } from "../../../dist/provider/operate/switching.js";
import { proxied } from "../../support/proxy";
import { cluster, eventually, unique } from "../../support/sandbox";
import { hdfs } from "../../support/servers/hdfs";
import { MINUTE, oozie, stamp, thisMinute } from "../../support/servers/oozie";
import { logsOf, resource, rowOf, rowsOf, schedule, settled, stackOf, told, workflowXml } from "./support";

const [OK, BAD] = ["SUCCEEDED", "KILLED"];
const repeat = async (driver, options, name = "it") =>
  told(await rerun(stackOf(driver), name, { wait: true, ...options }));
const turn = async (driver, direction) => told(await switchAll(stackOf(driver), [], direction));

describe.concurrent("a coordinator", () => {
  test("shows its failures and their logs without secrets, and repeats them with today's definition", async (context) => {
    const plan = await schedule("failing", { broken: [0, 1] });
    const driver = resource(context, "OozieCoordinator", { secrets: [["properties", "password"]] });
    await driver.up(await plan.release("one", { password: "p&ss-w0rd" }));
    const id = driver.state.jobId;
    await settled(id, [BAD, BAD, OK]);
    expect(await rowOf(driver)).toMatchObject({
      id,
      health: "unhealthy",
      lastRun: { time: plan.times[2], status: OK },
      nextRun: plan.times[3],
      failures: plan.times.slice(0, 2),
    });
    expect(await rowOf(driver, { since: "1h" })).toMatchObject({ health: "healthy", failures: [] });

    const log = await logsOf(driver, "it", { run: "failed" });
    expect(log).toMatch(new RegExp(`^==> ${id}@2, the run of ${plan.times[1]}: KILLED.*refused \\[secret\\]\\n$`, "s"));
    expect(log).not.toContain("w0rd");
    expect(await logsOf(driver, `${id}@2`)).toContain("refused [secret]");
    expect(await logsOf(driver, "it")).toContain(`ACTION[${id}@3]`);
    await expect(logsOf(driver, "it", { run: "2001-01-01" })).rejects.toThrow(/no run that matches/);
    await expect(logsOf(driver, id.replace(/^\d+/, "9999999"))).rejects.toThrow(/does not know 9999999-/);

    expect(await repeat(driver, { failed: true, to: plan.times[0] })).toMatch(/error 1 run .* did not succeed/);
    await driver.up(await plan.release("two", { label: "b" }));
    await Promise.all([plan.mend(), hdfs.remove(`${plan.home}/one`)]);
    expect(await repeat(driver, { failed: true, dryRun: true })).toContain(plan.times.slice(0, 2).join(", "));
    expect(await repeat(driver, { failed: true })).toMatch(/^ok repeating 2 runs.*\nok 2 runs succeeded.$/);
    expect(await repeat(driver, { failed: true })).toBe("ok no failed run to repeat.");
    expect(await plan.runs()).toEqual(["0 two-b", "1 two-b", "2 one-a"]);
    expect(await rowOf(driver)).toMatchObject({ health: "healthy", failures: [] });
  });

  test("repeats a range once though the reply is lost, and clears output only when asked", async (context) => {
    const [plan, driver] = [await schedule("range"), resource(context, "OozieCoordinator")];
    await driver.up(await plan.release("one"));
    await settled(driver.state.jobId, [OK, OK, OK]);
    const outputs = plan.folders.slice(0, 3);
    for (const name of outputs) await hdfs.mkdir(`${plan.home}/out/${name}`);

    const proxy = await proxied(cluster, "oozie");
    context.onTestFinished(proxy.close);
    proxy.intercept = ({ write }) => write && "drop reply";
    driver.cluster = proxy.cluster;
    expect(await repeat(driver, { from: plan.times[1] })).toMatch(/ok 2 runs succeeded/);
    expect(proxy.writes()).toEqual([expect.stringMatching(/scope=2%2C3&refresh=false&nocleanup=true/)]);
    expect(await hdfs.list(`${plan.home}/out`)).toEqual(outputs.toSorted());
    proxy.intercept = ({ write }) => write && "drop request";
    expect(await repeat(driver, { from: plan.times[2] })).toMatch(/^error .*did not confirm the rerun/);

    proxy.reset();
    await repeat(driver, { from: plan.times[0], to: plan.times[0], cleanup: true });
    expect(await hdfs.list(`${plan.home}/out`)).toEqual(outputs.slice(1).sort());
    expect((await plan.runs()).map((run) => run[0]).join("")).toBe("001122");
    expect(await repeat(driver, { from: "2001-01-01", to: "2001-01-02" })).toMatch(/^error Oozie has no run/);
  });

  test.for(["OozieCoordinator", "OozieBundle"])(
    "of an %s that was handed over is stopped, started and repeated from the current release",
    async (kind, context) => {
      const [plan, driver] = [await schedule("handed", { broken: [1] }), resource(context, kind)];
      const member = kind === "OozieBundle" ? `${plan.name}_a` : plan.name;
      const name = kind === "OozieBundle" ? `it/${member}` : "it";
      await driver.up(await plan.release("one"));
      const [{ coordJobId: first }] = await oozie.named(member);
      await settled(first, [OK, BAD, OK]);
      const args = { ...(await plan.release("two", { frequency: 180, label: "b" })), state: "running" };
      await driver.up(args);
      const [{ coordJobId: second }] = await oozie.named(member);
      await eventually(async () => expect((await oozie.job(first)).status).toBe("DONEWITHERROR"));
      await Promise.all([plan.mend(), hdfs.remove(`${plan.home}/one`)]);
      expect(await rowsOf(driver)).toMatchObject([
        { name, id: second, lastRun: { time: plan.times[2] }, nextRun: plan.times[3], failures: [plan.times[1]] },
      ]);
      expect(await logsOf(driver, name)).toMatch(new RegExp(`==> ${first}: .*==> ${second}: `, "s"));

      expect(await repeat(driver, { failed: true }, name)).toMatch(new RegExp(`of ${first}.\nok 1 run succeeded`));
      expect(await plan.runs()).toEqual(["0 one-a", "1 two-b", "2 one-a"]);
      expect(await hdfs.list(`${plan.home}/two`)).toEqual(["bundle.xml", "coordinator.xml", "workflow.xml"]);
      await eventually(async () => expect(await oozie.alive(member)).toHaveLength(1));

      expect(await turn(driver, "stop")).toMatch(/^ok suspended .*state in the program is "running"/);
      expect((await oozie.job(second)).status).toMatch(/SUSPENDED/);
      await driver.refresh();
      expect(await rowOf(driver)).toMatchObject({ health: "unhealthy", notes: [expect.stringMatching(/suspended/)] });
      expect(await turn(driver, "stop")).toMatch(/^ok already suspended.*"running"/);
      expect(await turn(driver, "start")).toMatch(/^ok resumed [^ ]+$/);
      expect((await oozie.job(second)).status).toMatch(/^(PREP|RUNNING)$/);
      await driver.converge(args);
      expect(await rowOf(driver)).toMatchObject({ id: second, health: "healthy" });
    },
  );

  test("that is suspended or killed is not set running by a rerun, and dropped times are its successor's", async (context) => {
    const plan = await schedule("killed", { broken: [0], starved: [1] });
    const driver = resource(context, "OozieCoordinator");
    // While the second time waits, the third is due but not made.
    await driver.up(await plan.release("one", { throttle: 1 }));
    const first = driver.state.jobId;
    await settled(first, [BAD, "WAITING"]);
    await eventually(async () => expect((await rowOf(driver)).notes.at(-1)).toContain(`waits for ${plan.home}/in/`));
    await plan.mend();
    expect(await turn(driver, "stop")).toBe(`ok suspended ${first}.`);
    expect(await repeat(driver, { failed: true })).toMatch(/^error .* is suspended.* Run start first/);
    expect((await oozie.job(first)).status).toMatch(/SUSPENDED/);

    await oozie.act(first, "kill");
    await settled(first, [BAD, BAD]);
    expect(await turn(driver, "start")).toMatch(/^error .* is KILLED.*pulumi up --refresh/);
    expect(await repeat(driver, { failed: true })).toMatch(/^error .* is KILLED. Run pulumi up --refresh/);
    await plan.feed([1]);
    await driver.up(await plan.release("two"));
    await settled(driver.state.jobId, [OK, OK]);
    expect(await rowOf(driver)).toMatchObject({ failures: [plan.times[0]] });
    expect(await repeat(driver, { failed: true })).toMatch(/^ok repeating 1 run .*\nok 1 run succeeded/);
    await eventually(async () => expect(await oozie.alive(plan.name)).toHaveLength(1));
    expect((await oozie.job(first)).actions.map((action) => action.status)).toEqual([OK, BAD]);
    expect(await plan.runs()).toEqual(["0 two-a", "1 two-a", "2 two-a"]);
    expect(await rowOf(driver)).toMatchObject({ health: "healthy" });
  });

  test("that another stack has adopted is left alone", async (context) => {
    const plan = await schedule("adopted");
    const [ours, theirs] = ["dev", "prod"].map((stack) => resource(context, "OozieCoordinator", { stack }));
    const start = Math.ceil(thisMinute() / (1440 * MINUTE) + 2) * 1440 * MINUTE;
    const bounds = { start: stamp(start), end: stamp(start + 9000 * MINUTE) };
    const args = await plan.release("one", { ...bounds, frequency: "15 6 * * *" });
    await ours.up(args);
    expect(await rowOf(ours)).toMatchObject({ health: "healthy", lastRun: null, nextRun: stamp(start + 375 * MINUTE) });
    await theirs.up({ ...args, adopt: true });
    expect(await rowOf(ours)).toMatchObject({ health: "unhealthy", state: "FOREIGN" });
    expect(await turn(ours, "stop")).toMatch(/^error .* belongs to "it" in stack "prod"/);
    expect(await repeat(ours, { failed: true })).toMatch(/^error .* belongs to/);
    expect((await oozie.job(theirs.state.jobId)).status).toBe("PREP");
  });

  test("in a bundle that has not kicked off is shown and started through the bundle", async (context) => {
    const [plan, driver] = [await schedule("waiting"), resource(context, "OozieBundle")];
    await driver.up({ ...(await plan.release("one", { start: plan.times[3] })), state: "suspended" });
    expect(await rowsOf(driver)).toMatchObject([{ kind: "bundle", state: "PREPSUSPENDED", health: "healthy" }]);
    expect(await turn(driver, "start")).toMatch(/^ok resumed .*state in the program is "suspended"/);
    expect((await oozie.job(driver.state.jobId)).status).toBe("PREP");
  });

  test("a failed workflow shows its action's error and YARN log, beside a cluster that is silent", async (context) => {
    const appPath = `/tmp/${unique("oneoff")}`;
    const shell = `<shell xmlns="uri:oozie:shell-action:0.3"><exec>ls</exec><argument>/no/such/input</argument></shell>`;
    const body = `<start to="list"/><action name="list">${shell}<ok to="end"/><error to="fail"/></action>`;
    await hdfs.write(`${appPath}/workflow.xml`, workflowXml(body));
    const driver = resource(context, "OozieWorkflow");
    await expect(driver.up({ appPath })).rejects.toThrow(/is KILLED/);
    expect(await logsOf(driver, "it")).toMatch(/stderr <==.*\/no\/such\/input.*-W@list: ERROR <==\n.*exit code \[/s);

    const proxy = await proxied(cluster, "oozie");
    context.onTestFinished(proxy.close);
    proxy.intercept = () => "stall";
    const silent = { ...driver, urn: `${driver.urn}-silent`, cluster: proxy.cluster };
    expect(await status(stackOf(driver, silent), [], { timeout: "4s" })).toMatchObject({
      health: "unhealthy",
      rows: [
        { name: "it", state: "KILLED", notes: [expect.stringMatching(/^Its action list failed: /)] },
        { name: "it-silent", health: "unknown", notes: [expect.stringMatching(/raise --timeout/)] },
      ],
    });
    expect((await status(stackOf(silent), [], { timeout: "50ms" })).health).toBe("unknown");
  });
});
