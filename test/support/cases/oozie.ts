import { expect } from "vitest";
import { eventually } from "../sandbox";
import { MINUTE, oozie, stamp, thisMinute } from "../servers/oozie";

export const oozieCases = [
  {
    name: "coordinator",
    kind: "OozieCoordinator",
    service: "oozie",
    async arrange(id) {
      const appPath = `/tmp/${id}`;
      await oozie.install(appPath);
      // One run in the past, and the next within Oozie's look-ahead but beyond the test's end.
      const start = thisMinute() - 10 * MINUTE;
      const properties = {
        name: id,
        frequency: 60,
        start: stamp(start),
        end: stamp(start + 600 * MINUTE),
        label: "one",
      };
      const initial = { appPath, properties, state: "running" };
      const updated = { ...initial, properties: { ...properties, label: "two", end: stamp(start + 900 * MINUTE) } };
      const current = async ({ properties: { name } }) => (await oozie.alive(name))[0];
      return {
        initial,
        updated,
        replaced: { ...updated, properties: { ...updated.properties, frequency: 65 } },
        replacement: "update",
        replacesInPlace: true,
        verify: ({ properties: { name, frequency, label, end } }) =>
          eventually(async () => {
            const alive = await oozie.alive(name);
            expect(alive).toHaveLength(1);
            const job = await oozie.job(alive[0].coordJobId);
            expect(job).toMatchObject({ frequency: `${frequency}`, conf: { label }, pauseTime: null });
            expect(job.status).toMatch(/^(PREP|RUNNING)$/);
            expect(stamp(Date.parse(job.endTime))).toBe(end);
            expect((await oozie.runs(appPath)).map(({ time }) => time)).toEqual([start]);
          }),
        verifyGone: async (args) => expect(await current(args)).toBeUndefined(),
        identity: async (args) => (await current(args)).coordJobId,
        tamper: async (args) => oozie.act((await current(args)).coordJobId, "suspend"),
        remove: async (args) => oozie.act((await current(args)).coordJobId, "kill"),
        // Oozie remembers a killed job, so the next up is an update that starts a successor.
        revival: "update",
        plant: (args) => oozie.submit(appPath, args.properties),
      };
    },
  },
];
