import { z } from "zod";
import { pathWord, quote } from "../../connection/shell";
import { HadoopError, Refusal } from "../../core/errors";
import type { Context } from "../../core/lifecycle";
import { optional, resourceArgs } from "../../core/schema";
import type { Problem } from "../../core/validate";
import { fingerprint, holdsUnknown, mapValues } from "../../core/values";
import { command, env } from "../../launch/args";
import {
  type Memo,
  type ProcessLifecycle,
  processShape,
  restartNotes,
  shallRun,
  stateDrift,
} from "../../launch/process";
import { accountName, hostPath, placementShape } from "../args";
import { textFileOf } from "../files/publish";
import { word } from "../host";
import { dropNote, renote, writeNote } from "../notes";
import {
  digestOfText,
  type Included,
  inSupervisor,
  movedFile,
  pathIn,
  readIncluded,
  type Sort,
  scriptOf,
  sweepIncluded,
  turnIncluded,
} from "./included";
import {
  anyAlive,
  entryName,
  fileNameArg,
  iniValue,
  literal,
  Supervisord,
  section,
  supervisorArg,
} from "./supervisord";

const LOGS = ["stdout", "stderr"].flatMap((log) =>
  ["logfile", "logfile_maxbytes", "logfile_backups", "syslog"].map((key) => `${log}_${key}`),
);
const OPTIONS =
  "autorestart exitcodes killasgroup priority redirect_stderr startretries startsecs stopasgroup stopsignal stopwaitsecs umask".split(
    " ",
  );
const MAX_PROCESSES = 1000;

const schema = resourceArgs({
  name: entryName.describe("The program's name."),
  supervisor: supervisorArg,
  fileName: fileNameArg,
  command: z
    .union([command, z.array(z.string().regex(/^[^\0]*$/, "must not hold a NUL character")).min(1)])
    .optional()
    .describe(
      "A POSIX shell command that stays in the foreground, or a program and its arguments, which are taken as they are.",
    ),
  config: optional(command, "In place of `command` to `options`: its whole file, in supervisor's syntax."),
  dir: optional(hostPath, "Where it runs.", "where its supervisor does"),
  env: optional(env, "Its variables. They appear on no command line."),
  user: optional(accountName, "Who it runs as, under a supervisor that runs as root.", "its supervisor's user"),
  processes: optional(
    z.int().min(1).max(MAX_PROCESSES),
    "How many copies run. Each has its name in `SUPERVISOR_PROCESS_NAME`.",
    "`1`",
  ),
  options: optional(
    z.record(
      z
        .string()
        .refine((key) => [...OPTIONS, ...LOGS].includes(key), `must be one of ${[...OPTIONS, ...LOGS].join(", ")}`),
      iniValue,
    ),
    "More settings of its `[program]` section, by supervisor's names, such as `startsecs` and `stdout_logfile`.",
  ),
  ...processShape,
  ...placementShape(),
}).describe("A program that supervisor keeps running, on a host or on each host of a group.");

type Args = z.infer<typeof schema>;

const PROGRAM: Sort = {
  infix: "",
  has({ name, config = "" }: Args, { group, process }) {
    const namesItsOwn = /^process_name\s*[=:]/m.test(config);
    const numbering = namesItsOwn ? /^[-_.]?\d*$/ : /^(\+\d+)?$/;
    return (namesItsOwn && group === name) || (process.startsWith(name) && numbering.test(process.slice(name.length)));
  },
};

function mistakesIn(args: Args): Problem[] {
  const { name, config } = args;
  if (config === undefined)
    return args.command ? [] : [{ path: ["command"], message: "is needed unless config is set" }];
  const beside = (["command", "dir", "env", "user", "processes", "options"] as const).filter(
    (key) => args[key] !== undefined,
  );
  const problems = beside.map((key) => ({ path: [key], message: "cannot stand beside config" }));
  const isNamed = holdsUnknown([name, config]) || config.includes(`[program:${name}]`);
  return isNamed ? problems : [{ path: ["config"], message: `must have the section [program:${name}]` }];
}

