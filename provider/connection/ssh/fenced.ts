import { randomBytes } from "node:crypto";
import type { Deadline } from "../../core/deadline";
import type { Outcome, RemoteShell, Streams } from "../shell";

/** A login profile's output ends by then. */
const MAX_NOISE_BYTES = 1024 * 1024;

/** As `pipe`, without what a banner or a login profile prints before the line runs. Nothing if it never ran. */
export async function pipeQuietly(
  shell: RemoteShell,
  line: string,
  { input, consume }: Required<Streams>,
  deadline: Deadline,
): Promise<Omit<Outcome, "stdout"> & { hasRun: boolean }> {
  const fence = `${randomBytes(8).toString("hex")}\n`;
  let noise: Buffer | undefined = Buffer.alloc(0);
  const pastFence = (chunk: Buffer): Promise<void> | void => {
    if (!noise) return consume(chunk);
    const all = Buffer.concat([noise.subarray(-MAX_NOISE_BYTES), chunk]);
    const at = all.indexOf(fence);
    noise = at < 0 ? all : undefined;
    return at < 0 ? undefined : consume(all.subarray(at + fence.length));
  };
  const echo = `echo ${fence.trim()}`;
  const { code, stderr } = await shell.pipe(`${echo}; ${echo} >&2; ${line}`, { input, consume: pastFence }, deadline);
  const told = (stderr.split(fence)[1] ?? stderr).trim();
  return { code, stderr: told || (noise?.toString().trim().slice(-500) ?? ""), hasRun: !noise };
}
