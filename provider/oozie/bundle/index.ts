import type { z } from "zod";
import { listed, Refusal } from "../../core/errors";
import type { Context, Drift, Lifecycle } from "../../core/lifecycle";
import { sameStack } from "../../core/marks";
import { optional, resourceArgs, triggers } from "../../core/schema";
import { entry, fingerprint, same } from "../../core/values";
import { clientFor, type Job } from "../client";
import { kill, setSuspended } from "../in-place";
import { declarationOf, jobIdentity, jobShape, propertiesDigest, scheduleState, wantedState } from "../job-args";
import { isAlive, isSuspended, retire, wasStopped } from "../lineage";
import { normalProperties, substitute } from "../properties";
import { reviewJob } from "../review";
import { BundleDefinition } from "./definition";
import { firstRecord, handOver, jobsOf, mayWait, type Wanted } from "./handover";
import { awaitCoordinators, killBundle, launch, reread, setBundleSuspended, started } from "./launch";
import { type Bundle, discover, follow, type Lineage, type Memo } from "./lineage";

const schema = resourceArgs({
  ...jobShape("bundle"),
  triggers: optional(triggers, "When one of these changes, Oozie reads all the XML again. List the files' `digest`."),
  state: scheduleState,
}).describe("An Oozie bundle, kept so that every nominal time of each coordinator runs exactly once across changes.");

type Args = z.infer<typeof schema>;

function dryRun(context: Context<Memo>, args: Args): Promise<BundleDefinition> {
  return BundleDefinition.dryRun(clientFor(context), context, declarationOf("bundle", args).properties);
}

async function wantedBy(context: Context<Memo>, args: Args): Promise<Wanted> {
  const definition = await dryRun(context, args);
  const members = await definition.members();
  const suspended = wantedState(args) && args.state === "suspended";
  return { definition, members, revision: definition.revision(members, args.triggers ?? []), suspended };
}

function printOf({ conf, end, concurrency }: Job): string {
  return fingerprint([conf, end, concurrency]).slice(0, 16);
}

/** What has happened to the bundle that only a successor can mend. */
function damage({ main, purged }: Lineage, memo: Partial<Memo>): string[] {
  if (purged || memo.exhausted === main.id) return [];
  if (main.status === "KILLED" || (!isAlive(main) && main.children.length < main.record.size)) {
    return [`${main.id} is ${main.status}`];
  }
  const prints = memo.bundle?.id === main.id ? memo.prints : undefined;
  return main.children.flatMap((child) => {
    if (wasStopped(child)) return [`its coordinator ${child.name} is ${child.status}`];
    const print = entry(prints, child.name) ?? printOf(child);
    return print === printOf(child) ? [] : [`its coordinator ${child.name} was changed`];
  });
}

/** Why a bundle that someone else submitted is not the declared one, if it is not. */
function mismatch({ children, conf, record }: Bundle, { definition, members }: Wanted): string | undefined {
  const differing = (live: Job["conf"], declared: Job["conf"]): string[] =>
    Object.keys(declared).filter((key) => (entry(live, key) ?? "") !== substitute(declared[key] as string, declared));
  if (record.declaration === fingerprint(definition.conf)) return undefined;
  const keys = differing(conf, definition.conf);
  if (keys.length) return `its properties ${listed(keys)} differ`;
  if (!children.length) return undefined;
  const declared = members.map(({ name, definition: { schedule } }) => [
    name,
    schedule.start,
    schedule.end,
    schedule.frequency,
  ]);
  const running = children.map(({ name, start, end, frequency }) => [name, start, end, frequency]);
  return same(declared.toSorted(), running.toSorted()) ? undefined : "its coordinators or their schedules differ";
}

/** Gives a new bundle what an operator had done to the old one, and ends the coordinators that have left. */
async function inherit(context: Context<Memo>, { main, others }: Lineage, wanted: Wanted): Promise<void> {
  const oozie = clientFor(context);
  if (wanted.suspended === undefined && main.record.suspend) await setBundleSuspended(oozie, context, main, true);
  for (const { name, definition } of wanted.members) {
    const { pause, suspend } = entry(main.record.shares, name) ?? {};
    for (const job of jobsOf(main, name).filter(isAlive)) {
      if (pause !== undefined) await oozie.change(job.id, "pausetime", definition.time(pause));
      if (suspend && wanted.suspended === undefined) await setSuspended(oozie, context, job, true);
    }
  }
  const kept = new Set(others.flatMap((one) => wanted.members.flatMap(({ name }) => jobsOf(one, name))));
  for (const job of others.flatMap(({ children }) => children)) {
    if (isAlive(job) && !kept.has(job)) await kill(oozie, context, job.id);
  }
}

