// npm run record: deploys the program in this version's folder, and keeps its state and the package's surface.
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { mapValues } from "../../dist/provider/core/values.js";
import { version } from "../../package.json";
import { copiedProject } from "../support/engine";
import { cluster } from "../support/sandbox";
import { scratchFolder } from "../support/scratch";
import { files } from "../support/servers/host";
import { storm } from "../support/servers/storm";
import { folderOf } from "./releases";
import { surface } from "./surface";

const scratch = scratchFolder();
const kept = (name) => join(folderOf(version), name);

/** With relative paths, so that the recording names no file of this machine. */
function portable(folder, name, host) {
  mkdirSync(join(folder, "keys"), { recursive: true });
  copyFileSync(host.privateKey.file, join(folder, "keys", name));
  copyFileSync(host.knownHosts, join(folder, "keys", `${name}.known`));
  return { ...host, privateKey: { file: `keys/${name}` }, knownHosts: `keys/${name}.known` };
}

test(`record release ${version}`, async ({ onTestFinished }) => {
  expect(existsSync(kept("state.json")), "a recording never changes: raise the version").toBe(false);
  const project = copiedProject(inject("pulumi"), scratch.path, "recorded", folderOf(version));
  const ssh = portable(project.folder, "ssh", cluster.ssh);
  const hosts = mapValues(cluster.hosts, (host, name) => portable(project.folder, name, host));
  const machine = { port: hosts.machine.port, login: hosts.machine.user };
  const stack = await project.stack("dev", { ...cluster, ssh, hosts }, { secondHdfs: cluster.hdfs.url, machine });
  await stack.must("config", "set", "--secret", "token", "recorded-token");
  await files.write("ssh", "~/recorded-storm.sh", storm.command("recorded", "one"));
  onTestFinished(() => stack.must("destroy"), 300_000);
  await stack.must("up");

  const state = JSON.parse((await stack.must("stack", "export")).stdout);
  // Pulumi notes where on this machine each resource was declared.
  for (const resource of state.deployment.resources)
    for (const key of ["sourcePosition", "stackTrace"]) delete resource[key];
  writeFileSync(kept("state.json"), JSON.stringify(state));
  writeFileSync(kept("Pulumi.dev.yaml"), readFileSync(join(project.folder, "Pulumi.dev.yaml")));
  writeFileSync(kept("surface.txt"), `${surface().join("\n")}\n`);
});
