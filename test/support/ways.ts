import { execFile } from "node:child_process";
import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { afterAll, expect, inject } from "vitest";
import { down, up } from "../../dist/sandbox/index.js";
import { Driver } from "./driver";
import { exampleProject } from "./engine";
import { cluster, eventually, services, unique } from "./sandbox";
import { hbase } from "./servers/hbase";
import { hdfs } from "./servers/hdfs";
import { oozie } from "./servers/oozie";
import { yarn } from "./servers/yarn";

/**
 * Starts a sandbox for this test file alone, and points `cluster`, and so every helper, at it. Services that it does
 * not run stay those of the shared one.
 */
export async function ownSandbox(name, wanted, mode) {
  const home = join(tmpdir(), `pulumi-hadoop-tests-${userInfo().uid}-${name}`);
  if (!process.env.KEEP_SANDBOXES) {
    await down({ home });
    afterAll(() => down({ home }));
  }
  const sandbox = await up(wanted, { home, ...mode });
  const { knox, ...direct } = sandbox.cluster;
  Object.assign(cluster, direct);
  for (const service of wanted) services[service] = sandbox.services[service];
  return { ...sandbox, knox };
}

/** A case's whole life under other settings, checked on the servers themselves. */
export async function live(one, settings) {
  const subject = await one.arrange(unique(one.name), "tests");
  const driver = new Driver(one.kind, settings);
  let last;
  for (last of [subject.initial, subject.updated, subject.replaced]) {
    await driver.converge(last);
    await subject.verify(last);
  }
  await driver.destroy();
  await subject.verifyGone(last);
}

/** Deploys examples/clickstream as it is, sees its coordinator and its service run, and destroys it. */
export async function deployDemo(folder, settings, config = {}) {
  const project = exampleProject(inject("pulumi"), folder, "clickstream");
  const name = unique("way");
  const app = `clicks_${name}`;
  const start = `${new Date(Date.now() - 3_600_000).toISOString().slice(0, 13)}:00Z`;
  const stack = await project.stack(name, settings, { start, disposable: true, ...config });
  expect((await stack.must("up")).text).toContain("10 created");
  await stack.must("preview", "--refresh", "--expect-no-changes");
  expect(await yarn.named(`${app}_stream`)).toMatchObject([{ state: "RUNNING", user: cluster.user }]);
  await eventually(async () => expect(await hdfs.list(`/apps/${app}/reports`)).not.toEqual([]));
  expect(await hbase.tables(app)).toEqual(["visits"]);
  const checkUp = await command(["doctor", "--stack", name], { cwd: project.folder, env: project.env });
  expect(checkUp, checkUp.text).toMatchObject({ code: 0 });

  expect((await stack.must("destroy")).text).toContain("10 deleted");
  expect([await hdfs.status(`/apps/${app}`), await hbase.namespace(app)]).toEqual([undefined, undefined]);
  expect([await oozie.named(`${app}_hourly`), await yarn.named(`${app}_stream`)]).toMatchObject([
    [{ status: "KILLED" }],
    [{ state: "KILLED" }],
  ]);
  return checkUp.text;
}

/** Runs `pulumi-hadoop`. */
export function command(args, options = {}) {
  const main = join(import.meta.dirname, "../../dist/cli/main.js");
  return new Promise((done) => {
    execFile(process.execPath, [main, ...args], options, (error, stdout, stderr) =>
      done({ code: error?.code ?? 0, stdout, text: stdout + stderr }),
    );
  });
}
