import { z } from "zod";
import { listed, Refusal } from "../core/errors";
import type { Context, Drift, Lifecycle } from "../core/lifecycle";
import { sameStack } from "../core/marks";
import { optional, resourceArgs, triggers } from "../core/schema";
import { entry, fingerprint, mapValues, same } from "../core/values";
import { clientFor, hasCode, type Job } from "./client";
import { Definition } from "./definition";
import { discover } from "./discovery";
import { handOver } from "./handover";
import { kill, moveEnd, reread, rewrite, setSuspended } from "./in-place";
import { declarationOf, jobIdentity, jobShape, propertiesDigest, scheduleState, wantedState } from "./job-args";
import {
  follow,
  isAlive,
  isSuspended,
  type JobRecord,
  type Lineage,
  type Memo,
  recordOf,
  retire,
  stamped,
  wasStopped,
} from "./lineage";
import { normalProperties } from "./properties";
import { reviewJob } from "./review";
import type { Properties } from "./xml";

const schema = resourceArgs({
  ...jobShape("coordinator"),
  triggers: optional(triggers, "When one of these changes, Oozie reads the XML again. List the XML's `digest`."),
  state: scheduleState,
  sharedName: optional(
    z.boolean(),
    "Other resources of this stack run coordinators of the same name. This one is then known by its resource name.",
    "`false`",
  ),
}).describe("An Oozie coordinator, kept so that every nominal time runs exactly once across changes.");

type Args = z.infer<typeof schema>;

function confOf(args: Args): Properties {
  return declarationOf("coordinator", args).properties;
}

function identityOf(
  args: Args,
  { conf, xml, schedule }: Definition,
): Pick<JobRecord, "declaration" | "revision" | "origin" | "atTurn"> {
  const revision = fingerprint([conf, args.triggers ?? [], xml]);
  return { declaration: fingerprint(conf), revision, origin: schedule.start, atTurn: schedule.atTurn };
}

function valuePrint(value: string | undefined): string {
  return fingerprint(value).slice(0, 16);
}

/** Oozie expands and drops values, so a change is judged against what it stored, not against what we sent. */
function changedProperties(job: Job, { job: known }: Partial<Memo>): string[] {
  if (known?.id !== job.id) return [];
  return Object.keys(known.conf).filter((key) => known.conf[key] !== valuePrint(entry(job.conf, key)));
}

/** Why Oozie cannot update the job to the definition, if it cannot. */
function obstacle({ main, record, purged }: Lineage, { name, schedule }: Definition): string | undefined {
  if (purged || wasStopped(main)) return `it is ${main.status}`;
  if (name !== undefined && name !== main.name) return "its name differs";
  if (schedule.start !== record.origin) return "its start differs";
  if (schedule.zone !== main.zone) return "its time zone differs";
  const rhythm = [main.frequency, main.unit, record.atTurn ?? schedule.atTurn];
  return same(rhythm, [schedule.frequency, schedule.unit, schedule.atTurn]) ? undefined : "its frequency differs";
}

async function finish(context: Context<Memo>, args: Args, job: Job, definition: Definition): Promise<void> {
  const oozie = clientFor(context);
  const live = await follow(oozie, context, job);
  if (!live || live.purged) return;
  for (const twin of live.twins) await kill(oozie, context, twin.id);
  const suspended = wantedState(args) && args.state === "suspended";
  for (const one of [live.main, ...live.others]) {
    if (suspended !== undefined) await setSuspended(oozie, context, one, suspended);
  }
  const main = await reread(oozie, live.main.id);
  const since = Math.min(live.record.since, context.memo.record?.since ?? live.record.since);
  context.memo.record = { ...recordOf(main), since };
  context.memo.job = { ...main, conf: mapValues(definition.conf, (_, key) => valuePrint(entry(main.conf, key))) };
}

/** Returns the main job afterwards. */
async function revise(
  context: Context<Memo>,
  live: Lineage,
  args: Args,
  definition: Definition,
  adopting: boolean,
): Promise<Job> {
  const oozie = clientFor(context);
  const { main, record } = live;
  const identity = identityOf(args, definition);

  const replace = async (reason: string, lineage: Lineage): Promise<Job> => {
    if (adopting)
      throw new Refusal(`${main.id} cannot be adopted in place: ${reason}. Declare it as it runs, then change it.`);
    const id = await handOver(oozie, context, lineage, definition, identity);
    context.memo.exhausted = id ? undefined : main.id;
    if (!id) return lineage.main;
    const successor = await reread(oozie, id);
    if (recordOf(successor).pending) await rewrite(oozie, context, successor, definition, recordOf(successor));
    return successor;
  };
  const reason = obstacle(live, definition);
  if (reason) return replace(reason, live);

  const job = await moveEnd(oozie, main, definition);
  const renew = record.revision !== identity.revision || changedProperties(job, context.memo).length > 0;
  const { job: known } = context.memo;
  const retuned = known?.id === job.id ? known.concurrency !== job.concurrency : job.concurrency === 0;
  if (!renew && !retuned && !record.pending && same(live.mark, context.mark)) return job;
  const pending = renew ? { ...(record.pending ?? { pause: job.pause }), renewWaiting: true } : record.pending;
  try {
    await rewrite(oozie, context, job, definition, { ...record, ...identity, pending });
    return job;
  } catch (error) {
    // A name that only Oozie can work out has changed.
    if (hasCode(error, /E1023/)) return replace("its name differs", { ...live, main: job });
    throw error;
  }
}

