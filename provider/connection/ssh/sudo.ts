import type { Deadline } from "../../core/deadline";
import { HadoopError, sentences } from "../../core/errors";
import { type Outcome, quote, type RemoteShell, type Streams, textStream } from "../shell";

const GO = "#go ";
/** sudo takes the password's line only if it wants one, so whatever comes before our own line is passed over. */
const SECOND_STAGE = `while IFS= read -r s; do case $s in "${GO}"*) eval "\${s#"${GO}"}"; exit;; esac; done; exit 1`;

/** A host's shell as another user. The password travels on standard input. */
export class SudoShell implements RemoteShell {
  readonly host: string;
  private isAllowed: Promise<void> | undefined;

  constructor(
    private readonly inner: RemoteShell,
    readonly login: string,
    private readonly password: string | undefined,
  ) {
    this.host = inner.host;
  }

  run(script: string, deadline: Deadline): Promise<Outcome> {
    return this.pipe("exec sh -s", { input: textStream(script) }, deadline);
  }

  async pipe(line: string, { input, consume }: Streams, deadline: Deadline): Promise<Outcome> {
    this.isAllowed ??= this.check(deadline).catch((error: unknown) => {
      this.isAllowed = undefined;
      throw error;
    });
    await this.isAllowed;
    const head = `${this.password ?? ""}\n${GO}${line}\n`;
    const all = async function* (): AsyncGenerator<Buffer> {
      yield Buffer.from(head);
      yield* input;
    };
    return this.inner.pipe(this.sudo(SECOND_STAGE), { input: all(), consume }, deadline);
  }

  private sudo(script: string): string {
    const asking = this.password === undefined ? "-n" : "-k -S -p ''";
    return `exec sudo ${asking} -H -u ${quote(this.login)} -- sh -c ${quote(script)}`;
  }

  /** By itself, because sudo would take each further line for another guess, and might lock the account. */
  private async check(deadline: Deadline): Promise<void> {
    const input = textStream(`${this.password ?? ""}\n`);
    const { code, stderr } = await this.inner.pipe(this.sudo(":"), { input }, deadline);
    if (code === 0) return;
    const reason = stderr.trim().split("\n").slice(-3).join(" ");
    throw new HadoopError(
      sentences(
        `${this.inner.login} cannot become ${this.login} on ${this.host}: ${reason}`,
        "sudo must let it run sh as that user without a terminal. If it wants a password, set the host's sudoPassword",
      ),
    );
  }
}
