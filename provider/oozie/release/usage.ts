import { posix } from "node:path";
import { inParallel } from "../../hdfs/transfer";
import { ALIVE, type OozieClient, type Raw } from "../client";
import type { JobKind } from "../declaration";
import { BEGUN_RUN, runsOf, WAITING_RUN } from "../runs";

function idOf({ id, coordJobId, bundleJobId }: Raw): string {
  return (id ?? coordJobId ?? bundleJobId) as string;
}

/** All that a job says about where its files are. */
async function mentionsOf(oozie: OozieClient, kind: JobKind, listed: Raw): Promise<string> {
  const path = listed.coordJobPath ?? listed.bundleJobPath ?? "";
  // A cluster may have thousands of other people's schedules. Their running workflows are looked into all the same.
  if (kind !== "workflow" && listed.user !== oozie.user) return path;
  const job = await oozie.show(idOf(listed), { len: 0 });
  return [path, job?.appPath, job?.conf?.replaceAll("&amp;", "&")].join("\n");
}

/**
 * An update makes the waiting runs again, but only those after the last one that has begun. An earlier one, whose
 * input is late, keeps the release that it was made with, and Oozie does not tell which.
 */
async function hasRunOfUnknownRelease(oozie: OozieClient, id: string): Promise<boolean> {
  const { value: latest } = await runsOf(oozie, id, BEGUN_RUN).next();
  for await (const run of latest ? runsOf(oozie, id, [...WAITING_RUN, "SUBMITTED"]) : []) {
    if (run.nominal <= latest.nominal) return true;
  }
  return false;
}

/** For each of an application's release folders, the ids of the unfinished jobs that may use it. */
export async function usersOf(oozie: OozieClient, folders: string[]): Promise<Map<string, string[]>> {
  const users = new Map(folders.map((folder) => [folder, [] as string[]]));
  const releases = `${posix.dirname(folders[0] ?? "")}/`;
  // In the order in which they start each other, so that none slips between two listings.
  for (const kind of folders.length ? (["bundle", "coordinator", "workflow"] as const) : []) {
    const jobs: Raw[] = [];
    const filter = ALIVE[kind].map((status) => `status=${status}`).join(";");
    for await (const job of oozie.list(kind, filter)) jobs.push(job);
    await inParallel(jobs, async (job) => {
      const mentions = await mentionsOf(oozie, kind, job);
      if (!mentions.includes(releases)) return;
      const usesAny = kind === "coordinator" && (await hasRunOfUnknownRelease(oozie, idOf(job)));
      for (const [folder, ids] of users) if (usesAny || mentions.includes(folder)) ids.push(idOf(job));
    });
  }
  return users;
}
