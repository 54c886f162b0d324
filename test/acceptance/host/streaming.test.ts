import { expect, inject, onTestFinished, test } from "vitest";
import { exampleProject } from "../../support/engine";
import { cluster, eventually, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { hdfs } from "../../support/servers/hdfs";
import { files } from "../../support/servers/host";
import { startRepository } from "../../support/servers/maven";
import { yarn } from "../../support/servers/yarn";
import { installSpark } from "../../support/spark";

const [scratch, tools] = [scratchFolder(), scratchFolder()];

test("real Spark runs the example's jar; a new jar restarts it once, and another change does not", async () => {
  const [{ bin, build }, repository] = await Promise.all([installSpark(tools.path), startRepository()]);
  onTestFinished(repository.close);
  for (const version of ["1.0", "1.1"]) repository.deploy(`com.example:clicks:${version}`, build(version));
  const stackName = unique("s");
  const name = `clicks_${stackName}`;
  const project = exampleProject(inject("pulumi"), scratch.path, "streaming");
  const stack = await project.stack(stackName, cluster, {
    bin,
    repository: repository.url,
    version: "1.0",
    disposable: true,
  });
  const states = async () =>
    (await yarn.named(name)).sort((a, b) => a.startedTime - b.startedTime).map(({ state }) => state);
  const hasRun = (version) =>
    eventually(async () => expect(await hdfs.list(`/apps/${name}`)).toContain(`release-${version}-counted-3`));

  await stack.must("up");
  expect(await yarn.named(name)).toMatchObject([{ state: "RUNNING", applicationType: "SPARK" }]);
  await hasRun("1.0");

  expect((await stack.must("up", "--config", "outputMode=0700")).changes).toEqual({ output: "update" });
  expect(await states()).toEqual(["RUNNING"]);

  expect((await stack.must("up", "--config", "version=1.1")).changes).toEqual({ jar: "update", job: "update" });
  await hasRun("1.1");
  expect(await states()).toEqual(["KILLED", "RUNNING"]);
  await stack.must("preview", "--refresh", "--expect-no-changes");

  await stack.must("destroy");
  expect([await states(), await files.stat("ssh", `~/${name}`)]).toEqual([["KILLED", "KILLED"], undefined]);
});