async function finish(context: Context<Memo>, bundle: Bundle, wanted: Wanted): Promise<void> {
  const { memo } = context;
  const oozie = clientFor(context);
  // At once, since Oozie cannot create a bundle suspended.
  if (wanted.suspended) await setSuspended(oozie, context, bundle, true);
  const live = await follow(oozie, context, bundle);
  memo.revision = wanted.revision;
  if (!live || live.purged) return;
  const { id } = live.main;
  for (const twin of live.twins) await killBundle(oozie, context, twin.id);
  if (memo.bundle?.id !== id) await inherit(context, live, wanted);
  for (const one of wanted.suspended === undefined ? [] : [live.main, ...live.others]) {
    await setBundleSuspended(oozie, context, one, wanted.suspended as boolean);
  }
  let main = await reread(oozie, id);
  if (main.status === "PREP" && !main.children.length && !mayWait(wanted)) {
    await oozie.act(id, "start");
    main = await awaitCoordinators(oozie, context, id);
  }
  memo.bundle = { ...main, conf: {}, children: [] };
  memo.prints = Object.fromEntries(main.children.map((child) => [child.name, printOf(child)]));
}

function driftOf(live: Lineage, args: Args, { memo }: Context<Memo>): Drift<Args> {
  const { main, twins } = live;
  // A bundle's own status follows its coordinators' only later.
  const parts = main.children.length ? main.children : [main];
  const astray = parts.filter(isAlive).some((part) => isSuspended(part) !== (args.state === "suspended"));
  return {
    args: { state: wantedState(args) && astray ? (args.state === "running" ? "suspended" : "running") : undefined },
    repairs: [
      ...damage(live, memo),
      ...(main.id === memo.bundle?.id ? [] : ["an earlier change was interrupted"]),
      ...(twins.length ? [`${listed(twins.map(({ id }) => id))} runs beside it`] : []),
    ],
  };
}

export const lifecycle: Lifecycle<Args, Lineage, Memo> = {
  noun: "Oozie bundle",
  service: "oozie",
  schema,
  outputs: {
    jobId: { description: "The id of the bundle that runs the current definition. A hand-over changes it." },
    status: { description: "That bundle's status at the last `up` or `refresh`, such as `RUNNING`." },
    propertiesDigest,
  },
  ...jobIdentity("bundle"),
  meaning: (args) => [args.appPath, normalProperties(args.properties), args.triggers ?? [], wantedState(args)],

  review(args, scope) {
    scope.connection.require("hdfs");
    return reviewJob("bundle", args, scope);
  },

  async read(context, args) {
    const { bundle } = context.memo;
    if (bundle) return follow(clientFor(context), context, bundle);
    return discover(clientFor(context), context, (await dryRun(context, args)).name);
  },

  drift: driftOf,
  report: async ({ main }) => ({ jobId: main.id, status: main.status }),

  async create(context, args) {
    // With the forgotten bundle still noted, a retry after a lost reply would not look for the new one.
    for (const key of ["bundle", "exhausted"] as const) context.memo[key] = undefined;
    const wanted = await wantedBy(context, args);
    const { conf } = wanted.definition;
    await finish(
      context,
      await launch(clientFor(context), context, conf, firstRecord(wanted), mayWait(wanted)),
      wanted,
    );
  },

  async update(context, found, args, before) {
    const { memo } = context;
    const wanted = await wantedBy(context, args);
    // A bundle that an interrupted run submitted may still be starting.
    const live = { ...found, main: await started(clientFor(context), context, found.main) };
    const { main, mark } = live;
    const ours = sameStack(mark, context.mark);
    if (!before && !ours) {
      const reason = mismatch(main, wanted) ?? damage(live, {})[0];
      if (reason)
        throw new Refusal(`${main.id} cannot be adopted in place: ${reason}. Declare it as it runs, then change it.`);
      return finish(context, main, wanted);
    }
    const isSibling = !before && mark?.resource !== context.mark.resource && !args.adopt;
    if (isSibling && main.record.declaration !== fingerprint(wanted.definition.conf)) {
      throw new Refusal(
        `${main.id} has the name "${main.name}" too, and belongs to the resource "${mark?.resource}" of this stack. ` +
          "Give this bundle a name of its own, or set adopt: true if it is that resource, renamed and changed.",
      );
    }
    const revision = memo.bundle?.id === main.id ? memo.revision : main.record.revision;
    if (revision === wanted.revision && !damage(live, memo).length) return finish(context, main, wanted);
    const successor = await handOver(clientFor(context), context, live, wanted);
    memo.exhausted = successor ? undefined : main.id;
    if (successor) context.warn(`is handed over from ${main.id} to ${successor.id}.`);
    await finish(context, successor ?? main, wanted);
  },

  async delete(context, { main, purged, others, twins }) {
    const oozie = clientFor(context);
    for (const { id } of [...twins, ...others]) await killBundle(oozie, context, id);
    if (purged) return;
    // One is enough to tell that the bundle was deleted, and a killed one takes longest.
    const witness = main.children.find(({ status }) => status !== "KILLED") ?? main.children[0];
    if (witness) await retire(oozie, context, witness);
    await killBundle(oozie, context, main.id);
  },
};
