// The hosts, reached without SSH: the sandbox's as their login, the scratch machine as root.
import { execFile } from "node:child_process";
import { statSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { inject } from "vitest";
import { cluster } from "../sandbox";

const run = promisify(execFile);

export const homeOf = (host) => join(dirname((cluster.hosts[host] ?? cluster.ssh).privateKey.file), "home");

/** Runs a script in the home, with `words` as its arguments, and gives what it prints. */
export async function sh(host, script, ...words) {
  const args = ["-ec", script, "sh", ...words];
  if (host === "machine") {
    if (!inject("machine")) throw new Error("This test needs root, for the scratch machine.");
    return (await run("nsenter", ["-t", String(inject("machine")), "-m", "-p", "-r", "-w", "sh", ...args])).stdout;
  }
  const cwd = homeOf(host);
  const { uid, gid } = statSync(cwd);
  const env = { PATH: `${dirname(cluster.ssh.privateKey.file)}/../bin:/usr/bin:/bin` };
  return (await run("sh", args, { cwd, uid, gid, env })).stdout;
}

const local = (path) => path.replace(/^~/, ".");

export const files = {
  text: (host, path) => sh(host, 'cat "$1"', local(path)),
  /** Such as "regular file 640 root:root". Nothing if there is none. */
  stat: async (host, path, format = "%F %a %U:%G") =>
    (await sh(host, 'stat --printf "$2" "$1" 2>/dev/null || :', local(path), format)) || undefined,
  /** Everything below a folder. */
  list: async (host, path) =>
    (await sh(host, 'find "$1" -mindepth 1 -printf "%P\\0"', local(path))).split("\0").filter(Boolean).sort(),
  write: (host, path, text) => sh(host, 'mkdir -p "${1%/*}"; printf %s "$2" >"$1"', local(path), text),
  mkdir: (host, path) => sh(host, 'mkdir -p "$1"', local(path)),
  chmod: (host, path, mode) => sh(host, 'chmod "$2" "$1"', local(path), mode),
  remove: (host, path) => sh(host, 'rm -rf "$1"', local(path)),
};

export function supervisorctl(host, config, ...words) {
  return sh(host, 'supervisorctl -c "$@" || :', local(config), ...words);
}

/** What has been asked of the stand-in for systemd about a service. */
export async function systemctlCalls(name) {
  return (await sh("machine", 'cat "/run/stand-in/$1.service.log" 2>/dev/null || :', name)).split("\n").filter(Boolean);
}
