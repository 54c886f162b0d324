// Oozie can neither delete a workflow nor mark one later, and forgets it after 30 days. So a run is noted on HDFS: an
// empty folder in the user's home, with the owner mark and the job. Later releases must go on reading these.
import { posix } from "node:path";
import { z } from "zod";
import { HadoopError } from "../../core/errors";
import type { Context } from "../../core/lifecycle";
import { encodeMark, type Mark } from "../../core/marks";
import { fingerprint } from "../../core/values";
import { clientFor, MARK_XATTR, readEntry } from "../../hdfs/entry";
import { place, sweepAround } from "../../hdfs/placing";

const RUN_XATTR = "user.pulumi-hadoop.run";

const runSchema = z.object({
  /** The job's external id, by which it is found when the reply to its submission is lost. */
  attempt: z.string(),
  jobId: z.string().optional(),
  /** Its last status, once a deployment has reported that. */
  result: z.string().optional(),
});

export type Run = z.infer<typeof runSchema>;

export async function notePath(context: Context, revision: string): Promise<string> {
  const { project, stack } = context.mark;
  const name = `workflow-${fingerprint([project, stack, revision]).slice(0, 32)}`;
  return posix.join(await clientFor(context).home(), ".pulumi-hadoop", name);
}

export async function readNote(context: Context, path: string): Promise<{ mark?: Mark; run: Run } | undefined> {
  const entry = await readEntry(clientFor(context), path);
  try {
    return entry && { mark: entry.mark, run: runSchema.parse(JSON.parse(String(entry.xattrs.get(RUN_XATTR)))) };
  } catch {
    throw new HadoopError(`${path}, the note of its run, is damaged. Delete it and run the command again.`);
  }
}

export async function writeNote(context: Context, path: string, run: Run, exists: boolean): Promise<void> {
  const hdfs = clientFor(context);
  const write = async (folder: string): Promise<void> => {
    await hdfs.setXattr(folder, RUN_XATTR, Buffer.from(JSON.stringify(run)));
    await hdfs.setXattr(folder, MARK_XATTR, Buffer.from(encodeMark(context.mark)));
  };
  if (exists) return write(path);
  await place(context, path, false, async (temporary) => {
    await hdfs.set(temporary, "MKDIRS", { permission: "755" });
    await write(temporary);
  });
}

export async function removeNote(context: Context, path: string): Promise<void> {
  await clientFor(context).delete(path, false);
  await sweepAround(context, path);
}
