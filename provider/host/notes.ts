// A file or an account has no place for an owner mark, so each gets a note in the state folder of the user who made it.
// A note is written before its object and removed after it. Later releases must go on reading this shape.
import { decodeMark, type Mark } from "../core/marks";
import { fingerprint, same } from "../core/values";
import { type Host, word } from "./host";

export type Kind = "path" | "user" | "group" | "unit" | "program";

export type Note<Own = object> = Partial<Own> & { kind: Kind; name: string; mark: Mark };

export function notePath(kind: Kind, name: string): string {
  return `"$notes"/${fingerprint([kind, name]).slice(0, 32)}`;
}

/** Prints one line, which is empty if there is no note. */
export function printNote(kind: Kind, name: string): string {
  return `cat ${notePath(kind, name)} 2>/dev/null || echo`;
}

function parseNote<Own>(line: string | undefined): Note<Own> | undefined {
  if (!line) return undefined;
  try {
    const note = JSON.parse(line);
    return { ...note, mark: decodeMark(JSON.stringify(note.mark) ?? "") };
  } catch {
    return { mark: decodeMark("") } as Note<Own>;
  }
}

export function writeNote<Own>(note: Note<Own>): string {
  const path = notePath(note.kind, note.name);
  return `[ -d "$notes" ] || (umask 077; mkdir -p "$notes"); printf '%s\\n' ${word(JSON.stringify(note))} >${path}.$$; mv -f ${path}.$$ ${path}`;
}

export function dropNote(kind: Kind, name: string): string {
  return `rm -f ${notePath(kind, name)}`;
}

/** The step that brings a note up to date, if one is due. */
export function renote<Own>(live: Note<Own> | undefined, wanted: Note<Own>): string[] {
  return same(live, wanted) ? [] : [writeNote(wanted)];
}

/** For an object that is gone: if its note is still this resource's, runs the steps and removes it. */
export async function sweepNote(host: Host, kind: Kind, name: string, steps: string[] = []): Promise<void> {
  const [note] = afterNote(await host.ask(printNote(kind, name)));
  if (note?.mark.token === host.context.mark.token) await host.change(...steps, dropNote(kind, name));
}

/** By name. */
export async function allNotes<Own>(host: Host, ...kinds: Kind[]): Promise<Map<string, Note<Own>>> {
  const lines = (
    await host.ask('[ ! -d "$notes" ] || find "$notes" -type f ! -name "*.*" -exec cat {} + 2>/dev/null || :')
  ).split("\n");
  const notes = lines.flatMap((line) => parseNote<Own>(line) ?? []).filter((note) => kinds.includes(note.kind));
  return new Map(notes.map((note) => [note.name, note]));
}

/** Parts a script's output: a note's line, and the rest. */
export function afterNote<Own>(output: string): [note: Note<Own> | undefined, rest: string] {
  const end = output.indexOf("\n");
  return [parseNote<Own>(output.slice(0, end)), output.slice(end + 1)];
}
