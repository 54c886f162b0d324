import { execFile } from "node:child_process";
import { mkdtempSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect } from "vitest";
import type { SandboxCluster } from "../../../sandbox";

export const LONG = { timeout: 420_000 };
export const PATIENTLY = { timeout: 120_000, interval: 250 };

const COMMAND = path.resolve(__dirname, "../../../dist/cli/main.js");

export function scratchParent() {
  return mkdtempSync(path.join(os.tmpdir(), "sandbox-test-"));
}

export function execute(program: string, args: string[], env: NodeJS.ProcessEnv = {}) {
  return new Promise<{ code: unknown; stdout: string; stderr: string }>((resolve) => {
    const child = execFile(program, args, { env: { ...process.env, ...env } }, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
    child.stdin?.end();
  });
}

/** Runs the built `pulumi-hadoop` on the sandbox in `home`. */
export function pulumiHadoop(home: string, args: string[], env: NodeJS.ProcessEnv = {}) {
  return execute(process.execPath, [COMMAND, ...args], { PULUMI_HADOOP_SANDBOX: home, ...env });
}

/** Logs in with OpenSSH's client, given only what the `cluster` value says. */
export function overSsh({ ssh }: SandboxCluster, command: string) {
  if (!ssh) throw new Error("ssh is not running");
  const options = [`UserKnownHostsFile=${ssh.knownHosts}`, "StrictHostKeyChecking=yes", "BatchMode=yes"];
  const login = ["-i", ssh.privateKey.file, "-p", String(ssh.port), `${ssh.user}@${ssh.host}`];
  return execute("ssh", ["-F", "/dev/null", ...options.flatMap((option) => ["-o", option]), ...login, command]);
}

export async function call(url: string, method = "GET", body?: object) {
  const headers = { accept: "application/json", ...(body && { "content-type": "application/json" }) };
  const response = await fetch(url, { method, headers, body: JSON.stringify(body) });
  const text = await response.text();
  expect(response.ok, `${method} ${url}: ${text}`).toBe(true);
  return text ? JSON.parse(text) : undefined;
}
