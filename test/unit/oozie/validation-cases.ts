// Applications with what validation must say of each. The acceptance test has real Oozie confirm every verdict.
import {
  act,
  bundle,
  configuration,
  coordinator,
  decide,
  fork,
  join,
  member,
  property,
  step,
  using,
  workflow,
} from "./validation-support";

/**
 * `says` matches the only finding, as `shown` writes it; with none, the application is good.
 * `by` is how Oozie is asked: a dry run unless it says "submit" or "run". "none" is for what the sandbox cannot tell.
 * `schema` marks what only the XSDs show.
 */
export const CASES = [];

const app = (name, files, says = undefined, options = {}) => CASES.push({ name, files, says, ...options });
const flow = (name, xml, says, options) =>
  app(`workflow: ${name}`, { "workflow.xml": xml, ...options?.more }, says, options);
const graph = (name, nodes, says, options) => flow(name, workflow(nodes.join("")), says, options);
const coord = (name, parts, says, options) =>
  app(
    `coordinator: ${name}`,
    { "coordinator.xml": coordinator(parts), "workflow.xml": workflow(), ...options?.more },
    says,
    options,
  );
const group = (name, xml, says, options) =>
  app(
    `bundle: ${name}`,
    { "bundle.xml": xml, "coordinator.xml": coordinator(), "workflow.xml": workflow(), ...options?.more },
    says,
    options,
  );
const [RUN, SUBMIT, SCHEMA] = [{ by: "run" }, { by: "submit" }, { schema: true }];

