import type { Broker, Partition } from "./messages";

/**
 * Each partition's replicas under a new replication factor, with as little copying as can be. A partition keeps its
 * leader. It loses lagging replicas first, and gains them on other racks and then on the least loaded brokers.
 */
export function placeReplicas(
  partitions: readonly Partition[],
  factor: number,
  brokers: readonly Broker[],
): number[][] {
  const rackOf = (id: number): string | null | undefined => brokers.find(({ nodeId }) => nodeId === id)?.rack;
  const load = new Map<number, number>();
  const count = (id: number, change: number): unknown => load.set(id, (load.get(id) ?? 0) + change);
  for (const id of partitions.flatMap(({ replicas }) => replicas)) count(id, 1);
  const lowest = (ids: number[], ...ranks: ((id: number) => number | boolean)[]): number =>
    ids.toSorted((a, b) => ranks.map((rank) => Number(rank(a)) - Number(rank(b))).find(Boolean) ?? a - b)[0] as number;

  return partitions.map(({ replicas: current, leader, isr }) => {
    let replicas = current;
    const sharesRack = (id: number): boolean =>
      Boolean(rackOf(id)) && replicas.some((other) => other !== id && rackOf(other) === rackOf(id));
    while (replicas.length > factor) {
      const gone = lowest(
        replicas,
        (id) => id === leader,
        (id) => isr.includes(id),
        (id) => !sharesRack(id),
        (id) => -(load.get(id) ?? 0),
      );
      replicas = replicas.filter((id) => id !== gone);
      count(gone, -1);
    }
    while (replicas.length < factor) {
      const free = brokers.map(({ nodeId }) => nodeId).filter((id) => !replicas.includes(id));
      const added = lowest(free, sharesRack, (id) => load.get(id) ?? 0);
      replicas = [...replicas, added];
      count(added, 1);
    }
    return replicas;
  });
}
