import { HadoopError, reasonOf } from "../../core/errors";
import { inParallel } from "../../hdfs/transfer";
import type { Target } from "../cluster";
import { type Intent, type SyncEvent, tookPlace } from "./events";
import { Journal } from "./journal";
import type { Destination, Sink } from "./sinks";

/** Keeps a request under a broker's usual limit of 1 MB. */
const BATCH_CHARACTERS = 200_000;

/** Announces changes in order and at least once: `expect` comes before a change, and `announce` after it. */
export class Notifier {
  private readonly sinks: Sink[] = [];
  private readonly queue: SyncEvent[] = [];
  private sending: Promise<void> | undefined;
  private failure: { error: unknown } | undefined;

  private constructor(
    private readonly clientId: string,
    private readonly journal: Journal,
  ) {}

  /** Reaches every sink, then announces what dead runs had done and not announced. */
  static async open(destinations: Destination[], clientId: string, target: Target): Promise<Notifier> {
    const names = destinations.map(({ name }) => name).sort();
    // The inode stands for the cluster, which has many addresses.
    const notifier = new Notifier(clientId, new Journal([target.root, target.status.fileId, clientId, names]));
    try {
      for (const destination of destinations) notifier.sinks.push(await destination.open());
      await notifier.catchUp(target);
      return notifier;
    } catch (error) {
      await notifier.close();
      throw error;
    }
  }

  expect(intents: Intent[]): void {
    this.journal.expect(intents);
  }

  announce(event: SyncEvent): void {
    if (this.failure) return;
    this.queue.push(event);
    this.sending ??= this.drain();
  }

  /** Waits for every delivery, and throws if one has failed. */
  async flush(): Promise<void> {
    await this.sending;
    if (!this.failure) return;
    throw new HadoopError(`${reasonOf(this.failure.error)} The next run sends the notifications that are left.`);
  }

  async close(): Promise<void> {
    await this.sending;
    this.journal.close();
    await Promise.allSettled(this.sinks.map((sink) => sink.close()));
  }

  private async catchUp({ hdfs }: Target): Promise<void> {
    const { intents, forget } = this.journal.inherited();
    const done = new Set<Intent>();
    await inParallel(intents, async (intent) => (await tookPlace(hdfs, intent)) && done.add(intent));
    // A file is kept aside before its successor appears, though the journal names them the other way round.
    const rank = ({ change }: Intent): number => Number(change.action === "FILE_COPIED");
    const owed = intents.filter((intent) => done.has(intent)).sort((a, b) => rank(a) - rank(b));
    this.expect(owed);
    forget();
    for (const { change } of owed) this.announce(change);
    await this.flush();
  }

  private nextBatch(): SyncEvent[] {
    let count = 0;
    for (let size = 0; count < this.queue.length && size < BATCH_CHARACTERS; count++) {
      size += JSON.stringify(this.queue[count]).length;
    }
    return this.queue.splice(0, count);
  }

  /** One batch at a time, and none after a failure, so that no message overtakes another. */
  private async drain(): Promise<void> {
    try {
      while (this.queue.length) {
        const events = this.nextBatch();
        const messages = events.map((event) => ({ clientId: this.clientId, ...event }));
        await Promise.all(this.sinks.map((sink) => sink.send(messages)));
        this.journal.strike(events);
      }
    } catch (error) {
      this.failure = { error };
    }
    this.sending = undefined;
  }
}
