// `stop` and `start`. The stack's state stays as it is: to Pulumi this is an operator's change.
import type { Deadline } from "../core/deadline";
import { HadoopError, listed, sentences } from "../core/errors";
import { setBundleSuspended } from "../oozie/bundle/launch";
import { isAtWork } from "../oozie/bundle/lineage";
import { OozieClient } from "../oozie/client";
import { setSuspended } from "../oozie/in-place";
import { isAlive, isSuspended, wasStopped } from "../oozie/lineage";
import { stamp } from "../oozie/runs";
import { bundleChain, bundleLineageOf, declaredState, lineageOf } from "./coordinators";
import { contextOf, type Deployment, deadlineFor, isProcess, type Subject } from "./deployment";
import { History } from "./history";
import { forEach, type Outcome } from "./outcomes";
import { OperatedProcess, turnAll } from "./processes";
import { type Chosen, select } from "./selection";
import { OperatedService } from "./services";

export type Direction = "stop" | "start";

function undoing(declared: string | undefined, direction: Direction): string | undefined {
  if (!declared || (declared === "running") === (direction === "start")) return undefined;
  return `Its state in the program is "${declared}", so the next pulumi up that refreshes or changes it undoes this`;
}

function ended(id: string, status: string, killed: boolean, direction: Direction): string {
  if (!killed || direction === "stop") return `nothing to ${direction}: ${id} is ${status}.`;
  throw new HadoopError(`${id} is ${status}, and cannot be resumed. pulumi up --refresh goes on after its last run.`);
}

function summary(changed: { id: string }[], direction: Direction): string {
  if (changed.length) return `${direction === "stop" ? "suspended" : "resumed"} ${listed(changed.map(({ id }) => id))}`;
  return direction === "stop" ? "already suspended" : "already running";
}

async function coordinator(subject: Subject, direction: Direction, deadline: Deadline): Promise<string> {
  const oozie = new OozieClient(subject.connection, deadline);
  const { main, others, twins } = await lineageOf(oozie, subject, deadline);
  const suspend = direction === "stop";
  // A rerun may have revived any earlier job. Resuming a second copy would run its times twice.
  const jobs = [...(await History.of(oozie, main, others)).jobs, ...(suspend ? twins : [])].filter(isAlive);
  const changed = jobs.filter((job) => isSuspended(job) !== suspend);
  for (const job of changed) await setSuspended(oozie, contextOf(subject, deadline), job, suspend);
  const end = isAlive(main) ? undefined : ended(main.id, main.status, wasStopped(main), direction);
  if (end && !jobs.length) return end;
  return sentences(
    summary(changed, direction),
    !suspend && main.pause !== undefined && `Its pause from ${stamp(main.pause)} stays`,
    undoing(declaredState(subject), direction),
  );
}

async function bundle(subject: Subject, direction: Direction, deadline: Deadline): Promise<string> {
  const oozie = new OozieClient(subject.connection, deadline);
  const suspend = direction === "stop";
  const context = contextOf(subject, deadline);
  const { main, twins } = await bundleLineageOf(oozie, subject, deadline);
  const bundles = [...(await bundleChain(oozie, main)), ...(suspend ? twins : [])].filter(isAtWork);
  const differs = (job: { status: string }): boolean => isAlive(job) && isSuspended(job) !== suspend;
  const changed = bundles.filter((one) => [one, ...one.children].some(differs));
  for (const one of changed) await setBundleSuspended(oozie, context, one, suspend);
  const end = isAlive(main) ? undefined : ended(main.id, main.status, main.status === "KILLED", direction);
  if (end && !bundles.length) return end;
  return sentences(summary(changed, direction), undoing(declaredState(subject), direction));
}

async function service(subject: Subject, direction: Direction, deadline: Deadline): Promise<string> {
  const operated = new OperatedService(subject, deadline);
  const warning = undoing(operated.declared, direction);
  if (direction === "stop") {
    const stopped = await operated.stop();
    return sentences(stopped.length ? `stopped ${listed(stopped)}` : "already stopped", warning);
  }
  const { id, started } = await operated.start();
  return sentences(started ? `started ${id}` : `already running as ${id}`, warning);
}

async function hostProcess(subject: Subject, direction: Direction, deadline: Deadline): Promise<string> {
  const parts = OperatedProcess.of(subject, deadline);
  return sentences(await turnAll(parts, direction === "start"), undoing(parts[0]?.declared, direction));
}

/** One failure does not keep the others from being stopped or started. */
export async function switchAll(
  deployment: Deployment,
  names: string[],
  direction: Direction,
  options: { timeout?: string; tell?(outcome: Outcome): void } = {},
): Promise<Outcome[]> {
  const all = select(deployment, names).filter(({ subject }) => subject.kind !== "workflow");
  if (!all.length) {
    const where = names.length ? `${listed(names)} holds` : "The stack has";
    throw new HadoopError(
      `${where} no coordinator, bundle or service to ${direction}. A one-off workflow is left alone.`,
    );
  }
  const bundleName = all.find(({ member }) => member !== undefined)?.subject.name;
  if (bundleName) throw new HadoopError(`A bundle's coordinators ${direction} together. Name "${bundleName}" itself.`);
  const turn = async ({ subject }: Chosen): Promise<Outcome[]> => {
    const job = subject.kind === "bundle" ? bundle : coordinator;
    const work = isProcess(subject) ? hostProcess : subject.kind === "service" ? service : job;
    const outcome = await work(subject, direction, deadlineFor(subject, options.timeout)).then(
      (text) => ({ name: subject.name, ok: true, text }),
      (error: unknown) => ({ name: subject.name, ok: false, text: deployment.explain(error) }),
    );
    options.tell?.(outcome);
    return [outcome];
  };
  // A supervisor starts before its programs and stops after them. A group counts only when it is named.
  const stageOf = ({ subject }: Chosen): number =>
    subject.kind === "supervisor" ? 0 : subject.kind === "group" ? 2 : 1;
  const stages = [0, 1, ...(names.length ? [2] : [])].map((stage) => all.filter((chosen) => stageOf(chosen) === stage));
  const outcomes: Outcome[] = [];
  for (const stage of direction === "start" ? stages : stages.reverse()) outcomes.push(...(await forEach(stage, turn)));
  return outcomes;
}
