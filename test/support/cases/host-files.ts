import { join, posix } from "node:path";
import { expect } from "vitest";
import { cluster } from "../sandbox";
import { files } from "../servers/host";

const TREES = join(import.meta.dirname, "../../acceptance/hdfs/trees");

const everywhere = (step) => (args) =>
  Promise.all((cluster.hostGroups[args.host] ?? [args.host]).map((host) => step(host, args)));

async function expectNoStaging(host, path) {
  expect((await files.list(host, posix.dirname(path))).filter((name) => name.includes(".tmp"))).toEqual([]);
}

const common = {
  identity: async (args) => String(await everywhere((host, { path }) => files.stat(host, path, "%i %w"))(args)),
  remove: everywhere((host, { path }) => files.remove(host, path)),
  verifyGone: everywhere(async (host, { path }) => expect(await files.stat(host, path)).toBeUndefined()),
};

const holder = {
  fill: ({ host, path }) => files.write(host, `${path}/app.log`, "precious"),
  verifyFilled: async ({ host, path }) => expect(await files.text(host, `${path}/app.log`)).toBe("precious"),
};

export const hostFileCases = [
  {
    name: "hostFolder",
    kind: "HostFolder",
    service: "host",
    arrange(id) {
      const initial = { host: "edge1", path: `~/${id}/folder`, mode: "0750" };
      const updated = { ...initial, mode: "02770" };
      return {
        ...common,
        ...holder,
        initial,
        updated,
        replaced: { ...updated, path: `~/${id}/moved` },
        verify: async ({ host, path, mode }) =>
          expect(await files.stat(host, path, "%F 0%a")).toBe(`directory ${mode}`),
        tamper: ({ host, path }) => files.chmod(host, path, "777"),
        plant: ({ host, path }) => files.mkdir(host, path),
      };
    },
  },
  {
    name: "hostFile",
    kind: "HostFile",
    service: "host",
    arrange(id) {
      const initial = { host: "edges", path: `~/${id}/app.conf`, content: "one\n", mode: "0640" };
      const updated = { ...initial, content: "two\n", mode: "0600" };
      return {
        ...common,
        initial,
        updated,
        replaced: { ...updated, path: `~/${id}/other.conf` },
        // New content is a new inode, renamed over the old one.
        updateKeepsIdentity: false,
        verify: everywhere(async (host, { path, content, mode }) => {
          expect([await files.text(host, path), await files.stat(host, path, "0%a")]).toEqual([content, mode]);
          await expectNoStaging(host, path);
        }),
        tamper: ({ path }) => files.write("edge2", path, "twO\n"),
        plant: everywhere((host, { path, content }) => files.write(host, path, content)),
        fill: everywhere((host, { path }) => files.write(host, path, "precious")),
        verifyFilled: everywhere(async (host, { path }) => expect(await files.text(host, path)).toBe("precious")),
      };
    },
  },
  {
    name: "hostTree",
    kind: "HostTree",
    service: "host",
    arrange(id) {
      const place = { host: "machine", become: true, path: `/opt/${id}/tree`, owner: "outsider", group: "users" };
      const initial = {
        ...place,
        source: join(TREES, "one"),
        vars: { queue: "etl" },
        fileMode: "0640",
        folderMode: "0750",
      };
      const updated = { ...initial, source: join(TREES, "two"), vars: { queue: "adhoc" }, fileMode: "0600" };
      return {
        ...common,
        ...holder,
        initial,
        updated,
        replaced: { ...updated, path: `/opt/${id}/moved` },
        async verify({ host, path, source, vars, fileMode }) {
          const others = source === initial.source ? ["lib", "lib/old.txt"] : ["new.txt"];
          expect((await files.list(host, path)).filter((name) => name !== "app.log")).toEqual([
            "job.properties",
            ...others,
          ]);
          expect(await files.text(host, `${path}/job.properties`)).toBe(`queue=${vars.queue}\n`);
          expect(await files.stat(host, `${path}/${others.at(-1)}`, "0%a %U:%G")).toBe(`${fileMode} outsider:users`);
          expect(await files.stat(host, path)).toBe("directory 750 outsider:users");
        },
        tamper: ({ host, path }) => files.write(host, `${path}/job.properties`, "queue=other\n"),
        plant: ({ host, path }) => files.write(host, `${path}/job.properties`, "queue=planted\n"),
      };
    },
  },
];
