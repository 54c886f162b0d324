import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CASES } from "../../support/cases";
import { Driver } from "../../support/driver";
import { proxied } from "../../support/proxy";
import { cluster, unique } from "../../support/sandbox";

/** What the proxy does at the chosen write, and whether the deployment dies there. */
const FAULTS = {
  "a lost reply": { fault: "drop reply", dies: false },
  "a kill": { fault: "drop reply", dies: true },
};

describe.concurrent.each(CASES)("$name", (one) => {
  let proxy;
  beforeAll(async () => {
    proxy = await proxied(one.cluster ?? cluster, one.writesTo ?? one.service, { retries: 1 });
  });
  afterAll(() => proxy.close());

  /** Runs a step with a fault at its nth write. Says whether it had that many. */
  async function disturbed(driver, step, nth, { fault, dies }) {
    let writes = 0;
    proxy.reset().intercept = ({ write }) => {
      if (dies && writes >= nth) return "drop request";
      return write && ++writes === nth ? fault : undefined;
    };
    if (dies) await driver.interrupted(step);
    proxy.intercept = dies ? () => undefined : proxy.intercept;
    await step();
    proxy.reset();
    return writes >= nth;
  }

  test.sequential.each(Object.entries(FAULTS))(
    "survives %s at each write of create, update, replace and delete",
    async (_, fault) => {
      let points = 0;
      for (let nth = 1, more = true; more; nth++) {
        const subject = await one.arrange(unique(one.name), "tests");
        const driver = new Driver(one.kind, proxy.cluster);
        const before = points;
        for (const args of [subject.initial, subject.updated, ...(subject.replacement ? [subject.replaced] : [])]) {
          if (await disturbed(driver, () => driver.up(args), nth, fault)) points++;
          await subject.verify(args);
          expect(await driver.converge(args)).toBe("same");
          subject.args = args;
        }
        if (await disturbed(driver, () => driver.destroy(), nth, fault)) points++;
        await subject.verifyGone(subject.args);
        more = points > before;
      }
      expect(points).toBeGreaterThan(1);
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
