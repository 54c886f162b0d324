import { spawn } from "node:child_process";
import { hostname, userInfo } from "node:os";
import type { Readable } from "node:stream";
import type { Deadline } from "../core/deadline";
import { HadoopError, reasonOf } from "../core/errors";

const MAX_OUTPUT_BYTES = 1024 * 1024;

/** Where a host keeps our notes, as a shell word. */
export const STATE_FOLDER = '"${PULUMI_HADOOP_STATE:-$HOME/.pulumi-hadoop}"';

export interface Outcome {
  /** Null when a signal ended the script. */
  code: number | null;
  stdout: string;
  stderr: string;
}

/** A place where POSIX shell scripts run. A script travels on standard input, so no process list shows it. */
export interface Shell {
  readonly host: string;
  readonly login: string;
  run(script: string, deadline: Deadline): Promise<Outcome>;
}

export interface Streams {
  input: AsyncIterable<Buffer>;
  /** Takes the output piece by piece, in place of `Outcome.stdout`. */
  consume?(chunk: Buffer): Promise<void> | void;
}

export interface RemoteShell extends Shell {
  /** Runs one line of script, which reads the input. If the input throws, the line sees it end. */
  pipe(line: string, streams: Streams, deadline: Deadline): Promise<Outcome>;
}

export async function* textStream(text: string): AsyncGenerator<Buffer> {
  yield Buffer.from(text);
}

/** A path as one shell word. `~` is the home, and no path is taken for an option. */
export function pathWord(path: string): string {
  const inHome = path.replace(/^~(\/|$)/, "");
  return inHome === path ? quote(path.startsWith("/") ? path : `./${path}`) : `"$HOME"/${quote(inHome)}`;
}

/** Text as one shell word. */
export function quote(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** Keeps the end of a stream. */
export function collect(stream: Readable): () => string {
  let kept = Buffer.alloc(0);
  stream.on("data", (chunk: Buffer) => {
    kept = Buffer.concat([kept, chunk]).subarray(-MAX_OUTPUT_BYTES);
  });
  return () => kept.toString("utf8");
}

export class LocalShell implements Shell {
  readonly host = hostname();
  readonly login = userInfo().username;

  async run(script: string, deadline: Deadline): Promise<Outcome> {
    // Its own process group, so that Ctrl-C on Pulumi does not reach what the script starts.
    const child = spawn("sh", ["-s"], { detached: true, signal: deadline.signal });
    const [stdout, stderr] = [collect(child.stdout), collect(child.stderr)];
    // A script that exits early closes the pipe; its status tells the story.
    child.stdin.on("error", () => {}).end(script);
    try {
      const code = await new Promise<number | null>((resolve, reject) =>
        child.on("close", resolve).on("error", reject),
      );
      return { code, stdout: stdout(), stderr: stderr() };
    } catch (error) {
      deadline.check("a command on this machine");
      throw new HadoopError(`cannot start sh: ${reasonOf(error)}. Set ssh in hadoop:cluster to run on an edge node.`);
    }
  }
}
