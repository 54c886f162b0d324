// Oozie's forks must nest, so a graph has to become sequences and parallel groups. Where it already has that shape,
// nothing waits that need not. Elsewhere some waits are added, but none that makes the longest chain longer.

export type Needs<Item> = ReadonlyMap<Item, ReadonlySet<Item>>;

/** Stages that run one after the other. Each is an item, or plans that run side by side. */
export type Plan<Item> = (Item | Plan<Item>[])[];

/** A taller graph is cut near its middle, so that the work stays near linear. */
const TALL = 16;

/** The part of a graph among some items, which are in an order that keeps their needs. */
function among<Item>(items: readonly Item[], needs: Needs<Item>): Map<Item, Set<Item>> {
  const inside = new Set(items);
  const kept = (item: Item): Item[] => [...(needs.get(item) ?? [])].filter((need) => inside.has(need));
  return new Map(items.map((item) => [item, new Set(kept(item))]));
}

function independentGroups<Item>(needs: Needs<Item>): Item[][] {
  const leaders = new Map<Item, Item>();
  const leaderOf = (item: Item): Item => {
    let top = item;
    for (let above = leaders.get(top); above; above = leaders.get(top)) {
      leaders.set(top, leaders.get(above) ?? above);
      top = above;
    }
    return top;
  };
  for (const [item, needed] of needs) {
    for (const need of needed) {
      const [own, other] = [leaderOf(item), leaderOf(need)];
      if (own !== other) leaders.set(own, other);
    }
  }
  const groups = new Map<Item, Item[]>();
  for (const item of needs.keys()) {
    const leader = leaderOf(item);
    if (!groups.has(leader)) groups.set(leader, []);
    groups.get(leader)?.push(item);
  }
  return [...groups.values()];
}

/** Each item is on the first level after all that it needs. */
function levelsOf<Item>(needs: Needs<Item>): Item[][] {
  const levels: Item[][] = [];
  const heights = new Map<Item, number>();
  for (const [item, needed] of needs) {
    let height = 0;
    for (const need of needed) height = Math.max(height, (heights.get(need) as number) + 1);
    heights.set(item, height);
    levels[height] ??= [];
    levels[height]?.push(item);
  }
  return levels;
}

/** For each level, how many undeclared waits it would add to finish all earlier levels before it. */
function costsOfCuts<Item>(levels: Item[][], needs: Needs<Item>): number[] {
  const lastOnes = new Set<Item>();
  return levels.map((level) => {
    const needed = level.flatMap((item) => [...(needs.get(item) ?? [])]);
    const cost = lastOnes.size * level.length - needed.filter((need) => lastOnes.has(need)).length;
    for (const need of needed) lastOnes.delete(need);
    for (const item of level) lastOnes.add(item);
    return cost;
  });
}

/** The levels that start a new stage: all that do so for free, or else the cheapest. */
function cutsOf(costs: number[]): number[] {
  const all = [...costs.keys()].slice(1);
  const free = all.filter((level) => costs[level] === 0);
  if (free.length) return free;
  const margin = all.length > TALL ? Math.floor(all.length / 4) : 0;
  const candidates = all.slice(margin, all.length - margin);
  return [candidates.reduce((best, level) => ((costs[level] as number) < (costs[best] as number) ? level : best))];
}

/** `items` are in an order that keeps their needs. Parallel groups nest `depth` deep at most. */
export function arrange<Item extends object>(items: readonly Item[], all: Needs<Item>, depth: number): Plan<Item> {
  if (items.length < 2 || depth < 1) return [...items];
  const needs = among(items, all);
  const levels = levelsOf(needs);
  if (depth === 1) return levels.map((level) => (level.length > 1 ? level.map((item) => [item]) : (level[0] as Item)));
  const groups = independentGroups(needs);
  if (groups.length > 1) return [groups.map((group) => arrange(group, needs, depth - 1))];
  const starts = [0, ...cutsOf(costsOfCuts(levels, needs))];
  return starts.flatMap((start, index) => arrange(levels.slice(start, starts[index + 1]).flat(), needs, depth));
}
