import type { HostTicket } from "../connection/access-settings";
import type { Shell } from "../connection/shell";
import { shortName } from "../connection/users";
import { Deadline } from "../core/deadline";
import { HadoopError, Refusal } from "../core/errors";
import type { Context, Found } from "../core/lifecycle";
import { type Mark, sameStack } from "../core/marks";
import { mapValues } from "../core/values";
import { ticketFor } from "../launch/args";
import { type Command, Launcher, type Note, type Progress, withOutput } from "../launch/launcher";
import type { Args, Launch } from "./args";
import { type App, hasEnded, YarnClient } from "./client";
import { submission } from "./submission";
import { type Stamp, stampIn, tagsFor } from "./tags";

const DIAGNOSTICS_LENGTH = 3000;

export interface Memo {
  applicationId: string;
  /** With `state: "current"`, outlasts a restart that fails halfway. */
  wasRunning: true;
}

/** A service's place on YARN. It is there even when nothing runs, and then it is anybody's. */
export interface Service extends Found {
  app: App | undefined;
  revision: string | undefined;
  note: Note | undefined;
  /** An earlier run's launch command is still at work, and has yet to submit. */
  launching: boolean;
}

function strayAdvice({ id, user }: App): string {
  return `${id} took that name during the launch, but runs as ${user}. If it is this service, set user: "${user}" and adopt: true.`;
}

/** Finds, starts and stops the one application of a service. */
export class ServiceControl {
  readonly yarn: YarnClient;

  constructor(
    private readonly context: Context<Memo>,
    private readonly args: Args,
  ) {
    const { connection, deadline } = context;
    this.yarn = new YarnClient(connection, deadline, args.user ?? this.usualUser(), args.submit !== undefined);
  }

  private usualUser(): string {
    const { connection } = this.context;
    const entry = connection.require("yarn");
    if (!this.args.launch) return connection.user("yarn");
    const ticket = this.ticket();
    const named = entry.doAs ?? (ticket && !entry.user ? shortName(ticket.principal) : connection.users.chosen(entry));
    return named ?? this.shell.login;
  }

  get shell(): Shell {
    return this.context.connection.shell(this.args.launch?.host, this.args.launch?.become);
  }

  private ticket(): HostTicket | undefined {
    return this.args.launch && ticketFor(this.args.launch, this.context.connection);
  }

  /** The cluster is left out of the key, since its addresses change; application ids tell clusters apart. */
  private get launcher(): Launcher {
    return new Launcher(this.shell, this.context.deadline, [this.args.name, this.yarn.user]);
  }

  async find(): Promise<Service> {
    const { mark: ours, memo } = this.context;
    const note = this.args.launch && (await this.launcher.note());
    // Asked before YARN is, or the command could submit and end between the two looks.
    const launching = note?.after !== undefined && (await this.launcher.progress("launch")).running;
    // The one in state stays ours when the cluster's user changes.
    const apps = (await this.yarn.alive(this.args.name)).filter(
      (one) => this.isOwn(one) || one.id === memo.applicationId,
    );
    const noted = apps.find(
      ({ id, startedTime }) => id === note?.applicationId || startedTime > (note?.after ?? Number.NaN),
    );
    const tagged = apps.find((one) => sameStack(stampIn(one, ours)?.mark, ours));
    const app = apps.find(({ id }) => id === memo.applicationId) ?? tagged ?? noted ?? apps[0];
    if (!app) return { app, mark: launching ? note?.mark : ours, revision: note?.revision, note, launching };
    // The note can be rewritten, so it is newer than the tags. A machine without it may still know the id from state.
    const known = app.id === memo.applicationId && this.args.launch ? { mark: ours, revision: undefined } : undefined;
    const stamp = (app === noted ? note : undefined) ?? stampIn(app, ours) ?? known;
    return { app, mark: stamp?.mark, revision: stamp?.revision, note, launching: false };
  }

  /** Prepares a start without changing anything, so that a mistake shows before the old application is stopped. */
  async prepare(revision: string): Promise<() => Promise<App>> {
    const stamp = { mark: this.context.mark, revision };
    const { name, launch, submit } = this.args;
    if (!submit) return () => this.launch(launch as Launch, stamp);
    const spec = await submission(this.context, name, submit, tagsFor(stamp));
    return async () => {
      const id = await this.yarn.newId();
      await this.yarn.submit(id, spec);
      return this.running(id);
    };
  }

