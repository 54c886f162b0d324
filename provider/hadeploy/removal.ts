// What a removal would delete, and what it must leave because something that stays lies inside.
import { Deadline } from "../core/deadline";
import { statesByHost } from "../core/fleet";
import { inParallel } from "../core/parallel";
import { DEFAULT_TIMEOUT } from "../core/schema";
import { contextOf, type Holding } from "../operate/deployment";
import type { Part, Plan } from "./plan/types";
import type { Entry, Recorded } from "./recorded";

const CONTAINER = /:(H(dfs|ost)(Folder|Tree)|HbaseNamespace|HiveDatabase)$/;
const CONTAINED = /:(H(dfs|ost)(Folder|File|Tree)|HbaseTable|Hive(Database|Table))$/;

export interface Removal {
  going: Entry[];
  /** Of those: they only leave the stack. */
  forgotten: Set<Entry>;
  /** Of those: the data in them that the stack did not put there. */
  losses: Map<Entry, string[]>;
  /** By stem: what keeps it. */
  staying: Map<string, string>;
}

async function dataIn({ lifecycle, state, connection }: Holding): Promise<string[]> {
  const data: string[] = [];
  for (const [host, part] of lifecycle.hostsOf ? Object.entries(statesByHost(state)) : [["", state] as const]) {
    const context = contextOf({ state: part, connection }, new Deadline(part.args.timeout ?? DEFAULT_TIMEOUT));
    const live = lifecycle.contents && (await lifecycle.read(context, part.args));
    // A renamed item has taken its object over, and a delete leaves that.
    const isOurs = live && [part.token, part.bears].includes(live.mark?.token ?? null);
    const found = live && isOurs ? await lifecycle.contents?.(context, live, part.args) : undefined;
    data.push(...(found?.data ?? []).map((what) => (host ? `${what} on ${host}` : what)));
  }
  return data;
}

export async function planRemoval(recorded: Recorded, plan: Plan, chosen: Entry[]): Promise<Removal> {
  const parts = new Map(plan.parts.map((part) => [part.stem, part]));
  const byUrn = new Map(recorded.entries.map((entry) => [entry.resource.urn, entry]));
  const containersOf = ({ resource }: Entry): Entry[] =>
    CONTAINED.test(resource.type)
      ? (resource.dependencies ?? [])
          .flatMap((urn) => byUrn.get(urn) ?? [])
          .filter((other) => CONTAINER.test(other.resource.type))
      : [];

  // What is no longer described goes with its folder. State has each resource after its dependencies.
  const going = new Set(chosen);
  for (const entry of recorded.entries) {
    if (
      !parts.has(entry.stem) &&
      !entry.resource.retainOnDelete &&
      containersOf(entry).some((other) => going.has(other))
    )
      going.add(entry);
  }
  const isForgotten = ({ stem, resource }: Entry): boolean =>
    Boolean(parts.has(stem) ? parts.get(stem)?.isRetained : resource.retainOnDelete);
  const losses = new Map<Entry, string[]>();
  await inParallel([...going], async (entry) => {
    const data = entry.holding && !isForgotten(entry) ? await dataIn(entry.holding) : [];
    if (data.length) losses.set(entry, data);
  });

  const staying = new Map<string, string>();
  const entriesOf = new Map<string, Entry[]>();
  for (const entry of recorded.entries) entriesOf.set(entry.stem, [...(entriesOf.get(entry.stem) ?? []), entry]);
  const keep = (entry: Entry, reason: string): void => {
    if (!going.delete(entry)) return;
    staying.set(entry.stem, reason);
    keepAround(entry, reason);
  };
  const around = (part: Part | undefined): Entry[] => part?.inside.flatMap((stem) => entriesOf.get(stem) ?? []) ?? [];
  const keepAround = (entry: Entry, reason: string): void => {
    for (const other of [...around(parts.get(entry.stem)), ...containersOf(entry)]) keep(other, reason);
  };
  for (const entry of recorded.entries)
    if (!going.has(entry) || (isForgotten(entry) && !parts.has(entry.stem)))
      keepAround(entry, staying.get(entry.stem) ?? entry.stem);
  // An item that the stack never had may be on the cluster all the same, and is then among the data.
  for (const part of plan.parts.filter(
    ({ stem, isActive, noRemove }) => !entriesOf.has(stem) && (!isActive || noRemove),
  )) {
    for (const entry of around(part).filter((other) => losses.has(other))) keep(entry, part.stem);
  }
  return { going: [...going], forgotten: new Set([...going].filter(isForgotten)), losses, staying };
}
