// Answers of other versions and set-ups, given by a proxy before the real server.
import { expect, test } from "vitest";
import { Driver } from "../../support/driver";
import { editing, through } from "../../support/proxy";
import { cluster, unique } from "../../support/sandbox";
import { yarn } from "../../support/servers/yarn";

const submitted = (name, more) => ({ name, submit: { command: "sandbox-master", memory: "128MB" }, ...more });
const isListing = ({ method, url }) => method === "GET" && url.includes("/apps?");

test.each([
  [
    "ignores the name",
    ({ apps }) => ({
      apps: {
        app: [
          { id: "application_1_1", name: "other", state: "RUNNING", user: cluster.user, startedTime: 1 },
          ...(apps.app ?? []),
        ],
      },
    }),
  ],
  ["answers null for no match", ({ apps }) => ({ apps: apps.app?.length ? apps : null })],
])("a ResourceManager that %s runs and stops one application", async (_, change) => {
  const proxy = await through(cluster, "yarn", (exchange) => (isListing(exchange) ? editing(change) : undefined));
  const [driver, name] = [new Driver("YarnService", proxy.cluster), unique("old")];
  await driver.converge(submitted(name));
  await driver.destroy();
  expect(await yarn.named(name)).toMatchObject([{ state: "KILLED" }]);
  expect(proxy.writes().join()).not.toContain("application_1_1");
});

test("an application that waits in its queue is not submitted twice, and one that YARN forgot is again", async () => {
  const queued = {
    edit: (reply) => Object.assign(reply, { body: String(reply.body).replaceAll('"RUNNING"', '"ACCEPTED"') }),
  };
  const proxy = await through(cluster, "yarn", () => queued);
  const [driver, name] = [new Driver("YarnService", proxy.cluster), unique("queued")];
  await expect(driver.up(submitted(name, { timeout: "6s" }))).rejects.toThrow(/gave up after 6s/);
  proxy.reset();
  await driver.converge(submitted(name));
  const [{ id }, ...others] = await yarn.named(name);
  expect(others).toEqual([]);

  await yarn.kill(id);
  const forgotten = {
    status: 404,
    body: JSON.stringify({ RemoteException: { message: `app with id: ${id} not found` } }),
  };
  const without = editing(({ apps }) => ({ apps: { app: apps.app?.filter((app) => app.id !== id) } }));
  proxy.intercept = (exchange) => (exchange.url.includes(id) ? forgotten : isListing(exchange) ? without : undefined);
  await driver.refresh();
  await driver.converge(submitted(name));
  expect(await yarn.alive(name)).toHaveLength(1);
  await driver.destroy();
});

test("a site that takes no submissions over REST is told from a lack of rights", async () => {
  const off = { status: 403, body: "App submission via REST is disabled." };
  const proxy = await through(cluster, "yarn", ({ method }) => (method === "POST" ? off : undefined));
  await expect(new Driver("YarnService", proxy.cluster).up(submitted(unique("off")))).rejects.toThrow(
    /REST is disabled.*Use launch/,
  );
});
