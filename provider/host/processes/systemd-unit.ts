import { z } from "zod";
import { HadoopError, Refusal } from "../../core/errors";
import type { Context } from "../../core/lifecycle";
import { duration, optional, resourceArgs } from "../../core/schema";
import { decodeText } from "../../core/text-file";
import { milliseconds } from "../../core/units";
import { fingerprint } from "../../core/values";
import {
  type Memo,
  type Process,
  type ProcessLifecycle,
  processShape,
  restartNotes,
  shallRun,
  stateDrift,
} from "../../launch/process";
import { openFile, type Scope, textFile } from "../../sources";
import { bytesOf } from "../../sources/content";
import { contentShape, withOneOrigin } from "../../sources/schema";
import { hostsOutput, onHosts, placementShape } from "../args";
import { publish } from "../files/publish";
import { type Entry, parseSurvey, surveyScript } from "../files/survey";
import { Host, word } from "../host";
import { afterNote, dropNote, type Note, printNote, renote, sweepNote, writeNote } from "../notes";

const FOLDER = "/etc/systemd/system";
const SUFFIX = /\.(service|socket|timer|path|mount|automount|target|slice)$/;
const MAX_UNIT_BYTES = 1024 * 1024;
const PROPERTIES = ["LoadState", "ActiveState", "SubState", "UnitFileState"];
const USUAL_SETTLE = "2s";
const FILE_FOLLOWS = "//file\n";

const schema = withOneOrigin(
  resourceArgs({
    name: z
      .string()
      .regex(
        /^\w[\w:.\\-]{0,200}$/,
        'must be letters, digits, ":", ".", "_" and "-". Templates, with "@", are not supported',
      )
      .describe("The unit's name. Without a suffix such as `.timer`, it is a service."),
    ...contentShape,
    folder: optional(z.enum([FOLDER, "/usr/lib/systemd/system"]), "Where the unit file lies.", `\`"${FOLDER}"\``),
    mode: optional(z.enum(["0644", "0640", "0600"]), "The unit file's permissions.", '`"0644"`'),
    enabled: optional(z.boolean(), "Whether it starts at boot, if it has an `[Install]` section.", "`true`"),
    ...processShape,
    onTrigger: optional(
      z.enum(["restart", "reload"]),
      "What a change of `triggers` does. A new unit file always restarts it.",
      '`"restart"`',
    ),
    settle: optional(duration, "How long it must stay active after a start.", `\`"${USUAL_SETTLE}"\``),
    ...placementShape("`true`"),
  }),
).describe("A systemd unit on a host, or on each host of a group: its file, and whether it is enabled and runs.");

type Args = z.infer<typeof schema>;

/** What it was last started or reloaded with. "" while a new file waits for that. */
interface Applied {
  digest: string;
  triggers: string;
}

interface Unit extends Process {
  note: Note<Applied> | undefined;
  file: Entry | undefined;
  properties: Record<string, string | undefined>;
}

const nameOf = ({ name }: Args): string => (SUFFIX.test(name) ? name : `${name}.service`);
const folderOf = ({ folder = FOLDER }: Args): string => folder;
const pathOf = (args: Args): string => `${folderOf(args)}/${nameOf(args)}`;
const systemctl = (verb: string, args: Args): string => `systemctl ${verb} ${word(nameOf(args))}`;
const hostOf = (context: Context, { host, become = true }: Args): Host => new Host(context, { host, become });

