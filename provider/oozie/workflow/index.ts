import type { z } from "zod";
import { HadoopError } from "../../core/errors";
import type { Context, Found, Lifecycle } from "../../core/lifecycle";
import { newToken } from "../../core/marks";
import { optional, resourceArgs, triggers } from "../../core/schema";
import { fingerprint, mapValues, same } from "../../core/values";
import { asRefusal, clientFor, type OozieClient } from "../client";
import { kill } from "../in-place";
import { declarationOf, jobIdentity, jobShape, propertiesDigest } from "../job-args";
import { isAlive, stamped } from "../lineage";
import { normalProperties } from "../properties";
import { RELEASE_FOLDER } from "../release/args";
import { reviewJob } from "../review";
import type { Properties } from "../xml";
import { describeFailure } from "./failure";
import { notePath, type Run, readNote, removeNote, writeNote } from "./note";

const EXTERNAL_ID = "oozie.wf.external.id";
const SUCCEEDED = "SUCCEEDED";
/** Oozie has purged the job before any deployment saw how it ended. */
const FORGOTTEN = "FORGOTTEN";

const schema = resourceArgs({
  ...jobShape("workflow"),
  triggers: optional(triggers, "When one of these changes, the workflow runs again."),
}).describe("One run of an Oozie workflow, such as a migration or a backfill. The deployment waits for its result.");

type Args = z.infer<typeof schema>;

interface Memo {
  revision: string;
  note: string;
  run: Run;
}

interface Live extends Found {
  noted: boolean;
  run: Run;
  /** Undefined until it is submitted. */
  status: string | undefined;
}

/** The operations that have started a run. One that repeats a step must not start another. */
const attempted = new WeakSet<object>();

function confOf(args: Args): Properties {
  return declarationOf("workflow", args).properties;
}

/** What makes a run another one. A new release of its application does not: a migration is done once. */
function revisionOf(args: Args): string {
  return fingerprint([mapValues(confOf(args), (value) => value.replace(RELEASE_FOLDER, "")), args.triggers ?? []]);
}

async function statusOf(oozie: OozieClient, { jobId, result }: Run): Promise<string | undefined> {
  if (!jobId || result === SUCCEEDED) return result;
  return (await oozie.show<{ status: string }>(jobId, { len: 0 }))?.status ?? result ?? FORGOTTEN;
}

async function withJob(oozie: OozieClient, run: Run): Promise<Run> {
  if (run.jobId) return run;
  const query = { jobtype: "wf", "external-id": run.attempt };
  const reply = await oozie.call({ method: "GET", path: "/jobs", query }, "to look for the workflow");
  return { ...run, jobId: reply.json<{ id?: string }>().id || undefined };
}

/** The job is noted before it is started, so no interruption can make it run twice. */
async function see(context: Context<Memo>, args: Args, live: Pick<Live, "noted" | "run">): Promise<void> {
  const { memo, deadline } = context;
  const oozie = clientFor(context);
  let { noted, run } = live;
  const note = async (change: Partial<Run>): Promise<void> => {
    run = { ...run, ...change };
    await writeNote(context, memo.note as string, run, noted);
    [noted, memo.run] = [true, run];
  };
  attempted.add(context);
  await note({});
  if (!run.jobId) {
    const conf = stamped({ ...confOf(args), [EXTERNAL_ID]: run.attempt }, context.mark, {});
    await note({ jobId: await oozie.submit(conf) });
  }
  const id = run.jobId as string;
  const status = await deadline.until(`${id} to end (it goes on, and the next up waits for it again)`, async () => {
    const now = await statusOf(oozie, run);
    if (now === "PREP") await oozie.act(id, "start");
    return now !== "PREP" && now !== "RUNNING" && now;
  });
  if (status === FORGOTTEN) {
    throw new HadoopError(
      `Oozie has forgotten how ${id} ended. Find out, then change triggers or remove the resource.`,
    );
  }
  if (status !== "SUSPENDED" && status !== run.result) await note({ result: status });
  if (status !== SUCCEEDED) throw new HadoopError(await describeFailure(context, id, status));
}

async function runAnew(context: Context<Memo>, args: Args, noted: boolean): Promise<void> {
  await clientFor(context).dryRun(confOf(args)).catch(asRefusal);
  await see(context, args, { noted, run: { attempt: `pulumi-hadoop-${newToken()}` } });
}

export const lifecycle: Lifecycle<Args, Live, Memo> = {
  noun: "Oozie workflow",
  service: "oozie",
  schema,
  outputs: {
    jobId: { description: "The id of the run." },
    status: { description: "`SUCCEEDED`, unless the deployment failed." },
    propertiesDigest,
  },
  ...jobIdentity("workflow"),
  identity: ["appPath", "properties", "propertiesFile", "triggers"],
  key: (args) => fingerprint([jobIdentity("workflow").key(args), args.triggers ?? []]),
  meaning: (args) => [args.appPath, normalProperties(args.properties), args.triggers ?? []],

  review(args, scope) {
    scope.connection.require("hdfs");
    return reviewJob("workflow", args, scope);
  },

  diff(before, after, memo) {
    if (!before || memo.revision === revisionOf(after)) return {};
    const keys = ["triggers", "appPath", "properties"] as const;
    const property = keys.find((key) => !same(before[key], after[key])) ?? "propertiesFile";
    return { replace: [{ property, reason: `${property} changed, so it runs again` }] };
  },

  async read(context, args) {
    const { memo } = context;
    memo.revision ??= revisionOf(args);
    memo.note ??= await notePath(context, memo.revision);
    const note = await readNote(context, memo.note);
    const known = note?.run ?? memo.run;
    const run = known && (await withJob(clientFor(context), known));
    return run && { mark: note?.mark, noted: note !== undefined, run, status: await statusOf(clientFor(context), run) };
  },

  drift: ({ run, status }) => ({
    repairs: status === SUCCEEDED ? [] : [status ? `${run.jobId} is ${status}` : "it has not run"],
  }),
  report: async ({ run, status }) => ({ jobId: run.jobId, status }),

  create: (context, args) => runAnew(context, args, false),

  async update(context, live, args) {
    const { run, status } = live;
    context.memo.run = run;
    if (run.result === SUCCEEDED && same(live.mark, context.mark)) return;
    const hasFailed = run.result !== undefined && run.result !== SUCCEEDED && status === run.result;
    await (hasFailed && !attempted.has(context) ? runAnew(context, args, live.noted) : see(context, args, live));
  },

  async delete(context, { run, status }) {
    if (run.jobId && status && status !== FORGOTTEN && isAlive({ status }))
      await kill(clientFor(context), context, run.jobId);
    await removeNote(context, context.memo.note as string);
  },
};
