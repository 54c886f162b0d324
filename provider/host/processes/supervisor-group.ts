import { z } from "zod";
import { Refusal } from "../../core/errors";
import type { Context } from "../../core/lifecycle";
import { optional, resourceArgs } from "../../core/schema";
import type { Memo, ProcessLifecycle } from "../../launch/process";
import { placementShape } from "../args";
import { textFileOf } from "../files/publish";
import { dropNote, type Note, renote, writeNote } from "../notes";
import {
  type Applied,
  digestOfText,
  type Included,
  inSupervisor,
  movedFile,
  pathIn,
  readIncluded,
  type Sort,
  sweepIncluded,
  turnIncluded,
} from "./included";
import { anyAlive, entryName, fileNameArg, Supervisord, section, supervisorArg } from "./supervisord";

const MAX_PROGRAMS = 1000;

const schema = resourceArgs({
  name: entryName.describe("The group's name."),
  supervisor: supervisorArg,
  fileName: fileNameArg,
  programs: z
    .array(entryName)
    .min(1)
    .max(MAX_PROGRAMS)
    .describe("Its programs, such as the `name` outputs of SupervisorPrograms."),
  priority: optional(z.int().min(0), "Groups start in this order, and stop in the reverse.", "`999`"),
  ...placementShape(),
}).describe("Programs that supervisor starts and stops together, on a host or on each host of a group.");

type Args = z.infer<typeof schema>;

const GROUP: Sort = { infix: "+group", has: ({ name }, { group }) => group === name };

function iniText({ name, programs, priority }: Args): string {
  return section(`group:${name}`, { programs: [...new Set(programs)].sort().join(","), priority });
}

/** supervisor makes the processes anew when their group changes. Those that ran before run after. */
async function reload(supervisord: Supervisord, args: Args, last: string[]): Promise<void> {
  const [before = [], declared] = await Promise.all([supervisord.children(), supervisord.declared()]);
  const members = new Set(
    [...before, ...declared].filter((child) => GROUP.has(args, child)).map(({ process }) => process),
  );
  const isMember = ({ process }: { process: string }): boolean => members.has(process);
  const groups = new Set([...before, ...declared].filter(isMember).map(({ group }) => group));
  const ran = new Set(before.filter((child) => isMember(child) && anyAlive([child])).map(({ process }) => process));
  const names = declared.filter(({ process }) => ran.has(process)).map(({ name }) => name);
  const steps = [
    groups.size ? supervisord.ctl("update", ...groups) : ":",
    names.length ? supervisord.ctl("start", ...names) : ":",
  ];
  await supervisord.host.change(...steps, ...last);
  if (names.length) await supervisord.awaitStart(({ name }) => names.includes(name));
}

async function apply(context: Context<Memo>, live: Included | undefined, args: Args): Promise<void> {
  if (live && !live.files.has(live.path) && !live.note) {
    throw new Refusal("supervisor has a program or a group of that name from another file. Choose another name.");
  }
  const supervisord = live?.supervisord ?? (await Supervisord.require(context, args, args.supervisor));
  const [path, text] = [pathIn(supervisord, GROUP, args), iniText(args)];
  const note: Note<Applied> = { kind: "program", name: path, mark: context.mark, loaded: digestOfText(text) };
  const isLoaded = live?.note?.loaded !== "" && live?.children?.length !== 0;
  if (live?.files.get(path)?.digest === note.loaded && isLoaded) {
    for (const step of renote(live?.note, note)) await supervisord.host.change(step);
    return;
  }
  await supervisord.inTurn(async () => {
    await supervisord.install(
      [{ path, file: textFileOf(text), attributes: { mode: "644" } }],
      writeNote({ ...note, loaded: "" }),
    );
    await reload(supervisord, args, [writeNote(note)]);
  });
}

export const lifecycle: ProcessLifecycle<Args, Included> = {
  ...inSupervisor,
  noun: "supervisor group",
  schema,
  meaning: (args) => [iniText(args), args.fileName, args.become],
  diff: (before, after) => ({
    replace: movedFile(before, after),
    notes: before && iniText(before) === iniText(after) ? [] : ["will restart its programs, one host at a time."],
  }),
  read: (context, args) => readIncluded(context, args, GROUP),

  drift: ({ files, path, children }, args) => ({
    repairs: [
      ...(files.get(path)?.digest === digestOfText(iniText(args)) ? [] : ["its file has other content"]),
      ...(children?.length === 0 ? ["supervisor has not loaded it"] : []),
    ],
  }),

  create: (context, args) => apply(context, undefined, args),
  update: apply,
  turn: turnIncluded,

  delete: (_, { supervisord, path }, args) =>
    supervisord.inTurn(async () => {
      await supervisord.install([], ":", [path]);
      await reload(supervisord, args, [dropNote("program", path)]);
    }),

  sweep: (context, args) => sweepIncluded(context, args, GROUP, () => []),
};
