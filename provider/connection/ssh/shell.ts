import { Readable } from "node:stream";
import pLimit from "p-limit";
import type { Client } from "ssh2";
import type { Deadline } from "../../core/deadline";
import { HadoopError, reasonOf, Unsettled } from "../../core/errors";
import { collect, type Outcome, type RemoteShell, type Streams, textStream } from "../shell";
import type { SshLink } from "./link";

/** sshd allows ten channels on a connection, and frees one a little after it closes. */
const CHANNELS = 6;
/** `read` takes no byte beyond its line. Any login shell, csh too, reads this the same way. */
const ONE_LINE = `sh -c 'IFS= read -r s && eval "$s"'`;

/** Commands on a host, within sshd's limit on channels. */
export class SshShell implements RemoteShell {
  readonly host: string;
  readonly login: string;
  private readonly inTurn = pLimit(CHANNELS);

  constructor(private readonly link: SshLink) {
    this.host = link.target.host;
    this.login = link.target.user;
  }

  run(script: string, deadline: Deadline): Promise<Outcome> {
    return this.start("sh -s", { input: textStream(script) }, deadline);
  }

  pipe(line: string, { input, consume }: Streams, deadline: Deadline): Promise<Outcome> {
    const all = async function* (): AsyncGenerator<Buffer> {
      yield Buffer.from(`${line}\n`);
      yield* input;
    };
    return this.start(ONE_LINE, { input: all(), consume }, deadline);
  }

  private async start(command: string, streams: Streams, deadline: Deadline): Promise<Outcome> {
    const awaited = `a command on ${this.host}`;
    deadline.check(awaited);
    const waiting = new AbortController();
    const expired = new Promise<never>((_, reject) => deadline.signal.addEventListener("abort", reject, waiting));
    const finished = this.inTurn(async () => {
      const client = await this.link.client();
      deadline.check(awaited);
      return this.execute(client, command, streams, deadline.signal);
    });
    try {
      return await Promise.race([finished, expired]);
    } catch (error) {
      deadline.check(awaited);
      if (error instanceof HadoopError) throw error;
      throw new Unsettled(`the SSH connection to ${this.host} broke: ${reasonOf(error)}. Run the command again.`);
    } finally {
      waiting.abort();
    }
  }

  private execute(client: Client, command: string, { input, consume }: Streams, signal: AbortSignal): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      client.exec(command, (error, channel) => {
        if (error) return reject(error);
        const [stdout, stderr] = [consume ? String : collect(channel), collect(channel.stderr)];
        const source = Readable.from(input, { objectMode: false });
        let failure: unknown;
        const abandon = (reason: unknown): void => {
          failure ??= reason;
          channel.resume().close();
        };
        if (consume) {
          channel.on("data", async (chunk: Buffer) => {
            channel.pause();
            try {
              if (!failure) await consume(chunk);
              channel.resume();
            } catch (reason) {
              abandon(reason);
            }
          });
        }
        signal.addEventListener("abort", abandon);
        channel.on("error", reject).on("close", (code: number | null | undefined) => {
          signal.removeEventListener("abort", abandon);
          source.destroy();
          if (failure || code === undefined) reject(failure ?? new Error("no exit status came back"));
          else resolve({ code, stdout: stdout(), stderr: stderr() });
        });
        source.on("error", (reason) => {
          failure ??= reason;
          channel.end();
        });
        source.pipe(channel);
      });
    });
  }
}
