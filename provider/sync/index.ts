import { statSync } from "node:fs";
import { posix } from "node:path";
import type { Connection } from "../connection/connection";
import { HadoopError } from "../core/errors";
import { Application, type Run } from "./apply";
import { explained, openConnection, openTarget, writeOutput } from "./cluster";
import { exclusions, type IsExcluded } from "./exclusions";
import { Notifier } from "./notify/notifier";
import { destinationOf } from "./notify/sinks";
import { emptyOutcome, forecastOf } from "./outcome";
import { survey } from "./plan";
import type { Observer, Outcome, SyncOptions } from "./types";

export interface SyncResult extends Outcome {
  /** Why the run ended early, if it did. */
  fatal?: string;
}

function checkOptions({ localPath }: SyncOptions): void {
  if (!statSync(localPath, { throwIfNoEntry: false })?.isDirectory()) {
    throw new HadoopError(`--localPath ${localPath} is not a folder. Name one that exists.`);
  }
}

async function pass(run: Run, isExcluded: IsExcluded, observer: Observer): Promise<void> {
  const { options, outcome } = run;
  const found = await survey(run.target, options, isExcluded);
  const { plan, warning } = found;
  if (warning) observer.warn(warning);
  if (options.reportFile.length) {
    const report = (require("./report") as typeof import("./report")).reportOf(options, plan);
    for (const file of options.reportFile) writeOutput(file, "--reportFile", report);
  }
  Object.assign(outcome, { unchanged: plan.unchangedFiles, excluded: plan.excluded.length });
  for (const [path, error] of found.local.problems) run.fail(path, error);
  if (options.dryRun) Object.assign(outcome, forecastOf(plan));
  else await new Application(run, found).apply();
}

async function synchronise(
  options: SyncOptions,
  connection: Connection,
  outcome: Outcome,
  observer: Observer,
): Promise<void> {
  const isExcluded = exclusions(options.excludes, observer.warn);
  const destinations = options.notifiers.map((address) =>
    destinationOf(address, options.clientId, connection, observer),
  );
  const target = await openTarget(connection, options.hdfsPath);
  const notifies = destinations.length > 0 && !options.dryRun;
  const notifier = notifies ? await Notifier.open(destinations, options.clientId, target) : undefined;
  const fail = (relativePath: string, error: Error): void => {
    const failure = { path: posix.join(target.root, relativePath), reason: explained(error, options, connection) };
    outcome.errors.push(failure);
    observer.fail(failure);
    notifier?.announce({ action: "ERROR", path: failure.path, message: "", exception: failure.reason });
  };
  try {
    await pass({ options, target, notifier, outcome, fail, progress: observer.progress }, isExcluded, observer);
    await notifier?.flush();
  } finally {
    await notifier?.close();
  }
}

/** One pass from a local folder to an HDFS folder. Every failure is in the result. */
export async function sync(options: SyncOptions, observer: Observer): Promise<SyncResult> {
  const outcome = emptyOutcome(Boolean(options.dryRun));
  const warn = (message: string): void => {
    outcome.warnings.push(message);
    observer.warn(message);
  };
  let connection: Connection | undefined;
  try {
    checkOptions(options);
    connection = openConnection(options);
    await synchronise(options, connection, outcome, { ...observer, warn });
    return outcome;
  } catch (error) {
    return { ...outcome, fatal: explained(error, options, connection) };
  }
}
