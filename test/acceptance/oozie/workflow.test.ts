import { chmodSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { recordingWorkflow } from "../../support/application";
import { Driver } from "../../support/driver";
import { proxied } from "../../support/proxy";
import { cluster, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { hdfs } from "../../support/servers/hdfs";
import { http } from "../../support/servers/http";
import { oozie } from "../../support/servers/oozie";

const scratch = scratchFolder();
// The sandbox's sshd may run under another account.
chmodSync(scratch.path, 0o777);
const nameNode = (await http("GET", `${cluster.hdfs.url}/conf?name=fs.defaultFS`)).bytes
  .toString()
  .match(/hdfs:[^<"]*/)[0];
const workflow = (on = cluster, options = undefined) => new Driver("OozieWorkflow", on, options);

async function application(...actions) {
  const appPath = `/tmp/${unique("once")}`;
  await hdfs.mkdir(`${appPath}/runs`);
  await hdfs.write(`${appPath}/workflow.xml`, recordingWorkflow("done", ...actions));
  const properties = { nameNode, runs: `${appPath}/runs`, time: "2030-01-01T00-00" };
  return { appPath, args: { appPath, properties }, count: async () => (await oozie.runs(appPath)).length };
}

function gated() {
  const gate = join(scratch.path, unique("gate"));
  const script = scratch.write(unique("wait"), `until [ -e ${gate} ] || [ ! -e ${scratch.path} ]; do sleep 1; done`);
  const action = `<ssh xmlns="uri:oozie:ssh-action:0.2"><host>${cluster.ssh.user}@${cluster.ssh.host}</host><command>sh</command><arg>${script}</arg></ssh>`;
  return { action, open: () => writeFileSync(gate, "") };
}

describe.concurrent("a one-off workflow", () => {
  test("that fails shows the action's error, and runs again at the next up only", async () => {
    const { appPath, args, count } = await application(
      '<fs><move source="${runs}/../in" target="${runs}/../out"/></fs>',
    );
    const driver = workflow();
    const { message } = await driver.up(args).catch((error) => error);
    expect(message).toMatch(/-W is KILLED[\s\S]*WARN[\s\S]*@step0: ERROR.*\nFS006: move, source path/);
    const failed = message.match(/\S+-W/)[0];
    const attempts = (await oozie.workflows("steps")).filter(({ externalId }) => externalId);
    const paths = await Promise.all(attempts.map(async ({ id }) => [id, (await oozie.job(id)).appPath]));
    expect(paths.filter(([, path]) => path === appPath)).toEqual([[failed, appPath]]);
    await hdfs.mkdir(`${appPath}/in`);
    expect([await driver.converge(args), driver.state.status, await count()]).toEqual(["update", "SUCCEEDED", 1]);
    await driver.destroy();
  });

  test("shows what a failed action printed on YARN, without secrets", async () => {
    const { appPath, args } = await application(
      '<shell xmlns="uri:oozie:shell-action:1.0"><exec>sh</exec><argument>fail.sh</argument><argument>${key}</argument><file>fail.sh</file></shell>',
    );
    await hdfs.write(`${appPath}/fail.sh`, 'echo "no table for $1" >&2; exit 3');
    const driver = workflow(cluster, { secrets: [["properties", "key"]] });
    const { message } = await driver
      .up({ ...args, properties: { ...args.properties, key: "sesame-7" } })
      .catch((error) => error);
    expect(message).toContain("no table for [secret]");
    expect(message).not.toContain("sesame-7");
    await driver.destroy();
  });

  test("runs again for other triggers or properties, and after it was deleted", async () => {
    const { args, count } = await application();
    const driver = workflow();
    const other = { ...args, properties: { ...args.properties, from: "2026" } };
    const counts = [];
    for (const next of [args, { ...args, timeout: "5m" }, { ...args, triggers: [1] }, args, other]) {
      await driver.converge(next);
      counts.push(await count());
    }
    await driver.destroy();
    await driver.up(other);
    expect([...counts, await count()]).toEqual([1, 1, 2, 3, 4, 5]);
    expect(driver.printed.join("\n")).toContain("triggers changed, so it runs again");
    await driver.destroy();
  });

  test("outlasts its deadline, is waited for by the next up, and is not repeated once Oozie forgets it", async () => {
    const { action, open } = gated();
    const [{ args, count }, proxy] = await Promise.all([application(action), proxied(cluster, "oozie")]);
    const driver = workflow(proxy.cluster);
    await expect(driver.up({ ...args, timeout: "8s" })).rejects.toThrow(/gave up after 8s .* the next up waits/);
    open();
    await driver.converge(args);
    proxy.intercept = () => ({ status: 400, body: '{"errorMessage":"E0604: Job does not exist"}' });
    expect([await driver.converge({ ...args, timeout: "9m" }), await count()]).toEqual(["update", 1]);
    await driver.destroy();
    proxy.close();
  });

  test("is killed when it is deleted while it runs", async () => {
    const { args } = await application(gated().action);
    const driver = workflow();
    const { message } = await driver.up({ ...args, timeout: "8s" }).catch((error) => error);
    driver.state.timeout = "2m";
    await driver.destroy();
    expect((await oozie.job(message.match(/\S+-W/)[0])).status).toBe("KILLED");
  });

  test("that Oozie refuses leaves nothing in state", async () => {
    const driver = workflow();
    await expect(driver.up({ appPath: `/tmp/${unique("absent")}` })).rejects.toThrow(
      /refused the workflow.*Check appPath/,
    );
    expect(driver.state).toBeUndefined();
  });
});
