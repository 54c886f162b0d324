// Answers that the real server gives only rarely, given by a proxy before it.
import { expect, test } from "vitest";
import { Connection } from "../../../dist/provider/connection/connection.js";
import { Deadline } from "../../../dist/provider/core/deadline.js";
import { OozieClient } from "../../../dist/provider/oozie/client.js";
import { Driver } from "../../support/driver";
import { through } from "../../support/proxy";
import { cluster, unique } from "../../support/sandbox";
import { oozie } from "../../support/servers/oozie";

const failure = (status, code) => ({
  status,
  headers: { "oozie-error-code": code, "oozie-error-message": `${code}: no` },
});

async function idleCoordinator(more) {
  const name = unique("quirk");
  const appPath = `/tmp/${name}`;
  await oozie.install(appPath);
  const properties = { name, frequency: 60, start: "2090-01-01T00:00Z", end: "2091-01-01T00:00Z", label: "one" };
  return [name, { appPath, properties, ...more }];
}

test("a submission that meets safe mode is repeated, and a kill that fails but ends the job is done", async () => {
  const [name, args] = await idleCoordinator();
  let refusals = 2;
  const proxy = await through(cluster, "oozie", ({ write }) =>
    write && refusals-- > 0 ? failure(503, "E0002") : undefined,
  );
  const driver = new Driver("OozieCoordinator", proxy.cluster);
  await driver.converge(args);
  expect([refusals < 0, (await oozie.named(name)).length]).toEqual([true, 1]);

  const onKill =
    (fault) =>
    ({ url }) =>
      url.includes("action=kill") ? fault : undefined;
  proxy.intercept = onKill(failure(400, "E0603"));
  await expect(driver.destroy()).rejects.toThrow(/refused to kill/);
  proxy.intercept = onKill({ edit: (reply) => Object.assign(reply, failure(400, "E0603")) });
  await driver.destroy();
  expect(await oozie.alive(name)).toEqual([]);
});

test('state: "current" leaves a coordinator as an operator does', async () => {
  const [name, args] = await idleCoordinator({ state: "suspended" });
  const driver = new Driver("OozieCoordinator", cluster);
  await driver.up(args);
  await driver.converge({ ...args, state: "current" });
  const [{ coordJobId, status }] = await oozie.alive(name);
  expect([status, await driver.preview({ ...args, state: undefined })]).toEqual(["PREPSUSPENDED", "same"]);
  await oozie.act(coordJobId, "resume");
  await driver.refresh();
  expect(await driver.preview({ ...args, state: "current" })).toBe("same");
  await driver.destroy();
});

test("a list of over one page is read whole, counting from 1", async () => {
  const all = Array.from({ length: 450 }, (_, id) => ({ id }));
  const proxy = await through(cluster, "oozie", ({ url }) => {
    const [offset, len] = ["offset", "len"].map((key) => Number(new URLSearchParams(url).get(key)));
    return { status: 200, body: JSON.stringify({ workflows: all.slice(offset - 1, offset - 1 + len) }) };
  });
  const found = [];
  for await (const job of new OozieClient(new Connection(JSON.stringify(proxy.cluster)), new Deadline("1m")).list(
    "workflow",
    "",
  ))
    found.push(job);
  expect(found).toEqual(all);
});
