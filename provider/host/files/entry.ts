// What the three kinds of path have in common.

import { posix } from "node:path";
import { Refusal } from "../../core/errors";
import type { Context, Found } from "../../core/lifecycle";
import type { Mark } from "../../core/marks";
import type { Placement } from "../../launch/process";
import { pathName, spelt } from "../args";
import { carryingNotes } from "../carrying";
import { Host, word } from "../host";
import { afterNote, dropNote, type Note, printNote, sweepNote } from "../notes";
import { pruneParents } from "./folders";
import { stagingFolder } from "./publish";
import { type Entry, parseSurvey, surveyScript } from "./survey";

export type PathArgs = Placement & { path: string };

export interface AtPath<Own = object> extends Found {
  path: string;
  entry: Entry;
  note: Note<Own> | undefined;
}

export async function readPath<Own>(host: Host, path: string): Promise<AtPath<Own> | undefined> {
  const [note, rest] = afterNote<Own>(await host.ask(`${printNote("path", path)}\n${surveyScript([path])}`));
  const entry = parseSurvey(rest).get(path);
  return entry && { path, entry, note, mark: note?.mark };
}

export function requireType({ entry }: AtPath<unknown>, type: Entry["type"]): void {
  if (entry.type !== type)
    throw new Refusal(`a ${entry.type} is at that path, not a ${type}. Move it away, or choose another path.`);
}

export function pathNote<Own>(path: string, mark: Mark, own?: Own): Note<Own> {
  return { ...own, kind: "path", name: path, mark } as Note<Own>;
}

/** The steps that follow the removal of a path. */
export function tidyAround(host: Host, path: string): string[] {
  return [`rm -rf ${word(stagingFolder(host, posix.dirname(path), path))}`, pruneParents(path), dropNote("path", path)];
}

export const atPath = {
  identity: ["path", "become"] as const,
  name: (args: PathArgs): string => pathName(args.path, args),
  aroundUpdate: carryingNotes,
  read: <Own>(context: Context, args: PathArgs): Promise<AtPath<Own> | undefined> =>
    readPath<Own>(new Host(context, args), spelt(args.path)),

  sweep(context: Context, args: PathArgs): Promise<void> {
    const [host, path] = [new Host(context, args), spelt(args.path)];
    return sweepNote(host, "path", path, tidyAround(host, path));
  },
};

export function encloses(args: PathArgs, held: string): boolean {
  return held.startsWith(`${args.host}:${pathName(args.path, args)}/`);
}
