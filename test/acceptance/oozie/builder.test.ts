import { DOMParser } from "@xmldom/xmldom";
import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import * as oozie from "../../../dist/sdk/oozie/index.js";
import { cluster, eventually, unique } from "../../support/sandbox";
import { hdfs } from "../../support/servers/hdfs";
import { http, ok } from "../../support/servers/http";
import { MINUTE, oozie as server, stamp, thisMinute } from "../../support/servers/oozie";
import { models, xmlOf } from "../../unit/oozie/builder-graphs";
import { everyKind, sla } from "./builder-kinds";

const home = `/tmp/${unique("builder")}`;
const started = [];
const site = {};
const PATH_KEYS = { workflow: "wf", coordinator: "coord", bundle: "bundle" };
const url = (path, query) =>
  `${cluster.oozie.url}/v2${path}?${new URLSearchParams({ "user.name": cluster.user, ...query })}`;
const mkdir = (name, more) => oozie.fs(name, { operations: [{ mkdir: `\${out}/${name}` }], ...more });
const broken = (name, more) => oozie.fs(name, { operations: [{ move: "${out}/none", to: "${out}/x" }], ...more });
const textsOf = (xml, tag) =>
  [...new DOMParser().parseFromString(xml, "text/xml").getElementsByTagName(tag)].map((node) => node.textContent);

beforeAll(async () => {
  const settings = ok(await http("GET", url("/admin/configuration"))).json();
  site.nameNode = settings["oozie.actions.default.name-node"];
  site.resourceManager = settings["oozie.actions.default.resource-manager"];
});

afterAll(async () => {
  for (const id of started) await server.act(id, "kill");
  await hdfs.remove(home);
});

async function submit(action, { kind, file }, files) {
  const root = `${home}/${unique("app")}`;
  await Promise.all(Object.entries(files).map(([path, text]) => hdfs.write(`${root}/${path}`, text)));
  const out = `${root}/out`;
  const path = { [`oozie.${PATH_KEYS[kind]}.application.path`]: `${site.nameNode}${root}/${file}` };
  const conf = Object.entries({ ...site, ...path, "user.name": cluster.user, applicationPath: root, out });
  const body = conf.map(([name, value]) => `<property><name>${name}</name><value>${value}</value></property>`).join("");
  const headers = { "content-type": "application/xml" };
  const reply = await http(
    "POST",
    url("/jobs", action && { action }),
    `<configuration>${body}</configuration>`,
    headers,
  );
  return { reply, out };
}

async function dryRun(xml, beside = {}) {
  return (await submit("dryrun", { kind: "workflow", file: "" }, { "workflow.xml": xml, ...beside })).reply;
}

async function run(definition, meanwhile = async () => {}) {
  const action = definition.kind === "coordinator" ? undefined : "start";
  const { reply, out } = await submit(action, definition, oozie.files([definition]));
  const { id } = ok(reply).json();
  started.push(id);
  await meanwhile(out);
  const job = await eventually(async () => {
    const found = await server.job(id);
    expect(found.status).not.toMatch(/PREP|RUNNING/);
    return found;
  });
  const nodes = Object.fromEntries((job.actions ?? []).map((node) => [node.name, node]));
  return { job, nodes, out, made: (await hdfs.status(out)) ? await hdfs.list(out) : [] };
}

test.concurrent("Oozie's dry run accepts random graphs, and refuses one whose join is bypassed", async () => {
  const graphs = fc.sample(models, { seed: 7, numRuns: 40 }).map(xmlOf);
  for (const xml of graphs) expect((await dryRun(xml)).text, xml).toBe('{"id":"OK"}');
  const bypassed = oozie.workflow("w", { actions: [mkdir("a"), mkdir("b")] }).xml.replace('to="join-1"', 'to="end"');
  expect((await dryRun(bypassed)).text).toContain("E0737");
});

test.concurrent("Oozie's dry run accepts every kind of action, with no options and with all", async () => {
  const settings = { "a.xml": "<configuration/>", "b.xml": "<configuration/>" };
  expect((await dryRun(everyKind.xml, settings)).text).toBe('{"id":"OK"}');
});

