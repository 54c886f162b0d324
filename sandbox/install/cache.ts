import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, readdir, rename } from "node:fs/promises";
import path from "node:path";
import { cacheFolder } from "../../provider/core/cache-folder";
import { removeTree } from "../support/files";
import { withLock } from "../support/lock";

export { cacheFolder };

/** An entry's name, which changes with whatever the entry is made from. */
export function entryName(label: string, madeFrom: string): string {
  return `${label}-${createHash("sha256").update(madeFrom).digest("hex").slice(0, 12)}`;
}

/** Fills `folder`; `scratch` is for by-products, and is thrown away. */
export type Fill = (folder: string, scratch: string) => Promise<void>;

/** The folder of a cache entry. It gets its name only once `fill` has succeeded, so one that exists is complete. */
export async function cached(name: string, fill: Fill): Promise<string> {
  const entry = path.join(cacheFolder(), name);
  if (existsSync(entry)) return entry;
  await mkdir(cacheFolder(), { recursive: true });
  await withLock(`${entry}.lock`, async () => {
    if (existsSync(entry)) return;
    await removeDrafts(name);
    // A fresh name each time: the tool that an interrupted run started may still be writing to the last draft.
    const draft = await mkdtemp(`${entry}.draft-`);
    const [folder, scratch] = [path.join(draft, "entry"), path.join(draft, "scratch")];
    try {
      await Promise.all([mkdir(folder), mkdir(scratch)]);
      await fill(folder, scratch);
      await rename(folder, entry);
    } finally {
      await removeTree(draft);
    }
  });
  return entry;
}

async function removeDrafts(name: string): Promise<void> {
  const drafts = (await readdir(cacheFolder())).filter((found) => found.startsWith(`${name}.draft-`));
  for (const draft of drafts) await removeTree(path.join(cacheFolder(), draft));
}
