import { existsSync, realpathSync } from "node:fs";
import { chmod, lstat, mkdir } from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { codeOf } from "../../provider/core/errors";
import { SandboxError } from "../support/errors";
import { type Account, isOpenToOthers } from "../support/files";
import { withLock } from "../support/lock";
import { type Progress, track } from "../support/progress";

export interface SandboxOptions {
  /** The sandbox's folder. By default `$PULUMI_HADOOP_SANDBOX`, else one per user in the temporary folder. */
  home?: string;
  progress?: Progress;
}

export const LOCK_NAME = "sandbox.lock";

const NOBODY: Account = { uid: 65534, gid: 65534 };

export function resolveHome({ home }: SandboxOptions): string {
  const chosen = home || process.env.PULUMI_HADOOP_SANDBOX;
  return path.resolve(chosen || path.join(os.tmpdir(), `pulumi-hadoop-sandbox-${currentUid()}`));
}

export function unprivilegedAccount(): Account | undefined {
  return currentUid() === 0 ? NOBODY : undefined;
}

/** Runs `work` while no other `up` or `down` is at work on `home`. */
export function withHomeLocked<T>(home: string, progress: Progress | undefined, work: () => Promise<T>): Promise<T> {
  return track(progress, "sandbox", (report) => {
    const workInTurn = (): Promise<T> => {
      progress?.("sandbox", undefined);
      return work();
    };
    return withLock(path.join(home, LOCK_NAME), workInTurn, {
      beforeAttempt: () => claimFolder(home),
      onWait: (pid) => report(`waiting for process ${pid}, which is starting or stopping it`),
    });
  });
}

/** Creates a folder that only this user can write to, or checks that the existing one is such. */
export async function claimFolder(folder: string): Promise<void> {
  await mkdir(path.dirname(folder), { recursive: true });
  try {
    await mkdir(folder, { mode: 0o700 });
    if (unprivilegedAccount()) await chmod(folder, 0o711);
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
  }
  await assertOwned(folder);
}

/** Anyone can create a name in the temporary folder, and what a sandbox's folder holds gets run and killed. */
export async function assertOwned(folder: string): Promise<void> {
  const found = await lstat(folder).catch(() => undefined);
  if (!found) return;
  const refuse = (reason: string): never => {
    throw new SandboxError(`Cannot keep a sandbox in ${folder}: ${reason}. Name another in PULUMI_HADOOP_SANDBOX.`);
  };
  if (!found.isDirectory()) refuse(found.isSymbolicLink() ? "it is a symbolic link" : "it is not a folder");
  if (found.uid !== currentUid()) refuse(`it belongs to the user with uid ${found.uid}`);
  if (found.mode & 0o002) refuse("every user can write to it");
}

/**
 * Where the servers keep their files: in the home if they can work there, else in the temporary folder.
 * Hadoop splits paths at commas and pastes them into shell scripts unquoted, so escaping is not enough.
 */
export function chooseDataFolder(home: string, id: string): string {
  if (suitsServers(home)) return home;
  const temporary = [os.tmpdir(), "/tmp"].find(suitsServers);
  if (temporary) return path.join(temporary, `pulumi-hadoop-data-${id}`);
  throw new SandboxError(
    `Cannot find a folder for the servers: neither ${home} nor the temporary folder has a plain path that ` +
      "they can reach. Name one in PULUMI_HADOOP_SANDBOX, such as /var/tmp/sandbox.",
  );
}

function suitsServers(folder: string): boolean {
  if (!existsSync(folder)) return false;
  const isPlain = [folder, realpathSync(folder)].every((spelling) => /^[\w./-]+$/.test(spelling));
  return isPlain && (!unprivilegedAccount() || isOpenToOthers(folder));
}

function currentUid(): number {
  if (process.getuid) return process.getuid();
  throw new SandboxError("The sandbox needs Linux or macOS. On Windows, run it inside WSL.");
}
