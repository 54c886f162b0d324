import { once } from "node:events";
import { existsSync } from "node:fs";
import { copyFile, readFile } from "node:fs/promises";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { run } from "../install/programs";
import type { Layout, Preparation, Recipe } from "../recipe";
import { giveTo, makeFolders, writeAtomically, writeFiles } from "../support/files";
import { LOOPBACK, loopbackAddress } from "../support/http";
import { lines } from "../support/text";
import { principalOf, realmOf } from "./realm";
import { findKeygen, findNssWrapper, findSshd } from "./ssh-programs";

const LOGIN_KEYTAB = "login.keytab";

export const ssh: Recipe = {
  ports: ["ssh"],

  async prepare(sandbox) {
    const [server, home] = [pathIn(sandbox, "server"), pathIn(sandbox, "home")];
    const sshd = await findSshd(sandbox, server);
    const login = await loginEnvironment(sandbox, server);
    await makeFolders(sandbox.folder("ssh"), ["server", "home"]);
    const keygen = await findKeygen(sandbox, server);
    const hostKey = await keyPair(keygen, path.join(server, "host_key"));
    const clientKey = await keyPair(keygen, pathIn(sandbox, "id_ed25519"));
    await writeFiles(server, {
      authorized_keys: clientKey,
      sshd_config: lines(...serverConfig(sandbox, { ...login, HOME: home }), ...sshd.config),
    });
    await writeAtomically(pathIn(sandbox, "known_hosts"), `[${LOOPBACK}]:${portOf(sandbox)} ${hostKey}`);
    await writeAtomically(sshClientConfig(sandbox), lines(...clientConfig(sandbox)));
    if (sandbox.secure) await copyFile(realmOf(sandbox).keytab(sandbox.user), path.join(home, LOGIN_KEYTAB));
    // As root, sshd would need a system account and a folder in /run.
    const account = sandbox.unprivileged;
    if (account) await Promise.all([giveTo(account, server), giveTo(account, home)]);
    return [
      {
        name: "sshd",
        ports: ["ssh"],
        command: [sshd.program, "-D", "-e", "-f", path.join(server, "sshd_config")],
        env: { ...sshd.env, ...login },
        account,
        isReady: () => greets(portOf(sandbox)),
      },
    ];
  },

  connection: (sandbox) => ({
    ssh: {
      host: LOOPBACK,
      port: portOf(sandbox),
      user: sandbox.user,
      privateKey: { file: pathIn(sandbox, "id_ed25519") },
      knownHosts: pathIn(sandbox, "known_hosts"),
      ...(sandbox.secure && { kerberos: { principal: principalOf(sandbox.user), keytab: `~/${LOGIN_KEYTAB}` } }),
    },
  }),
};

/** A file for `ssh -F`, with which any host name leads to the sandbox. */
export function sshClientConfig(sandbox: Layout): string {
  return pathIn(sandbox, "ssh_config");
}

function pathIn(sandbox: Layout, name: string): string {
  return path.join(sandbox.folder("ssh"), name);
}

function portOf(sandbox: Layout): number {
  return sandbox.port("ssh", "ssh");
}

/** Variables under which sshd and its logins see one account only: the user's name, with the scratch home. */
async function loginEnvironment(sandbox: Preparation, server: string): Promise<Record<string, string>> {
  const library = await findNssWrapper(sandbox, server);
  if (!library) return {};
  const { uid, gid } = sandbox.unprivileged ?? os.userInfo();
  const shell = existsSync("/bin/bash") ? "/bin/bash" : "/bin/sh";
  await writeFiles(server, {
    passwd: lines(`${sandbox.user}:x:${uid}:${gid}::${pathIn(sandbox, "home")}:${shell}`),
    group: lines(`${sandbox.user}:x:${gid}:`),
  });
  return {
    LD_PRELOAD: library,
    NSS_WRAPPER_PASSWD: path.join(server, "passwd"),
    NSS_WRAPPER_GROUP: path.join(server, "group"),
  };
}

/** Makes a key unless it is there, and returns its public half. */
async function keyPair(keygen: string, file: string): Promise<string> {
  if (!existsSync(file)) {
    await run(keygen, ["-q", "-t", "ed25519", "-N", "", "-C", "sandbox", "-f", file], {
      purpose: "make a key for the sandbox's sshd",
      advice: "Check the installation of OpenSSH.",
    });
  }
  return readFile(`${file}.pub`, "utf8");
}

function serverConfig(sandbox: Preparation, login: Record<string, string>): string[] {
  const realm = sandbox.secure && { KRB5_CONFIG: realmOf(sandbox).config };
  const env = { ...login, ...sandbox.mark, ...realm, PATH: sandbox.commandPath };
  const assignments = Object.entries(env).map(([name, value]) => `${name}=${value}`);
  return [
    `ListenAddress ${loopbackAddress(portOf(sandbox))}`,
    `HostKey ${pathIn(sandbox, "server/host_key")}`,
    `AuthorizedKeysFile ${pathIn(sandbox, "server/authorized_keys")}`,
    "AuthenticationMethods publickey",
    "PasswordAuthentication no",
    "PidFile none",
    // The keys lie under the temporary folder, which anyone can write to.
    "StrictModes no",
    "UsePAM no",
    "PermitUserRC no",
    "MaxStartups 200",
    "Subsystem sftp internal-sftp",
    `SetEnv ${assignments.join(" ")}`,
  ];
}

function clientConfig(sandbox: Layout): string[] {
  return [
    `HostName ${LOOPBACK}`,
    `Port ${portOf(sandbox)}`,
    `User ${sandbox.user}`,
    `IdentityFile ${pathIn(sandbox, "id_ed25519")}`,
    "IdentitiesOnly yes",
    `UserKnownHostsFile ${pathIn(sandbox, "known_hosts")}`,
    "BatchMode yes",
  ];
}

async function greets(port: number): Promise<boolean> {
  const socket = net.connect(port, LOOPBACK);
  try {
    const [greeting] = await once(socket, "data", { signal: AbortSignal.timeout(5000) });
    return String(greeting).startsWith("SSH-2.0-");
  } finally {
    socket.destroy();
  }
}
