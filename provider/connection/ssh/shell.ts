import pLimit from "p-limit";
import type { Client } from "ssh2";
import type { Deadline } from "../../core/deadline";
import { HadoopError, reasonOf, Unsettled } from "../../core/errors";
import { collect, type Outcome, type Shell } from "../shell";
import type { SshLink } from "./link";

/** sshd allows ten channels on a connection, and frees one a little after it closes. */
const CHANNELS = 6;

/** Commands on a host, within sshd's limit on channels. */
export class SshShell implements Shell {
  readonly host: string;
  readonly login: string;
  private readonly inTurn = pLimit(CHANNELS);

  constructor(private readonly link: SshLink) {
    this.host = link.target.host;
    this.login = link.target.user;
  }

  async run(script: string, deadline: Deadline): Promise<Outcome> {
    const awaited = `a command on ${this.host}`;
    deadline.check(awaited);
    const expired = new Promise<never>((_, reject) => {
      deadline.signal.addEventListener("abort", reject, { once: true });
    });
    const finished = this.inTurn(async () => {
      const client = await this.link.client();
      deadline.check(awaited);
      return this.execute(client, script, deadline.signal);
    });
    return Promise.race([finished, expired]).catch((error: unknown) => {
      deadline.check(awaited);
      if (error instanceof HadoopError) throw error;
      throw new Unsettled(`the SSH connection to ${this.host} broke: ${reasonOf(error)}. Run pulumi up again.`);
    });
  }

  private execute(client: Client, script: string, signal: AbortSignal): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      client.exec("sh -s", (error, channel) => {
        if (error) return reject(error);
        const [stdout, stderr] = [collect(channel), collect(channel.stderr)];
        const close = (): void => channel.close();
        signal.addEventListener("abort", close);
        channel.on("error", reject).on("close", (code: number | null | undefined) => {
          signal.removeEventListener("abort", close);
          if (code === undefined) reject(new Error("no exit status came back"));
          else resolve({ code, stdout: stdout(), stderr: stderr() });
        });
        channel.end(script);
      });
    });
  }
}
