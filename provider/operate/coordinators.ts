// Finds the coordinators behind a resource: its own, or those of a bundle.
import type { Deadline } from "../core/deadline";
import { HadoopError, listed } from "../core/errors";
import { decodeMark, MARK_KEY, type Mark, ownerOf } from "../core/marks";
import { type Job, OozieClient } from "../oozie/client";
import { follow, type Lineage, type Memo } from "../oozie/lineage";
import { contextOf, owns, type Subject } from "./deployment";
import { History } from "./history";
import { type Bundle, confIn, show } from "./oozie-queries";
import type { Chosen } from "./selection";

/** The cluster answered, and what the stack recorded is not there, or no longer the stack's. */
export class Lost extends HadoopError {
  constructor(
    readonly state: "GONE" | "FOREIGN",
    message: string,
  ) {
    super(message);
  }
}

export interface Coordinator {
  /** The resource's name, or `<bundle>/<coordinator>`. */
  name: string;
  main: Job;
  purged: boolean;
  twins: Job[];
  history: History;
}

export function foreign(id: string, mark: Mark | undefined): Lost {
  const owner = mark
    ? `belongs to ${mark.resource ? `"${mark.resource}" in ` : ""}${ownerOf(mark)}`
    : "has no owner mark";
  return new Lost("FOREIGN", `${id} ${owner}, so it is left alone. See pulumi preview --refresh.`);
}

function gone(id: string | undefined): Lost {
  return new Lost("GONE", `Oozie does not know ${id ?? "its job"}. See pulumi preview --refresh.`);
}

export async function lineageOf(oozie: OozieClient, subject: Subject, deadline: Deadline): Promise<Lineage> {
  const context = contextOf<Memo>(subject, deadline);
  const { job } = context.memo;
  if (!job) throw new Lost("GONE", "its first deployment did not finish. Run pulumi up.");
  const lineage = await follow(oozie, context, job);
  if (!lineage) throw gone(job.id);
  if (!owns(subject, lineage.mark, lineage.main.id === job.id)) throw foreign(lineage.main.id, lineage.mark);
  return lineage;
}

export async function bundleOf(oozie: OozieClient, subject: Subject): Promise<Bundle> {
  const { jobId } = subject.state.reported;
  const bundle = jobId === undefined ? undefined : await show<Bundle>(oozie, jobId);
  if (!bundle) throw gone(jobId);
  const mark = decodeMark(confIn(bundle.conf)[MARK_KEY]);
  if (!owns(subject, mark, true)) throw foreign(bundle.bundleJobId, mark);
  return bundle;
}

async function membersOf(oozie: OozieClient, { subject, member }: Chosen): Promise<Coordinator[]> {
  const { bundleCoordJobs: all } = await bundleOf(oozie, subject);
  const wanted = all.filter(({ coordJobName }) => member === undefined || coordJobName === member);
  if (member !== undefined && !wanted.length) {
    const names = listed(all.map(({ coordJobName }) => coordJobName));
    throw new HadoopError(`the bundle has no coordinator "${member}". It has ${names || "none yet"}.`);
  }
  const members: Coordinator[] = [];
  for (const { coordJobId, coordJobName } of wanted) {
    const main = await oozie.job(coordJobId);
    if (!main) throw gone(coordJobId);
    const history = await History.of(oozie, main);
    members.push({ name: `${subject.name}/${coordJobName}`, main, purged: false, twins: [], history });
  }
  return members.sort((a, b) => a.name.localeCompare(b.name, "en"));
}

export async function coordinatorsOf(chosen: Chosen, deadline: Deadline): Promise<Coordinator[]> {
  const { subject } = chosen;
  const oozie = new OozieClient(subject.connection, deadline);
  if (subject.kind === "bundle") return membersOf(oozie, chosen);
  const { main, purged, twins, others } = await lineageOf(oozie, subject, deadline);
  return [{ name: subject.name, main, purged, twins, history: await History.of(oozie, main, others) }];
}

/** The program's `state`. A refresh overwrites the argument, but not the job as the last `up` left it. */
export function declaredState({ state }: Subject): "running" | "suspended" | undefined {
  const { state: recorded } = state.args as { state?: "running" | "suspended" };
  const { job } = state.memo as { job?: { status?: string } };
  return recorded && job?.status ? (job.status.includes("SUSPENDED") ? "suspended" : "running") : recorded;
}
