import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { unpackDebianPackages } from "../../../dist/sandbox/install/debian.js";

const PACKAGES = ["sudo", "openssh-server", "supervisor", "python3-pkg-resources"];

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** A host on which tests may be root. All that they change there lies in memory, and goes with its first process. */
export async function startMachine() {
  const [packages, port] = [await unpackDebianPackages(PACKAGES, () => {}), await freePort()];
  const folder = mkdtempSync(join(tmpdir(), "pulumi-hadoop-machine-"));
  for (const key of ["key", "host_key"])
    execFileSync("ssh-keygen", ["-qt", "ed25519", "-N", "", "-f", join(folder, key)]);
  const knownHosts = join(folder, "known_hosts");
  writeFileSync(knownHosts, `[127.0.0.1]:${port} ${readFileSync(join(folder, "host_key.pub"))}`);
  const namespaces = ["--mount", "--pid", "--fork", "--kill-child"];
  const child = spawn("unshare", [...namespaces, join(import.meta.dirname, "boot.sh"), folder, packages, String(port)]);
  const stop = () => {
    child.kill("SIGKILL");
    rmSync(folder, { recursive: true, force: true });
  };
  let printed = "";
  await new Promise((ready, fail) => {
    child.stderr.on("data", (data) => (printed += data));
    child.stdout.once("data", ready);
    child
      .on("error", fail)
      .on("exit", () => fail(new Error(`The scratch machine, which needs root, did not start:\n${printed}`)));
  });
  const entry = { host: "127.0.0.1", port, user: "deployer", privateKey: { file: join(folder, "key") }, knownHosts };
  const pid = Number(readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, "utf8"));
  return { entry, pid, stop };
}
