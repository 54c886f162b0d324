import { codeOf, reasonOf } from "../../provider/core/errors";
import type { Deployment } from "../../provider/operate/deployment";
import { type LogOptions, writeLogs } from "../../provider/operate/logs";
import type { Outcome } from "../../provider/operate/outcomes";
import { type RerunOptions, rerun } from "../../provider/operate/rerun";
import { type Health, status } from "../../provider/operate/status";
import { type Direction, switchAll } from "../../provider/operate/switching";
import { FATAL_EXIT_CODE } from "../conventions";
import { openStack, type StackOptions } from "./stack";
import { describeStatus } from "./table";

export const EXIT_CODES: Record<Health, number> = { healthy: 0, unhealthy: 1, unknown: FATAL_EXIT_CODE };

type Options = StackOptions & { timeout?: string };

/** Runs a command on the stack, and exits with the code that it gives. */
async function onStack(options: Options, failure: number, work: (stack: Deployment) => Promise<number>): Promise<void> {
  // A reader that has gone must not leave half of a stack stopped.
  process.stdout.on("error", () => {});
  let deployment: Deployment | undefined;
  try {
    deployment = await openStack(options);
    process.exitCode = await work(deployment);
  } catch (error) {
    console.error(deployment?.explain(error) ?? reasonOf(error));
    process.exitCode = failure;
  }
}

export function tell({ name, ok, text }: Outcome): void {
  if (ok) console.log(`${name}: ${text}`);
  else console.error(`error: ${name}: ${text}`);
}

function exitCodeOf(outcomes: Outcome[]): number {
  return outcomes.every(({ ok }) => ok) ? 0 : 1;
}

export function showStatus(names: string[], options: Options & { since?: string; json?: boolean }): Promise<void> {
  return onStack(options, FATAL_EXIT_CODE, async (deployment) => {
    const found = await status(deployment, names, options);
    console.log(options.json ? JSON.stringify(found, null, 2) : describeStatus(found));
    return EXIT_CODES[found.health];
  });
}

export function switchStack(direction: Direction, names: string[], options: Options): Promise<void> {
  return onStack(options, 1, async (stack) =>
    exitCodeOf(await switchAll(stack, names, direction, { ...options, tell })),
  );
}

export function rerunActions(name: string, options: Options & RerunOptions): Promise<void> {
  return onStack(options, 1, async (stack) => exitCodeOf(await rerun(stack, name, { ...options, tell })));
}

export function showLogs(name: string, options: Options & LogOptions): Promise<void> {
  process.stdout.on("error", (error) => process.exit(codeOf(error) === "EPIPE" ? 0 : 1));
  return onStack(options, 1, async (stack) => {
    await writeLogs(stack, name, options, (text) => process.stdout.write(text));
    return 0;
  });
}
