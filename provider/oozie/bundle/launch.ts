import { HadoopError, listed, sentences } from "../../core/errors";
import type { Context } from "../../core/lifecycle";
import { jobPath, type OozieClient, OozieError, stillKnown } from "../client";
import { kill, setSuspended } from "../in-place";
import { isAlive, isSuspended, markOf, stamped } from "../lineage";
import type { Properties } from "../xml";
import { type Bundle, type BundleRecord, isStillborn, ownBundles, readBundle } from "./lineage";

/** A bundle that failed to start and ran nothing. It is killed, so all is as it was before. */
export class Stillborn extends HadoopError {}

export async function reread(oozie: OozieClient, id: string): Promise<Bundle> {
  return stillKnown(await readBundle(oozie, id), id);
}

/** Oozie passes a kill on to the coordinators only later, and not to one that it is still submitting. */
export async function killBundle(oozie: OozieClient, context: Context, id: string): Promise<Bundle> {
  await kill(oozie, context, id);
  for (const child of (await reread(oozie, id)).children.filter(isAlive)) await kill(oozie, context, child.id);
  return reread(oozie, id);
}

export async function setBundleSuspended(
  oozie: OozieClient,
  context: Context,
  bundle: Bundle,
  suspended: boolean,
): Promise<void> {
  await setSuspended(oozie, context, bundle, suspended);
  // The order reaches no coordinator that is still being submitted, nor one that was suspended on its own.
  const { children } = await started(oozie, context, await reread(oozie, bundle.id));
  for (const child of children) await setSuspended(oozie, context, child, suspended);
}

/** Only the log says why a coordinator could not be submitted. */
async function reasonsInLog(oozie: OozieClient, id: string): Promise<string> {
  const request = { method: "GET", path: jobPath(id), query: { show: "log" } } as const;
  const log = await oozie.call(request, `the log of ${id}`).catch(() => undefined);
  return listed([...new Set(log?.body.toString().match(/\bE\d{4}: .{0,300}/g) ?? [])], 2);
}

/** Waits until the bundle has all its coordinators. If one fails, the rest are killed. */
export async function awaitCoordinators(oozie: OozieClient, context: Context, id: string): Promise<Bundle> {
  const isComplete = ({ children, record }: Bundle): boolean => children.length >= Math.max(record.size, 1);
  const bundle = await context.deadline.until(`${id} to submit its coordinators`, async () => {
    const now = await reread(oozie, id);
    return (isComplete(now) || !isAlive(now) || (now.status.endsWith("WITHERROR") && !isSuspended(now))) && now;
  });
  // A coordinator whose first run has failed gives the same status, while the others are still being submitted.
  if (!isComplete(bundle) && isAlive(bundle)) await context.deadline.pause(5000, `${id} to submit its coordinators`);
  const settled = isComplete(bundle) ? bundle : await reread(oozie, id);
  if (isComplete(settled)) return settled;

  const killed = await killBundle(oozie, context, id);
  const missing = Object.keys(killed.record.shares).filter((name) => !killed.children.some((one) => one.name === name));
  const message = sentences(
    `Oozie could not submit ${listed(missing)}, so ${id} is killed`,
    await reasonsInLog(oozie, id),
    "Correct that and run pulumi up again",
  );
  throw (await isStillborn(oozie, killed)) ? new Stillborn(message) : new HadoopError(message);
}

/** The bundle with all its coordinators, if it has begun to submit them. */
export async function started(oozie: OozieClient, context: Context, bundle: Bundle): Promise<Bundle> {
  const isStarting =
    isAlive(bundle) && !bundle.status.startsWith("PREP") && bundle.children.length < bundle.record.size;
  return isStarting ? awaitCoordinators(oozie, context, bundle.id) : bundle;
}

/** Submits a bundle, and unless it `waits`, sees it started. */
export async function launch(
  oozie: OozieClient,
  context: Context,
  conf: Properties,
  record: BundleRecord,
  waits: boolean,
): Promise<Bundle> {
  const submitted = oozie.submit(stamped(conf, context.mark, record), waits ? undefined : "start");
  const id = await submitted.catch(async (error: unknown) => {
    if (!(error instanceof OozieError)) throw error;
    // A bundle whose start is refused stays, and Oozie would try it again and again.
    for await (const bundle of ownBundles(oozie)) {
      if (markOf(bundle)?.token !== context.mark.token || bundle.record.revision !== record.revision) continue;
      if (bundle.status === "PREP") await killBundle(oozie, context, bundle.id);
      break;
    }
    throw new Stillborn(error.message);
  });
  return waits ? reread(oozie, id) : awaitCoordinators(oozie, context, id);
}
