import { copyFile } from "node:fs/promises";
import path from "node:path";
import type { Layout, Recipe } from "../recipe";
import { makeFolders, writeAtomically } from "../support/files";
import { lines } from "../support/text";
import { principalOf, realmOf } from "./realm";
import { type Place, prepareSshd, sshEntry } from "./sshd";

const LOGIN_KEYTAB = "login.keytab";

export const ssh: Recipe = {
  ports: ["ssh"],

  async prepare(sandbox) {
    const { folder } = placeOf(sandbox);
    await makeFolders(folder, ["home"]);
    await writeAtomically(sshClientConfig(sandbox), lines(...clientConfig(sandbox)));
    if (sandbox.secure) await copyFile(realmOf(sandbox).keytab(sandbox.user), path.join(folder, "home", LOGIN_KEYTAB));
    return [{ name: "sshd", ports: ["ssh"], ...(await prepareSshd(sandbox, placeOf(sandbox))) }];
  },

  connection: (sandbox) => ({
    ssh: {
      ...sshEntry(sandbox, placeOf(sandbox)),
      ...(sandbox.secure && { kerberos: { principal: principalOf(sandbox.user), keytab: `~/${LOGIN_KEYTAB}` } }),
    },
  }),
};

/** A file for `ssh -F`, with which any host name leads to the sandbox. */
export function sshClientConfig(sandbox: Layout): string {
  return path.join(sandbox.folder("ssh"), "ssh_config");
}

function placeOf(sandbox: Layout): Place {
  return { folder: sandbox.folder("ssh"), port: sandbox.port("ssh", "ssh") };
}

function clientConfig(sandbox: Layout): string[] {
  const { host, port, user, privateKey, knownHosts } = sshEntry(sandbox, placeOf(sandbox));
  return [
    `HostName ${host}`,
    `Port ${port}`,
    `User ${user}`,
    `IdentityFile ${privateKey.file}`,
    "IdentitiesOnly yes",
    `UserKnownHostsFile ${knownHosts}`,
    "BatchMode yes",
  ];
}
