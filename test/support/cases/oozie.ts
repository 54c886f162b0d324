import { createHash } from "node:crypto";
import { expect } from "vitest";
import { fingerprint } from "../../../dist/provider/core/values.js";
import { releaseIdOf } from "../../../dist/provider/oozie/release/args.js";
import { cluster, eventually } from "../sandbox";
import { hdfs } from "../servers/hdfs";
import { MINUTE, oozie, stamp, thisMinute } from "../servers/oozie";

/** The arguments of a release whose files lie in no folder. */
export function releaseOf(path, files) {
  const digests = Object.entries(files).map(([name, text]) => [name, createHash("sha256").update(text).digest("hex")]);
  return { path, files, releaseId: releaseIdOf(fingerprint([[], digests.sort()])) };
}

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
  {
    name: "bundle",
    kind: "OozieBundle",
    service: "oozie",
    async arrange(id) {
      const appPath = `/tmp/${id}`;
      await oozie.installBundle(appPath, { a: { label: "a" }, b: { frequency: 90 } });
      const start = thisMinute() - 10 * MINUTE;
      const properties = { name: id, frequency: 60, start: stamp(start), end: stamp(start + 600 * MINUTE), label: "x" };
      const initial = { appPath, properties };
      const updated = { ...initial, state: "running" };
      const current = async () => (await oozie.aliveBundles(id))[0]?.bundleJobId;
      return {
        initial,
        updated,
        replaced: { ...updated, properties: { ...properties, frequency: 65 } },
        replacement: "update",
        replacesInPlace: true,
        markIsFixed: true,
        verify: ({ properties: { frequency } }) =>
          eventually(async () => {
            expect(await oozie.aliveBundles(id)).toHaveLength(1);
            const { bundleCoordJobs: jobs } = await oozie.job(await current());
            expect(jobs.map((job) => [job.coordJobName, job.frequency, job.status]).sort()).toEqual([
              [`${id}_a`, `${frequency}`, expect.stringMatching(/^(PREP|RUNNING)$/)],
              [`${id}_b`, "90", expect.stringMatching(/^(PREP|RUNNING)$/)],
            ]);
            for (const name of ["a", "b"]) {
              expect(await oozie.alive(`${id}_${name}`)).toHaveLength(1);
              expect((await oozie.runs(`${appPath}/${name}`)).map(({ time }) => time)).toEqual([start]);
            }
          }),
        async verifyGone() {
          expect([await oozie.alive(`${id}_a`), await oozie.alive(`${id}_b`)]).toEqual([[], []]);
          // Oozie may show a killed bundle as running again for a moment.
          await eventually(async () => expect(await current()).toBeUndefined(), 20_000);
        },
        identity: current,
        async tamper() {
          await oozie.act(await current(), "suspend");
          await eventually(async () => expect((await oozie.alive(`${id}_b`))[0].status).toMatch(/SUSPENDED/));
        },
        async remove() {
          await oozie.act(await current(), "kill");
          await eventually(async () =>
            expect([await oozie.alive(`${id}_a`), await oozie.alive(`${id}_b`)]).toEqual([[], []]),
          );
        },
        revival: "update",
        async plant() {
          const bundle = await oozie.start("bundle", appPath, properties);
          await eventually(async () => expect((await oozie.job(bundle)).bundleCoordJobs).toHaveLength(2));
        },
      };
    },
  },
  {
    name: "workflow",
    kind: "OozieWorkflow",
    service: "oozie",
    async arrange(id) {
      const appPath = `/tmp/${id}`;
      await oozie.install(appPath);
      const initial = { appPath, properties: { runs: `${appPath}/runs`, run: "once" }, triggers: [1] };
      const home = `/user/${cluster.user}/.pulumi-hadoop`;
      const runs = async () => (await hdfs.list(`${appPath}/runs`)).map((name) => name.replace("once_", "")).sort();
      const notes = async () => {
        const [ids, found] = [await runs(), []];
        for (const name of await hdfs.list(home).catch(() => [])) {
          const { "user.pulumi-hadoop.run": run = "" } = await hdfs.xattrs(`${home}/${name}`).catch(() => ({}));
          if (ids.some((one) => run.includes(one))) found.push(`${home}/${name}`);
        }
        return found;
      };
      // A finished run cannot be undone, and only its note can be lost.
      const forget = async () => hdfs.remove((await notes())[0]);
      return {
        initial,
        updated: { ...initial, timeout: "8m" },
        replaced: { ...initial, triggers: [2] },
        replacement: "replace",
        replacesInPlace: true,
        verify: async ({ triggers }) =>
          expect([(await runs()).length, (await notes()).length]).toEqual([triggers[0], 1]),
        verifyGone: async () => expect(await notes()).toEqual([]),
        identity: async () => (await runs()).at(-1),
        tamper: forget,
        remove: forget,
        revival: "update",
      };
    },
  },
  {
    name: "release",
    kind: "OozieRelease",
    service: "oozie",
    writesTo: "hdfs",
    async arrange(id) {
      const initial = releaseOf(`/tmp/${id}`, { "a.txt": "one" });
      const folder = ({ path, releaseId }) => `${path}/releases/${releaseId}`;
      const updated = { ...initial, fileMode: "0640" };
      return {
        initial,
        updated,
        replaced: { ...updated, ...releaseOf(initial.path, { "a.txt": "two" }) },
        replacement: "replace",
        async verify(args) {
          expect(await hdfs.list(`${args.path}/releases`)).toEqual([args.releaseId]);
          for (const [name, text] of Object.entries(args.files)) {
            const path = `${folder(args)}/${name}`;
            const found = [await hdfs.text(path), `0${(await hdfs.status(path)).permission}`];
            expect(found).toEqual([text, args.fileMode ?? "0644"]);
          }
        },
        verifyGone: async (args) => expect(await hdfs.status(folder(args))).toBeUndefined(),
        identity: async (args) => (await hdfs.status(folder(args))).fileId,
        tamper: (args) => hdfs.write(`${folder(args)}/a.txt`, "edited"),
        remove: (args) => hdfs.remove(folder(args)),
        plant: (args) => hdfs.mkdir(folder(args)),
        fill: (args) => hdfs.write(`${folder(args)}/data`, "rows"),
        verifyFilled: async (args) => expect(await hdfs.text(`${folder(args)}/data`)).toBe("rows"),
      };
    },
  },
];
