// Notes lie with the user who does the work, so a change of `become` takes them along.
import { userBecome } from "../connection/inventory";
import { HadoopError, Unsettled } from "../core/errors";
import type { Context } from "../core/lifecycle";
import { isImplied } from "../core/marks";
import type { Placement } from "../launch/process";
import { Host } from "./host";
import { allNotes, dropNote, type Note, notePath, writeNote } from "./notes";

const PRINT_FOLDER = '[ ! -d "$notes" ] || (cd "$notes" && pwd -P)';

function holds(folder: Note, notes: Note[]): boolean {
  return isImplied(folder.mark) && notes.some(({ name }) => name.startsWith(`${folder.name}/`));
}

/** The old notes go last: after a failure, state still has the old arguments. */
export async function carryingNotes<Result>(
  context: Context,
  before: Placement,
  after: Placement,
  update: () => Promise<Result>,
): Promise<Result> {
  if (userBecome(before.become) === userBecome(after.become)) return update();
  const [from, to] = [new Host(context, before), new Host(context, after)];
  const found = await allNotes<object>(from, "path", "program").catch((error: unknown) => {
    if (!(error instanceof HadoopError) || error instanceof Unsettled) throw error;
    context.warn(`leaves its note with the earlier user: ${error.message}`);
  });
  const all = [...(found?.values() ?? [])];
  const own = all.filter(({ mark }) => mark.token === context.mark.token);
  if (!own.length) return update();
  const others = all.filter((note) => !own.includes(note) && !isImplied(note.mark));
  const moving = [...own, ...all.filter((note) => holds(note, own))];

  const copies = moving.map((note) => `[ -f ${notePath(note.kind, note.name)} ] || { ${writeNote(note)}; }`);
  // Two names may be one user, or share the folder.
  const isShared = (await to.change(...copies, PRINT_FOLDER)) === (await from.ask(PRINT_FOLDER));
  const result = await update();
  const stale = moving.filter((note) => !holds(note, others));
  if (!isShared) await from.change(...stale.map(({ kind, name }) => dropNote(kind, name)));
  return result;
}
