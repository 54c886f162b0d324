// Finds, stops and starts the application behind a YarnService.
import { STATE_FOLDER } from "../connection/shell";
import { Deadline } from "../core/deadline";
import { HadoopError } from "../core/errors";
import type { Context } from "../core/lifecycle";
import { fingerprint } from "../core/values";
import type { Args } from "../yarn/args";
import type { App, YarnClient } from "../yarn/client";
import { type Memo, type Service, ServiceControl } from "../yarn/control";
import { lifecycle } from "../yarn/service";
import { stampIn } from "../yarn/tags";
import { foreign } from "./coordinators";
import { contextOf, owns, type Subject } from "./deployment";

const LOCK_TAKEN = 75;

interface Start {
  id: string;
  started: boolean;
}

export class OperatedService {
  readonly yarn: YarnClient;
  private readonly args: Args;
  private readonly context: Context<Memo>;
  /** The application that the last `up` left running. */
  private readonly recorded: string | undefined;

  constructor(
    private readonly subject: Subject,
    deadline: Deadline,
  ) {
    this.args = subject.state.args as Args;
    this.context = contextOf<Memo>(subject, deadline);
    this.recorded = this.context.memo.applicationId;
    this.yarn = new ServiceControl(this.context, this.args).yarn;
  }

  /** The program's `state`. A refresh overwrites the argument, but not what the last `up` left. */
  get declared(): "running" | "stopped" | undefined {
    if (this.args.state === "current") return undefined;
    const unfinished = this.subject.state.repairs?.length && this.args.state !== "stopped";
    return this.recorded || unfinished ? "running" : "stopped";
  }

  async find(): Promise<Service> {
    const live = await lifecycle.read(this.context, this.args);
    const { app, mark } = live as Service;
    if (!owns(this.subject, mark, app !== undefined && app.id === this.recorded))
      throw foreign(app?.id ?? "a launch", mark);
    return live as Service;
  }

  /** Its user's applications of its name that have not ended, oldest first. There should be one at most. */
  async copies(): Promise<App[]> {
    return (await this.yarn.alive(this.args.name)).filter(({ user }) => user === this.yarn.user);
  }

  /** The newest one that YARN remembers. */
  async latest(): Promise<App | undefined> {
    const isOurs = (app: App): boolean => {
      const { mark } = stampIn(app, this.context.mark) ?? {};
      // Most launch commands set no tags.
      const untagged = !mark && this.args.launch !== undefined && app.user === this.yarn.user;
      return app.id === this.recorded || untagged || mark?.token === this.context.mark.token;
    };
    return (await this.yarn.since(this.args.name, 0)).findLast(isOurs);
  }

  /** Returns the applications that it stopped. */
  async stop(): Promise<string[]> {
    const stopped: string[] = [];
    for (let live = await this.find(); live.app || live.launching; ) {
      await lifecycle.update(this.context, live, { ...this.args, state: "stopped" }, this.args);
      stopped.push(live.app?.id ?? "its launch");
      live = (await lifecycle.read(this.context, this.args)) as Service;
      // A second copy of ours goes too; anybody else's stays.
      if (!owns(this.subject, live.mark, false)) break;
    }
    return stopped;
  }

  /** Nothing locks a stack against two `start` commands at once, so launches take turns on their host. */
  async start(): Promise<Start> {
    if (!this.args.launch) return this.startIfStopped();
    const { deadline } = this.context;
    const { shell } = new ServiceControl(this.context, this.args);
    const name = `start-${fingerprint([this.args.name, this.yarn.user]).slice(0, 24)}`;
    const lock = `s=${STATE_FOLDER}; l="$s/${name}"`;
    // A minute on, the launch's own note holds others off. The launch itself reports a home that cannot be written to.
    const take = `${lock}; umask 077; mkdir -p "$s"; find "$l" -prune -mmin +1 -exec rmdir {} \\;
      mkdir "$l" || [ ! -w "$s" ] || exit ${LOCK_TAKEN}`;
    const isOurs = async (): Promise<boolean> => (await shell.run(take, deadline)).code !== LOCK_TAKEN;
    await deadline.until("another start command to finish", isOurs);
    try {
      return await this.startIfStopped();
    } finally {
      await shell.run(`${lock}; rmdir "$l"`, Deadline.brief()).catch(() => undefined);
    }
  }

  private async startIfStopped(): Promise<Start> {
    const live = await this.find();
    // Whatever it was started with: restarting is for `up` to do.
    if (live.app) return { id: live.app.id, started: false };
    if (this.subject.busy) {
      throw new HadoopError("pulumi is at work on it, or was interrupted. Let it finish, or run pulumi up again.");
    }
    await lifecycle.update(this.context, live, { ...this.args, state: "running" }, this.args);
    return this.yieldToEarlier(this.context.memo.applicationId as string);
  }

  /** Two submissions at once see the same order afterwards, so the later one gives way. */
  private async yieldToEarlier(id: string): Promise<Start> {
    const [first, ...later] = (await this.copies()).sort((a, b) => a.id.localeCompare(b.id, "en", { numeric: true }));
    const ours = later.find((app) => app.id === id);
    if (!first || !ours) return { id, started: true };
    // Not through a kill command, which may go by the name.
    await new ServiceControl(this.context, { ...this.args, user: this.yarn.user, launch: undefined }).stop(ours);
    return { id: first.id, started: false };
  }
}