/** systemd reads UTF-8 only, and passes over a line that it does not understand. */
async function unitFile(args: Args, scope: Scope): ReturnType<typeof textFile> {
  const bytes = await bytesOf((await openFile(args, scope)).content, MAX_UNIT_BYTES);
  if (!bytes) throw new HadoopError("The unit file is over the limit of 1 MiB. Check source.");
  const text = decodeText(bytes, "The unit file");
  let [hasSection, continues] = [false, false];
  for (const [index, line] of text
    .split("\n")
    .map((raw) => raw.trim())
    .entries()) {
    if (/^[#;]/.test(line)) continue;
    hasSection ||= /^\[.+\]$/.test(line);
    if (line && !continues && !(hasSection && /^(\[.+\]$|[\w-]+\s*=)/.test(line))) {
      throw new HadoopError(
        `Line ${index + 1} of the unit file is neither a [Section] nor a Key=value inside one. Correct it.`,
      );
    }
    continues = line.endsWith("\\");
  }
  if (!hasSection)
    throw new HadoopError("The unit file is empty, which would mask the unit. Give it a [Unit] section.");
  return textFile(text);
}

async function read(context: Context, args: Args): Promise<Unit | undefined> {
  const show = `systemctl show ${PROPERTIES.map((name) => `-p ${name}`).join(" ")} ${word(nameOf(args))} || exit`;
  const script = [printNote("unit", nameOf(args)), show, `printf %s '${FILE_FOLLOWS}'`, surveyScript([pathOf(args)])];
  const [note, rest] = afterNote<Applied>(await hostOf(context, args).ask(script.join("\n")));
  const at = rest.indexOf(FILE_FOLLOWS);
  const properties = Object.fromEntries(
    rest
      .slice(0, at)
      .split("\n")
      .map((line) => line.split("=", 2)),
  );
  const file = parseSurvey(rest.slice(at + FILE_FOLLOWS.length)).get(pathOf(args));
  const { LoadState, ActiveState = "", SubState } = properties;
  const isRunning = ["active", "reloading"].includes(ActiveState);
  if (!file && LoadState === "not-found" && !isRunning) return undefined;
  return { note, mark: note?.mark, file, properties, isRunning, status: `${ActiveState} (${SubState})` };
}

/** A unit with no [Install] section is neither. */
function isEnabled({ properties: { UnitFileState } }: Unit): boolean | undefined {
  return UnitFileState === "enabled" ? true : UnitFileState === "disabled" ? false : undefined;
}

/** A simple service counts as started as soon as it is forked, so it is looked at again a little later. */
async function run(context: Context, args: Args, steps: string[]): Promise<void> {
  const host = hostOf(context, args);
  const journal = async (): Promise<string> => {
    const lines = await host.ask(`journalctl -q -n 15 --no-pager -o cat -u ${word(nameOf(args))} 2>/dev/null || :`);
    return lines.trim() && `\nIts journal ends with: ${lines.trim()}`;
  };
  try {
    await host.change(...steps);
    await context.deadline.pause(milliseconds(args.settle ?? USUAL_SETTLE), `${nameOf(args)} to settle`);
    const now = await read(context, args);
    if (now?.isRunning) return;
    throw new HadoopError(`it is ${now?.status} after its start. If it is meant to end, set state: "current".`);
  } catch (error) {
    if (error instanceof HadoopError) error.message += await journal().catch(() => "");
    throw error;
  }
}

async function install(
  context: Context<Memo>,
  args: Args,
  found: Unit | undefined,
  note: Note<Applied>,
): Promise<Unit | undefined> {
  const { mode = "0644" } = args;
  if (found?.file && found.file.type !== "file") {
    throw new Refusal(`${pathOf(args)} is a ${found.file.type}, as of a masked or linked unit. Remove that first.`);
  }
  const isCurrent = found?.file?.digest === note.digest;
  const host = hostOf(context, args);
  if (isCurrent && found?.file?.mode !== Number.parseInt(mode, 8))
    await host.change(`chmod ${mode} ${word(pathOf(args))}`);
  if (isCurrent && found?.note?.digest !== "") return found;
  const file = { ...(await unitFile(args, context)), digest: note.digest };
  const uploads = isCurrent ? [] : [{ path: pathOf(args), file, attributes: { mode } }];
  const first = writeNote({ ...note, digest: "" });
  await publish(host, {
    beside: folderOf(args),
    label: pathOf(args),
    first,
    uploads,
    after: ["systemctl daemon-reload"],
  });
  return read(context, args);
}

async function apply(context: Context<Memo>, found: Unit | undefined, args: Args): Promise<void> {
  const note = {
    kind: "unit",
    name: nameOf(args),
    mark: context.mark,
    digest: context.derived.digest,
    triggers: fingerprint(args.triggers ?? []),
  } as const;
  const live = await install(context, args, found, note);
  const { LoadState } = live?.properties ?? {};
  if (!live || LoadState !== "loaded") {
    throw new HadoopError(
      `systemd cannot load it (${LoadState}), so it was not restarted. See: systemd-analyze verify ${pathOf(args)}`,
    );
  }
  const { enabled = true } = args;
  const steps = isEnabled(live) === !enabled ? [systemctl(enabled ? "enable" : "disable", args)] : [];
  // One that is adopted as it runs is taken to be current.
  const { digest = note.digest, triggers = note.triggers } = live.note ?? {};
  const change = digest !== note.digest ? "restart" : triggers !== note.triggers && (args.onTrigger ?? "restart");
  const verb = shallRun(args, live) && (live.isRunning ? change : "restart");
  if (verb) steps.push(systemctl(verb, args));
  else if (!shallRun(args, live) && args.state === "stopped" && !/^(inactive|failed)/.test(live.status))
    steps.push(systemctl("stop", args));
  steps.push(...renote(live.note, note));
  if (verb) await run(context, args, steps);
  else if (steps.length) await hostOf(context, args).change(...steps);
  context.memo.declared = args.state ?? "running";
}

export const lifecycle: ProcessLifecycle<Args, Unit> = {
  ...onHosts,
  isRolling: true,
  noun: "systemd unit",
  namespace: "unit ",
  schema,
  outputs: {
    digest: {
      description: "The SHA-256 of the unit file, in hex.",
      from: ["content", "source", "vars", "render"],
      derive: async (args, scope) => (await unitFile(args, scope)).digest,
    },
    hosts: hostsOutput,
  },
  identity: ["name"],
  name: nameOf,
  meaning: ({
    folder = FOLDER,
    mode = "0644",
    enabled = true,
    state = "running",
    triggers = [],
    onTrigger,
    settle,
    become,
  }) => [folder, mode, enabled, state, triggers, onTrigger, settle, become],
  diff: (before, after) => ({
    replace: before && folderOf(before) !== folderOf(after) ? [{ property: "folder", reason: "its file moves" }] : [],
    notes: after.onTrigger === "reload" ? [] : restartNotes(before, after, ({ triggers = [] }) => triggers),
  }),
  read,

  drift: (live, args, { derived }) => ({
    args: {
      state: stateDrift(live, args),
      enabled: isEnabled(live) === !(args.enabled ?? true) ? isEnabled(live) : undefined,
    },
    derived: { digest: live.file?.digest === derived.digest ? undefined : "other content" },
    repairs:
      live.file && live.file.mode !== Number.parseInt(args.mode ?? "644", 8) ? ["its file has another mode"] : [],
  }),

  create: (context, args) => apply(context, undefined, args),
  update: apply,

  async turn(context, args, _, on) {
    await (on ? run(context, args, [systemctl("start", args)]) : hostOf(context, args).change(systemctl("stop", args)));
  },

  async delete(context, live, args) {
    await hostOf(context, args).change(
      /^inactive/.test(live.status) ? ":" : systemctl("stop", args),
      isEnabled(live) ? systemctl("disable", args) : ":",
      `rm -f ${word(pathOf(args))}`,
      "systemctl daemon-reload",
      `${systemctl("reset-failed", args)} 2>/dev/null || :`,
      dropNote("unit", nameOf(args)),
    );
  },

  sweep: (context, args) => sweepNote(hostOf(context, args), "unit", nameOf(args)),
};
