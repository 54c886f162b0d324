import type { Contents } from "./lifecycle";
import { type Mark, ownerOf, sameStack } from "./marks";

/** An object inside another, as a message calls it. */
export interface Inhabitant {
  label: string;
  mark: Mark | undefined;
}

/** Sorts what a container holds by whose it is. */
export function contentsByOwner(inside: readonly Inhabitant[], ours: Mark): Contents {
  const contents = { data: [] as string[], members: [] as string[], foreign: [] as string[] };
  for (const { label, mark } of inside) {
    if (!mark) contents.data.push(label);
    else if (sameStack(mark, ours)) contents.members.push(label);
    else contents.foreign.push(`${label} (${ownerOf(mark)})`);
  }
  return contents;
}
