// Finds the coordinators behind a resource: its own, or those of a bundle.

import type { Deadline } from "../core/deadline";
import { HadoopError, listed } from "../core/errors";
import { type Mark, ownerOf } from "../core/marks";
import * as bundles from "../oozie/bundle/lineage";
import { type Job, OozieClient } from "../oozie/client";
import { wantedState } from "../oozie/job-args";
import { follow, isSuspended, type Lineage, type Memo, wasStopped } from "../oozie/lineage";
import { contextOf, owns, type Subject } from "./deployment";
import { History } from "./history";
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
  /** It was killed, and `up` has yet to give it a successor. */
  stopped: boolean;
  /** The stack does not know of its last hand-over. */
  interrupted: boolean;
  /** Its bundle has started only some of its coordinators. */
  incomplete?: boolean;
  /** The ids of second copies. */
  twins: string[];
  history: History;
}

export function foreign(id: string, mark: Mark | undefined): Lost {
  const owner = mark
    ? `belongs to ${mark.resource ? `"${mark.resource}" in ` : ""}${ownerOf(mark)}`
    : "has no owner mark";
  return new Lost("FOREIGN", `${id} ${owner}, so it is left alone. See pulumi preview --refresh.`);
}

function checked<Found extends { main: { id: string }; mark: Mark | undefined }>(
  subject: Subject,
  recorded: string | undefined,
  found: Found | undefined,
): Found {
  if (!recorded) throw new Lost("GONE", "Its first deployment did not finish. Run pulumi up.");
  if (!found) throw new Lost("GONE", `Oozie does not know ${recorded}. See pulumi preview --refresh.`);
  if (!owns(subject, found.mark, found.main.id === recorded)) throw foreign(found.main.id, found.mark);
  return found;
}

export async function lineageOf(oozie: OozieClient, subject: Subject, deadline: Deadline): Promise<Lineage> {
  const context = contextOf<Memo>(subject, deadline);
  const { job } = context.memo;
  return checked(subject, job?.id, job && (await follow(oozie, context, job)));
}

export async function bundleLineageOf(
  oozie: OozieClient,
  subject: Subject,
  deadline: Deadline,
): Promise<bundles.Lineage> {
  const context = contextOf<bundles.Memo>(subject, deadline);
  const { bundle } = context.memo;
  return checked(subject, bundle?.id, bundle && (await bundles.follow(oozie, context, bundle)));
}

/** A bundle, then each that it took over from, as far back as Oozie remembers. */
export async function bundleChain(oozie: OozieClient, main: bundles.Bundle): Promise<bundles.Bundle[]> {
  const chain = [main];
  for (const { record } of chain) {
    const [id] = record.predecessors;
    const earlier = id && !chain.some((known) => known.id === id) && (await bundles.readBundle(oozie, id));
    if (earlier) chain.push(earlier);
  }
  return chain;
}

async function membersOf(oozie: OozieClient, { subject, member }: Chosen, deadline: Deadline): Promise<Coordinator[]> {
  const { main, twins } = await bundleLineageOf(oozie, subject, deadline);
  const memo = subject.state.memo as bundles.Memo;
  const names = Object.keys(main.record.shares).sort();
  if (member !== undefined && !names.includes(member)) {
    throw new HadoopError(`the bundle has no coordinator "${member}". It has ${listed(names) || "none yet"}.`);
  }
  const chain = await bundleChain(oozie, main);
  return (member === undefined ? names : [member]).flatMap((name) => {
    const history = History.ofMember(oozie, chain, name);
    const [job] = history.jobs;
    if (!job) return [];
    return {
      name: `${subject.name}/${name}`,
      main: job,
      purged: false,
      stopped: wasStopped(job) && main.children.includes(job) && memo.exhausted !== main.id,
      interrupted: main.id !== memo.bundle.id,
      incomplete: main.children.length > 0 && main.children.length < main.record.size,
      twins: twins.map(({ id }) => id),
      history,
    };
  });
}

/** None for a bundle that has not started, or is purged. */
export async function coordinatorsOf(chosen: Chosen, deadline: Deadline): Promise<Coordinator[]> {
  const { subject } = chosen;
  const oozie = new OozieClient(subject.connection, deadline);
  if (subject.kind === "bundle") return membersOf(oozie, chosen, deadline);
  const { main, purged, twins, others } = await lineageOf(oozie, subject, deadline);
  const memo = subject.state.memo as Memo;
  return [
    {
      name: subject.name,
      main,
      purged,
      stopped: wasStopped(main) && memo.exhausted !== main.id,
      interrupted: main.id !== memo.job.id,
      twins: twins.map(({ id }) => id),
      history: await History.of(oozie, main, others),
    },
  ];
}

/** The program's `state`. A refresh overwrites the argument, but not the job as the last `up` left it. */
export function declaredState({ state }: Subject): "running" | "suspended" | undefined {
  const recorded = wantedState(state.args as Parameters<typeof wantedState>[0]);
  const { job, bundle } = state.memo as Partial<Memo & bundles.Memo>;
  const left = job ?? bundle;
  return recorded && left ? (isSuspended(left) ? "suspended" : "running") : recorded;
}

/** The run of an OozieWorkflow. After a failed deployment it is no output yet. */
export function workflowRunOf({ state }: Subject): { jobId?: string; result?: string } {
  return (state.memo as { run?: object }).run ?? {};
}
