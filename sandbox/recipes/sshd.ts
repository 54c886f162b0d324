// One sshd with a login of its own. The services `ssh` and `edges` are made of these.
import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { run } from "../install/programs";
import type { Layout, Preparation, Server, SshEntry } from "../recipe";
import { giveTo, makeFolders, writeAtomically, writeFiles } from "../support/files";
import { LOOPBACK, loopbackAddress } from "../support/http";
import { lines } from "../support/text";
import { realmOf } from "./realm";
import { findKeygen, findNssWrapper, findSshd } from "./ssh-programs";

export interface Place {
  /** Holds the login's `home`, its key, and the server's own files. */
  folder: string;
  port: number;
}

export async function prepareSshd(sandbox: Preparation, place: Place): Promise<Omit<Server, "name" | "ports">> {
  const { folder, port } = place;
  const [server, home] = [path.join(folder, "server"), path.join(folder, "home")];
  const sshd = await findSshd(sandbox, server);
  const login = await loginEnvironment(sandbox, server, home);
  await makeFolders(folder, ["server", "home"]);
  const keygen = await findKeygen(sandbox, server);
  const hostKey = await keyPair(keygen, path.join(server, "host_key"));
  const { privateKey, knownHosts } = sshEntry(sandbox, place);
  await writeFiles(server, {
    authorized_keys: await keyPair(keygen, privateKey.file),
    sshd_config: lines(...serverConfig(sandbox, server, port, { ...login, HOME: home }), ...sshd.config),
  });
  await writeAtomically(knownHosts, `[${LOOPBACK}]:${port} ${hostKey}`);
  // As root, sshd would need a system account and a folder in /run.
  const account = sandbox.unprivileged;
  if (account) await Promise.all([giveTo(account, server), giveTo(account, home)]);
  return {
    command: [sshd.program, "-D", "-e", "-f", path.join(server, "sshd_config")],
    env: { ...sshd.env, ...login },
    account,
    isReady: () => greets(port),
  };
}

export function sshEntry({ user }: Layout, { folder, port }: Place): SshEntry {
  return {
    host: LOOPBACK,
    port,
    user,
    privateKey: { file: path.join(folder, "id_ed25519") },
    knownHosts: path.join(folder, "known_hosts"),
  };
}

/** Variables under which sshd and its logins see one account only: the user's name, with the scratch home. */
async function loginEnvironment(sandbox: Preparation, server: string, home: string): Promise<Record<string, string>> {
  const library = await findNssWrapper(sandbox, server);
  if (!library) return {};
  const { uid, gid } = sandbox.unprivileged ?? os.userInfo();
  const shell = existsSync("/bin/bash") ? "/bin/bash" : "/bin/sh";
  await writeFiles(server, {
    passwd: lines(`${sandbox.user}:x:${uid}:${gid}::${home}:${shell}`),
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

function serverConfig(sandbox: Preparation, server: string, port: number, login: Record<string, string>): string[] {
  const realm = sandbox.secure && { KRB5_CONFIG: realmOf(sandbox).config };
  const env = { ...login, ...sandbox.mark, ...realm, PATH: sandbox.commandPath };
  const assignments = Object.entries(env).map(([name, value]) => `${name}=${value}`);
  return [
    `ListenAddress ${loopbackAddress(port)}`,
    `HostKey ${path.join(server, "host_key")}`,
    `AuthorizedKeysFile ${path.join(server, "authorized_keys")}`,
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

async function greets(port: number): Promise<boolean> {
  const socket = net.connect(port, LOOPBACK);
  try {
    const [greeting] = await once(socket, "data", { signal: AbortSignal.timeout(5000) });
    return String(greeting).startsWith("SSH-2.0-");
  } finally {
    socket.destroy();
  }
}
