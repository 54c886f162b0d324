import { existsSync } from "node:fs";
import path from "node:path";
import { copyDebianPackages } from "../install/debian";
import { findProgram } from "../install/programs";
import type { Layout, Preparation, Recipe, Server } from "../recipe";
import { SandboxError } from "../support/errors";
import { writeFiles } from "../support/files";
import { wrapperScript } from "../support/text";
import { type Place, prepareSshd, sshEntry } from "./sshd";

const NAMES = ["edge1", "edge2"];
const PYTHON = "/usr/bin/python3";

/** A group of two hosts that have supervisor. They share this machine's files, but each has its own home. */
export const edges: Recipe = {
  onlyWhenNamed: true,
  ports: NAMES,

  async prepare(sandbox) {
    await installSupervisor(sandbox);
    const servers: Server[] = [];
    for (const name of NAMES)
      servers.push({ name, ports: [name], ...(await prepareSshd(sandbox, placeOf(sandbox, name))) });
    return servers;
  },

  connection: (sandbox) => ({
    hosts: Object.fromEntries(NAMES.map((name) => [name, sshEntry(sandbox, placeOf(sandbox, name))])),
    hostGroups: { edges: NAMES },
  }),
};

function placeOf(sandbox: Layout, name: string): Place {
  return { folder: path.join(sandbox.folder("edges"), name), port: sandbox.port("edges", name) };
}

async function installSupervisor(sandbox: Preparation): Promise<void> {
  const isOnPath = (name: string): boolean =>
    sandbox.commandPath.split(path.delimiter).includes(path.dirname(findProgram(name) ?? ""));
  if (isOnPath("supervisord")) return;
  const packages: [string, string] = ["supervisor", "python3-pkg-resources"];
  const root = await copyDebianPackages(
    packages,
    sandbox.folder("edges"),
    "Cannot start edges: supervisor",
    sandbox.report,
  );
  if (!existsSync(PYTHON))
    throw new SandboxError(`Cannot start edges: supervisor needs ${PYTHON}. Run \`apt install python3\`.`);
  const modules = JSON.stringify(path.join(root, "usr/lib/python3/dist-packages"));
  // Not PYTHONPATH, which its programs would inherit.
  const script = (name: string): string =>
    wrapperScript([
      PYTHON,
      "-c",
      `import sys; sys.path.insert(0, ${modules}); from supervisor.${name} import main; main()`,
    ]);
  await writeFiles(sandbox.bin, { supervisord: script("supervisord"), supervisorctl: script("supervisorctl") }, 0o755);
}