const plain = workflow();
const accented = workflow(act("a", using("café")));
const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>\n`;
flow("CRLF", plain.replaceAll("\n", "\r\n"));
flow("CRLF keeps the lines", workflow(step("a", "nod")).replaceAll("\n", "\r\n"), /^error \| <ok to="nod"/);
flow("a BOM", `\ufeff${plain}`, /^error .* byte-order mark/);
flow("UTF-16", Buffer.from(`\ufeff${plain}`, "utf16le"), /^error .* UTF-16/s);
flow("Latin-1", Buffer.from(declared("ISO-8859-1") + accented, "latin1"), /^warning \| .*caf.* not UTF-8/);
flow("a wrong declared encoding", declared("UTF-16") + accented);
flow("XML 1.1", `<?xml version="1.1"?>${plain}`);
flow("a blank line before the declaration", `\n${declared("UTF-8")}${plain}`, /^error \| <\?xml.* malformed/);
flow("an empty file", "", /^error .* empty/);
flow(
  "a DOCTYPE",
  `<!-- c -->\n<!DOCTYPE workflow-app [<!ENTITY e "x">]>\n${plain}`,
  /^error \| <!DOCTYPE.* refuses a DOCTYPE/,
);
flow("an unclosed tag", workflow(act("a", "<fs><mkdir path='/x'></fs>")), /^error \| <fs><mkdir.* malformed/);
flow("a bare ampersand", workflow(act("a", using("a & b"))), /^error \| .*a & b.* &amp;/);
flow("an undeclared prefix", workflow(step("a"), { tail: "<sla:info/>" }), /^error \| <sla:info.* malformed/);
flow("-- in a comment", workflow(`<!-- a -- b -->\n${step("a")}`), /^error \| <!-- a.* malformed/);
flow("prefixed elements", plain.replace(/<(\/?)(?=\w)/g, "<$1w:").replace("xmlns", "xmlns:w"));
flow(
  "a schemaLocation",
  plain.replace(
    " name=",
    ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="uri:oozie:workflow:1.0 absent.xsd" name=',
  ),
);
flow("a coordinator in its place", coordinator(), /^error \| <coordinator-app.* a workflow is expected/);
flow("over 100000 bytes", `${plain}<!--${"x".repeat(100_000)}-->`, /^warning .*MaxLength/, { by: "none" });

const CLUSTER = "<job-tracker>rm:8032</job-tracker><name-node>hdfs://nn</name-node>";
const ACTIONS = {
  shell: ["0.1 0.2 0.3 1.0", `${CLUSTER}<exec>x</exec>`],
  hive: ["0.2 0.3 0.4 0.5 0.6 1.0", `${CLUSTER}<script>/x.sql</script>`],
  hive2: ["0.1 0.2 1.0", `${CLUSTER}<jdbc-url>x</jdbc-url><script>/x.sql</script>`],
  sqoop: ["0.2 0.3 0.4 1.0", `${CLUSTER}<command>x</command>`],
  distcp: ["0.1 0.2 1.0", `${CLUSTER}<arg>x</arg>`],
  spark: ["0.1 0.2 1.0", `${CLUSTER}<master>yarn</master><name>x</name><jar>x.jar</jar>`],
  ssh: ["0.1 0.2", "<host>x</host><command>x</command>"],
  email: ["0.1 0.2", "<to>x</to><subject>x</subject><body>x</body>"],
  git: ["1.0", "<name-node>x</name-node><git-uri>x</git-uri><destination-uri>x</destination-uri>"],
};
const action = (tag, version, body) => `<${tag} xmlns="uri:oozie:${tag}-action:${version}">\n${body}\n</${tag}>`;
const stray = /^error \| <stray\/> \| <stray>: this element is not expected/;
for (const [tag, [versions, body]] of Object.entries(ACTIONS)) {
  for (const version of versions.split(" ")) {
    graph(`${tag} ${version}`, [act("a", action(tag, version, body))], undefined, SCHEMA);
    graph(`${tag} ${version}, stray`, [act("a", action(tag, version, `${body}\n<stray/>`))], stray, SCHEMA);
  }
}
for (const version of ["0.1", "0.2", "0.2.5", "0.3", "0.4", "0.4.5", "0.5", "1.0"]) {
  flow(version, workflow(step("a"), { version }), undefined, SCHEMA);
  flow(`${version}, stray`, workflow(act("a", "<fs>\n<stray/>\n</fs>"), { version }), stray, SCHEMA);
}
for (const version of ["0.1", "0.2", "0.3", "0.4", "0.5"]) {
  coord(version, { version }, undefined, SCHEMA);
  coord(`${version}, stray`, { version, head: "<stray/>" }, stray, SCHEMA);
}
for (const version of ["0.1", "0.2"]) {
  group(version, bundle(undefined, version), undefined, SCHEMA);
  group(`${version}, stray`, bundle(`<stray/>\n${member("one")}`, version), stray, SCHEMA);
}
const sla = (version, body) => `<info xmlns="uri:oozie:sla:${version}">\n${body}\n</info>`;
const TIME = "<nominal-time>2030-01-01T00:00Z</nominal-time>";
const SLAS = {
  0.1: `<app-name>x</app-name>${TIME}<should-start>1</should-start><should-end>2</should-end><alert-contact>x</alert-contact><dev-contact>x</dev-contact><qa-contact>x</qa-contact><se-contact>x</se-contact>`,
  0.2: `${TIME}<should-end>\${30 * MINUTES}</should-end>`,
};
for (const [version, body] of Object.entries(SLAS)) {
  flow(`SLA ${version}`, workflow(step("a"), { tail: sla(version, body) }), undefined, SCHEMA);
  flow(`SLA ${version}, stray`, workflow(step("a"), { tail: sla(version, `<stray/>\n${body}`) }), stray, SCHEMA);
}
const ending = (text) => sla("0.2", `${TIME}\n<should-end>${text}</should-end>`);
flow(
  "SLA with a function",
  workflow(step("a"), { tail: ending("${wf:run()}") }),
  /^error \| <should-end.* cannot be used/,
);
flow("SLA with a variable", workflow(step("a"), { tail: ending("${late}") }), /^error \| <should-end.* variable late/);
coord("SLA", {
  tail: sla("0.2", "<nominal-time>${coord:nominalTime()}</nominal-time><should-end>${2 * HOURS}</should-end>"),
});
coord("SLA with a variable", { tail: ending("${late}") }, /^error \| <should-end.* variable late/);
flow("an unknown version", workflow(step("a"), { version: "0.9" }), /^error \| <workflow-app.* no schema/, SCHEMA);
flow("no namespace", plain.replace(/xmlns="[^"]*"/, ""), /^error \| <workflow-app.* no xmlns/, SCHEMA);
graph("an unknown action version", [act("a", action("shell", "0.9", ""))], /^error \| <shell.* no schema/, SCHEMA);
graph(
  "an action with no namespace",
  [act("a", "<shell/>")],
  /^error \| <shell.* xmlns="uri:oozie:shell-action:1.0"/,
  SCHEMA,
);
graph("a custom action", [act("a", '<ping xmlns="uri:acme:ping:1"><file>x</file></ping>')], /^warning \| <ping/, {
  schema: true,
  by: "none",
});
graph(
  "an unknown attribute",
  [act("a", "<fs/>", "end", "fail", '\nretries="3"\n')],
  /^error \| retries=.* not allowed/,
  SCHEMA,
);
graph(
  "a name with a dot",
  [step("a"), '<kill name="b.c"><message/></kill>'],
  /^error \| <kill name="b.c.* start with a letter/,
  SCHEMA,
);
graph("a long name", [step("a", "n".repeat(128)), step("n".repeat(128))]);
graph("too long a name", [step("a", "n".repeat(129)), step("n".repeat(129))], /^error .* 128 characters/);

graph("a dangling ok", [step("a", "lod"), step("load")], /^error \| <ok to="lod".* Did you mean load\?/);
graph("a dangling error", [step("a", "end", "fial")], /^error \| <error to="fial"/);
graph("a dangling case", [decide("a", "x", "end")], /^error \| <case to="x"/);
graph("a dangling start", [step("b")], /^error \| <start/);
graph("a name used twice", [step("a"), step("a")], /^error \| <action name="a".* taken/);
graph("a cycle", [step("a", "b"), step("b", "c"), step("c", "end", "b")], /^error \| <error to="b".* b -> c -> b/);
graph("a node that is never reached", [step("a"), step("b")], /^warning \| <action name="b".* never runs/);
graph("a loop that is never reached", [step("a"), step("b", "b")], /^error \| <ok to="b".* itself/);
const forked = (b, c, ...rest) => [fork("a", "b", "c"), step("b", ...b), step("c", ...c), join("j", "end"), ...rest];
graph("a fork", forked(["j"], ["j"]));
graph("errors that join", forked(["j", "j"], ["j", "h"], step("h", "j")));
graph("a shared handler", forked(["j", "h"], ["j", "h"], step("h", "fail")));
graph("a path that is killed", forked(["j"], ["fail"]));
graph("a path to the end", forked(["j"], ["end"]), /^error \| <ok to="end".* inside the fork a/);
graph("an error to the end", forked(["j"], ["j", "end"]), /^error \| <error to="end".* inside the fork a/);
graph("fork rules off", forked(["j"], ["end"]), undefined, { properties: { "oozie.wf.validate.ForkJoin": "false" } });
graph("two joins", forked(["j"], ["k"], join("k", "end")), /^error \| <ok to="k".* two joins/);
graph("paths that meet early", forked(["d"], ["d"], step("d", "j")), /^error \| <ok to="d".* twice/);
graph("no join", [fork("a", "b", "c"), step("b", "fail"), step("c", "fail")], /^error \| <fork.* no join/);
graph("no fork", [step("a", "j"), join("j", "end")], /^error \| <ok to="j".* not on a path/);
graph("a path twice", [fork("a", "b", "b"), step("b", "j"), join("j", "end")], /^error \| <path.* twice/);
const inner = (to) => [fork("f", "d", "e"), step("d", to), step("e", to)];
graph("nested forks", forked(["j"], ["f"], ...inner("k"), join("k", "j")));
graph("forks that share a join", forked(["j"], ["f"], ...inner("j")), /^error \| <ok to="j".* a and f both/);
graph("branches that meet", [decide("a", "b", "c"), step("b", "c"), step("c")]);

const properties = { queue: "etl", "my.key": "x", "my-key": "x", blank: "", count: "3", flag: "false" };
const expression = (text, says, options) => graph(text, [act("a", using(text))], says, { properties, ...options });
for (const text of [
  "${queue} ${ queue } $queue $ {queue} $${queue}",
  "\\${nothing}",
  "${wf:conf('my.key')} ${wf:conf(\"absent\")}",
  "${flag ? nothing : queue} ${flag and nothing} ${not flag or nothing}",
  "${queue eq 'etl' ? 1 : nothing} ${empty wf:conf('absent') ? 1 : nothing}",
  "${count * 2 gt 1.5e0 and count mod 2 != 0} ${-count div 2} ${10 * GB}",
  "${replaceAll(concat(queue, '}'), '\\\\d', 'it\\'s')}",
  "${queue.toUpperCase()} ${queue += 'x'} ${[1, 2][0]} ",
  "<![CDATA[${(x -> x + 1)(2)}]]>",
  "${queue}#${queue} #",
  "#{queue}",
  "<![CDATA[${count > 1 && true}]]>",
  "x<!-- ${nothing} -->",
]) {
  expression(text);
}
for (const [text, message] of Object.entries({
  "${queu}": "variable queu for job.properties. Did you mean queue?",
  "${blank}": "drops empty properties",
  "${my.key}": "wf:conf('my.key')",
  "${my-key}": "wf:conf('my-key')",
  "${firstNotNull(nothing, 'x')}": "variable nothing",
  "${empty nothing}": "variable nothing",
  "#{nothing}": "variable nothing",
  "${YEAR}": "constant YEAR",
  "${wf:ids()}": "Did you mean wf:id?",
  "${wf:id(1)}": "takes 0 arguments",
  "${true ? 1 : coord:nominalTime()}": "cannot be used in a workflow",
  "${count > 1}": "Write gt",
  "${(x -> x)(2)}": "CDATA",
  "${true &amp;&amp; true}": "Write and",
  "${queue": "no closing }",
  "${}": "empty",
  "${trim('x)}": "quote is not closed",
  "${queue = 'x'}": "Compare with eq",
  "${queue queue}": "not expected",
  "${wf:conf(${queue})}": "do not nest",
  "${trim('\\d')}": "no escape",
})) {
  expression(text, new RegExp(`^error \\| <property><name>text.*${message.replace(/[^\w ]/g, "\\$&")}`));
}
expression("${acme:today()}", /^warning .* server must have it/, { by: "none" });
expression("${wf:run() eq 0 ? 1 : nothing}", /^warning .* variable nothing/);
expression("a\n<!-- b\n-->\n${nothing}\n", /^error \| \$\{nothing\} \|/);
graph("quotes in an attribute", [act("a", `<fs><mkdir path='/x\${trim("y")}'/></fs>`)], /^error \| <fs>.* Write '/);
graph("a variable in a branch", [decide("a", "end", "b"), act("b", using("${x}"))], /^warning .* variable x/, RUN);
graph("a variable in a handler", [step("a", "end", "b"), act("b", using("${x}"))], /^warning .* variable x/, RUN);
graph(
  "a variable after a branch",
  [decide("a", "b", "c"), step("b", "c"), act("c", using("${x}"))],
  /^error .* variable x/,
  RUN,
);
graph("a variable in a case", [decide("a", "end", "end", "${x}")], /^error \| <case.* variable x/, RUN);
graph(
  "a variable in a retry",
  [act("a", "<fs/>", "end", "fail", 'retry-max="${x}"')],
  /^error \| <action.* variable x/,
  SUBMIT,
);
flow("a variable in the name", workflow(step("a"), { name: "${x}" }), /^error \| <workflow-app.* variable x/, SUBMIT);
flow("a function in the name", workflow(step("a"), { name: "${wf:user()}" }), /^error .* cannot be used/, SUBMIT);
const global = (body) => workflow(step("a"), { head: `<global>\n${body}\n</global>` });
flow("a global that is used", global(configuration({ a: "${x}" })), /^error .* variable x/, RUN);
flow("a global that is not", global("<job-tracker>${x}</job-tracker>"), /^warning .* variable x/, RUN);
graph(
  "a property that names its neighbour",
  [act("a", `<fs>${configuration({ x: 1, y: "${x}" })}</fs>`)],
  /^error .* variable x/,
  RUN,
);
graph("a sign in a run", [decide("a", "end", "end", "${2 > 1}")], /^error .* Write gt/, RUN);
graph("a sign in a configuration", [act("a", using("${2 > 1}"))], /^error .* Write gt/, RUN);
const described = "<property><name>a</name><value>b</value><description>${x}</description></property>";
graph(
  "a variable in a description",
  [act("a", `<fs><configuration>${described}</configuration></fs>`)],
  /^warning .* variable x/,
  RUN,
);
graph(
  "a value that is overridden",
  [act("a", `<fs><configuration>${property("a", "${x}")}${property("a", 1)}</configuration></fs>`)],
  /^warning .* variable x/,
  RUN,
);
graph(
  "a variable in a kill message",
  [step("a", "end", "k"), '<kill name="k"><message>${x}</message></kill>'],
  /^warning .* variable x/,
  RUN,
);
flow("a variable in defaults", workflow(), /^warning .* variable x/, {
  by: "none",
  more: { "config-default.xml": configuration({ a: "${x}" }) },
});
flow(
  "a variable in credentials",
  workflow(step("a"), {
    head: `<credentials><credential name="c" type="t">${property("a", "${x}")}</credential></credentials>`,
  }),
  /^warning .* variable x/,
  RUN,
);
graph(
  "a missing file",
  [act("a", action("shell", "1.0", "<exec>true</exec>\n<file>run.sh</file>"))],
  /^error \| <file>.* names run.sh/,
  RUN,
);
const needsX = workflow(act("a", using("${x}")));
const parameters = (body) => workflow(act("a", using("${x}")), { head: `<parameters>\n${body}\n</parameters>` });
flow("a parameter's default", parameters(property("x", "1")), undefined, RUN);
flow("an empty default", parameters(property("x", "")), /^error .* drops empty/, RUN);
flow("a parameter with none", parameters("<property><name>x</name></property>"), /^error \| <property.* no default/);
const defaults = (content) => ({ more: { "config-default.xml": content } });
flow("defaults", needsX, undefined, defaults(configuration({ x: 1 })));
flow("defaults in UTF-16", needsX, undefined, defaults(Buffer.from(`\ufeff${configuration({ x: 1 })}`, "utf16le")));
flow("defaults with a BOM", needsX, undefined, defaults(`\ufeff${configuration({ x: 1 })}`));
flow(
  "defaults in Latin-1",
  needsX,
  undefined,
  defaults(Buffer.from(declared("ISO-8859-1") + configuration({ x: "é" }), "latin1")),
);
flow(
  "defaults in undeclared Latin-1",
  needsX,
  /^error .* not UTF-8/,
  defaults(Buffer.from(configuration({ x: "é" }), "latin1")),
);
flow("malformed defaults", needsX, /^error .* malformed/, defaults("<configuration>"));
flow("defaults that name the user", plain, /^error .* user.name/, defaults(configuration({ "user.name": "x" })));
flow("shared defaults", needsX, undefined, {
  more: { "shared.xml": configuration({ x: 1 }) },
  properties: { "oozie.default.configuration.path": "${home}/shared.xml" },
});
flow("a circular property", plain, /^error \| x=.* itself/, { properties: { x: "a${x}" } });
flow("a path with an unknown name", plain, /^error \| oozie.wf.* variable hom.*home/, {
  properties: { "oozie.wf.application.path": "${hom}" },
});

const calling = (body, path = "${home}/sub") =>
  act("a", `<sub-workflow>\n<app-path>${path}</app-path>\n${body}</sub-workflow>`);
const child = { ...RUN, more: { "sub/workflow.xml": needsX }, properties: { x: "1" } };
graph("a sub-workflow given nothing", [calling("")], /^error .* variable x/, child);
graph("propagation", [calling("<propagate-configuration/>")], undefined, child);
graph(
  "a sub-workflow's configuration",
  [calling(configuration({ x: "${x}" }), "${wf:appPath()}/sub/workflow.xml")],
  undefined,
  child,
);
flow(
  "globals reach a sub-workflow",
  workflow(calling(""), { head: `<global>${configuration({ x: 1 })}</global>` }),
  undefined,
  child,
);
graph("a missing sub-workflow", [calling("", "${wf:appPath()}/sob")], /^error \| <app-path.* names sob/, child);
const jobXml = [act("a", "<fs>\n<job-xml>conf/site.xml</job-xml>\n</fs>")];
graph("a job-xml", jobXml, undefined, {
  ...RUN,
  more: { "conf/site.xml": configuration({ a: "${system:user.name}" }) },
});
graph("a missing job-xml", jobXml, /^error \| <job-xml.* Did you mean site.xml/, {
  more: { "site.xml": "<configuration/>" },
});
graph("a malformed job-xml", jobXml, /^error .* malformed/, { more: { "conf/site.xml": "<configuration>" } });

for (const start of ["2019-1-1T0:0Z", " 2019-12-31T23:59Z ", "2016-02-29T00:00Z"]) coord(`start ${start}`, { start });
for (const start of [
  "2019-01-01T00:00:00Z",
  "2019-01-01T00:00",
  "2019-01-01 00:00Z",
  "2019-02-29T00:00Z",
  "2019-01-01T24:00Z",
  "2019-13-01T00:00Z",
  "2019-01-01T00:00z",
  "",
]) {
  coord(`start ${start}`, { start }, /^error \| start=/);
}
coord("an offset", { start: "2019-01-01T00:00+0530" }, /^warning \| start=.*processing.timezone/, { by: "none" });
coord("a date from a property", { start: "${from}" }, /^error \| day=.* used at coordinator.xml:3/, {
  properties: { from: "${day}", day: "soon" },
});
coord("the end first", { end: "2020-01-01T00:00Z" }, /^error \| end=.* after the start/);
for (const timezone of [
  "Europe/Paris",
  "Asia/Kolkata",
  "US/Pacific",
  "PST",
  "IST",
  "CET",
  "EST5EDT",
  "Etc/GMT+5",
  "GMT",
  "GMT+05:30",
  "GMT-0800",
]) {
  coord(`zone ${timezone}`, { timezone });
}
for (const timezone of [
  "Europe/Pariss",
  "europe/paris",
  "Europe/PARIS",
  "US/pacific",
  "utc",
  "PDT",
  "CEST",
  "GMT+5",
  "GMT+0",
  "UTC+01:00",
  "+01:00",
  "Z",
  "local",
]) {
  coord(`zone ${timezone}`, { timezone }, /^error \| timezone=/);
}
const YEAR_LONG = { end: "2021-01-01T00:00Z" };
for (const frequency of [
  "60",
  "+60",
  "${30 * 2}",
  "${coord:hours(2)}",
  "${coord:months('1')}",
  "${coord:endOfWeeks(1)}",
  "0/15 9-17 * * MON-FRI",
  "0 0 L-2 jan,jun ?",
  "0 0 ? * 6#3",
  "0 0 15W * *",
  "0 22-2 1 * 2",
  "0 0 * * MONDAY",
  "0 0 * * 6-0",
]) {
  coord(`frequency ${frequency}`, { ...YEAR_LONG, frequency });
}
for (const frequency of [
  "daily",
  "1.5",
  "",
  "${coord:days(0)}",
  "${coord:day(1)}",
  "${coord:days(1, 2)}",
  "${coord:current(0)}",
  "0 0 * *",
  "0 0 0 * * ?",
  "0  0 * * *",
  "60 * * * *",
  "0 24 * * *",
  "0 0 * * 0",
  "0 0 * 13 *",
  "*/60 * * * *",
  "0 0 ? * ?",
  "0 0 30 2 *",
  "0 0 ? * 6#6",
  "0 0 L,1 * ?",
]) {
  coord(`frequency ${frequency}`, { ...YEAR_LONG, frequency }, /^error \| frequency=/);
}
// The sandbox has the floor switched off. A stock server refuses these two, and no server can run the second.
coord("every minute", { frequency: "1" }, /^warning \| frequency=.* under 5 minutes/);
coord("frequency 0", { frequency: "0" }, /^error \| frequency=/, { by: "none" });
coord("a function in a property", { frequency: "${f}" }, /^error \| f=.* not evaluated/, {
  properties: { f: "${coord:days(1)}" },
});
const controls = (body) => ({ head: `<controls>\n${body}\n</controls>` });
coord(
  "controls",
  controls(
    "<timeout>${coord:hours(1)}</timeout><concurrency>-1</concurrency><execution>LAST_ONLY</execution><throttle/>",
  ),
);
coord("a bad timeout", controls("<timeout>1h</timeout>"), /^error \| <timeout/);
coord("a bad execution", controls("<execution>fifo</execution>"), /^error \| <execution/);

const dataset = (name, { frequency = "60", initial = "2019-01-01T00:00Z", uri = "${home}/${YEAR}/${HOUR}" } = {}) =>
  `<dataset name="${name}" frequency="${frequency}" initial-instance="${initial}" timezone="UTC">\n<uri-template>${uri}</uri-template></dataset>\n`;
const input = (name = "logs", body = "<instance>${coord:current(0)}</instance>") =>
  `<data-in name="in" dataset="${name}">\n${body}\n</data-in>\n`;
const data = (datasets = dataset("logs"), inputs = input()) => ({
  head: `<datasets>\n${datasets}</datasets>\n<input-events>\n${inputs}</input-events>`,
});
const range = (from, to) =>
  input("logs", `<start-instance>\${coord:${from}}</start-instance><end-instance>\${coord:${to}}</end-instance>`);
coord("data", {
  ...data(),
  pass: { a: "${coord:dataIn('in')}", b: "${coord:dateOffset(coord:nominalTime(), -1, 'DAY')}" },
});
coord("a range", data(undefined, range("absolute('2019-12-31T20:00Z')", "current(0)")));
coord("a mixed range", data(undefined, range("current(-1)", "latest(0)")), /^error \| <data-in.* must end with/);
coord("an unknown dataset", data(undefined, input("log")), /^error \| <data-in.* Did you mean logs/);
coord("an unknown input", { ...data(), pass: { a: "${coord:dataOut('in')}" } }, /^error \| <property.* no <data-out>/);
coord("an input twice", data(undefined, input() + input()), /^error \| <data-in.* Rename/);
coord(
  "two instances in one",
  data(undefined, input("logs", "<instance>${coord:current(0)},${coord:current(-1)}</instance>")),
  /^error \| <instance.* several/,
);
coord("a cron dataset", data(dataset("logs", { frequency: "0 * * * *" })), /^error \| <dataset .* dataset's must/);
coord("a dataset before 1970", data(dataset("logs", { initial: "1969-01-01T00:00Z" })), /^error \| <dataset .* 1970/);
coord("a variable in a template", data(dataset("logs", { uri: "/${x}" })), /^error \| <uri-template.* variable x/);
coord(
  "a bad unit",
  { pass: { a: "${coord:dateOffset(coord:nominalTime(), 1, 'DAYS')}" } },
  /^error \| <property.* unit/,
);
coord("a workflow's function", { pass: { a: "${wf:id()}" } }, /^error \| <property.* cannot be used/);
const including = data("<include>${home}/sets.xml</include>\n");
const sets = (body) => ({ more: { "sets.xml": `<datasets>\n${body}</datasets>` } });
coord("an include", including, undefined, sets(dataset("logs")));
coord("a missing include", including, /^error \| <include.* names sets.xml/);
coord("a bad include", including, /^error \| <dataset .* initial-instance/, sets(dataset("logs", { initial: "x" })));
coord("a dataset included twice", including, /^error .* twice/, sets(dataset("logs") + dataset("logs")));
coord("defaults", { name: "${x}" }, undefined, { more: { "coord-config-default.xml": configuration({ x: "y" }) } });
coord("a workflow's defaults", { name: "${x}" }, /^error .* variable x/, defaults(configuration({ x: "y" })));
const below = { ...RUN, more: { "workflow.xml": needsX } };
coord("passes a variable", { pass: { x: "${coord:nominalTime()}" } }, undefined, below);
coord("passes its parameters", { head: `<parameters>${property("x", 1)}</parameters>` }, undefined, below);
const blank = `<parameters>${property("x", "")}</parameters>`;
coord("an empty default on submission", { head: blank, name: "a${x}", path: "${home}${x}" }, undefined, RUN);
coord("an empty default in a run", { head: blank, pass: { y: "a${x}" } }, /^error .* drops empty/);
coord("passes nothing", {}, /^error .* variable x/, below);
coord("passes an empty value", { pass: { x: "${coord:conf('absent')}" } }, /^error .* drops empty/, below);
coord("a missing workflow", { path: "${home}/absent" }, /^error \| <app-path.* names absent/, RUN);

const named = { ...RUN, more: { "coordinator.xml": coordinator({ start: "${from}" }) } };
group("passes a variable", bundle(member("one", { pass: { from: "2020-01-01T00:00Z" } })), undefined, named);
group("passes a bad date", bundle(member("one", { pass: { from: "soon" } })), /^error \| <property.* "soon"/, named);
group("passes nothing", bundle(), /^error \| start=.* variable from/, named);
const off = member("two", { attributes: 'enabled="false"' });
group("a disabled coordinator", bundle(member("one", { pass: { from: "2020-01-01T00:00Z" } }) + off), undefined, named);
group("all disabled", bundle(off), /^error .* disabled/, RUN);
group("a missing coordinator", bundle(member("one", { path: "${home}/absent.xml" })), /^error \| <app-path/, RUN);
group("a name twice", bundle(member("one") + member("one")), /^error \| <coordinator .* Rename/);
group("a coordinator's function", bundle(member("one", { pass: { a: "${coord:user()}" } })), /^error .* in a bundle/);
group(
  "a bad kick-off",
  bundle(`<controls>\n<kick-off-time>now</kick-off-time></controls>${member("one")}`),
  /^error \| <kick-off/,
);
