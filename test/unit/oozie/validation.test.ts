import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { UNKNOWN } from "../../../dist/provider/core/values.js";
import {
  coordinatorName,
  nextRuns,
  validateDocuments,
  validateJobs,
} from "../../../dist/provider/oozie/validation/index.js";
import { fileOf, newRun, server, zipOf } from "../sources/support";
import { CASES } from "./validation-cases";
import {
  act,
  bundle,
  configuration,
  coordinator,
  decide,
  jobFor,
  member,
  shown,
  siteWith,
  step,
  using,
  workflow,
} from "./validation-support";

/** A run in which the schemas are settled beforehand, as absent and with no warning. */
function withoutSchemas() {
  const scope = newRun();
  scope.connection.keep("oozie.schemas", () => undefined);
  return scope;
}

async function check(files, properties = {}, { complete = true, home = undefined, scope = withoutSchemas() } = {}) {
  const findings = await validateJobs(
    [jobFor(files, properties, home)],
    [await siteWith(files, "/app", complete)],
    scope,
  );
  return shown(findings, files, properties);
}

const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));
const needsX = workflow(act("a", using("${x}")));
const shell = (body) => `<shell xmlns="uri:oozie:shell-action:1.0"><exec>x</exec>\n${body}\n</shell>`;
const calling = (name, path, ok = "end", body = "") =>
  act(name, `<sub-workflow><app-path>${path}</app-path>${body}</sub-workflow>`, ok);

test("every case that needs no schema", async () => {
  for (const { name, files, properties, says } of CASES.filter(({ schema }) => !schema)) {
    expect.soft(await check(files, properties), name).toEqual(says ? matching(says) : []);
  }
});

describe("what cannot be seen is not judged", () => {
  test("an incomplete site may hold more files and more defaults", async () => {
    const files = { "workflow.xml": workflow(act("a", shell("<argument>${x}</argument><file>run.sh</file>"))) };
    expect(await check(files)).toEqual(matching(/names run.sh/, /variable x/));
    expect(await check(files, {}, { complete: false })).toEqual([]);
    expect(await check({ ...files, "config-default.xml": "<configuration/>" }, {}, { complete: false })).toEqual(
      matching(/variable x/),
    );
  });

  test("an unknown value is defined, and an unknown name node still leads to the site", async () => {
    const files = { "coordinator.xml": coordinator({ start: "${x}", timezone: "${zone}" }), "workflow.xml": needsX };
    const home = `${UNKNOWN}/app`;
    expect(await check(files, { x: UNKNOWN, zone: `Europe/${UNKNOWN}` }, { home })).toEqual([]);
    expect(await check(files, { x: UNKNOWN }, { home })).toEqual(matching(/variable zone/));
  });

  test.each([
    ["run.sh#link", true],
    ["bin/../run.sh, ./run.sh", true],
    ["${wf:appPath()}/run.sh", true],
    ["/application/absent.sh", true],
    ["../absent.sh", true],
    ["file:///app/absent.sh", true],
    ["${wf:user()}.sh", true],
    ["*.sh", true],
    ["run.sh,absent.sh", false],
    ["/app/absent.sh#run.sh", false],
    ["${wf:appPath()}//absent.sh", false],
    ["RUN.sh", false],
  ])("<file>%s</file>", async (path, isFine) => {
    const files = { "workflow.xml": workflow(act("a", shell(`<file>${path}</file>`))), "run.sh": "" };
    expect(await check(files)).toEqual(isFine ? [] : matching(/^error \| <file>.* not in the application/));
  });

  test("sites of one file each may share a folder", async () => {
    const files = { "config-default.xml": "<configuration/>", "workflow.xml": needsX };
    const sites = await Promise.all(
      Object.entries(files).map(([path, text]) => siteWith({ [path]: text }, "/app", false)),
    );
    expect(shown(await validateJobs([jobFor(files)], sites, withoutSchemas()), files)).toEqual(matching(/variable x/));
  });

  test("a job is followed from one site into another", async () => {
    const files = { "coordinator.xml": coordinator({ path: "/shared/flow" }) };
    const sites = [await siteWith(files), await siteWith({ "flow/workflow.xml": needsX }, "/shared")];
    expect(await validateJobs([jobFor(files)], sites, withoutSchemas())).toMatchObject([
      { file: "flow/workflow.xml", line: 6 },
    ]);
    expect(await validateJobs([jobFor(files)], sites.slice(0, 1), withoutSchemas())).toEqual([]);
  });
});

