import { expect, inject, onTestFinished, test } from "vitest";
import { ALL_CASES } from "../../support/cases";
import { killTree, Project, programOf } from "../../support/engine";
import { proxied } from "../../support/proxy";
import { cluster, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
/** By stage and case: the write at which Pulumi dies. */
const KILLS = {
  initial: { tree: 4, table: 1, index: 1, database: 1, topic: 2, coordinator: 1, submitted: 1, policy: 1, hostFile: 1 },
  updated: { tree: 3, coordinator: 1 },
};

test("a real pulumi that is killed at a write to each service is finished by the next one", async () => {
  const project = new Project(inject("pulumi"), scratch.path, "killed");
  const arrange = async (one) => ({ ...one, ...(await one.arrange(unique(one.name), "killed")) });
  const subjects = await Promise.all(ALL_CASES.filter(({ name }) => name in KILLS.initial).map(arrange));
  const [settings, proxies] = [{ ...cluster }, {}];
  for (const service of new Set(subjects.map((subject) => subject.service))) {
    proxies[service] = await proxied(cluster, service);
    const key = service === "host" ? "hosts" : service;
    settings[key] = proxies[service].cluster[key];
    onTestFinished(proxies[service].close);
  }
  const stack = await project.stack("dev", settings);

  /** The write reaches the server. Pulumi and its plugins are dead before the answer comes. */
  async function killedAt(name, nth, command) {
    const proxy = proxies[subjects.find((subject) => subject.name === name).service];
    const { child, done } = stack.start(command, "--target", `**::${name}`);
    let writes = 0;
    proxy.intercept = ({ write }) => void (write && ++writes === nth && killTree(child.pid));
    const { code, text } = await done;
    expect(code, `${command} of ${name}: ${text}`).toBeNull();
    proxy.reset();
    // Pulumi's own lock on the stack outlives it.
    await stack.must("cancel", "--yes");
  }

  for (const [stage, points] of Object.entries(KILLS)) {
    project.write(
      programOf(Object.fromEntries(subjects.map(({ name, kind, [stage]: args }) => [name, { kind, args }]))),
    );
    for (const [name, nth] of Object.entries(points)) await killedAt(name, nth, "up");
    await stack.must("up");
    await Promise.all(subjects.map((subject) => subject.verify(subject[stage])));
    await stack.must("preview", "--refresh", "--expect-no-changes");
  }
  for (const name of ["tree", "table"]) await killedAt(name, 1, "destroy");
  await stack.must("destroy");
  await Promise.all(subjects.map((subject) => subject.verifyGone(subject.updated)));
});
