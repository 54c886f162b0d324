import { posix } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { regularFileSize } from "../../core/text-file";
import { digestOf, within } from "../content";
import { perVersion, statOf } from "../local";
import type { LocatedFile, RawTree, Scope, SourceFile } from "../types";
import type { Exclusion } from "../walk";
import { listArchive } from "./listing";
import { memberContent } from "./member";

const FILES_PER_TURN = 200;

/** A ZIP archive as a tree. Nothing is unpacked to disk. */
export async function archiveTree(archive: LocatedFile, exclude: Exclusion, scope: Scope): Promise<RawTree> {
  const { path: file, label } = archive;
  const stats = statOf(file);
  regularFileSize(file, "source");
  const { members, folders, digests } = await perVersion("archives", { path: file, stats }, scope, async () => ({
    ...(await listArchive(archive, scope.deadline)),
    digests: new Map<string, string>(),
  }));

  const entered = new Set<string>();
  const isReached = (path: string): boolean => !path.includes("/") || entered.has(posix.dirname(path));
  for (const folder of folders) if (isReached(folder) && !exclude(folder, "folder")) entered.add(folder);

  const files = new Map<string, SourceFile>();
  for (const [path, member] of members) {
    if (!isReached(path) || exclude(path, "file")) continue;
    const content = memberContent(archive, member);
    const digest = digests.get(path) ?? (await digestOf(within(scope.deadline, label, content)));
    digests.set(path, digest);
    files.set(path, { content, digest, size: member.size });
    if (files.size % FILES_PER_TURN === 0) await nextTurn();
  }

  return {
    files,
    folders: [...entered],
    library: {
      label: (path) => `${label}!/${path}`,
      find(path) {
        const member = members.get(path);
        return member && memberContent(archive, member);
      },
    },
  };
}
