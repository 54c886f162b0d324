import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished, vi } from "vitest";

/** A folder that goes, along with any stubbed variable, when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(path.join(os.tmpdir(), "sandbox-test-"));
  onTestFinished(() => {
    vi.unstubAllEnvs();
    rmSync(folder, { recursive: true, force: true });
  });
  return folder;
}

export function writeScript(file: string, body: string) {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  return file;
}

/** A process that lives until the test ends. */
export async function sleeper(env: Record<string, string> = {}) {
  const child = spawn("/bin/sleep", ["120"], { env });
  onTestFinished(() => void child.kill("SIGKILL"));
  await once(child, "spawn");
  return Object.assign(child, { pid: child.pid as number });
}