/** supervisor's own file cannot hold every text, so it runs this. With `exec`, signals reach the program itself. */
function scriptText({ command: given = "", dir, env: variables }: Args): string {
  const line = Array.isArray(given) ? given.map(quote).join(" ") : given.trim();
  const isSimple = Array.isArray(given) || !/[;&|\n]|^(\w+=|exec\s|[({!])/.test(line);
  const exports = Object.entries(mapValues(variables, String)).map(([name, value]) => `export ${name}=${quote(value)}`);
  return [
    ...(dir ? [`cd ${pathWord(dir)} || exit`] : []),
    ...exports.sort(),
    isSimple ? `exec ${line}` : line,
    "",
  ].join("\n");
}

function iniText(args: Args, path: string, autostart: boolean | undefined): string {
  if (args.config !== undefined) return args.config;
  const { name, user, processes = 1, options = {} } = args;
  const many = processes > 1 && { numprocs: processes, process_name: "%(program_name)s+%(process_num)d" };
  const own = Object.fromEntries(Object.entries(options).sort(([a], [b]) => (a < b ? -1 : 1)));
  const groupwise = options.killasgroup === undefined && { stopasgroup: true };
  return section(`program:${name}`, {
    command: `/bin/sh ${literal(quote(scriptOf(path)))}`,
    autostart,
    user,
    ...many,
    ...groupwise,
    ...own,
  });
}

function filesOf(args: Args, path: string): [path: string, text: string][] {
  if (args.config !== undefined) return [[path, args.config]];
  return [
    [path, iniText(args, path, args.state !== "stopped" && args.state !== "current")],
    [scriptOf(path), scriptText(args)],
  ];
}

function outdatedFiles(live: Included | undefined, args: Args, path: string): [string, string][] {
  return filesOf(args, path).filter(([at, text]) => live?.files.get(at)?.digest !== digestOfText(text));
}

/** Says whether it has been started, or restarted. */
async function deploy(
  context: Context,
  supervisord: Supervisord,
  live: Included | undefined,
  args: Args,
): Promise<boolean> {
  const path = pathIn(supervisord, PROGRAM, args);
  const [loaded, revision] = [
    fingerprint(iniText(args, path, undefined)),
    fingerprint([scriptText(args), args.triggers ?? []]),
  ];
  const note = { kind: "program", name: path, mark: context.mark, loaded, revision } as const;
  const outdated = outdatedFiles(live, args, path);
  const isNewScript = outdated.some(([at]) => at === scriptOf(path));
  // One that is adopted with these very files is taken to be current.
  const last = {
    ...note,
    ...(outdated.length > 0 && !live?.note && { loaded: "" }),
    ...live?.note,
    mark: context.mark,
    ...(isNewScript && { revision: "" }),
  };
  const isUp = (live ? live.children : await supervisord.children()) !== undefined;
  if (!isUp && args.state !== "stopped" && args.state !== "current")
    throw new Refusal("its supervisor does not run. Start that first.");
  const needsLoading = isUp && (!live?.children?.length || last.loaded !== loaded);
  if (outdated.length || needsLoading) {
    const attributesAt = (at: string): object =>
      at === path ? { mode: args.config === undefined ? "644" : undefined } : { mode: "600", owner: args.user };
    const uploads = filesOf(args, path).map(([at, text]) => ({
      path: at,
      file: textFileOf(text),
      attributes: attributesAt(at),
    }));
    await supervisord.install(uploads, writeNote(last));
  }
  const noting = renote(outdated.length || needsLoading ? last : live?.note, note);
  const children = needsLoading
    ? (await supervisord.declared()).filter((child) => PROGRAM.has(args, child))
    : (live?.children ?? []);
  const [names, runs] = [children.map(({ name }) => name), shallRun(args, live)];
  const steps: string[] = [];
  const mustStop = anyAlive(live?.children ?? []) && (runs ? last.revision !== revision : args.state === "stopped");
  const stopping = mustStop ? supervisord.ctl("stop", ...names) : ":";
  if (needsLoading) {
    const [group] = children.map((child) => child.group);
    if (!group)
      throw new HadoopError(`supervisor does not read ${path}. Check [include] in ${supervisord.layout.config}.`);
    const isOurs = `${supervisord.ctl("reread")} | grep -Fxq -e ${["changed", "available"].map((how) => word(`${group}: ${how}`)).join(" -e ")}`;
    // Loading a changed file starts it anew.
    steps.push(`if ${isOurs}; then ${supervisord.ctl("update", group)}; else ${stopping}; fi`);
    if (!runs && args.config !== undefined) steps.push(supervisord.ctl("stop", ...names));
  } else if (mustStop) steps.push(stopping);
  const starts = runs && (steps.length > 0 || !live?.isRunning);
  if (starts) steps.push(supervisord.ctl("start", ...names));
  if (steps.length || noting.length) await supervisord.host.change(...steps, ...noting);
  return starts;
}

async function apply(context: Context<Memo>, live: Included | undefined, args: Args): Promise<void> {
  if (live && !live.files.has(live.path) && !live.note) {
    throw new Refusal(`supervisor has it from another file than ${live.path}. Move its section there, or remove it.`);
  }
  const supervisord = live?.supervisord ?? (await Supervisord.require(context, args, args.supervisor));
  const hasStarted = await supervisord.inTurn(() => deploy(context, supervisord, live, args));
  if (hasStarted) await supervisord.awaitStart((child) => PROGRAM.has(args, child));
  context.memo.declared = args.state ?? "running";
}

export const lifecycle: ProcessLifecycle<Args, Included> = {
  ...inSupervisor,
  noun: "supervisor program",
  schema,
  check: mistakesIn,
  meaning: (args) => [filesOf(args, ""), args.state ?? "running", args.triggers ?? [], args.fileName, args.become],
  diff: (before, after) => ({
    replace: movedFile(before, after),
    notes: restartNotes(before, after, (args) => [iniText(args, "", undefined), scriptText(args), args.triggers ?? []]),
  }),
  read: (context, args) => readIncluded(context, args, PROGRAM),

  drift: (live, args, { memo }) => ({
    args: { state: stateDrift(live, args) },
    repairs: outdatedFiles(live, { ...args, state: memo.declared ?? args.state }, live.path).length
      ? ["its files have other content"]
      : [],
  }),

  create: (context, args) => apply(context, undefined, args),
  update: apply,
  turn: turnIncluded,

  delete: (_, { supervisord, path, children = [] }) =>
    supervisord.inTurn(async () => {
      await supervisord.install([], ":", [path, scriptOf(path)]);
      const groups = [...new Set(children.map(({ group }) => group))];
      await supervisord.host.change(
        groups.length ? supervisord.ctl("update", ...groups) : ":",
        dropNote("program", path),
      );
    }),

  sweep: (context, args) => sweepIncluded(context, args, PROGRAM, (path) => [`rm -f ${word(scriptOf(path))}`]),
};