function driftOf({ main, purged, record, twins }: Lineage, args: Args, { memo }: Context<Memo>): Drift<Args> {
  if (purged) return {};
  const changed = changedProperties(main, memo);
  const undeclared = changed.filter((key) => entry(args.properties, key) === undefined);
  const state = isSuspended(main) ? "suspended" : "running";
  const repairs = [
    wasStopped(main) && memo.exhausted !== main.id && `${main.id} is ${main.status}`,
    (main.id !== memo.job?.id || record.pending) && "an earlier change was interrupted",
    main.end !== memo.job?.end && "its end was changed",
    isAlive(main) && main.concurrency !== memo.job?.concurrency && "its concurrency was changed",
    undeclared.length > 0 && `the properties ${listed(undeclared)} were changed`,
    twins.length > 0 && `${listed(twins.map(({ id }) => id))} runs beside it`,
  ];
  const liveValue = (value: string | number | boolean, key: string): string | number | boolean =>
    changed.includes(key) ? (entry(main.conf, key) ?? "") : value;
  return {
    args: {
      state: wantedState(args) && isAlive(main) && args.state !== state ? state : undefined,
      properties: changed.length > undeclared.length ? mapValues(args.properties, liveValue) : undefined,
    },
    repairs: repairs.filter((reason) => typeof reason === "string"),
  };
}

export const lifecycle: Lifecycle<Args, Lineage, Memo> = {
  noun: "Oozie coordinator",
  service: "oozie",
  schema,
  outputs: {
    jobId: { description: "The id of the job that runs the current definition. A hand-over changes it." },
    status: { description: "That job's status at the last `up` or `refresh`, such as `RUNNING`." },
    propertiesDigest,
  },
  ...jobIdentity("coordinator"),
  meaning: (args) => [args.appPath, normalProperties(args.properties), args.triggers ?? [], wantedState(args)],
  review: (args, scope) => reviewJob("coordinator", args, scope),

  async read(context, args) {
    const oozie = clientFor(context);
    if (context.memo.job) return follow(oozie, context, context.memo.job);
    return discover(oozie, context, await Definition.dryRun(oozie, context, confOf(args)), args);
  },

  drift: driftOf,
  report: async ({ main }) => ({ jobId: main.id, status: main.status }),

  async create(context, args) {
    const oozie = clientFor(context);
    // With the forgotten job still noted, a retry after a lost reply would not look for the new one.
    for (const key of ["job", "record", "exhausted"] as const) context.memo[key] = undefined;
    const definition = await Definition.dryRun(oozie, context, confOf(args));
    const { start } = definition.schedule;
    const record = { ...identityOf(args, definition), since: start, from: start, predecessors: [] };
    const id = await oozie.submit(stamped(definition.conf, context.mark, record));
    // At once, since Oozie cannot create a job suspended.
    if (args.state === "suspended") await oozie.act(id, "suspend");
    await finish(context, args, await reread(oozie, id), definition);
  },

  async update(context, live, args, before) {
    const definition = await Definition.dryRun(clientFor(context), context, confOf(args));
    const { main, mark, record } = live;
    const ours = sameStack(mark, context.mark);
    const sibling = !before && ours && mark?.resource !== context.mark.resource;
    if (sibling && !args.adopt && record.declaration !== fingerprint(definition.conf)) {
      throw new Refusal(
        `${main.id} has the name "${main.name}" too, and belongs to the resource "${mark?.resource}" of this stack. ` +
          "Give this coordinator a name of its own, or set adopt: true if it is that resource, renamed and changed.",
      );
    }
    await finish(context, args, await revise(context, live, args, definition, !before && !ours), definition);
  },

  async delete(context, { main, purged, others, twins }) {
    const oozie = clientFor(context);
    for (const job of [...twins, ...others].filter(isAlive)) await kill(oozie, context, job.id);
    if (purged) return;
    await retire(oozie, context, main);
    if (isAlive(main)) await kill(oozie, context, main.id);
  },
};
