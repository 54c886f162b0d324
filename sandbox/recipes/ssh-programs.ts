import { existsSync } from "node:fs";
import path from "node:path";
import { canUnpackDebianPackages, copyDebianPackages, libraryFolders } from "../install/debian";
import { findProgram } from "../install/programs";
import type { Preparation } from "../recipe";

export interface Sshd {
  program: string;
  env: Record<string, string>;
  /** Lines that this build needs in its configuration. */
  config: string[];
}

const NSS_WRAPPER = "libnss_wrapper.so";

export async function findSshd(sandbox: Preparation, unpacked: string): Promise<Sshd> {
  const installed = findProgram("sshd", ["/usr/sbin"]);
  if (installed) return { program: installed, env: {}, config: [] };
  const root = await unpack("sshd", "openssh-server", sandbox, unpacked);
  // Since OpenSSH 9.8, sshd runs helper programs from a path that is compiled in.
  const helpers = Object.entries({ SshdSessionPath: "sshd-session", SshdAuthPath: "sshd-auth" })
    .map(([option, name]) => ({ option, file: path.join(root, "usr/lib/openssh", name) }))
    .filter(({ file }) => existsSync(file));
  return {
    program: path.join(root, "usr/sbin/sshd"),
    env: { LD_LIBRARY_PATH: (await libraryFolders(root)).join(path.delimiter) },
    config: helpers.map(({ option, file }) => `${option} ${file}`),
  };
}

export async function findKeygen(sandbox: Preparation, unpacked: string): Promise<string> {
  return (
    findProgram("ssh-keygen") ??
    path.join(await unpack("ssh-keygen", "openssh-client", sandbox, unpacked), "usr/bin/ssh-keygen")
  );
}

/** The library that gives the login a scratch home with no change to the machine's accounts. Only root must have it. */
export async function findNssWrapper(sandbox: Preparation, unpacked: string): Promise<string | undefined> {
  const installed = await libraryUnder("/");
  if (installed || !(sandbox.unprivileged || canUnpackDebianPackages())) return installed;
  return libraryUnder(await unpack("nss_wrapper", "libnss-wrapper", sandbox, unpacked));
}

async function libraryUnder(root: string): Promise<string | undefined> {
  return (await libraryFolders(root)).map((folder) => path.join(folder, NSS_WRAPPER)).find((file) => existsSync(file));
}

function unpack(wanted: string, debianPackage: string, sandbox: Preparation, unpacked: string): Promise<string> {
  return copyDebianPackages([debianPackage], unpacked, `Cannot start ssh: ${wanted}`, sandbox.report);
}
