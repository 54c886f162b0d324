import { cpSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, inject, test } from "vitest";
import { Project } from "../../support/engine";
import { cluster, eventually, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { hdfs } from "../../support/servers/hdfs";
import { oozie } from "../../support/servers/oozie";

const scratch = scratchFolder();

test("the builder's example deploys, runs and goes", async () => {
  const project = new Project(inject("pulumi"), scratch.path, "oozie-builder");
  cpSync("examples/oozie-builder", project.folder, { recursive: true });
  for (const name of ["node_modules/typescript", "node_modules/@types"]) {
    symlinkSync(resolve(name), join(project.folder, name));
  }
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
