import * as pulumi from "@pulumi/pulumi";
import { DOMParser } from "@xmldom/xmldom";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as oozie from "../../../dist/sdk/oozie/index.js";
import { touch } from "./builder-graphs";

const flow = (...actions) => oozie.workflow("w", { actions });
const parsed = (xml, tag) => new DOMParser().parseFromString(xml, "text/xml").getElementsByTagName(tag)[0];
const shell = (more) => oozie.shell("s", { exec: "x", ...more });
const pick = (actions, more) => oozie.decision("pick", { cases: [{ when: "${x}", actions }], ...more });
const TIMES = { frequency: "1h", start: "2030-01-01T00:00Z", end: "2031-01-01T00:00Z" };
const schedule = (more, name = "c") => oozie.coordinator(name, { workflow: "/w", ...TIMES, ...more });
const logs = () => oozie.dataset("logs", { uri: "/l", frequency: "1d", initialInstance: TIMES.start });

test("text survives in elements and attributes, and the XML is ASCII", () => {
  const texts = fc.string({ unit: fc.constantFrom(..."<>&\"'$#\\ \t\r\n]a}é😀\u0085\u2028", "]]>", "&amp;", "<!--") });
  const property = fc.property(texts, (text) => {
    const { xml } = flow(shell({ args: [text], prepare: { mkdir: [`/${text}`] } }));
    expect([parsed(xml, "argument").textContent, parsed(xml, "mkdir").getAttribute("path")]).toEqual([
      text,
      `/${text}`,
    ]);
    expect(xml).toMatch(/^[\t\n -~]*$/);
  });
  fc.assert(property, { seed: 5, numRuns: 60 });
});

test.each([
  ["${a > 1 && b<=2}", "${a gt 1 and b le 2}"],
  ["a > ${f('>', \"it's\")} && b", "a > ${f('>', 'it\\'s')} && b"],
  ["${a\n  + 1}", "${a + 1}"],
  ["#{a}", "#${'{'}a}"],
  [oozie.literal("${HOME:-/}"), "$${'{'}HOME:-/}"],
])("%j is written as %j", (given, written) => {
  expect(parsed(flow(shell({ args: [given] })).xml, "argument").textContent).toBe(written);
});

test("raw XML keeps its text, in CDATA too", () => {
  const xml = '\uFEFF<?xml version="1.0"?>\r\n<x xmlns="uri:x">é <![CDATA[<é>]]></x>\n';
  expect(parsed(flow(oozie.raw("r", { xml })).xml, "x").textContent).toBe("é <é>");
});

test("files() lays out the jobs with all that they start", () => {
  const child = oozie.workflow("child", { actions: [oozie.pig("p", { script: "s" })] });
  const parent = flow(oozie.subWorkflow("s", { workflow: child }));
  const all = oozie.bundle("all", { coordinators: [schedule({}, "member")] });
  expect(oozie.files([schedule({ workflow: parent }), all])).toEqual({
    "bundles/all.xml": expect.stringContaining("${nameNode}${applicationPath}/coordinators/member.xml<"),
    "coordinators/c.xml": expect.stringContaining("${nameNode}${applicationPath}/workflows/w<"),
    "coordinators/member.xml": schedule({}, "member").xml,
    "properties/all.properties": "",
    "properties/c.properties": "oozie.use.system.libpath=true\n",
    "workflows/child/workflow.xml": child.xml,
    "workflows/w/workflow.xml": parent.xml,
  });
});

test.each([
  [{ frequency: "2w" }, 'frequency="${coord:days(14)}"'],
  [{ frequency: "1mo" }, 'frequency="${coord:months(1)}"'],
  [{ frequency: "0 2 * * MON-FRI" }, 'frequency="0 2 * * MON-FRI"'],
  [{ start: new Date("2029-05-06T07:00:00Z") }, 'start="2029-05-06T07:00Z"'],
  [{ controls: { timeout: "1h30m" } }, "<timeout>90</timeout>"],
  [{ controls: { timeout: "never" } }, "<timeout>-1</timeout>"],
])("a coordinator with %j has %s", (more, written) => expect(schedule(more).xml).toContain(written));

const nested = (depth) =>
  oozie.decision(`d${depth}`, { cases: [{ when: "${x}", actions: depth ? [nested(depth - 1)] : [] }] });

