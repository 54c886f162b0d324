import { counted } from "../../provider/core/errors";
import type { Outcome } from "../../provider/sync/types";

const UNITS = ["B", "KiB", "MiB", "GiB", "TiB"];

export function sizeText(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), UNITS.length - 1);
  return `${(bytes / 1024 ** power).toFixed(power ? 1 : 0)} ${UNITS[power]}`;
}

export function describeOutcome(outcome: Outcome): string {
  const copied = outcome.filesCreated + outcome.filesReplaced;
  const counts: [number, string][] = [
    [outcome.filesReplaced, `${outcome.filesReplaced} of them replacing others`],
    [outcome.foldersCreated, `${counted(outcome.foldersCreated, "folder")} created`],
    ...Object.entries({
      adjusted: outcome.filesAdjusted + outcome.foldersAdjusted,
      deleted: outcome.deleted,
      unchanged: outcome.unchanged,
      excluded: outcome.excluded,
      failed: outcome.errors.length,
    }).map(([label, count]): [number, string] => [count, `${count} ${label}`]),
  ];
  const parts = [
    `${counted(copied, "file")} copied (${sizeText(outcome.bytes)})`,
    ...counts.filter(([count]) => count > 0).map(([, text]) => text),
  ];
  return `${outcome.dryRun ? "Dry run. A real one would end with: " : ""}${parts.join(", ")}.`;
}
