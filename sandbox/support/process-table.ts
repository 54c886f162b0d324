import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";

/** Names one process for good: a pid alone is given out again once its process has ended. */
export interface ProcessIdentity {
  pid: number;
  birth: string;
}

export interface ProcessEntry extends ProcessIdentity {
  parent: number;
  /** Approximate, in milliseconds since the epoch. */
  startedAt: number;
  residentBytes(): number;
  hasInEnvironment(assignment: string): boolean;
}

const MS_PER_CLOCK_TICK = 10;

export function listProcesses(): ProcessEntry[] {
  if (process.platform !== "linux") return listWithPs(["-ax"]);
  const pids = readdirSync("/proc").filter((name) => /^\d+$/.test(name));
  return pids.flatMap((pid) => readFromProc(Number(pid)) ?? []);
}

/** The identity of a live process; a zombie has none. */
export function identify(pid: number): ProcessIdentity | undefined {
  const entry = process.platform === "linux" ? readFromProc(pid) : listWithPs(["-p", String(pid)])[0];
  return entry && { pid, birth: entry.birth };
}

export function isAlive(identity: ProcessIdentity): boolean {
  return identify(identity.pid)?.birth === identity.birth;
}

/** Empty when the process has ended meanwhile, or is another user's. */
function procFile(name: string): string {
  try {
    return readFileSync(`/proc/${name}`, "utf8");
  } catch {
    return "";
  }
}

function readFromProc(pid: number): ProcessEntry | undefined {
  const stat = procFile(`${pid}/stat`);
  // The fields are counted from the end of the command's name, which may hold spaces and brackets.
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  const [state, parent, threads, ticks] = [fields[0], fields[1], fields[17], fields[19]];
  // A zombie whose other threads are still ending has not yet closed its sockets.
  if (ticks === undefined || (state === "Z" && Number(threads) <= 1)) return undefined;
  const bootedAt = Date.now() - Number.parseFloat(procFile("uptime")) * 1000;
  return {
    pid,
    birth: `${procFile("sys/kernel/random/boot_id").trim()}+${ticks}`,
    parent: Number(parent),
    startedAt: bootedAt + Number(ticks) * MS_PER_CLOCK_TICK,
    residentBytes: () => Number(/^VmRSS:\s+(\d+)/m.exec(procFile(`${pid}/status`))?.[1] ?? 0) * 1024,
    hasInEnvironment: (assignment) => procFile(`${pid}/environ`).split("\0").includes(assignment),
  };
}

/** For systems without /proc, such as macOS, where `-E` appends the environment to the command. */
function listWithPs(selection: string[]): ProcessEntry[] {
  const columns = ["pid", "ppid", "rss", "state", "lstart", "command"].flatMap((name) => ["-o", `${name}=`]);
  try {
    const options = { encoding: "utf8", env: { LC_ALL: "C", TZ: "UTC" }, maxBuffer: 2 ** 28 } as const;
    return parsePsOutput(execFileSync("/bin/ps", [...selection, "-wwE", ...columns], options));
  } catch (error) {
    const foundNothing = (error as { status?: number }).status === 1;
    if (foundNothing) return [];
    throw error;
  }
}

export function parsePsOutput(output: string): ProcessEntry[] {
  return output.split("\n").flatMap((line) => {
    const [pid, parent, kibibytes, state, ...rest] = line.trim().split(/\s+/);
    if (state === undefined || state.startsWith("Z")) return [];
    const birth = rest.slice(0, 5).join(" ");
    return {
      pid: Number(pid),
      birth,
      parent: Number(parent),
      startedAt: Date.parse(`${birth} UTC`),
      residentBytes: () => Number(kibibytes) * 1024,
      hasInEnvironment: (assignment) => rest.includes(assignment),
    };
  });
}
