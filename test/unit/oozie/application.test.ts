import { mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { UNKNOWN } from "../../../dist/provider/core/values.js";
import { planApplication } from "../../../dist/provider/oozie/application/plan.js";
import { scratchFolder } from "../../support/scratch";
import { zipOf } from "../../support/zip";

const scratch = scratchFolder();
const KEY = "oozie.coord.application.path";
const XML = { "coordinators/hourly.xml": "<a/>", "workflows/load/workflow.xml": "<a/>" };
const plan = (args, secrets = []) => planApplication({ path: "/apps/x", validate: false, ...args }, secrets);

/** The only job, with ROOT for the release's folder. */
async function jobOf(text, rest = {}, secrets = []) {
  const { jobs, root } = await plan({ files: { ...XML, "properties/fr.properties": text }, ...rest }, secrets);
  return JSON.parse(JSON.stringify(jobs[0]).replaceAll(root, "ROOT"));
}

describe("the layout", () => {
  const files = { ...XML, "properties/fr.properties": "a=1", "properties/eu/de.properties": "a=2", "lib/x.jar": "x" };

  test("is the same from a folder, an archive and an archive with a top folder", async () => {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(scratch.path, "app", name)), { recursive: true });
      scratch.write(`app/${name}`, text);
    }
    const wrapped = Object.fromEntries(Object.entries(files).map(([name, text]) => [`x-1.0/${name}`, text]));
    const sources = [
      join(scratch.path, "app"),
      scratch.write("flat.zip", await zipOf(files)),
      scratch.write("wrapped.zip", await zipOf({ ...wrapped, "META-INF/MANIFEST.MF": "" })),
    ];
    const expected = await plan({ files });
    expect(expected.jobs.map(({ name }) => name)).toEqual(["eu/de", "fr"]);
    for (const source of sources) expect(await plan({ source })).toEqual(expected);
  });

  test("gets a new release for any change but one to a properties file", async () => {
    const changes = [{}, { "properties/it.properties": "a=3" }, { "lib/x.jar": "y" }];
    const [same, added, changed] = await Promise.all(changes.map((change) => plan({ files: { ...files, ...change } })));
    expect([added.releaseId, changed.releaseId === same.releaseId]).toEqual([same.releaseId, false]);
    expect(added.jobs.filter(({ name }) => name !== "it")).toEqual(same.jobs);
  });

  test("may be flat, where only job.properties and files that name a job are jobs", async () => {
    const flat = { "coordinator.xml": "<a/>", "workflow.xml": "<a/>", "job.properties": "", "log4j.properties": "a=b" };
    const { jobs } = await plan({ files: { ...flat, "once.properties": "oozie.wf.application.path=/old/home" } });
    expect(jobs.map(({ name, kind }) => [name, kind])).toEqual([
      ["job", "coordinator"],
      ["once", "workflow"],
    ]);
  });
});

describe("a job's properties", () => {
  test("point at the release where they named the old home, but not where they named data", async () => {
    const text = `nameNode=hdfs://old:8020\nhome=\${nameNode}/user/etl/x\n${KEY}=\${home}/coordinators/hourly.xml
      load=\${home}/workflows/load\noutput=\${home}/output\nuser.name=someone`;
    expect(await jobOf(text)).toMatchObject({
      appPath: "${nameNode}ROOT/coordinators/hourly.xml",
      fromCluster: ["nameNode", "resourceManager", "jobTracker"],
    });
    expect((await jobOf(text)).properties).toEqual({
      applicationPath: "ROOT",
      home: "${nameNode}${applicationPath}",
      load: "${nameNode}${applicationPath}/workflows/load",
      output: "${nameNode}/user/etl/x/output",
    });
  });

  test("come from the stack first, then the cluster, then the file", async () => {
    const properties = { queue: "prod", resourceManager: "rm:8032" };
    expect(await jobOf("queue=dev\nsize=3\nnameNode=hdfs://old\njobTracker=old:1", { properties })).toMatchObject({
      properties: { queue: "prod", size: "3", resourceManager: "rm:8032", jobTracker: "rm:8032" },
      fromCluster: ["nameNode"],
    });
  });

  test("are secret exactly where a secret went in", async () => {
    const files = { ...XML, "properties/fr.properties.j2": "url=db://{{ key | upper }}@host\nplain={{ zone }}" };
    const args = { files, vars: { key: "sesame", zone: "eu" }, properties: { pin: 1234, queue: "a" } };
    const { jobs } = await plan(args, [
      ["vars", "key"],
      ["properties", "pin"],
    ]);
    expect(jobs[0].secret.sort()).toEqual(["pin", "url"]);
    expect((await plan(args, [["path"]])).jobs[0].secret).toEqual(["applicationPath"]);
  });

  test("are unknown in a preview only where an unknown value went in", async () => {
    const { properties } = await jobOf("a=1", { properties: { b: UNKNOWN } });
    expect(properties).toEqual({ a: "1", b: UNKNOWN, applicationPath: "ROOT" });
    expect(await plan({ source: UNKNOWN })).toMatchObject({ releaseId: UNKNOWN, jobs: undefined });
    expect((await plan({ path: UNKNOWN, files: { ...XML, "properties/fr.properties": "" } })).jobs).toMatchObject([
      { name: "fr", appPath: UNKNOWN },
    ]);
  });
});

test.each([
  [{}, "source is missing: it is needed unless files is set"],
  [{ files: { "../x": "" } }, 'must not hold "//", "." or ".."'],
  [{ files: XML, propertes: {} }, 'Did you mean "properties"?'],
  [{ files: XML, properties: { applicationPath: "/x" } }, "must not set applicationPath"],
  [{ files: XML, path: "/apps/my app" }, "must not hold spaces"],
  [{ files: XML }, "it holds no job"],
  [{ files: { ...XML, "properties/fr.properties": `\n${KEY}=/x/daily.xml` } }, 'fr.properties"], line 2: '],
  [{ source: "./no/such.zip" }, "such.zip"],
])("%j is refused", async (args, message) => {
  await expect(plan(args)).rejects.toThrow(message);
});

test("no secret appears in a mistake", async () => {
  const files = { ...XML, "properties/fr.properties.j2": "{{ key }}\u0001=1" };
  const attempt = plan({ files, vars: { key: "sesame" } }, [["vars"]]);
  await expect(attempt).rejects.toThrow('the name "[secret]');
});
