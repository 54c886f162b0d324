import { join, posix } from "node:path";
import { expect } from "vitest";
import { hdfs } from "../servers/hdfs";

const TREES = join(import.meta.dirname, "../../acceptance/hdfs/trees");

async function expectEntry({ path, owner, group, mode }, type) {
  expect(await hdfs.status(path)).toMatchObject({ type, owner, group, permission: mode.replace(/^0/, "") });
  expect((await hdfs.list(posix.dirname(path))).filter((name) => name.startsWith("."))).toEqual([]);
}

const common = {
  identity: async ({ path }) => (await hdfs.status(path)).fileId,
  remove: ({ path }) => hdfs.remove(path),
  verifyGone: async ({ path }) => expect(await hdfs.status(path)).toBeUndefined(),
};

export const hdfsCases = [
  {
    name: "folder",
    kind: "HdfsFolder",
    service: "hdfs",
    arrange(id) {
      const initial = {
        path: `/tmp/${id}/folder`,
        owner: "etl",
        group: "hadoop",
        mode: "0750",
        acl: ["user:bob:r-x"],
        quota: { names: 100 },
      };
      const updated = {
        ...initial,
        mode: "0770",
        acl: ["user:eve:rwx"],
        quota: { names: 200 },
        xattrs: { "user.team": "web" },
      };
      return {
        ...common,
        initial,
        updated,
        replaced: { ...updated, path: `/tmp/${id}/moved` },
        async verify(args) {
          await expectEntry(args, "DIRECTORY");
          expect((await hdfs.acl(args.path)).filter((entry) => entry.startsWith("user:"))).toEqual(args.acl);
          expect((await hdfs.get(args.path, "GETCONTENTSUMMARY")).ContentSummary.quota).toBe(args.quota.names);
          expect(await hdfs.xattrs(args.path)).toMatchObject(args.xattrs ?? {});
        },
        tamper: ({ path }) => hdfs.put(path, "SETOWNER", { owner: "mallory" }),
        plant: ({ path }) => hdfs.mkdir(path),
        fill: ({ path }) => hdfs.write(`${path}/part-00000`, "precious"),
        verifyFilled: async ({ path }) => expect(await hdfs.text(`${path}/part-00000`)).toBe("precious"),
      };
    },
  },
  {
    name: "file",
    kind: "HdfsFile",
    service: "hdfs",
    arrange(id) {
      const initial = { path: `/tmp/${id}/app.conf`, content: "one\n", owner: "etl", group: "hadoop", mode: "0640" };
      const updated = { ...initial, content: "two\n", mode: "0600" };
      return {
        ...common,
        initial,
        updated,
        replaced: { ...updated, path: `/tmp/${id}/other.conf` },
        // New content is a new inode, renamed over the old one.
        updateKeepsIdentity: false,
        async verify(args) {
          await expectEntry(args, "FILE");
          expect(await hdfs.text(args.path)).toBe(args.content);
        },
        tamper: ({ path }) => hdfs.write(path, "twO\n"),
        plant: ({ path, content }) => hdfs.write(path, content),
        fill: ({ path }) => hdfs.append(path, "precious"),
        verifyFilled: async ({ path }) => expect(await hdfs.text(path)).toMatch(/precious$/),
      };
    },
  },
  {
    name: "tree",
    kind: "HdfsTree",
    service: "hdfs",
    arrange(id) {
      const initial = {
        path: `/tmp/${id}/tree`,
        source: join(TREES, "one"),
        vars: { queue: "etl" },
        owner: "etl",
        group: "hadoop",
        fileMode: "0640",
        folderMode: "0750",
      };
      const updated = { ...initial, source: join(TREES, "two"), vars: { queue: "adhoc" }, fileMode: "0600" };
      const filesOf = ({ source, vars }) => ({
        "job.properties": `queue=${vars.queue}\n`,
        ...(source === initial.source ? { "lib/old.txt": "old\n" } : { "new.txt": "new\n" }),
      });
      return {
        ...common,
        initial,
        updated,
        replaced: { ...updated, path: `/tmp/${id}/moved` },
        async verify(args) {
          const files = filesOf(args);
          await expectEntry({ ...args, mode: args.folderMode }, "DIRECTORY");
          const names = (await hdfs.list(args.path)).filter((name) => name !== "part-00000");
          expect(names).toEqual(Object.keys(files).map((name) => name.split("/")[0]));
          for (const [name, text] of Object.entries(files)) {
            await expectEntry({ ...args, path: `${args.path}/${name}`, mode: args.fileMode }, "FILE");
            expect(await hdfs.text(`${args.path}/${name}`)).toBe(text);
          }
        },
        tamper: ({ path }) => hdfs.write(`${path}/job.properties`, "queue=other\n"),
        plant: ({ path }) => hdfs.write(`${path}/job.properties`, "queue=planted\n"),
        fill: ({ path }) => hdfs.write(`${path}/part-00000`, "precious"),
        verifyFilled: async ({ path }) => expect(await hdfs.text(`${path}/part-00000`)).toBe("precious"),
      };
    },
  },
];