test("with no job, Oozie's files are known by their content, and others are left alone", async () => {
  const files = {
    "good.xml": needsX,
    "any/name.xml": `<!-- a licence -->\n${workflow(step("a", "nowhere"))}`,
    "daily.xml": coordinator({ timezone: "Mars/Olympus", start: "${start}" }),
    "cut/workflow.xml": "<workfl",
    "hive-site.xml": "<configuration>${",
    "free.xml": CASES.find(({ name }) => name === "workflow: fork rules off").files["workflow.xml"],
  };
  const findings = await validateDocuments(await siteWith(files), withoutSchemas());
  expect(findings.map(({ file, severity }) => `${severity} ${file}`)).toEqual([
    "error any/name.xml",
    "error cut/workflow.xml",
    "error daily.xml",
    "warning free.xml",
  ]);
});

describe("limits", () => {
  const chain = (length, make) =>
    Array.from({ length }, (_, at) => make(at ? `n${at}` : "a", at + 1 < length ? `n${at + 1}` : "end")).join("");

  test.each([
    ["size", `${workflow()}${" ".repeat(4 * 1024 * 1024)}`, /limit of 4 MiB/],
    ["nesting", workflow(act("a", `${"<a>".repeat(300)}${"</a>".repeat(300)}`)), /nested over 256/],
    ["nodes", workflow("<join/>".repeat(5001)), /over 5000 nodes/],
    ["parts", workflow(act("a", using("${x}".repeat(50_001)))), /over 50000 tags/],
    [
      "an expression's nesting",
      workflow(act("a", using(`\${${"(".repeat(200)}1${")".repeat(200)}}`))),
      /nested over 100/,
    ],
    ["an expression's length", workflow(act("a", using(`\${${"1+".repeat(5000)}1}`))), /over 2000 parts/],
  ])("%s", async (_, xml, message) => {
    expect(await check({ "workflow.xml": xml })).toEqual(matching(message));
  });

  test("an entity is not fetched", async () => {
    const { url, requests } = await server();
    const xml = `<!DOCTYPE workflow-app SYSTEM "${url}/dtd" [<!ENTITY e SYSTEM "${url}/e">]>${workflow(act("a", using("&e;")))}`;
    expect(await check({ "workflow.xml": xml })).toEqual(matching(/DOCTYPE/));
    expect(requests).toEqual([]);
  });

  test("routes, calls and values that multiply come to an end", async () => {
    expect(await check({ "workflow.xml": workflow(chain(200, (name, next) => decide(name, next, next))) })).toEqual([]);
    const twice = (to) =>
      workflow(
        calling("a", to, "b", configuration({ x: "${x}a" })) + calling("b", to, "end", configuration({ x: "${x}b" })),
      );
    const levels = Array.from({ length: 30 }, (_, at) => [
      at ? `${at}.xml` : "workflow.xml",
      twice(`/app/${(at + 1) % 30}.xml`.replace("/0.", "/workflow.")),
    ]);
    expect((await check(Object.fromEntries(levels), { x: "x" }))[0]).toMatch(/^warning .* 1000 calls/);
    const doubling = Array.from({ length: 60 }, (_, at) => [at ? `x${at}` : "x", `\${x${at + 1}}\${x${at + 1}}`]);
    expect(await check({ "workflow.xml": needsX }, { ...Object.fromEntries(doubling), x60: "x" })).toEqual([]);
  });

  test("damage to any case gives findings, never a crash", async () => {
    const inserts = fc.constantFrom("", "", "${", "}", "'", "(", "-1", "9".repeat(30), "é", "/", "__proto__");
    const damaged = fc.asyncProperty(
      fc.constantFrom(...CASES),
      fc.nat(),
      fc.nat(),
      inserts,
      async ({ files, properties }, which, where, insert) => {
        const [path, content] = Object.entries(files)[which % Object.keys(files).length];
        const parts = String(content).split(/(?<=["<>\n])/);
        const changed = {
          ...files,
          [path]: parts.with(where % parts.length, insert + parts[where % parts.length].slice(-1)).join(""),
        };
        await nextRuns(jobFor(changed, properties), [await siteWith(changed)]);
        for (const finding of await check(changed, properties))
          expect(finding).not.toMatch(new RegExp(`${UNKNOWN}|NaN`));
      },
    );
    await fc.assert(damaged, { seed: 5, numRuns: 150 });
  });
});

describe("the schemas", () => {
  const JAR = "org.apache.oozie:oozie-client:5.2.1";
  const XSD = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace="uri:oozie:workflow:1.0">
    <xs:element name="workflow-app"><xs:complexType><xs:sequence><xs:any minOccurs="0" maxOccurs="unbounded"/></xs:sequence></xs:complexType></xs:element></xs:schema>`;
  const files = { "workflow.xml": needsX, "other/workflow.xml": needsX };

  async function mirror() {
    const repository = await server();
    const settings = `<settings><mirrors><mirror><id>m</id><mirrorOf>*</mirrorOf><url>${repository.url}</url></mirror></mirrors></settings>`;
    vi.stubEnv("PULUMI_HADOOP_MAVEN_SETTINGS", fileOf("settings.xml", settings));
    return repository;
  }

  test("come from Maven once, and then from the cache", async () => {
    const { deploy, requests } = await mirror();
    deploy(JAR, await zipOf({ "flow.xsd": XSD }));
    const expected = matching(/attribute 'name'.* not allowed/, /variable x/);
    expect(await check(files, {}, { scope: newRun() })).toEqual(expected);
    requests.length = 0;
    expect(await check(files, {}, { scope: newRun() })).toEqual(expected);
    expect(requests).toEqual([]);
  });

  test("give one warning when they cannot be had, and are tried again by the next run", async () => {
    const { deploy } = await mirror();
    expect(await validateDocuments(await siteWith(files), newRun())).toMatchObject([
      { severity: "warning", file: JAR },
    ]);
    expect(await check(files, {}, { scope: newRun() })).toEqual(matching(/^warning .* could not be had/, /variable x/));
    deploy(JAR, await zipOf({ "flow.xsd": XSD }));
    expect(await check(files, {}, { scope: newRun() })).toEqual(matching(/not allowed/, /variable x/));
  });
});

describe("next runs", () => {
  const NOW = Date.parse("2030-01-01T00:00:30Z");
  const DAYS_SINCE_1970 = 21_915;
  const runs = async (parts, properties = {}) => {
    const files = {
      "coordinator.xml": coordinator({ start: "1970-01-01T00:00Z", end: "9999-01-01T00:00Z", ...parts }),
    };
    return nextRuns(jobFor(files, properties), [await siteWith(files)], NOW);
  };

  test.each([
    [{ frequency: "5" }, "2030-01-01T00:05Z", DAYS_SINCE_1970 * 288 + 1],
    [{ frequency: "* * * * *" }, "2030-01-01T00:01Z", DAYS_SINCE_1970 * 1440 + 1],
    [{ frequency: "${coord:days(1)}" }, "2030-01-02T00:00Z", DAYS_SINCE_1970 + 1],
    [{ frequency: "${coord:endOfMonths(1)}", timezone: "Europe/Paris" }, "2030-01-31T23:00Z", 720],
    [{ frequency: "0 0 29 2 *" }, "2032-02-29T00:00Z", 15],
    [{ frequency: "0 6 * * *", start: "2029-12-31T06:00+0530" }, "2030-01-01T06:00+0530", 1],
    [{ frequency: "${coord:months(1)}", start: "2032-08-31T00:30Z", timezone: "Europe/Paris" }, "2032-08-31T00:30Z", 0],
    [{ frequency: "${coord:months(2000000000)}" }, undefined, 1],
    [{ end: "1970-01-11T00:00Z" }, undefined, 10],
    [{ head: "<controls><execution>LAST_ONLY</execution></controls>" }, "2030-01-02T00:00Z", 1],
    [{ head: "<controls><execution>NONE</execution></controls>" }, "2030-01-02T00:00Z", 0],
  ])("%j", async (parts, next, overdue) => {
    const [found] = await runs(parts);
    expect([found.times[0], found.overdue]).toEqual([next, overdue]);
  });

  test("there are none for a schedule that is wrong or not known yet", async () => {
    expect(await runs({ frequency: "often" })).toEqual([]);
    expect(await runs({ start: "${start}" }, { start: UNKNOWN })).toEqual([]);
  });

  test("a bundle has those of its enabled coordinators, under its own names", async () => {
    const members =
      member("one", { pass: { n: 1 } }) +
      member("off", { attributes: 'enabled="false"' }) +
      member("two", { pass: { n: 2 } });
    const files = {
      "bundle.xml": bundle(members),
      "coordinator.xml": coordinator({ frequency: "${coord:hours(12 * n)}" }),
    };
    expect(await nextRuns(jobFor(files), [await siteWith(files)], 0)).toEqual([
      { name: "one", times: ["2020-01-01T00:00Z", "2020-01-01T12:00Z"], overdue: 0 },
      { name: "two", times: ["2020-01-01T00:00Z"], overdue: 0 },
    ]);
  });
});

test("a coordinator's name is resolved, if it can be", async () => {
  const files = {
    "coordinator.xml": coordinator({ name: "${app}-${env}" }),
    "coord-config-default.xml": configuration({ app: "clicks" }),
  };
  const named = async (properties) => coordinatorName(jobFor(files, properties), [await siteWith(files)]);
  expect([await named({ env: "prod" }), await named({ env: UNKNOWN }), await named({})]).toEqual([
    "clicks-prod",
    undefined,
    undefined,
  ]);
});
