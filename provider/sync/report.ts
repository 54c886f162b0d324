import { DateTime } from "luxon";
import { DEFAULT_CONCURRENCY } from "../hdfs/transfer";
import { octal } from "./items";
import type { Item, Plan, SyncOptions } from "./types";

// Written by hand, since hsync's readers expect modes as bare octal numbers, which no YAML library emits.

/** JSON's escapes are YAML's too, but YAML forbids or folds a few more characters. */
function quoted(text: string | undefined): string {
  const escaped = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text ?? null).replace(/[\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/g, escaped);
}

function sequence(entries: string[], indent: string): string {
  return entries.length ? entries.map((entry) => `\n${indent}- ${entry}`).join("") : " []";
}

function parameters(options: SyncOptions): string[] {
  const texts = (values: string[]): string => sequence(values.map(quoted), "  ");
  const mode = (bits: number | undefined): string => (bits === undefined ? "null" : octal(bits));
  return [
    `hdfsPath: ${quoted(options.hdfsPath)}`,
    `localPath: ${quoted(options.localPath)}`,
    `principal: ${quoted(options.principal)}`,
    `keytab: ${quoted(options.keytab)}`,
    `dumpConfigFile: ${quoted(options.dumpConfigFile)}`,
    `reportFile:${texts(options.reportFile)}`,
    `configFiles:${texts(options.configFile)}`,
    `dryRun: ${Boolean(options.dryRun)}`,
    `notifiers:${texts(options.notifiers)}`,
    `owner: ${quoted(options.owner)}`,
    `group: ${quoted(options.group)}`,
    `fileMode: ${mode(options.fileMode)}`,
    `folderMode: ${mode(options.folderMode)}`,
    `threadCount: ${options.threads ?? DEFAULT_CONCURRENCY}`,
    `clientId: ${quoted(options.clientId)}`,
    `excludes:${texts(options.excludes)}`,
  ];
}

function entryOf({ path, kind, owner, group, mode, modificationTime, size }: Item): string {
  const common = `path: ${quoted(`./${path}`)}, owner: ${quoted(owner)}, group: ${quoted(group)}, mode: ${octal(mode)}`;
  if (kind === "folder") return `{ ${common} }`;
  return `{ ${common}, modTime: "${DateTime.fromMillis(modificationTime).toISO()}", size: ${size} }`;
}

/** hsync's YAML report: the parameters, then the plan. */
export function reportOf(options: SyncOptions, plan: Plan): string {
  const lists: Record<string, Item[]> = {
    foldersToCreate: plan.foldersToCreate,
    foldersToAdjust: plan.foldersToAdjust,
    filesToCreate: plan.filesToCreate,
    filesToReplace: plan.filesToReplace,
    filesToAdjust: plan.filesToAdjust,
    filesToDelete: plan.removals.flatMap((removal) => [removal, ...removal.content]),
    excludedFolders: plan.excluded.filter(({ kind }) => kind === "folder"),
    excludedFiles: plan.excluded.filter(({ kind }) => kind === "file"),
  };
  const sections = Object.entries(lists).map(([name, items]) => {
    const sorted = items.toSorted((a, b) => (a.path < b.path ? -1 : 1));
    return `${name}:${sequence(sorted.map(entryOf), "")}\n`;
  });
  return `parameters:\n  ${parameters(options).join("\n  ")}\n${sections.join("")}`;
}
