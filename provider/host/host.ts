import { quote, type RemoteShell, STATE_FOLDER, textStream } from "../connection/shell";
import { pipeQuietly } from "../connection/ssh/fenced";
import { MAX_REPLY_BYTES } from "../connection/transport";
import { HadoopError, sentences, Unsettled } from "../core/errors";
import type { Context } from "../core/lifecycle";
import type { Placement } from "../launch/process";

const REASON_LENGTH = 2000;
const SAFE_COMMAND_LENGTH = 30_000;

/** Scripts start in the home, with our notes in `$notes` and a line break in `$nl`. */
const PRELUDE = [
  "cd || exit",
  `notes=${STATE_FOLDER}/objects`,
  "nl=$(printf '\\n.'); nl=${nl%.}",
  "PATH=$PATH:/usr/sbin:/sbin; LC_ALL=C; export PATH LC_ALL",
].join("; ");

/** A change goes on to its end when the connection breaks, and stops at its first failure. */
const CHANGING = "set -e; trap '' HUP PIPE; umask 022";

const ADVICE: [RegExp, string][] = [
  [
    /Permission denied|not permitted|Only root|must be root|Access denied/i,
    "Check the login's rights there, or set become",
  ],
  [/invalid (user|group)|does not exist/, "Create that account first, and give this resource dependsOn it"],
  [/not found/, "Install that program on the host, or put it on the PATH of a login without a terminal"],
  [/No space left|quota exceeded/i, "Make room there"],
];

/** What a script meets when another resource removes a parent folder, or has the accounts locked. */
const PASSING = /(mkdir|tar|mv): .*No such file or directory|try again later/;

/** Text as one shell word, on one line. */
export function word(text: string): string {
  return quote(text).replaceAll("\n", `'"$nl"'`);
}

/** Runs a command on any number of words, a few thousand at a time. */
export function onAll(command: string, words: readonly string[]): string {
  const all = words.map(word).join(" ");
  if (all.length > SAFE_COMMAND_LENGTH) return `printf '%s\\0' ${all} | xargs -0 ${command}`;
  return words.length ? `${command} ${all}` : ":";
}

/** One host, as one user, within one operation's deadline. */
export class Host {
  readonly name: string;
  private readonly shell: RemoteShell;

  constructor(
    readonly context: Pick<Context, "connection" | "deadline" | "mark">,
    { host, become }: Placement,
  ) {
    this.name = host as string;
    this.shell = context.connection.remoteShell(host, become);
  }

  /** What a script prints that changes nothing. */
  ask(script: string): Promise<string> {
    return this.run(":", script);
  }

  change(...steps: string[]): Promise<string> {
    return this.run(CHANGING, steps.join("\n"));
  }

  /** A change that is one line long, and reads the input. */
  feed(line: string, input: AsyncIterable<Buffer>): Promise<string> {
    return this.execute(`${PRELUDE}; ${CHANGING}; ${line}`, input);
  }

  /** After all earlier work of this run on the same thing there. */
  inTurn<Result>(subject: string, work: () => Promise<Result>): Promise<Result> {
    const { connection, deadline } = this.context;
    return connection.inTurn(`${subject} on ${connection.hostAddress(this.name)}`, deadline, work);
  }

  private run(options: string, script: string): Promise<string> {
    // In braces, so that the shell runs none of it if the connection breaks halfway.
    return this.execute("exec sh -s", textStream(`{ ${PRELUDE}; ${options}\n${script}\n} </dev/null\n`));
  }

  private async execute(line: string, input: AsyncIterable<Buffer>): Promise<string> {
    const chunks: Buffer[] = [];
    let size = 0;
    const consume = (chunk: Buffer): void => {
      size += chunk.length;
      if (size > MAX_REPLY_BYTES)
        throw new HadoopError(`a script on ${this.name} printed over 256 MiB, which is the limit. Split the resource.`);
      chunks.push(chunk);
    };
    const { code, stderr, hasRun } = await pipeQuietly(this.shell, line, { input, consume }, this.context.deadline);
    if (code === 0 && hasRun) return Buffer.concat(chunks).toString();
    const reason = stderr.slice(-REASON_LENGTH) || `status ${code}`;
    const advice = hasRun ? ADVICE.find(([pattern]) => pattern.test(reason))?.[1] : "The login needs a POSIX shell";
    const message = sentences(
      `${this.shell.login} on ${this.shell.host} was told: ${reason}`,
      advice ?? "Correct that and run the command again",
    );
    throw code === null || PASSING.test(reason) ? new Unsettled(message) : new HadoopError(message);
  }
}
