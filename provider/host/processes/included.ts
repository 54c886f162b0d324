// A program or a group is a file in its supervisor's folder of included files.

import { createHash } from "node:crypto";
import type { Context } from "../../core/lifecycle";
import type { Process, ProcessArgs } from "../../launch/process";
import { hostsOutput, onHosts, pathName } from "../args";
import { carryingNotes } from "../carrying";
import { type Entry, parseSurvey, surveyScript } from "../files/survey";
import { Host } from "../host";
import { afterNote, type Note, printNote, sweepNote } from "../notes";
import { allRun, type Child, Supervisord, statusOf } from "./supervisord";

export type IncludedArgs = ProcessArgs & { name: string; supervisor?: string; fileName?: string };

/** What it was last loaded and started with. "" while new files wait for that. */
export interface Applied {
  loaded: string;
  revision: string;
}

export interface Included extends Process {
  supervisord: Supervisord;
  path: string;
  note: Note<Applied> | undefined;
  files: Map<string, Entry>;
  /** Nothing while its supervisor is down. */
  children: Child[] | undefined;
}

/** How programs and groups differ. */
export interface Sort {
  /** In front of a file's suffix. */
  infix: string;
  has(args: IncludedArgs, child: Child): boolean;
}

export function pathIn(
  { layout: { folder, suffix } }: Supervisord,
  sort: Sort,
  { name, fileName }: IncludedArgs,
): string {
  return `${folder}/${fileName ?? name + sort.infix}${suffix}`;
}

export function scriptOf(path: string): string {
  return `${path}.sh`;
}

/** Two files cannot declare one name, so the old one goes first. */
export function movedFile(
  before: IncludedArgs | undefined,
  after: IncludedArgs,
): { property: string; reason: string }[] {
  return before && before.fileName !== after.fileName ? [{ property: "fileName", reason: "its file moves" }] : [];
}

export function digestOfText(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

/** The parts of a lifecycle that programs and groups share. */
export const inSupervisor = {
  ...onHosts,
  isRolling: true,
  namespace: "program ",
  outputs: { hosts: hostsOutput },
  identity: ["name", "supervisor", "become"] as const,
  name: (args: IncludedArgs): string =>
    args.supervisor ? `${args.name} of ${pathName(args.supervisor, args)}` : args.name,
  aroundUpdate: carryingNotes,
};

/** One that supervisor has from another file counts too, as an object without a mark. */
export async function readIncluded(context: Context, args: IncludedArgs, sort: Sort): Promise<Included | undefined> {
  const supervisord = await Supervisord.find(context, args, args.supervisor);
  if (!supervisord) return undefined;
  const path = pathIn(supervisord, sort, args);
  const [output, all] = await Promise.all([
    supervisord.host.ask(`${printNote("program", path)}\n${surveyScript([path, scriptOf(path)])}`),
    supervisord.children(),
  ]);
  const [note, rest] = afterNote<Applied>(output);
  const [files, children] = [parseSurvey(rest), all?.filter((child) => sort.has(args, child))];
  if (!files.has(path) && !children?.length) return undefined;
  return {
    supervisord,
    path,
    note,
    mark: note?.mark,
    files,
    children,
    isRunning: allRun(children ?? []),
    status: statusOf(children),
  };
}

export async function sweepIncluded(
  context: Context,
  args: IncludedArgs,
  sort: Sort,
  steps: (path: string) => string[],
): Promise<void> {
  const supervisord = await Supervisord.find(context, args, args.supervisor);
  const path = supervisord && pathIn(supervisord, sort, args);
  if (path) await sweepNote(new Host(context, args), "program", path, steps(path));
}

export function turnIncluded(
  _: Context,
  __: IncludedArgs,
  { supervisord, children = [] }: Included,
  on: boolean,
): Promise<void> {
  return supervisord.turn(
    children.map(({ name }) => name),
    on,
  );
}