test.concurrent("forks, decisions, a sub-workflow and a tolerated failure run", async () => {
  const child = oozie.workflow("child", { actions: [oozie.fs("a", { operations: [{ mkdir: "${out}/${label}" }] })] });
  const skipped = oozie.shell("skipped", { exec: "false", captureOutput: true });
  const configuration = { label: `in-child${skipped.output("none")}` };
  const operations = [
    { touchz: "${out}/a/file" },
    { move: "${out}/a", to: "${out}/moved" },
    { chmod: "${out}/moved", permissions: "0710", dirFiles: false },
    { chgrp: "${out}/moved", group: "etl", recursive: true },
    { delete: "${out}/b" },
  ];
  const cases = [
    { when: "${2 < 1}", fail: "never" },
    { when: '${fs:exists(concat(out, "/moved")) && 2 >= 1}', actions: [mkdir("left"), mkdir("right")] },
  ];
  const actions = [
    ...[mkdir("a"), mkdir("b"), oozie.fs("change", { operations, dependsOn: ["a", "b"] })],
    oozie.decision("pick", { dependsOn: "change", cases, otherwise: [skipped] }),
    broken("tolerated", { dependsOn: "b", onError: mkdir("noted"), continueOnError: true }),
    oozie.subWorkflow("last", { workflow: child, configuration, dependsOn: ["pick", "tolerated"] }),
    mkdir("aside"),
  ];
  const { job, made, out } = await run(oozie.workflow("w", { actions, onError: mkdir("alert") }));
  expect([job.status, made]).toEqual(["SUCCEEDED", ["aside", "in-child", "left", "moved", "noted", "right"]]);
  expect(await hdfs.status(`${out}/moved`)).toMatchObject({ permission: "710" });
  expect(await hdfs.status(`${out}/moved/file`)).toMatchObject({ permission: "644", group: "etl" });
});

test.concurrent("when actions fail side by side, their handlers run and the job is killed", async () => {
  const actions = [broken("a"), broken("b"), broken("c"), mkdir("after", { dependsOn: ["a", "b", "c"] })];
  const onError = oozie.fs("alert", { operations: [{ mkdir: "${out}/alert" }] });
  const { job, made, nodes } = await run(oozie.workflow("w", { actions, onError }));
  expect([job.status, made]).toEqual(["KILLED", ["alert"]]);
  expect(nodes.fail.errorMessage).toMatch(/^[abc] failed: FS006/);
});

test.concurrent("a case kills the job with its message", async () => {
  const guard = oozie.decision("guard", { cases: [{ when: "${true}", actions: [mkdir("a")], fail: "no <input>" }] });
  const { job, made, nodes } = await run(oozie.workflow("w", { actions: [guard, mkdir("b", { dependsOn: guard })] }));
  expect([job.status, made, nodes["guard-fail"].errorMessage]).toEqual(["KILLED", ["a"], "no <input>"]);
});

const TEXTS = ["${HOME:-x}", "#{a}", "\\${a} \\#{a} $${a}", "a\\", "<a> & \"b\" 'c'", "é😀", "a\nb", "<!-- a -->"];

test.concurrent("literal text reaches an action unchanged", async () => {
  const values = [...TEXTS.map(oozie.literal), "#{a}", `${oozie.literal("a\\")}\${1 + 1}`];
  const operations = [{ mkdir: '${out}/${concat("it\'s ", 1 < 2)}' }];
  const action = oozie.fs("a", { configuration: Object.fromEntries(values.map((v, i) => [`k${i}`, v])), operations });
  const { made, nodes } = await run(oozie.workflow("w", { actions: [action] }));
  expect(textsOf(nodes.a.conf, "value").sort()).toEqual([...TEXTS, "#{a}", "a\\2"].sort());
  expect(made).toEqual(["it's true"]);
});

