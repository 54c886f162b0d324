import { inParallel } from "../../hdfs/transfer";
import { ALIVE, type OozieClient, type Raw } from "../client";
import type { JobKind } from "../declaration";

const UNFINISHED_RUNS = ["WAITING", "READY", "SUBMITTED", "RUNNING", "SUSPENDED"];

function idOf({ id, coordJobId, bundleJobId }: Raw): string {
  return (id ?? coordJobId ?? bundleJobId) as string;
}

/** All that a job says about where its files are. A run keeps the properties that it was made with. */
async function mentionsOf(oozie: OozieClient, kind: JobKind, listed: Raw): Promise<string> {
  const id = idOf(listed);
  const path = listed.coordJobPath ?? listed.bundleJobPath ?? "";
  // A cluster may have thousands of other people's schedules. Their running workflows are looked into all the same.
  if (kind !== "workflow" && listed.user !== oozie.user) return path;
  const job = await oozie.show(id, { len: 0 });
  const texts = [job?.appPath, job?.coordJobPath, job?.conf, path];
  if (job && kind === "coordinator") {
    for await (const run of oozie.rawActions(id, UNFINISHED_RUNS)) texts.push(run.createdConf, run.runConf);
  }
  return texts.join("\n");
}

/** For each folder, the ids of the unfinished jobs that name it. */
export async function usersOf(oozie: OozieClient, folders: string[]): Promise<Map<string, string[]>> {
  const users = new Map(folders.map((folder) => [folder, [] as string[]]));
  // In the order in which they start each other, so that none slips between two listings.
  for (const kind of folders.length ? (["bundle", "coordinator", "workflow"] as const) : []) {
    const jobs: Raw[] = [];
    const filter = ALIVE[kind].map((status) => `status=${status}`).join(";");
    for await (const job of oozie.list(kind, filter)) jobs.push(job);
    await inParallel(jobs, async (job) => {
      const mentions = await mentionsOf(oozie, kind, job);
      for (const [folder, ids] of users) if (mentions.replaceAll("&amp;", "&").includes(folder)) ids.push(idOf(job));
    });
  }
  return users;
}
