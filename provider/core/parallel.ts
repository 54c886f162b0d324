/** Servers such as a DataNode answer on few threads, so more than this only waits there. */
export const DEFAULT_CONCURRENCY = 8;

/** Like `Promise.all`, but nothing is still running when it throws. */
export async function allFinished(work: Promise<unknown>[]): Promise<void> {
  for (const outcome of await Promise.allSettled(work)) if (outcome.status === "rejected") throw outcome.reason;
}

/** Works through the items, a few at a time. After a failure it starts no more, and throws once the rest has ended. */
export async function inParallel<Item>(
  items: Iterable<Item>,
  work: (item: Item) => Promise<unknown>,
  concurrency: number = DEFAULT_CONCURRENCY,
): Promise<void> {
  const queue = [...items];
  let next = 0;
  const lane = async (): Promise<void> => {
    try {
      while (next < queue.length) await work(queue[next++] as Item);
    } finally {
      next = queue.length;
    }
  };
  await allFinished(Array.from({ length: Math.min(concurrency, queue.length) }, lane));
}
