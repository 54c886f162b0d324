import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { exampleProject } from "../../support/engine";
import { cluster, eventually, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { hdfs } from "../../support/servers/hdfs";
import { oozie } from "../../support/servers/oozie";
import { zipOf } from "../../support/zip";

const scratch = scratchFolder();

const projectOf = (example) => exampleProject(inject("pulumi"), scratch.path, example);

test("the archive's example deploys, runs and goes", async () => {
  const [project, name, day] = [projectOf("oozie-archive"), unique("example"), new Date().toISOString().slice(0, 10)];
  // What its pom builds, without the download of Maven's plugins.
  const app = join(project.folder, "app");
  const paths = readdirSync(app, { recursive: true }).filter((path) => path.includes("."));
  const files = paths.map((path) => [`sales-1.0.0/${path}`, readFileSync(join(app, path))]);
  mkdirSync(join(project.folder, "target"), { recursive: true });
  writeFileSync(join(project.folder, "target/sales-1.0.0-oozie.zip"), await zipOf(Object.fromEntries(files)));
  const stack = await project.stack(name, cluster);
  await stack.must("up", "--config", "disposable=true", "--config", `start=${day}T00:00Z`);
  for (const country of ["fr", "jp"]) {
    await eventually(async () =>
      expect(await hdfs.list(`/data/sales_${name}/${country}/${day}`)).toEqual(["_SUCCESS"]),
    );
  }
  await stack.must("destroy");
  expect([await hdfs.status(`/apps/sales_${name}`), await oozie.alive(`sales_${name}_fr`)]).toEqual([undefined, []]);
});

test("the builder's example deploys, runs and goes", async () => {
  const project = projectOf("oozie-builder");
  const name = unique("example");
  const stack = await project.stack(name, cluster);
  await stack.must("up", "--config", "disposable=true");
  const { dataPath, jobIds } = JSON.parse((await stack.must("stack", "output", "--json")).stdout);
  try {
    await eventually(async () => expect((await oozie.job(jobIds.daily)).actions[0]?.status).toBe("SUCCEEDED"));
    const [day] = await hdfs.list(`${dataPath}/reports`);
    expect(await hdfs.list(`${dataPath}/reports/${day}`)).toEqual(["_SUCCESS", "orders", "visits"]);
  } finally {
    await stack.must("destroy");
  }
  expect((await oozie.job(jobIds.daily)).status).toBe("KILLED");
  expect([await hdfs.status(dataPath), await hdfs.status(`/apps/report_${name}`)]).toEqual([undefined, undefined]);
});
