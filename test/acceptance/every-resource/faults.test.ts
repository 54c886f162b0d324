import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CASES } from "../../support/cases";
import { Driver } from "../../support/driver";
import { proxied } from "../../support/proxy";
import { cluster, unique } from "../../support/sandbox";

/**
 * What the proxy does at the chosen write. A run must outlive it, unless it `dies` there, or `mayFail` because its short
 * timeout also catches servers that are merely slow.
 */
const FAULTS = {
  "a lost request": { fault: "drop request" },
  "a lost reply": { fault: "drop reply" },
  "a 503": { fault: { status: 503, body: "Service Unavailable" } },
  "a stall": { fault: "stall", timeout: "3s", mayFail: true },
  "a kill": { fault: "drop reply", dies: true },
};

function withTimeout(settings, service, timeout) {
  if (service !== "host") return { ...settings, [service]: { ...settings[service], timeout } };
  const hosts = Object.entries(settings.hosts).map(([name, entry]) => [name, { ...entry, timeout }]);
  return { ...settings, hosts: Object.fromEntries(hosts) };
}

const counts = [];
afterAll(() => console.log(`Fault points: ${counts.reduce((sum, count) => sum + count, 0)}, in ${CASES.length} cases`));

describe.concurrent.each(CASES)("$name", (one) => {
  const service = one.writesTo ?? one.service;
  let proxy;
  beforeAll(async () => {
    proxy = await proxied(one.cluster ?? cluster, service, { retries: 1 });
  });
  afterAll(() => proxy.close());

  /** Runs a step with a fault at its nth write, and again if that was its end. Says whether it had that many. */
  async function disturbed(driver, step, nth, { fault, dies, timeout, mayFail }) {
    let writes = 0;
    proxy.reset().intercept = ({ write }) => {
      if (dies && writes >= nth) return "drop request";
      return write && ++writes === nth ? fault : undefined;
    };
    driver.cluster = withTimeout(proxy.cluster, service, timeout);
    await (dies ? driver.interrupted(step) : mayFail ? step().catch(() => {}) : step());
    driver.cluster = proxy.cluster;
    proxy.reset();
    await step();
    return writes >= nth;
  }

  // SSH, Kafka's protocol and Hive's binary one have no statuses.
  const isHttp = !["kafka", "host"].includes(service) && !(one.cluster ?? cluster)[service].url?.startsWith("jdbc:");
  test.sequential.each(Object.entries(FAULTS).filter(([, { fault }]) => isHttp || !fault.status))(
    "survives %s at each write of create, update, replace and delete",
    async (_, fault) => {
      let points = 0;
      for (let nth = 1, more = true; more; nth++) {
        const subject = await one.arrange(unique(one.name), "tests");
        const driver = new Driver(one.kind, proxy.cluster);
        const before = points;
        const stages = [
          subject.initial,
          subject.updated,
          ...(subject.replacement ? [{ ...subject.replaced, forceDestroy: true }] : []),
        ];
        for (const args of stages) {
          // Data that arrives after the create must outlast every fault of the update.
          const guardsData = args === subject.updated && subject.fill && !one.kind.endsWith("File");
          if (guardsData) await subject.fill(subject.initial);
          if (await disturbed(driver, () => driver.up(args), nth, fault)) points++;
          await subject.verify(args);
          if (guardsData) await subject.verifyFilled(args);
          expect(await driver.converge(args)).toBe("same");
        }
        await driver.up({ ...stages.at(-1), forceDestroy: true });
        if (await disturbed(driver, () => driver.destroy(), nth, fault)) points++;
        await subject.verifyGone(stages.at(-1));
        more = points > before;
      }
      expect(points).toBeGreaterThan(1);
      counts.push(points);
    },
  );

  test.sequential("writes nothing when nothing differs, and deletes what is already gone", async () => {
    const subject = await one.arrange(unique(one.name), "tests");
    const driver = new Driver(one.kind, proxy.cluster);
    await driver.up(subject.updated);
    proxy.reset();
    expect(await driver.converge({ ...subject.updated, timeout: "5m" })).toBe("update");
    expect(proxy.writes()).toEqual([]);
    await subject.remove(subject.updated);
    await driver.destroy();
    await subject.verifyGone(subject.updated);
  });

  test.sequential("gives up at its deadline when the server is silent", async () => {
    const subject = await one.arrange(unique(one.name), "tests");
    proxy.reset().intercept = () => "stall";
    const attempt = new Driver(one.kind, proxy.cluster).up({ ...subject.initial, timeout: "2s" });
    await expect(attempt).rejects.toThrow(/gave up after 2s while waiting for .* raise the resource's timeout/);
    proxy.reset();
  });
});
