import type { Outcome, Plan } from "./types";

export function emptyOutcome(dryRun: boolean): Outcome {
  return {
    dryRun,
    foldersCreated: 0,
    foldersAdjusted: 0,
    filesCreated: 0,
    filesReplaced: 0,
    filesAdjusted: 0,
    deleted: 0,
    unchanged: 0,
    excluded: 0,
    bytes: 0,
    errors: [],
    warnings: [],
  };
}

/** The counts that a plan would come to. */
export function forecastOf(plan: Plan): Partial<Outcome> {
  return {
    foldersCreated: plan.foldersToCreate.length,
    foldersAdjusted: plan.foldersToAdjust.length,
    filesCreated: plan.filesToCreate.length,
    filesReplaced: plan.filesToReplace.length,
    filesAdjusted: plan.filesToAdjust.length,
    deleted: plan.removals.reduce((sum, { content }) => sum + 1 + content.length, 0),
    bytes: [...plan.filesToCreate, ...plan.filesToReplace].reduce((sum, { size }) => sum + size, 0),
  };
}
