import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { HadoopError, Unsettled } from "./errors";
import { milliseconds } from "./units";

/** The time that one operation may take. Every request and wait inside it ends when it runs out. */
export class Deadline {
  readonly signal: AbortSignal;

  constructor(private readonly duration: string) {
    this.signal = AbortSignal.timeout(milliseconds(duration));
    // One operation may have any number of requests listening.
    setMaxListeners(0, this.signal);
  }

  /** For tidying up or a last look after a failure, when the operation's own time may be spent. */
  static brief(): Deadline {
    return new Deadline("5s");
  }

  /** Throws once the time is up, naming what we were waiting for. */
  check(awaited: string): void {
    if (!this.signal.aborted) return;
    throw new HadoopError(
      `gave up after ${this.duration} while waiting for ${awaited}. If that is just slow, raise the resource's timeout.`,
    );
  }

  async pause(time: number, awaited: string): Promise<void> {
    await sleep(time, undefined, { signal: this.signal }).catch(() => this.check(awaited));
  }

  /** Runs a step that is safe to repeat, and again after each of the pauses while its outcome is unknown. */
  async settle<Result>(pauses: readonly number[], step: () => Promise<Result>): Promise<Result> {
    for (const pause of pauses) {
      try {
        return await step();
      } catch (error) {
        if (!(error instanceof Unsettled)) throw error;
        await this.pause(pause, `another try (${error.message})`);
      }
    }
    return step();
  }

  /** Hands work to a queue. If the time runs out before its turn, it is never started. */
  queued<Result>(
    awaited: string,
    queue: (job: () => Promise<Result>) => Promise<Result>,
    work: () => Promise<Result>,
  ): Promise<Result> {
    return new Promise((resolve, reject) => {
      const check = async (): Promise<void> => this.check(awaited);
      const giveUp = (): unknown => check().catch(reject);
      this.signal.addEventListener("abort", giveUp);
      giveUp();
      queue(() => {
        this.signal.removeEventListener("abort", giveUp);
        return check().then(work);
      }).then(resolve, reject);
    });
  }

  /** Repeats a probe, less and less often, until it gives a value. */
  async until<Result>(awaited: string, probe: () => Promise<Result | undefined | false>): Promise<Result> {
    for (let interval = 100; ; interval = Math.min(interval * 1.5, 1000)) {
      const result = await probe().catch((error: unknown) => {
        // What the probe was waiting for says less than what we are.
        this.check(awaited);
        throw error;
      });
      if (result !== undefined && result !== false) return result;
      await this.pause(interval, awaited);
    }
  }
}
