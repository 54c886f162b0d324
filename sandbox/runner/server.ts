import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { open, rename } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { reasonOf } from "../../provider/core/errors";
import type { Server } from "../recipe";
import { SandboxError } from "../support/errors";
import { readIfPresent } from "../support/files";
import { identify, isAlive, type ProcessIdentity } from "../support/process-table";
import { indentedTail } from "../support/text";

const READY_WITHIN_MINUTES = 6;
const POLL_MS = 300;

export interface Surroundings {
  folder: string;
  log: string;
  env: Record<string, string>;
}

/** Starts a server that outlives this process. */
export async function launch(server: Server, { folder, log, env }: Surroundings): Promise<ProcessIdentity> {
  // A fresh log, so that a line of the last run is not taken for news.
  if (existsSync(log)) await rename(log, `${log}.previous`);
  const output = await open(log, "a");
  const [program, ...args] = server.command;
  let identity: ProcessIdentity | undefined;
  try {
    const child = spawn(program, args, {
      ...server.account,
      cwd: folder,
      env: { ...env, ...server.env },
      detached: true,
      stdio: ["ignore", output.fd, output.fd],
    });
    await once(child, "spawn");
    child.unref();
    identity = identify(Number(child.pid));
  } catch (error) {
    throw new SandboxError(`Cannot start ${server.name}: ${reasonOf(error)}. Check that ${program} can be run.`);
  } finally {
    await output.close();
  }
  if (identity) return identity;
  throw await failure(server, log, "it exited at once");
}

export async function waitUntilReady(
  server: Server,
  identity: ProcessIdentity,
  log: string,
  abandoned: AbortSignal,
): Promise<void> {
  const deadline = Date.now() + READY_WITHIN_MINUTES * 60_000;
  let lastRefusal = "";
  const noteRefusal = (error: unknown): boolean => {
    lastRefusal = ` (${reasonOf(error)})`;
    return false;
  };
  while (!abandoned.aborted) {
    const ready = await server.isReady(log).catch(noteRefusal);
    if (!isAlive(identity)) throw await failure(server, log, "it exited before it was ready");
    if (ready) return;
    if (Date.now() > deadline) {
      throw await failure(server, log, `it was not ready after ${READY_WITHIN_MINUTES} minutes${lastRefusal}`);
    }
    await sleep(POLL_MS);
  }
}

async function failure(server: Server, log: string, reason: string): Promise<SandboxError> {
  return new SandboxError(
    `Cannot start ${server.name}: ${reason}. The end of ${log}:\n${indentedTail((await readIfPresent(log)) ?? "")}\n` +
      "Remove the cause and run `sandbox up` again, or start afresh with `sandbox down`.",
  );
}
