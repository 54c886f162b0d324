// One supervisord, through supervisorctl. Its exit status says little, so its words are read.

import { posix } from "node:path";
import { z } from "zod";
import { HadoopError, Refusal, sentences, Unsettled } from "../../core/errors";
import type { Context } from "../../core/lifecycle";
import { optional, scalar } from "../../core/schema";
import type { Placement } from "../../launch/process";
import { hostPath, spelt } from "../args";
import { publish, type Upload } from "../files/publish";
import { Host, word } from "../host";

const USUAL_FILES = ["/etc/supervisor/supervisord.conf", "/etc/supervisord.conf"];
const NOT_ANSWERING = /no such file|refused connection|SHUTDOWN_STATE/;
const STARTED = ["RUNNING"];
const PASSING = ["STARTING", "STOPPING"];

/** supervisor ends a value at a comment sign after a space, and has no way to escape that. */
export const iniValue = scalar.refine(
  (value) => !/[\0\r\n]|(^|\s)[;#]/.test(String(value)),
  'must be one line, with no ";" or "#" at its start or after a space',
);

export const entryName = z
  .string()
  .regex(/^(?!all$)\w[\w.-]{0,100}$/, 'must be letters, digits, ".", "_" and "-", and not "all"');

export const supervisorArg = optional(
  hostPath,
  "The configuration file of its supervisor, such as a Supervisor's `configFile`.",
  `\`${USUAL_FILES.join("`, else `")}\``,
);

export const fileNameArg = optional(entryName, "The name of its file, without the suffix.", "from `name`");

export function section(title: string, settings: Record<string, unknown>): string {
  const lines = Object.entries(settings).flatMap(([key, value]) => (value === undefined ? [] : `${key}=${value}\n`));
  return `[${title}]\n${lines.join("")}`;
}

export function literal(text: string): string {
  return text.replaceAll("%", "%%");
}

export interface Child {
  /** As supervisorctl takes it: `group:process`. */
  name: string;
  group: string;
  process: string;
  state: string;
}

export interface Layout {
  config: string;
  /** The folder of its included files, from "/", and how their names end. */
  folder: string;
  suffix: string;
}

function childrenIn(output: string): Child[] {
  return output.split("\n").flatMap((line) => {
    const [, group, process, state] = /^(?:(\S+):)?([^\s:]+) +([A-Z]+|in use|avail)\b/.exec(line) ?? [];
    return process && state ? { name: `${group ?? process}:${process}`, group: group ?? process, process, state } : [];
  });
}

export function allRun(children: Child[]): boolean {
  return children.length > 0 && children.every(({ state }) => STARTED.includes(state));
}

export function anyAlive(children: Child[]): boolean {
  return children.some(({ state }) => !["STOPPED", "EXITED", "FATAL"].includes(state));
}

export function statusOf(children: Child[] | undefined): string {
  return children ? [...new Set(children.map(({ state }) => state))].join(", ") || "NOT LOADED" : "SUPERVISOR DOWN";
}

export class Supervisord {
  private constructor(
    readonly host: Host,
    readonly layout: Layout,
  ) {}

  /** Nothing if there is no such configuration file. */
  static async find(context: Context, args: Placement, file: string | undefined): Promise<Supervisord | undefined> {
    const host = new Host(context, args);
    const candidates = (file ? [spelt(file)] : USUAL_FILES).map(word).join(" ");
    const script = `for f in ${candidates}; do [ -e "$f" ] || continue; printf '%s\\0' "$PWD" "$f"; cat "$f"; exit; done`;
    const [home = "", found, text = ""] = (await host.ask(script)).split("\0");
    if (!found) return undefined;
    const config = posix.resolve(home, found);
    const files = /^\[include\][^[]*?^files\s*[=:]\s*(\S+)/ms.exec(text)?.[1]?.replace("%(here)s/", "") ?? "";
    const [, folder, suffix] = /^([^*?%]*)\*(\.\w+)$/.exec(files) ?? [];
    if (suffix)
      return new Supervisord(host, { config, folder: posix.resolve(posix.dirname(config), folder ?? ""), suffix });
    throw new Refusal(
      `${config} includes no folder of programs. Give it an [include] section with files = conf.d/*.conf.`,
    );
  }

  static async require(context: Context, args: Placement, file: string | undefined): Promise<Supervisord> {
    const found = await Supervisord.find(context, args, file);
    if (found) return found;
    throw new Refusal(
      `there is no ${file ?? USUAL_FILES.join(" or ")}. Declare a Supervisor on that host, and pass its configFile as supervisor.`,
    );
  }

  /** A step whose output says how it went. */
  ctl(...words: string[]): string {
    return `{ supervisorctl -c ${[this.layout.config, ...words].map(word).join(" ")} 2>&1 || [ $? -lt 126 ] || { echo "supervisorctl: not found" >&2; exit 1; }; }`;
  }

  /** One bad file fails every other program's update too, so changes take turns. */
  inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.host.inTurn(this.layout.config, work);
  }

  /** Nothing if it does not run. */
  async children(): Promise<Child[] | undefined> {
    const output = await this.host.ask(this.ctl("status"));
    if (NOT_ANSWERING.test(output) && !childrenIn(output).length) return undefined;
    if (!/^(error|Error|Server requires|Sorry)/m.test(output)) return childrenIn(output);
    throw new HadoopError(
      sentences(`supervisorctl says: ${output.trim()}`, "Check that this user may use its socket, or set become"),
    );
  }

  /** What its files declare, as it last read them. */
  async declared(): Promise<Child[]> {
    return childrenIn(await this.host.ask(this.ctl("avail")));
  }

  /** Puts files in place, or with `removing` takes them away. All goes back as it was if supervisor cannot read that. */
  async install(uploads: Upload[], first: string, removing: string[] = []): Promise<void> {
    const paths = [...uploads.map(({ path }) => path), ...removing].map(word);
    const each = (step: string): string => `for f in ${paths.join(" ")}; do ${step}; done`;
    const restore = each('if [ -e "$f.old~" ]; then mv -f "$f.old~" "$f"; else rm -f "$f"; fi');
    await publish(this.host, {
      beside: this.layout.folder,
      label: paths.join(),
      first,
      uploads,
      before: [each('rm -f "$f.old~"; [ ! -e "$f" ] || cp -p "$f" "$f.old~"')],
      after: [
        ...removing.map((path) => `rm -f ${word(path)}`),
        `told=$(${this.ctl("reread")})`,
        `case $told in *ERROR*|*Error:*) ${restore}; printf 'supervisor cannot read it, so it was withdrawn: %s' "$told" >&2; exit 1;; esac`,
        each('rm -f "$f.old~"'),
      ],
    });
  }

  /** Waits until the chosen ones have started or given up, and says why if they have. */
  async awaitStart(chosen: (child: Child) => boolean): Promise<void> {
    const settled = await this.host.context.deadline.until("its processes to start", async () => {
      const children = (await this.children())?.filter(chosen);
      if (!children) throw new Unsettled("its supervisor has stopped. Start that first.");
      return !children.some(({ state }) => PASSING.includes(state)) && children;
    });
    if (allRun(settled)) return;
    const failed = settled.find(({ state }) => !STARTED.includes(state));
    const tails =
      failed &&
      (await this.host.ask(["stdout", "stderr"].map((log) => this.ctl("tail", "-1000", failed.name, log)).join("\n")));
    const output = tails?.replace(/^.*ERROR \(no log file\)$/gm, "").trim();
    throw new HadoopError(
      `it is ${statusOf(settled)} after its start. Check its command.${output ? `\nIts log ends with: ${output}` : ""}`,
    );
  }

  async turn(names: string[], on: boolean): Promise<void> {
    if (!names.length)
      throw new HadoopError(
        "its supervisor does not run, or has not loaded it. Start that, or run pulumi up --refresh.",
      );
    await this.host.change(this.ctl(on ? "start" : "stop", ...names));
    if (on) await this.awaitStart(({ name }) => names.includes(name));
  }
}
