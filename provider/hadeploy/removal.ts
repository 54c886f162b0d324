// What a removal would delete, and what it must leave because something that stays lies inside.
import { Deadline } from "../core/deadline";
import { statesByHost } from "../core/fleet";
import { inParallel } from "../core/parallel";
import { DEFAULT_TIMEOUT } from "../core/schema";
import { contextOf, type Holding } from "../operate/deployment";
import type { Part, Plan } from "./plan/types";
import type { Entry, Recorded } from "./recorded";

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

/** Where an object is, as a path on each of its hosts or in its service. Nothing for one that lies in no other. */
function placesOf({ holding, resource }: Entry): string[] {
  if (!holding) return [];
  const { path, namespace, database, name } = holding.state.args as Record<string, string | undefined>;
  const kind = resource.type.split(":").at(-1) as string;
  if (kind.startsWith("Host") && path)
    return Object.keys(statesByHost(holding.state)).map((host) => `host ${host}/${path}`);
  const steps = path ? [path] : /^H(base(Namespace|Table)|ive)/.test(kind) ? [namespace ?? database, name] : undefined;
  return steps ? [[holding.lifecycle.service, ...steps].filter(Boolean).join("/")] : [];
}

/** From where things are, since an item need not have been described together with its folder. */
function containersIn(entries: Entry[]): (entry: Entry) => Entry[] {
  const byPlace = new Map<string, Entry[]>();
  for (const entry of entries)
    for (const place of placesOf(entry)) byPlace.set(place, [...(byPlace.get(place) ?? []), entry]);
  const above = (place: string): Entry[] =>
    [...place.matchAll(/\//g)].flatMap(({ index }) => byPlace.get(place.slice(0, index)) ?? []);
  return (entry) => placesOf(entry).flatMap(above);
}

export async function planRemoval(recorded: Recorded, plan: Plan, chosen: Entry[]): Promise<Removal> {
  const parts = new Map(plan.parts.map((part) => [part.stem, part]));
  const containersOf = containersIn(recorded.entries);
  const going = new Set(chosen);
  // What is no longer described goes with its folder.
  for (const entry of recorded.entries.filter(({ stem, resource }) => !parts.has(stem) && !resource.retainOnDelete)) {
    if (containersOf(entry).some((other) => chosen.includes(other))) going.add(entry);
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
