import { expect, onTestFinished, test } from "vitest";
import { ALL_CASES } from "../../support/cases";
import { Driver } from "../../support/driver";
import { proxied } from "../../support/proxy";
import { cluster, unique } from "../../support/sandbox";
import { opensearch } from "../../support/servers/elasticsearch";

const REFUSAL = /leads to another cluster.*Nothing was changed/;

async function deployed(name, settings = cluster) {
  const one = ALL_CASES.find((candidate) => candidate.name === name);
  const subject = await one.arrange(unique(name), "tests");
  const driver = new Driver(one.kind, settings);
  await driver.up(subject.initial);
  return { ...subject, driver, service: one.service };
}

async function elsewhere(service) {
  const proxy = await proxied(cluster, service);
  onTestFinished(proxy.close);
  return proxy;
}

test("another search engine is noticed by every step, and the first one is still there to go back to", async () => {
  const { driver, initial, updated, replaced, verifyGone } = await deployed("index");
  driver.cluster = opensearch.cluster;
  const steps = [
    () => driver.preview(initial),
    () => driver.up(updated),
    () => driver.up(replaced),
    () => driver.refresh(),
    () => driver.destroy(),
  ];
  for (const step of steps) await expect(step()).rejects.toThrow(REFUSAL);
  expect([await opensearch.index(initial.name), await opensearch.index(replaced.name)]).toEqual([undefined, undefined]);
  driver.cluster = cluster;
  await driver.destroy();
  await verifyGone(initial);
});

test.each([
  ["folder", "hdfs", /(?<=BP-)\d+/g],
  ["namespace", "hbase", /[\da-f]{8}(?=(-[\da-f]{4}){3})/g],
])("another id behind the same address is noticed for a %s", async (name, service, id) => {
  const proxy = await elsewhere(service);
  const { driver, updated, verify, initial } = await deployed(name, proxy.cluster);
  const edit = (reply) => {
    reply.body = Buffer.from(reply.body.toString("latin1").replace(id, "00000000"), "latin1");
  };
  proxy.reset().intercept = () => ({ edit });
  // A new run.
  driver.cluster = { ...proxy.cluster, retries: 2 };
  await expect(driver.up(updated)).rejects.toThrow(REFUSAL);
  await expect(driver.destroy()).rejects.toThrow(REFUSAL);
  expect(proxy.writes()).toEqual([]);
  await verify(initial);
});

test.each(["folder", "topic", "view", "coordinator", "policy"])(
  "a new address of the same cluster is no change for a %s",
  async (name) => {
    const { driver, initial, service, verifyGone } = await deployed(name);
    driver.cluster = (await elsewhere(service)).cluster;
    expect(await driver.converge(initial)).toBe("same");
    await driver.destroy();
    await verifyGone(initial);
  },
);

test("where servers have no id, new addresses without the object are refused until that is allowed", async () => {
  const { driver, initial, remove, verify } = await deployed("policy");
  await remove(initial);
  const moved = (await elsewhere("ranger")).cluster;
  driver.cluster = moved;
  await expect(driver.refresh()).rejects.toThrow(/every address of ranger is new.*allowClusterChange/);
  driver.cluster = { ...moved, allowClusterChange: true };
  await driver.refresh();
  await driver.up(initial);
  await verify(initial);
});

test("a preview does without a cluster that does not answer", async () => {
  const { driver, initial } = await deployed("folder");
  const proxy = await elsewhere("hdfs");
  proxy.close();
  driver.cluster = { ...proxy.cluster, retries: 0 };
  expect(await driver.preview(initial)).toBe("same");
});
