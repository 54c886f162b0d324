// `status`, `stop` and `start` for what systemd, supervisor or Storm keeps running.
import type { Deadline } from "../core/deadline";
import { HadoopError, listed, reasonOf, sentences } from "../core/errors";
import { statesByHost } from "../core/fleet";
import type { Memo, Process, ProcessArgs, ProcessLifecycle } from "../launch/process";
import { type Kind, lifecycleOf } from "../registry";
import { foreign, Lost } from "./coordinators";
import { contextOf, owns, PROCESS_KINDS, type Subject } from "./deployment";

/** A resource's part on one host, or the whole of one that is on none. */
export class OperatedProcess {
  private readonly lifecycle: ProcessLifecycle;
  private readonly args: ProcessArgs;

  static of(subject: Subject, deadline: Deadline): OperatedProcess[] {
    const kind = PROCESS_KINDS[subject.kind as keyof typeof PROCESS_KINDS];
    if (subject.kind === "topology") return [new OperatedProcess(subject, kind, undefined, deadline)];
    const states = Object.entries(statesByHost(subject.state));
    const order = (subject.state.derived.hosts ?? "").split(",");
    states.sort(([a], [b]) => order.indexOf(a) - order.indexOf(b));
    return states.map(([host, state]) => new OperatedProcess({ ...subject, state }, kind, host, deadline));
  }

  private constructor(
    private readonly subject: Subject,
    kind: Kind,
    readonly host: string | undefined,
    private readonly deadline: Deadline,
  ) {
    this.lifecycle = lifecycleOf(kind) as ProcessLifecycle;
    this.args = subject.state.args;
  }

  /** Nothing where the program leaves that open. */
  get declared(): "running" | "stopped" | undefined {
    const { declared = this.subject.kind === "group" ? undefined : (this.args.state ?? "running") } = this.subject.state
      .memo as Partial<Memo>;
    return declared === "current" ? undefined : declared;
  }

  async find(): Promise<Process> {
    const live = await this.lifecycle.read(contextOf(this.subject, this.deadline), this.args);
    if (!live) throw new Lost("GONE", "It is no longer there. Run pulumi up --refresh.");
    if (!owns(this.subject, live.mark, this.host !== undefined))
      throw foreign(this.lifecycle.name(this.args), live.mark);
    return live;
  }

  /** Says whether there was anything to do. */
  async turn(on: boolean): Promise<boolean> {
    const live = await this.find();
    if (on ? live.isRunning : /^(inactive|failed|STOPPED$|SUPERVISOR DOWN)/.test(live.status)) return false;
    if (this.subject.busy)
      throw new HadoopError("pulumi is at work on it, or was interrupted. Let it finish, or run pulumi up again.");
    await this.lifecycle.turn(contextOf(this.subject, this.deadline), this.args, live, on);
    return true;
  }
}

/** One host at a time. A stop goes on after a failure, and a start does not. */
export async function turnAll(parts: OperatedProcess[], on: boolean): Promise<string> {
  const [changed, failures]: [string[], string[]] = [[], []];
  for (const part of parts) {
    if (on && failures.length) break;
    await part.turn(on).then(
      (hasChanged) => hasChanged && changed.push(part.host ?? ""),
      (error: unknown) => failures.push(`${part.host ? `on ${part.host}, ` : ""}${reasonOf(error)}`),
    );
  }
  const done = changed.length > 0 && `${on ? "started" : "stopped"}${changed[0] ? ` on ${listed(changed, 20)}` : ""}`;
  if (failures.length) throw new HadoopError(sentences(...failures, done && `It was ${done}`));
  return done || (on ? "already running" : "already stopped");
}
