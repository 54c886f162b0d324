// Oozie cannot update a bundle. So each change is a hand-over, as for a coordinator, with a cut for each of its own.
import type { Context } from "../../core/lifecycle";
import { entry, fingerprint } from "../../core/values";
import type { Job, OozieClient } from "../client";
import type { Definition } from "../definition";
import { chooseCut, endAt, type Succession, succession, withConfs } from "../handover";
import { isAlive, isSuspended } from "../lineage";
import type { Window } from "../schedule";
import type { Properties } from "../xml";
import type { BundleDefinition, Member, Part } from "./definition";
import { killBundle, launch, Stillborn } from "./launch";
import type { Bundle, BundleRecord, Lineage, Share } from "./lineage";

export interface Wanted {
  definition: BundleDefinition;
  members: Member[];
  revision: string;
  suspended: boolean | undefined;
}

interface Transfer extends Succession {
  member: Member;
  cut: number;
  /** The coordinator that ran it so far, and all that must end at the cut. */
  old?: Job;
  ending: Job[];
}

/** The jobs of one coordinator in a bundle. */
export function jobsOf({ children, record }: Bundle, name: string): Job[] {
  const names = [name, ...(entry(record.shares, name)?.sides ?? [])];
  return children.filter((child) => names.includes(child.name));
}

export function firstRecord({ definition, members, revision }: Wanted): BundleRecord {
  const shareOf = ({ definition: { schedule } }: Member): Share => {
    return { since: schedule.start, from: schedule.start, end: schedule.end };
  };
  const shares = Object.fromEntries(members.map((member) => [member.name, shareOf(member)]));
  return { declaration: fingerprint(definition.conf), revision, predecessors: [], shares, size: members.length };
}

/** A bundle that has not started has no coordinators, and so starts no run. */
export function mayWait({ definition, suspended }: Wanted): boolean {
  return suspended === true || (definition.kickOff ?? 0) > Date.now();
}

async function transferOf(oozie: OozieClient, { main, purged, others }: Lineage, member: Member): Promise<Transfer> {
  const { name, definition } = member;
  const share = entry(main.record.shares, name);
  const old = main.children.find((child) => child.name === name);
  const covered = share?.since ?? definition.schedule.start;
  const unmade = share && (purged ? Math.max(share.from, share.end) : share.from);
  const cut = old && share ? await chooseCut(oozie, { main: old, record: share }) : (unmade ?? covered);
  const ending = [main, ...others].flatMap((one) => jobsOf(one, name)).filter((job) => isAlive(job) && job.end > cut);
  return { ...succession(definition.schedule, covered, cut), member, cut, old, ending };
}

function partsOf({ member, windows, last }: Transfer, confs: Map<Window, Properties>): Part[] {
  return windows.flatMap((window, index) => {
    const conf = confs.get(window);
    return conf ? [{ name: window === last ? member.name : `${member.name}-part${index + 1}`, member, conf }] : [];
  });
}

function shareOf({ since, from, member, old }: Transfer, parts: Part[], main: Bundle): Share {
  const sides = parts.filter((part) => part.member === member && part.name !== member.name).map(({ name }) => name);
  const carried = old && isAlive(old) ? { pause: old.pause, suspend: isSuspended(old) && !isSuspended(main) } : {};
  return { since, from, end: member.definition.schedule.end, sides, ...carried };
}

/** Ends the old coordinators at their cuts and submits a bundle that starts there. Nothing if no run is left. */
export async function handOver(
  oozie: OozieClient,
  context: Context,
  live: Lineage,
  wanted: Wanted,
): Promise<Bundle | undefined> {
  const { main, others } = live;
  const { definition, members } = wanted;
  const predecessors = [main.id, ...others.map(({ id }) => id)];
  const first = { ...firstRecord(wanted), predecessors, suspend: isAlive(main) && isSuspended(main) };
  if (
    !live.purged &&
    !main.children.length &&
    Object.values(main.record.shares).every((one) => one.from <= one.since)
  ) {
    // It has not started, unless it does so just now.
    const killed = isAlive(main) ? await killBundle(oozie, context, main.id) : main;
    const waits = mayWait({ ...wanted, suspended: wanted.suspended ?? first.suspend });
    if (!killed.children.length) return launch(oozie, context, definition.conf, first, waits);
    return handOver(oozie, context, { ...live, main: killed }, wanted);
  }

  const transfers: Transfer[] = [];
  for (const member of members) transfers.push(await transferOf(oozie, live, member));
  const windows = transfers.flatMap(({ member, windows }) =>
    windows.map((window): [Definition, Window] => [member.definition, window]),
  );
  return withConfs(windows, async (confs) => {
    const parts = transfers.flatMap((transfer) => partsOf(transfer, confs));
    const shares = Object.fromEntries(transfers.map((one) => [one.member.name, shareOf(one, parts, main)]));
    const copy = parts.length ? await definition.copyWith(parts) : undefined;
    const moveEnds = async (to: (job: Job, cut: number) => number): Promise<void> => {
      for (const { member, cut, ending } of transfers) {
        for (const job of ending) await endAt(oozie, job, member.definition.time(to(job, cut)));
      }
    };
    try {
      await moveEnds((_, cut) => cut);
      return copy && (await launch(oozie, context, copy.conf, { ...first, shares, size: parts.length }, false));
    } catch (error) {
      // Only a clear failure: after a lost reply the new bundle may exist.
      if (error instanceof Stillborn) await moveEnds((job) => job.end);
      throw error;
    } finally {
      await copy?.remove();
    }
  });
}