  /** Waits for the application that a launch command is to submit. */
  awaitLaunch(after: number): Promise<App> {
    const { name } = this.args;
    return this.launcher.submitted(name, async () => {
      const apps = await this.yarn.since(name, after);
      const lack = `${this.yarn.user} has no new application "${name}"`;
      return { found: apps.find((one) => this.isOwn(one)), lack, explanation: apps[0] && strayAdvice(apps[0]) };
    });
  }

  /** Ends a launch that is no longer wanted, and looks at what it has left. */
  async abandonLaunch(): Promise<Service> {
    await this.launcher.abandon();
    return this.find();
  }

  /** Waits for RUNNING. */
  async running(id: string): Promise<App> {
    let app: App | undefined;
    const reached = this.context.deadline.until(`${id} to reach RUNNING`, async () => {
      app = await this.yarn.app(id);
      if (!app || !hasEnded(app)) return app?.state === "RUNNING" && app;
      throw new HadoopError(
        `${id} ended as ${app.finalStatus} in place of running. See: yarn logs -applicationId ${id}`,
      );
    });
    return reached.catch(async (error: unknown) => {
      const progress =
        this.args.launch &&
        (await this.afterDeadline()
          .progress("launch")
          .catch(() => undefined));
      throw withOutput(withDiagnostics(error, app), progress);
    });
  }

  async stop({ id }: App): Promise<void> {
    const { launch } = this.args;
    let progress: Progress | undefined;
    if (!launch?.killCommand) await this.yarn.kill(id);
    else if (!(await this.launcher.progress("kill")).running) {
      await this.launcher.start("kill", this.command(launch, launch.killCommand, { APPLICATION_ID: id }));
    }
    const stopped = this.context.deadline.until(`${id} to end`, async () => {
      progress = launch?.killCommand ? await this.launcher.progress("kill") : undefined;
      const app = await this.yarn.app(id);
      // A kill command that is still at work could hit the next application.
      if (!app || hasEnded(app)) return !progress?.running;
      if (!progress || progress.running || progress.code === 0) return false;
      throw new HadoopError(
        `killCommand ended with status ${progress.code}, and ${id} still runs. Correct it or leave it out.`,
      );
    });
    await stopped.catch((error: unknown) => {
      throw withOutput(error, progress);
    });
  }

  async record(app: App, mark: Mark, revision: string, note: Note | undefined): Promise<void> {
    const wanted: Note = { mark, revision, applicationId: app.id };
    if (this.args.launch && JSON.stringify(note) !== JSON.stringify(wanted)) await this.launcher.writeNote(wanted);
  }

  forget(): Promise<void> {
    return this.launcher.forget();
  }

  private async launch(launch: Launch, stamp: Stamp): Promise<App> {
    const { name } = this.args;
    const earlier = (await this.launcher.note())?.after;
    // If the last command ended well and its application runs as someone else, running it again would make two.
    const strays = earlier === undefined ? [] : (await this.yarn.since(name, earlier)).filter((app) => !hasEnded(app));
    if (strays[0] && (await this.launcher.progress("launch")).code === 0) throw new Refusal(strayAdvice(strays[0]));
    const after = (await this.yarn.since(name, 0)).at(-1)?.startedTime ?? 0;
    const command = this.command(launch, launch.command, { PULUMI_HADOOP_TAGS: tagsFor(stamp).join(",") });
    await this.launcher.start("launch", command, { ...stamp, after });
    return this.running((await this.awaitLaunch(after)).id);
  }

  private command({ dir, env }: Launch, command: string, extra: Record<string, string>): Command {
    const { user } = this.yarn;
    const { connection } = this.context;
    const entry = connection.require("yarn");
    const proxy = entry.doAs === user && connection.users.usesKerberos(entry) && { HADOOP_PROXY_USER: user };
    return {
      command,
      dir,
      ticket: this.ticket(),
      env: { HADOOP_USER_NAME: user, ...proxy, ...extra, ...mapValues(env, String) },
    };
  }

  private isOwn({ user }: App): boolean {
    return user === this.yarn.user;
  }

  private afterDeadline(): Launcher {
    return new ServiceControl({ ...this.context, deadline: Deadline.brief() }, this.args).launcher;
  }
}

function withDiagnostics(error: unknown, app: App | undefined): unknown {
  const diagnostics = app?.diagnostics?.trim().slice(0, DIAGNOSTICS_LENGTH);
  if (error instanceof HadoopError && diagnostics) error.message += `\nYARN says: ${diagnostics}`;
  return error;
}
