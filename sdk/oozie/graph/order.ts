import type { Needs } from "./arrange";

/** The items, each after those it needs and otherwise as given. A cycle goes to `refuse`, with its first item last too. */
export function ordered<Item>(items: readonly Item[], needs: Needs<Item>, refuse: (cycle: Item[]) => never): Item[] {
  const done = new Set<Item>();
  const open = new Set<Item>();
  const path: [Item, Iterator<Item>][] = [];
  const enter = (item: Item): void => {
    if (done.has(item)) return;
    if (open.has(item)) refuse([...[...open].slice([...open].indexOf(item)), item]);
    open.add(item);
    path.push([item, (needs.get(item) ?? new Set<Item>()).values()]);
  };
  for (const start of items) {
    enter(start);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const [item, pending] = top;
      const next = pending.next();
      if (!next.done) enter(next.value);
      else {
        path.pop();
        open.delete(item);
        done.add(item);
      }
    }
  }
  return [...done];
}
