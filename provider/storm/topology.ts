import { z } from "zod";
import type { Context } from "../core/lifecycle";
import { sameStack } from "../core/marks";
import { optional, resourceArgs, runState, triggers } from "../core/schema";
import { revisionFrom } from "../core/secrets";
import { milliseconds } from "../core/units";
import { mapValues, same } from "../core/values";
import { launchedWith, launchMistakes, launchShape, ticketFor } from "../launch/args";
import { Launcher, type Note } from "../launch/launcher";
import type { Memo as Declared, Process, ProcessLifecycle } from "../launch/process";
import { StormClient, type Topology } from "./client";

const USUAL_DRAIN = "30s";
/** In a note while the topology's id is not known. Storm starts no second one of a name, so no time is needed. */
const AWAITED = { after: 0 };

const schema = resourceArgs({
  name: z
    .string()
    .regex(/^[^/.:\\\0]{1,200}$/, 'must be 1 to 200 characters, without "/", ".", ":" or "\\"')
    .describe("The topology's name in Storm."),
  launch: z
    .strictObject(launchShape)
    .meta({ title: "StormLaunch" })
    .describe("The command that submits it, such as `storm jar`."),
  drain: optional(
    z.string().refine((value) => milliseconds(value) >= 0, 'must be a duration with a unit, such as "30s"'),
    "How long its workers go on after its spouts have stopped, when it is killed.",
    `\`"${USUAL_DRAIN}"\``,
  ),
  triggers: optional(triggers, "When one of these changes, the topology is killed and launched again."),
  state: runState,
}).describe("A Storm topology, launched by a command and killed through Storm's REST API.");

type Args = z.infer<typeof schema>;
/** `wasRunning` outlasts a restart that fails halfway. */
type Memo = Declared & { topologyId: string; revision: string; wasRunning: true };

/** A topology's place in Storm. It is there even when nothing runs, and then it is anybody's. */
interface Place extends Process {
  topology: Topology | undefined;
  /** The note, if it is about this topology or about a launch that is still at work. */
  note: Note | undefined;
  isLaunching: boolean;
}

const startedWith = ({ launch, triggers: watched = [] }: Args): unknown => [launchedWith(launch), watched];

function launcherOf({ connection, deadline }: Context, { name, launch }: Args): Launcher {
  return new Launcher(connection.shell(launch.host, launch.become), deadline, name, "storm");
}

async function read(context: Context<Memo>, args: Args): Promise<Place> {
  const launcher = launcherOf(context, args);
  const noted = await launcher.note();
  // Asked before Storm is, or the command could submit and end between the two looks.
  const isAtWork = noted?.after !== undefined && (await launcher.progress("launch")).running;
  const topology = await new StormClient(context).named(args.name);
  const note = (topology ? noted?.after !== undefined || noted?.applicationId === topology.id : isAtWork)
    ? noted
    : undefined;
  const isOurs = !topology || topology.id === context.memo.topologyId;
  const isLaunching = isAtWork && !topology;
  const isRunning = isLaunching || ["ACTIVE", "REBALANCING"].includes(topology?.status ?? "");
  const status = topology?.status ?? (isLaunching ? "LAUNCHING" : "STOPPED");
  return { topology, note, mark: note?.mark ?? (isOurs ? context.mark : undefined), isLaunching, isRunning, status };
}

async function stop(context: Context<Memo>, args: Args, live: Place): Promise<void> {
  const storm = new StormClient(context);
  if (live.isLaunching) await launcherOf(context, args).abandon();
  const topology = live.isLaunching ? await storm.named(args.name) : live.topology;
  if (!topology) return;
  // A second kill would start the drain again.
  if (topology.status !== "KILLED")
    await storm.kill(topology, Math.ceil(milliseconds(args.drain ?? USUAL_DRAIN) / 1000));
  await context.deadline.until(
    `${topology.id} to drain`,
    async () => (await storm.named(args.name))?.id !== topology.id,
  );
}

async function start(context: Context<Memo>, args: Args, live: Place | undefined, revision: string): Promise<Topology> {
  const [storm, launcher, { launch, name }] = [new StormClient(context), launcherOf(context, args), args];
  if (live?.topology?.status === "INACTIVE") await storm.activate(live.topology);
  if (live?.topology) return live.topology;
  if (!live?.isLaunching) {
    const command = {
      ...launch,
      dir: launch.dir,
      env: mapValues(launch.env, String),
      ticket: ticketFor(launch, context.connection),
    };
    await launcher.start("launch", command, { mark: context.mark, revision, ...AWAITED });
  }
  return launcher.submitted(name, async () => ({
    found: await storm.named(name),
    lack: `Storm has no topology "${name}"`,
  }));
}

async function apply(context: Context<Memo>, live: Place | undefined, args: Args): Promise<void> {
  const { mark, memo } = context;
  // One that an operator has deactivated stays so, unless it is declared to run.
  const isLeft = args.state === "current" && !live?.isRunning && !memo.wasRunning;
  if (isLeft) return void Object.assign(memo, { declared: "current" });
  memo.wasRunning = args.state === "current" || undefined;
  const revision = revisionFrom(startedWith(args), args.name);
  const known = live?.topology && live.topology.id === memo.topologyId ? memo.revision : undefined;
  // An adopted topology is taken to be current.
  const current = (sameStack(live?.note?.mark, mark) ? live?.note?.revision : known) ?? revision;
  const stays = args.state !== "stopped" && current === revision && live?.status !== "KILLED";
  if (live && !stays) await stop(context, args, live);
  const topology =
    args.state === "stopped" ? undefined : await start(context, args, stays ? live : undefined, revision);
  const note: Note = { mark, revision, applicationId: topology?.id };
  if (topology && !same(live?.note, note)) await launcherOf(context, args).writeNote(note);
  Object.assign(memo, { topologyId: topology?.id, revision, declared: args.state ?? "running", wasRunning: undefined });
}

export const lifecycle: ProcessLifecycle<Args, Place, Memo> = {
  noun: "Storm topology",
  service: "storm",
  schema,
  outputs: { topologyId: { description: "The running topology's id. Undefined while it is stopped.", optional: true } },
  identity: ["name"],
  name: ({ name }) => name,
  check: launchMistakes,
  meaning: (args) => [
    startedWith(args),
    args.launch.kerberos,
    milliseconds(args.drain ?? USUAL_DRAIN),
    args.state ?? "running",
  ],

  diff(before, after) {
    const runs = before && before.state !== "stopped" && after.state !== "stopped";
    return {
      notes: runs && !same(startedWith(before), startedWith(after)) ? ["will be drained and launched again."] : [],
    };
  },

  read,

  drift({ isRunning, topology }, { state = "running" }) {
    const isRight = state === "current" || (state === "running" ? isRunning : !isRunning && !topology);
    return { args: { state: isRight ? undefined : state === "running" ? "stopped" : "running" } };
  },

  report: async ({ topology }) => ({ topologyId: topology?.id }),
  create: (context, args) => apply(context, undefined, args),
  update: apply,
  turn: (context, args, live, on) => apply(context, live, { ...args, state: on ? "running" : "stopped" }),

  async delete(context, live, args) {
    await stop(context, args, live);
    await launcherOf(context, args).forget();
  },
};
