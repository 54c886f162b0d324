import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { Connection } from "../../../dist/provider/connection/connection.js";
import { Deadline } from "../../../dist/provider/core/deadline.js";
import { nextRuns, validateJobs } from "../../../dist/provider/oozie/validation/index.js";
import { cluster, eventually, unique } from "../../support/sandbox";
import { hdfs } from "../../support/servers/hdfs";
import { http } from "../../support/servers/http";
import { oozie, stamp } from "../../support/servers/oozie";
import { CASES } from "../../unit/oozie/validation-cases";
import {
  configuration,
  coordinator,
  decide,
  fork,
  jobFor,
  join,
  shown,
  siteWith,
  step,
  workflow,
} from "../../unit/oozie/validation-support";

const base = `/tmp/${unique("validation")}`;
const scope = { connection: new Connection("{}"), deadline: new Deadline("10m") };
const submitted = [];
let count = 0;

afterAll(async () => {
  for (const id of submitted) await oozie.act(id, "kill");
  await hdfs.remove(base);
});

async function install(files, properties, unread = []) {
  const root = `${base}/${count++}`;
  for (const [path, content] of Object.entries(files))
    if (!unread.includes(path)) await hdfs.write(`${root}/${path}`, content);
  return { job: jobFor(files, properties, root), sites: [await siteWith(files, root)] };
}

async function submit({ properties }, action) {
  const query = new URLSearchParams({ "user.name": cluster.user, ...(action && { action }) });
  const body = configuration({ ...properties, "user.name": cluster.user });
  const reply = await http("POST", `${cluster.oozie.url}/v2/jobs?${query}`, body, {
    "content-type": "application/xml",
  });
  if (reply.status !== 201) return { refusal: reply.headers["oozie-error-message"] ?? reply.text };
  if (action !== "dryrun") submitted.push(reply.json().id);
  return reply.json();
}

/** Why Oozie refuses or fails a job, if it does. */
async function objection(job, by = "dryrun") {
  const { id, refusal } = await submit(job, { dryrun: "dryrun", run: job.kind === "workflow" && "start" }[by]);
  if (refusal || by !== "run") return refusal;
  const status = await eventually(async () => {
    const found = await oozie.job(id);
    // A bundle whose coordinator is missing never starts.
    if (job.kind === "bundle" && found.status === "PREP")
      return oozie.act(id, "start").then(() => expect.fail("starting"), String);
    expect(found.status).toMatch(/SUCCEEDED|FAILED|KILLED|DONEWITHERROR/);
    return found.status;
  }, 60_000);
  return status === "SUCCEEDED" ? undefined : status;
}

