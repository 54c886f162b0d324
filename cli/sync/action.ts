import { sync } from "../../provider/sync";
import type { SyncOptions } from "../../provider/sync/types";
import { FATAL_EXIT_CODE } from "../conventions";
import { describeOutcome } from "./describe";
import { ProgressBar } from "./progress-bar";

/** Shells give higher codes other meanings, and 256 would read as success. */
const HIGHEST_EXIT_CODE = 125;
const MOST_FAILURES_SHOWN = 50;

export async function runSync(options: SyncOptions & { json?: boolean }): Promise<void> {
  const bar = new ProgressBar();
  const complain = (text: string): void => {
    bar.erase();
    console.error(text);
  };
  const logStream = options.json ? process.stderr : process.stdout;
  // A closed pipe is reported to the write that met it.
  logStream.on("error", () => {});
  let failures = 0;
  const result = await sync(options, {
    warn: (message) => complain(`warning: ${message}`),
    fail({ path, reason }) {
      if (++failures <= MOST_FAILURES_SHOWN) complain(`error: ${path}: ${reason}`);
    },
    log: (level, lines) =>
      new Promise((resolve, reject) => {
        bar.erase();
        const text = lines.map((line) => `${new Date().toISOString()} ${level.toUpperCase()} ${line}\n`).join("");
        logStream.write(text, (error) => (error ? reject(error) : resolve()));
      }),
    progress: (done, total) => bar.show(done, total),
  });
  bar.erase();
  if (failures > MOST_FAILURES_SHOWN)
    complain(`error: ${failures - MOST_FAILURES_SHOWN} more failed. --json lists all.`);
  if (result.fatal) complain(`error: ${result.fatal}`);
  if (options.json) console.log(JSON.stringify(result, null, 2));
  else if (!result.fatal) console.log(describeOutcome(result));
  process.exitCode = result.fatal ? FATAL_EXIT_CODE : Math.min(failures, HIGHEST_EXIT_CODE);
}