test.each([
  ['"a" → "b" → "a"', () => flow(touch("a", { dependsOn: "b" }), touch("b", { dependsOn: "a" }))],
  ['"a" → "a"', () => flow(touch("a", { dependsOn: "a" }))],
  ['"pick" → "a" → "pick"', () => flow(pick([touch("a")], { dependsOn: "a" }))],
  [
    "waits for all that its branches",
    () => flow(pick([touch("a", { dependsOn: "b" })]), touch("b", { dependsOn: "pick" })),
  ],
  ['oozie.workflow("w"): two actions are named "a". Rename one.', () => flow(touch("a"), touch("a"))],
  ['"a" is listed twice', () => flow(...Array(2).fill(touch("a")))],
  [
    '"laod", which is not in the workflow. Did you mean "load"?',
    () => flow(touch("load"), touch("b", { dependsOn: "laod" })),
  ],
  ['"a", which is not in the workflow. Add it to actions.', () => flow(touch("b", { dependsOn: touch("a") }))],
  ['only in one branch of "pick". Move "b"', () => flow(pick([touch("a")]), touch("b", { dependsOn: "a" }))],
  ['in another branch of "pick"', () => flow(pick([touch("a")], { otherwise: [touch("b", { dependsOn: "a" })] }))],
  ["runs only on an error", () => flow(touch("a", { onError: touch("h") }), touch("b", { dependsOn: "h" }))],
  ["is not in the same onError", () => flow(touch("a", { onError: touch("h", { dependsOn: "a" }) }))],
  ["Set captureOutput: true", () => flow(touch("a"), shell({ args: ["${wf:actionData('a')['k']}"] }))],
  ["inside over 20 decisions", () => flow(nested(21))],
  ['credentials lacks "hcat", which "s" uses', () => flow(shell({ credentials: ["hcat"] }))],
  ["actions must be a list of one or more", () => flow()],
  ["actions[0] must be an action or a decision", () => flow({ name: "a" })],
  ['oozie.fs("1 a"): the name must be letters', () => touch("1 a")],
  ["at most 128 characters", () => touch("a".repeat(129))],
  ['oozie.shell("s"): dependOn is not a known key. Did you mean "dependsOn"?', () => shell({ dependOn: [] })],
  ['launcher.vcore is not a known key. Did you mean "vcores"?', () => shell({ launcher: { vcore: 1 } })],
  ["exec is missing: it must be text", () => shell({ exec: undefined })],
  ["its argument is missing: it must be an object", () => oozie.shell("s")],
  ["args must be a list", () => shell({ args: "a b" })],
  ["env must be an object", () => shell({ env: new Map() })],
  ["args[1] is a Pulumi Output or a promise, but", () => shell({ args: ["a", pulumi.output("b")] })],
  ["exec is a Pulumi Output", () => shell({ exec: `${pulumi.output("b")}/run` })],
  ['configuration["a.b"] holds the character U+001B at position 2', () => shell({ configuration: { "a.b": "x\x1b" } })],
  ["U+D83D", () => shell({ args: ["\ud83d"] })],
  ["over the limit of 1 MiB", () => shell({ args: ["x".repeat(2 ** 20 + 1)] })],
  ["wrap plain text in oozie.literal()", () => shell({ args: ["${open"] })],
  ["wrap plain text in oozie.literal()", () => shell({ args: ["${#list}"] })],
  ["retry.interval must be whole minutes", () => shell({ retry: { max: 1, interval: "30s" } })],
  ["cases[0].when must be one expression", () => oozie.decision("d", { cases: [{ when: "${a} > 1" }] })],
  ["query cannot be given with script", () => oozie.hive("h", { script: "s", query: "q" })],
  ["needs one of command, args", () => oozie.sqoop("q", {})],
  [
    "operations[0].permissions must be text such",
    () => oozie.fs("f", { operations: [{ chmod: "/a", permissions: 0o755 }] }),
  ],
  ["xml must be one well-formed XML element", () => oozie.raw("r", { xml: '<a xmlns="u"/><ok to="end"/>' })],
  ["needs the namespace", () => oozie.raw("r", { xml: "<shell/>" })],
  ["start must be a time in whole minutes", () => schedule({ start: "2030-02-30T00:00Z" })],
  ["start must be a time in whole minutes", () => schedule({ start: new Date(1000) })],
  ["end must be after start", () => schedule({ end: TIMES.start })],
  ["timezone must be a time zone", () => schedule({ timezone: "Europe/Pariss" })],
  ["frequency must be a period", () => schedule({ frequency: 60 })],
  ["workflow must be from oozie.workflow()", () => schedule({ workflow: schedule() })],
  ['a second one named "logs"', () => schedule({ inputs: { a: { dataset: logs() }, b: { dataset: logs() } } })],
  ["inputs.a.to is missing", () => schedule({ inputs: { a: { dataset: logs(), from: -1 } } })],
  ['two coordinators named "c"', () => oozie.files([schedule(), schedule({ frequency: "1d" })])],
])("a mistake is named: %s", (message, mistake) => expect(mistake).toThrow(message));
