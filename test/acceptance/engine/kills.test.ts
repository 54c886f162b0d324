import { expect, inject, onTestFinished, test } from "vitest";
import { ALL_CASES } from "../../support/cases";
import { killTree, Project, programOf } from "../../support/engine";
import { proxied } from "../../support/proxy";
import { cluster, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
const NAMES = ["folder", "tree", "table", "index", "database", "topic", "coordinator", "submitted", "policy"];

test("a real pulumi that is killed at a write to each service is finished by the next one", async () => {
  const project = new Project(inject("pulumi"), scratch.path, "killed");
  const arrange = async (one) => ({ ...one, ...(await one.arrange(unique(one.name), "killed")) });
  const subjects = await Promise.all(ALL_CASES.filter(({ name }) => NAMES.includes(name)).map(arrange));
  const [settings, proxies] = [{ ...cluster }, {}];
  for (const service of new Set(subjects.map((subject) => subject.service))) {
    proxies[service] = await proxied(cluster, service);
    settings[service] = proxies[service].cluster[service];
    onTestFinished(proxies[service].close);
  }
  const stack = await project.stack("dev", settings);

  /** The write reaches the server. Pulumi and its plugins are dead before the answer comes. */
  async function killedAt(service, nth, command) {
    const { child, done } = stack.start(command, "--parallel", "2");
    let writes = 0;
    proxies[service].intercept = ({ write }) => void (write && ++writes === nth && killTree(child.pid));
    const { code, text } = await done;
    expect(code, `${command} at ${service}: ${text}`).toBeNull();
    proxies[service].reset();
    // Pulumi's own lock on the stack outlives it.
    await stack.must("cancel", "--yes");
  }

  for (const [stage, points] of [
    [
      "initial",
      [
        ["hdfs", 3],
        ["elasticsearch", 1],
        ["oozie", 1],
        ["yarn", 1],
      ],
    ],
    [
      "updated",
      [
        ["hdfs", 2],
        ["kafka", 1],
      ],
    ],
  ]) {
    project.write(
      programOf(Object.fromEntries(subjects.map(({ name, kind, [stage]: args }) => [name, { kind, args }]))),
    );
    for (const [service, nth] of points) await killedAt(service, nth, "up");
    await stack.must("up");
    await Promise.all(subjects.map((subject) => subject.verify(subject[stage])));
    await stack.must("preview", "--refresh", "--expect-no-changes");
  }
  await killedAt("hbase", 1, "destroy");
  await stack.must("destroy");
  await Promise.all(subjects.map((subject) => subject.verifyGone(subject.updated)));
});
