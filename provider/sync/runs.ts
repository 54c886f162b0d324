import { createHash } from "node:crypto";
import { existsSync, readlinkSync } from "node:fs";
import { hostname } from "node:os";
import { posix } from "node:path";
import { codeOf } from "../core/errors";

const HSYNC_SUFFIX = "._TMP_HSYNC_";
const TEMPORARY = /^\.sync-([0-9a-f]{8}-\d+)-(\d+)-\d+\.tmp\d*$/;
const PID_NAMESPACE = "/proc/self/ns/pid";
/** Where we cannot see a run's process, this much silence shows that it is dead. */
const LONGEST_SILENCE = 24 * 3_600_000;

/** The place in which a pid means something: containers may share a host name. */
const MACHINE = createHash("sha256")
  .update(hostname() + (existsSync(PID_NAMESPACE) ? readlinkSync(PID_NAMESPACE) : ""))
  .digest("hex")
  .slice(0, 8);

export const THIS_RUN = `${MACHINE}-${process.pid}`;

let temporaries = 0;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

/** To be asked only of what was there before this run wrote anything, so our own pid is an earlier run's. */
export function isDead(run: string, lastSeen: number): boolean {
  const [machine, pid] = run.split("-");
  if (run === THIS_RUN || Date.now() - lastSeen > LONGEST_SILENCE) return true;
  return machine === MACHINE && !isRunning(Number(pid));
}

/** A new name beside the path. The dot hides it from jobs, and the rest tells other runs whether it is in use. */
export function temporaryPath(path: string): string {
  return posix.join(posix.dirname(path), `.sync-${THIS_RUN}-${Date.now()}-${temporaries++}.tmp`);
}

export function isRunTemporary(name: string): boolean {
  return TEMPORARY.test(name);
}

/** Whether a run that is over, ours or hsync's, left this behind. */
export function isLeftover(name: string, kind: "file" | "folder"): boolean {
  const [, run, time] = TEMPORARY.exec(name) ?? [];
  return run ? isDead(run, Number(time)) : kind === "file" && name.endsWith(HSYNC_SUFFIX);
}
