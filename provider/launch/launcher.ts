import { randomBytes } from "node:crypto";
import type { HostTicket } from "../connection/access-settings";
import { pathWord, quote, type Shell, STATE_FOLDER } from "../connection/shell";
import type { Deadline } from "../core/deadline";
import { HadoopError, sentences } from "../core/errors";
import type { Mark } from "../core/marks";
import { fingerprint } from "../core/values";

const OUTPUT_BYTES = 4000;
/** How long an application may take to show up after its command has ended well. */
const GRACE = 15_000;
/** In a container, an ended process may stay a zombie for good. */
const ALIVE = 'alive() { kill -0 "$1" 2>/dev/null && ! grep -qs "^State:.Z" "/proc/$1/status"; }';

/** Stands in for the owner mark of an application that we cannot tag. Later releases must go on reading this shape. */
export interface Note {
  mark: Mark;
  revision: string | undefined;
  /** Until the application is known: on YARN, it is one that started after this time, by the ResourceManager's clock. */
  after?: number;
  applicationId?: string;
}

export interface Progress {
  running: boolean;
  /** Absent while it runs, and if it was killed. */
  code: number | undefined;
  output: string;
}

export interface Sighting<Found> {
  found: Found | undefined;
  lack: string;
  /** Why it will not come, if that is known. */
  explanation?: string;
}

export function withOutput(error: unknown, progress: Progress | undefined): unknown {
  if (error instanceof HadoopError && progress?.output) error.message += `\nThe command printed: ${progress.output}`;
  return error;
}

type Task = "launch" | "kill";

export interface Command {
  command: string;
  dir: string | undefined;
  env: Record<string, string>;
  ticket: HostTicket | undefined;
}

/**
 * Runs a service's commands on a host, cut loose from our connection: they go on if Pulumi is killed, and the next run
 * finds them and does not start them again. Their process id, status and output lie in `~/.pulumi-hadoop`.
 */
export class Launcher {
  private readonly folder: string;

  constructor(
    private readonly shell: Shell,
    private readonly deadline: Deadline,
    service: unknown,
    scheduler: "yarn" | "storm" = "yarn",
  ) {
    this.folder = `${STATE_FOLDER}/${scheduler}/${fingerprint(service).slice(0, 24)}`;
  }

  get host(): string {
    return this.shell.host;
  }

  async note(): Promise<Note | undefined> {
    const text = await this.run('[ ! -f "$d/note" ] || cat "$d/note"');
    return text ? (JSON.parse(text) as Note) : undefined;
  }

  async writeNote(note: Note): Promise<void> {
    await this.run(noteScript(note));
  }

  /** The note and the command go in one script, so that an interruption leaves both or neither. */
  async start(task: Task, { command, dir, env, ticket }: Command, note?: Note): Promise<void> {
    // A cache of its own, so that the login's tickets stay as they are.
    const kinit =
      ticket &&
      `export KRB5CCNAME="FILE:$r/tickets"; kinit -k -t ${pathWord(ticket.keytab)} ${quote(ticket.principal)} || exit`;
    const exports = Object.entries(env).map(([name, value]) => `export ${name}=${quote(value)}`);
    // A folder for each run, since the last launch command may still be about to write its status.
    const run = `${task}.${randomBytes(6).toString("hex")}`;
    await this.run(`
      ${note ? noteScript(note) : ""}
      rm -rf "$d"/${task}.*; r="$d/${run}"; (umask 077; mkdir -p "$r") || exit
      (
        trap '' HUP
        (cd ${pathWord(dir ?? ".")} || exit
          ${exports.join("\n")}
          ${kinit ?? ""}
          eval ${quote(command)}
        ) >"$r/output" 2>&1
        echo $? >"$r/code.new"; rm -f "$r/tickets"; mv "$r/code.new" "$r/code"
      ) </dev/null >/dev/null 2>&1 &
      echo $! >"$r/pid"
      (
        trap '' HUP
        while alive $! && grep -q '"after"' "$d/note"; do [ ! -f "$r/cancel" ] || kill 0; sleep 1; done
      ) </dev/null >/dev/null 2>&1 &`);
  }

  /** Asks the launch to end its own process group. Signalling a stored id could hit a stranger after a reboot. */
  private async cancel(): Promise<void> {
    await this.run('for r in "$d"/launch.*; do [ ! -d "$r" ] || : >"$r/cancel"; done');
  }

  /** Ends a launch that is no longer wanted. */
  async abandon(): Promise<void> {
    await this.cancel();
    await this.deadline.until(
      `an earlier launch on ${this.host} to end`,
      async () => !(await this.progress("launch")).running,
    );
  }

  /** Waits for what the launch command is to submit. `look` gives that, or else what is lacking and what to do. */
  async submitted<Found>(name: string, look: () => Promise<Sighting<Found>>): Promise<Found> {
    let progress: Progress | undefined;
    let ended: number | undefined;
    const appeared = this.deadline.until(`the command to submit "${name}"`, async () => {
      progress = await this.progress("launch");
      const { found, lack, explanation } = await look();
      if (found || progress.running) return found;
      ended ??= Date.now();
      if (progress.code === 0 && !explanation && Date.now() < ended + GRACE) return undefined;
      const how = progress.code === undefined ? "was killed" : `ended with status ${progress.code}`;
      const advice = explanation ?? "Check the command, and that it gives the application that name";
      throw new HadoopError(sentences(`the command on ${this.host} ${how}, and ${lack}`, advice));
    });
    return appeared.catch((error: unknown) => {
      throw withOutput(error, progress);
    });
  }

  async progress(task: Task): Promise<Progress> {
    const text = await this.run(`
      for r in "$d"/${task}.*; do
        if [ ! -f "$r/code" ] && alive "$(cat "$r/pid" 2>/dev/null)"; then echo running
        else cat "$r/code" 2>/dev/null || echo gone; fi
        [ ! -f "$r/output" ] || tail -c ${OUTPUT_BYTES} "$r/output"
      done`);
    const [status = "", ...lines] = text.split("\n");
    return {
      running: status === "running",
      code: /^\d+$/.test(status) ? Number(status) : undefined,
      output: lines.join("\n").trim(),
    };
  }

  async forget(): Promise<void> {
    await this.run('rm -rf "$d"; rmdir "${d%/*}" "${d%/*/*}" 2>/dev/null || :');
  }

  /** Returns what the script prints, without what a login profile prints before it. */
  private async run(script: string): Promise<string> {
    const fence = randomBytes(8).toString("hex");
    // In braces, so that the shell runs none of it if the connection breaks halfway.
    const { code, stdout, stderr } = await this.shell.run(
      `{ d=${this.folder}; ${ALIVE}; echo ${fence}\n${script}\n}\n`,
      this.deadline,
    );
    const [, printed] = stdout.split(`${fence}\n`);
    if (code === 0 && printed !== undefined) return printed;
    throw new HadoopError(
      `a script failed on ${this.host} (${stderr.trim() || stdout.trim() || `status ${code}`}). ` +
        `The login ${this.shell.login} needs a POSIX shell and a home that it can write to.`,
    );
  }
}

function noteScript(note: Note): string {
  return `(umask 077; mkdir -p "$d") && printf %s ${quote(JSON.stringify(note))} >"$d/note.new" && mv "$d/note.new" "$d/note" || exit`;
}
