// What the resources that keep something running on a host have in common.
import type { z } from "zod";
import type { Context, Found, Lifecycle } from "../core/lifecycle";
import { type CommonArgs, optional, runState, triggers } from "../core/schema";
import { same } from "../core/values";

export interface Placement {
  host?: string;
  become?: boolean | string;
}

export const processShape = {
  state: runState,
  triggers: optional(triggers, "When one of these changes, it is restarted if it runs."),
};

export type ProcessArgs = CommonArgs & Placement & z.infer<z.ZodObject<typeof processShape>>;

export interface Process extends Found {
  isRunning: boolean;
  /** In its manager's own words. */
  status: string;
}

export interface Memo {
  /** The program's `state`. A refresh overwrites the argument, but not this. */
  declared: ProcessArgs["state"];
}

export interface ProcessLifecycle<
  Args extends ProcessArgs = ProcessArgs,
  Live extends Process = Process,
  Own extends Memo = Memo,
> extends Lifecycle<Args, Live, Own> {
  /** Starts or stops it as it is deployed, and waits for that. */
  turn(context: Context<Own>, args: Args, live: Live, on: boolean): Promise<void>;
}

export function shallRun({ state = "running" }: ProcessArgs, live: Process | undefined): boolean {
  return state === "current" ? (live?.isRunning ?? false) : state === "running";
}

export function stateDrift(live: Process, args: ProcessArgs): ProcessArgs["state"] {
  return shallRun(args, live) === live.isRunning ? undefined : live.isRunning ? "running" : "stopped";
}

/** For a preview. `startedWith` gives all that a restart follows. */
export function restartNotes<Args extends ProcessArgs>(
  before: Args | undefined,
  after: Args,
  startedWith: (args: Args) => unknown,
): string[] {
  const runs = before && before.state !== "stopped" && after.state !== "stopped";
  return runs && !same(startedWith(before), startedWith(after))
    ? ["will be restarted where it runs, one host at a time."]
    : [];
}
