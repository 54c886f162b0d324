import { setTimeout as sleep } from "node:timers/promises";
import { codeOf } from "../../provider/core/errors";
import { SandboxError } from "../support/errors";
import { isAlive, listProcesses, type ProcessEntry, type ProcessIdentity } from "../support/process-table";
import type { State } from "./state";

export const MARK_VARIABLE = "PULUMI_HADOOP_SANDBOX_ID";

const CLOCK_SLACK_MS = 60_000;
const PATIENCE_MS = 30_000;

/**
 * The servers that were launched, whatever inherited the sandbox's mark (a container or a login's command may have
 * lost its parent), and the descendants of both (a process may have cleared its environment).
 */
export function ownProcesses(state: State): ProcessEntry[] {
  const servers = Object.values(state.services).flatMap((service) => Object.values(service.servers));
  const isServer = (entry: ProcessEntry): boolean =>
    servers.some(({ pid, birth }) => pid === entry.pid && birth === entry.birth);
  const isMarked = (entry: ProcessEntry): boolean =>
    entry.startedAt > state.createdAt - CLOCK_SLACK_MS && entry.hasInEnvironment(`${MARK_VARIABLE}=${state.id}`);

  const others = listProcesses().filter((entry) => entry.pid !== process.pid);
  const own = new Set(others.filter((entry) => isServer(entry) || isMarked(entry)));
  for (const parent of own) {
    for (const entry of others) if (entry.parent === parent.pid) own.add(entry);
  }
  return [...own];
}

/** Kills what `find` returns until it returns nothing: a process may start another just before it dies. */
export async function killAll(find: () => ProcessIdentity[]): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  for (let doomed = find(); doomed.length > 0; doomed = [...find(), ...doomed.filter(isAlive)]) {
    if (Date.now() > deadline) {
      const pids = [...new Set(doomed.map(({ pid }) => pid))].join(", ");
      throw new SandboxError(`Cannot stop the sandbox: process ${pids} outlives SIGKILL. End it, then try again.`);
    }
    for (const identity of doomed) kill(identity);
    await sleep(100);
  }
}

function kill(identity: ProcessIdentity): void {
  try {
    if (isAlive(identity)) process.kill(identity.pid, "SIGKILL");
  } catch (error) {
    if (codeOf(error) !== "ESRCH" && codeOf(error) !== "EPERM") throw error;
  }
}