test.concurrent("ssh and shell actions get their arguments as text, and their output reaches the next action", async () => {
  const args = ["said=%s|%s|%s", "it's;$HOME", "${concat('(a', ')')}", oozie.literal("${x}")];
  const remote = oozie.ssh("remote", { host: "127.0.0.1", command: "printf", args, captureOutput: true });
  const local = oozie.shell("local", { exec: "printf", args: args.with(1, 'a  <b> & "c" *'), captureOutput: true });
  const use = oozie.fs("use", {
    configuration: { a: remote.output("said"), b: local.output("said") },
    operations: [{ mkdir: `\${out}/${local.output("said")}` }],
  });
  const check = oozie.decision("check", { cases: [{ when: `\${empty ${remote.outputTerm("said")}}`, fail: "empty" }] });
  const { job, nodes, made } = await run(oozie.workflow("w", { actions: [use, check, remote, local] }));
  expect([job.status, made]).toEqual(["SUCCEEDED", ['a  <b> & "c" *|(a)|${x}']]);
  expect(textsOf(nodes.use.conf, "value").sort()).toEqual(['a  <b> & "c" *|(a)|${x}', "it's;$HOME|(a)|${x}"]);
});

const [start, end] = [stamp(thisMinute() - 10 * MINUTE), stamp(thisMinute() - 9 * MINUTE)];
const minuteOf = (offset) => stamp(Date.parse(start) + offset * MINUTE).slice(-3, -1);

test.concurrent("a coordinator waits for its inputs, and gives the workflow their paths", async () => {
  const every = { frequency: "5m", initialInstance: stamp(Date.parse(start) - 10 * MINUTE) };
  const logs = oozie.dataset("logs", { ...every, uri: "${nameNode}${out}/${MINUTE}", doneFlag: "" });
  const sums = oozie.dataset("sums", { ...every, uri: "${nameNode}${out}/sum-${MINUTE}", timezone: "Europe/Paris" });
  const configuration = { a: "${range}", b: "${one}", c: "${result}", d: "${note}" };
  const coordinator = oozie.coordinator(unique("builder"), {
    workflow: oozie.workflow("w", { actions: [mkdir("a", { configuration })] }),
    ...{ frequency: "5m", start, end, timezone: "Asia/Kolkata" },
    controls: { timeout: "never", concurrency: 2, execution: "FIFO", throttle: 3 },
    inputs: { range: { dataset: logs, from: -1, to: 0 }, one: { dataset: logs, instances: [-1] } },
    outputs: { result: { dataset: sums, noCleanup: true } },
    configuration: { note: `${oozie.literal("${a} #{b}")} \${coord:nominalTime()}` },
    parameters: { out: null },
    sla: { ...sla, nominalTime: undefined, alertEvents: undefined, alertContact: undefined },
  });
  const { job, out } = await run(coordinator, async (folder) => {
    for (const offset of [-5, 0]) await hdfs.mkdir(`${folder}/${minuteOf(offset)}`);
  });
  expect(job.status).toBe("SUCCEEDED");
  const { conf } = (await server.job(job.actions[0].externalId)).actions.find(({ name }) => name === "a");
  const [before, now, sum] = [minuteOf(-5), minuteOf(0), `sum-${minuteOf(0)}`].map(
    (last) => `${site.nameNode}${out}/${last}`,
  );
  expect(textsOf(conf, "value").sort()).toEqual([`${now},${before}`, before, sum, `\${a} #{b} ${start}`].sort());
});

test.concurrent("a bundle runs its enabled coordinators", async () => {
  const workflow = oozie.workflow("w", { actions: [oozie.fs("a", { operations: [{ mkdir: "${out}/${label}" }] })] });
  const coordinator = oozie.coordinator(unique("builder"), { workflow, frequency: "* * * * *", start, end });
  const coordinators = [
    coordinator,
    { coordinator, name: unique("builder"), critical: true, configuration: { label: "own" } },
    { coordinator, name: unique("builder"), enabled: false, configuration: { label: "off" } },
  ];
  const { job, made } = await run(
    oozie.bundle("b", { coordinators, kickOffTime: start, parameters: { label: "all" } }),
  );
  expect([job.status, made]).toEqual(["SUCCEEDED", ["all", "own"]]);
});