describe.concurrent("validation agrees with Oozie", () => {
  test.for(CASES)("$name", async ({ files, properties, says, by }, { expect }) => {
    // A dry run opens the outermost XML only.
    const unread = by || !files["coordinator.xml"] ? [] : ["workflow.xml", files["bundle.xml"] && "coordinator.xml"];
    const { job, sites } = await install(files, properties, unread);
    const findings = await validateJobs([job], sites, scope);
    const reason = by === "none" ? undefined : await objection(job, by);
    expect(shown(findings, files, properties), reason).toEqual(says ? [expect.stringMatching(says)] : []);
    if (by !== "none")
      expect(
        findings.some(({ severity }) => severity === "error"),
        reason,
      ).toBe(reason !== undefined);
  });

  test("on random graphs of forks, joins and decisions", async ({ expect }) => {
    // A well-made workflow, with a few of its transitions then bent.
    const { shape } = fc.letrec((tie) => ({
      shape: fc.oneof(
        { maxDepth: 3 },
        fc.constant(["step"]),
        fc.tuple(fc.constantFrom("chain", "fork", "fork", "decide"), tie("shape"), tie("shape")),
      ),
    }));
    const bends = fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 2 });
    const verdicts = [];
    for (const [tree, changes] of fc
      .sample(fc.tuple(shape, shape, bends), { seed: 5, numRuns: 60 })
      .map(([a, b, c]) => [["fork", a, b], c])) {
      const nodes = [];
      const add = (make) => `n${nodes.push(make(`n${nodes.length + 1}`))}`;
      const build = ([kind, left, right], next) => {
        if (kind === "step") return add((name) => step(name, next));
        if (kind === "chain") return build(left, build(right, next));
        const after = kind === "fork" ? add((name) => join(name, next)) : next;
        const branches = [build(left, after), build(right, after)];
        return add((name) => (kind === "fork" ? fork : decide)(name, ...branches));
      };
      const entry = build(tree, "end");
      let text = step("a", entry) + nodes.join("");
      for (const [which, target] of changes) {
        const exits = [...text.matchAll(/(?<=(?:to|start)=")\w+/g)];
        const { index, 0: old } = exits[which % exits.length];
        text =
          text.slice(0, index) +
          ["end", "fail", ...nodes.map((_, at) => `n${at + 1}`)][target % (nodes.length + 2)] +
          text.slice(index + old.length);
      }
      const { job, sites } = await install({ "workflow.xml": workflow(text) });
      const errors = (await validateJobs([job], sites, scope)).filter(({ severity }) => severity === "error");
      const reason = await objection(job);
      expect(errors.length > 0, `${reason ?? errors[0]?.message}\n${text}`).toBe(reason !== undefined);
      verdicts.push(reason === undefined);
    }
    expect(new Set(verdicts).size).toBe(2);
  });
});

describe.concurrent("the next runs are Oozie's own", () => {
  test.for([
    ["7", "2030-01-01T00:03Z"],
    ["${coord:minutes(25)}", "2030-01-01T00:03Z"],
    ["50-10/7 * * * *", "2030-01-01T00:50Z"],
    ["5,35 * ? * TUE", "2030-01-01T23:20Z"],
  ])("in a dry run of %s", async ([frequency, start], { expect }) => {
    const files = { "coordinator.xml": coordinator({ frequency, start, end: stamp(Date.parse(start) + 30 * 60_000) }) };
    const { job, sites } = await install(files);
    const real = [...(await submit(job, "dryrun")).id.matchAll(/action-nominal-time="([^"]+)"/g)].map(
      ([, time]) => time,
    );
    expect(real.length).toBeGreaterThan(0);
    expect(await nextRuns(job, sites, 0)).toEqual([{ name: "test", times: real.slice(0, 5), overdue: 0 }]);
  });

  // A dry run shows one hour. These are submitted, and their actions wait for data that never comes.
  const waiting = `<controls><timeout>-1</timeout><throttle>6</throttle></controls>
    <datasets><dataset name="never" frequency="60" initial-instance="2000-01-01T00:00Z" timezone="UTC"><uri-template>\${home}/never</uri-template></dataset></datasets>
    <input-events><data-in name="never" dataset="never"><instance>\${coord:current(0)}</instance></data-in></input-events>`;
  test.for([
    ["${coord:hours(24)}", "2021-03-26T01:30Z", "Europe/Paris"],
    ["${coord:days(1)}", "2021-03-26T01:30Z", "Europe/Paris"],
    ["${coord:days(1)}", "2021-11-05T08:30Z", "PST"],
    ["${coord:months(1)}", "2020-12-31T10:00Z", "America/New_York"],
    ["${coord:months(1)}", "2021-01-28T01:30Z", "Europe/Paris"],
    ["${coord:months(1)}", "2021-08-31T00:30Z", "Europe/Paris"],
    ["${coord:endOfDays(2)}", "2021-03-22T23:00Z", "Europe/Paris"],
    ["${coord:endOfWeeks(1)}", "2021-03-07T12:00Z", "America/New_York"],
    ["${coord:endOfMonths(1)}", "2021-01-31T20:00Z", "GMT+05:30"],
    ["30 2 LW * ?", "2021-01-01T00:00Z", "UTC"],
    ["0 0 1W * *", "2021-04-01T00:00Z", "UTC"],
    ["0 12 ? * 6#3", "2021-01-01T00:00Z", "UTC"],
    ["0 12 ? NOV-FEB 2L", "2021-01-01T00:00Z", "UTC"],
    ["0 6 13 * FRI", "2021-01-01T00:00Z", "Asia/Tokyo"],
  ])("in a job of %s from %s in %s", async ([frequency, start, timezone], { expect }) => {
    const files = {
      "coordinator.xml": coordinator({ frequency, start, timezone, end: "2024-01-01T00:00Z", head: waiting }),
    };
    const { job, sites } = await install(files);
    const { id } = await submit(job);
    const real = await eventually(async () => {
      const { actions } = await oozie.job(id);
      expect(actions.length).toBe(6);
      return actions.map(({ nominalTime }) => stamp(Date.parse(nominalTime)));
    }, 60_000);
    await oozie.act(id, "kill");
    expect(await nextRuns(job, sites, 0)).toEqual([{ name: "test", times: real.slice(0, 5), overdue: 0 }]);
    const [later] = await nextRuns(job, sites, Date.parse(real[4]) + 1);
    expect([later.overdue, later.times[0]]).toEqual([5, real[5]]);
  });
});
