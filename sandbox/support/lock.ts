import { readlink, rm, symlink } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf } from "../../provider/core/errors";
import { SandboxError } from "./errors";
import { identify, isAlive, type ProcessIdentity } from "./process-table";

export interface LockOptions {
  /** Called with the holder's pid while waiting. */
  onWait?: (pid: number) => void;
  /** Runs before each attempt, for a lock whose folder the previous holder may have removed. */
  beforeAttempt?: () => Promise<void>;
  patienceMs?: number;
}

// The holder may be filling an empty cache over a slow line.
const DEFAULT_PATIENCE_MS = 90 * 60_000;

/**
 * Runs `work` while no other caller, in this process or another, holds `lock`.
 * The lock is a symbolic link whose text names its holder, so it is created whole and a dead holder is recognised.
 */
export async function withLock<T>(lock: string, work: () => Promise<T>, options: LockOptions = {}): Promise<T> {
  await acquire(lock, options);
  try {
    return await work();
  } finally {
    await rm(lock, { force: true });
  }
}

async function acquire(lock: string, options: LockOptions): Promise<void> {
  const deadline = Date.now() + (options.patienceMs ?? DEFAULT_PATIENCE_MS);
  for (;;) {
    await options.beforeAttempt?.();
    try {
      return await symlink(JSON.stringify(identify(process.pid)), lock);
    } catch (error) {
      if (codeOf(error) === "ENOENT" && options.beforeAttempt) continue;
      if (codeOf(error) !== "EEXIST") throw error;
    }
    const holder = await holderOf(lock);
    if (holder === undefined) continue;
    if (!isAlive(holder)) {
      await breakAbandoned(lock);
      continue;
    }
    if (Date.now() > deadline) {
      throw new SandboxError(`Gave up waiting for ${lock}: process ${holder.pid} holds it. End it, or try later.`);
    }
    options.onWait?.(holder.pid);
    await sleep(100);
  }
}

/** One waiter at a time, or the second would remove the lock that the first has just taken. */
function breakAbandoned(lock: string): Promise<void> {
  return withLock(`${lock}.break`, async () => {
    const holder = await holderOf(lock);
    if (holder && !isAlive(holder)) await rm(lock, { force: true });
  });
}

async function holderOf(lock: string): Promise<ProcessIdentity | undefined> {
  try {
    return JSON.parse(await readlink(lock)) as ProcessIdentity;
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw new SandboxError(`Cannot take the lock ${lock}: something else has that name. Move it away.`);
  }
}
