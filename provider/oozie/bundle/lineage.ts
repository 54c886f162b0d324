import type { Context, Found } from "../../core/lifecycle";
import { sameStack } from "../../core/marks";
import { confIn, type Job, jobOf, type OozieClient, type Raw } from "../client";
import { frontier } from "../handover";
import { isAlive, isRetired, markOf, RECORD_KEY } from "../lineage";
import type { Properties } from "../xml";

/** How the times of one coordinator divide between a bundle and its predecessors. */
export interface Share {
  /** The earliest time that any of them answers for, the earliest that this bundle does, and its end. */
  since: number;
  from: number;
  end: number;
  /** The names of the further coordinators that fill gaps in its schedule. */
  sides?: string[];
  /** An operator's pause and suspension, to put back. */
  pause?: number;
  suspend?: boolean;
}

/** What a bundle's properties say about it. Stored on the cluster, so later releases must go on reading this shape. */
export interface BundleRecord {
  /** A fingerprint of the arguments, and one that also covers the triggers and all the XML. */
  declaration?: string;
  revision?: string;
  /** The bundle that this one took over from, then the others that still had runs to finish. */
  predecessors: string[];
  /** By the coordinator's name. */
  shares: Record<string, Share>;
  /** How many coordinators it has once it has started. */
  size: number;
  suspend?: boolean;
}

export interface Bundle {
  id: string;
  name: string;
  status: string;
  created: number;
  kickOff: number | undefined;
  conf: Properties;
  record: BundleRecord;
  /** Listings leave them out. */
  children: Job[];
}

export interface Memo {
  /** The main bundle as we last left it, without its properties and coordinators. */
  bundle: Bundle;
  /** The revision that it stands for, and a fingerprint of each coordinator's settings, by name. */
  revision: string;
  prints: Record<string, string>;
  /** A bundle that needs no successor, because no schedule has a run left. */
  exhausted: string;
}

/** The bundles behind one resource. */
export interface Lineage extends Found {
  main: Bundle;
  /** Oozie has forgotten the main bundle, some days after it finished. */
  purged: boolean;
  /** Earlier bundles that still run. */
  others: Bundle[];
  /** Second copies, from a submission that landed after we had given up on it. */
  twins: Bundle[];
}

function bundleOf(raw: Raw): Bundle {
  const conf = confIn(raw.conf);
  const children = ((raw.bundleCoordJobs ?? []) as unknown as Raw[]).map(jobOf);
  const shares = Object.fromEntries(children.map(({ name, start, end }) => [name, { since: start, from: start, end }]));
  let record: BundleRecord = { predecessors: [], shares, size: children.length };
  try {
    record = { ...record, ...JSON.parse(conf[RECORD_KEY] ?? "{}") };
  } catch {
    // A damaged record counts as none.
  }
  const { bundleJobId: id = "", bundleJobName: name = "", status = "", createdTime = "", kickoffTime } = raw;
  const kickOff = kickoffTime ? Date.parse(kickoffTime) : undefined;
  return { id, name, status, created: Date.parse(createdTime), kickOff, conf, record, children };
}

export async function readBundle(oozie: OozieClient, id: string): Promise<Bundle | undefined> {
  const raw = await oozie.show(id);
  return raw && bundleOf(raw);
}

export async function* ownBundles(oozie: OozieClient, name?: string): AsyncGenerator<Bundle> {
  for await (const raw of oozie.own("bundle", name))
    if ((name ?? raw.bundleJobName) === raw.bundleJobName) yield bundleOf(raw);
}

/** Oozie does not open a finished bundle again when one of its coordinators gets a later end. */
export function isAtWork(bundle: Bundle): boolean {
  return [bundle, ...bundle.children].some(isAlive);
}

/** It ended before it had all its coordinators, and ran nothing. Such a bundle answers for no time. */
export async function isStillborn(oozie: OozieClient, bundle: Bundle): Promise<boolean> {
  if (isAlive(bundle) || bundle.children.length >= Math.max(bundle.record.size, 1)) return false;
  for (const child of bundle.children) if (await frontier(oozie, child)) return false;
  return true;
}

async function gather(oozie: OozieClient, main: Bundle, newer: Bundle[]): Promise<Lineage> {
  const mark = markOf(main);
  const earlier = await Promise.all(main.record.predecessors.map((id) => readBundle(oozie, id)));
  const isTwin = (other: Bundle): boolean =>
    other.id !== main.id &&
    isAlive(other) &&
    markOf(other)?.token === (mark?.token ?? null) &&
    other.record.predecessors[0] === main.record.predecessors[0];
  const others = earlier.filter((bundle): bundle is Bundle => bundle !== undefined && isAtWork(bundle));
  return { main, mark, purged: false, others, twins: newer.filter(isTwin) };
}

/** Starts at the bundle in state, and follows any hand-over that an interrupted run could not record. */
export async function follow(oozie: OozieClient, context: Context, known: Bundle): Promise<Lineage | undefined> {
  const newer: Bundle[] = [];
  for await (const bundle of ownBundles(oozie)) {
    if (bundle.created < known.created) break;
    newer.unshift(bundle);
  }
  let main = await readBundle(oozie, known.id);
  for (const { id, record } of newer) {
    const next = record.predecessors[0] === (main ?? known).id && (await readBundle(oozie, id));
    if (next && !(await isStillborn(oozie, next))) main = next;
  }
  if (main) return gather(oozie, main, newer);
  if (Object.values(known.record.shares).some(({ end }) => end > Date.now())) return undefined;
  const finished = { ...known, status: isAlive(known) ? "SUCCEEDED" : known.status };
  return { main: finished, mark: context.mark, purged: true, others: [], twins: [] };
}

/** Looks for the bundle that a new resource would collide with: a live one of its name, or this stack's finished one. */
export async function discover(oozie: OozieClient, context: Context, name: string): Promise<Lineage | undefined> {
  const all: Bundle[] = [];
  for await (const bundle of ownBundles(oozie, name)) all.push(bundle);
  let deleted = false;
  for (const listed of all) {
    const ours = sameStack(markOf(listed), context.mark);
    const bundle = (isAlive(listed) || (ours && !deleted)) && (await readBundle(oozie, listed.id));
    if (!bundle || (await isStillborn(oozie, bundle))) continue;
    if (isAtWork(bundle) || !bundle.children.some(isRetired)) return gather(oozie, bundle, all);
    deleted = true;
  }
  return undefined;
}
