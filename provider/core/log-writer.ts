import { StringDecoder } from "node:string_decoder";
import { HadoopError, Unsettled } from "./errors";
import { redact } from "./secrets";

/** A longer line is written in pieces. */
const LONGEST_LINE = 1024 * 1024;
/** URL encoding spells one character with up to nine. */
const WIDEST_SPELLING = 9;

/** Passes logs on as they arrive, in whole lines, so that a secret is hidden even if it spans two chunks. */
export class LogWriter {
  private written = false;

  constructor(
    private readonly secrets: () => string[],
    private readonly write: (text: string) => void,
  ) {}

  heading(text: string): void {
    this.line(`${this.written ? "\n" : ""}==> ${text} <==`);
  }

  line(text: string): void {
    this.written = true;
    this.write(`${redact(text, this.secrets())}\n`);
  }

  /** `download` must not be repeatable: a second try would print the start again. */
  async stream(download: (consume: (chunk: Buffer) => void) => Promise<unknown>): Promise<void> {
    const decoder = new StringDecoder("utf8");
    let rest = "";
    const consume = (chunk: Buffer): void => {
      const secrets = this.secrets();
      rest += decoder.write(chunk);
      let end = rest.lastIndexOf("\n") + 1;
      if (end) this.write(redact(rest.slice(0, end), secrets));
      rest = rest.slice(end);
      if (rest.length < LONGEST_LINE) return;
      rest = redact(rest, secrets);
      end = Math.max(
        0,
        rest.length - WIDEST_SPELLING * secrets.reduce((most, { length }) => Math.max(most, length), 1),
      );
      this.write(rest.slice(0, end));
      rest = rest.slice(end);
    };
    // After a failure the unfinished line is dropped, since it may end in half a secret.
    await download(consume).catch((error: unknown) => {
      if (!(error instanceof Unsettled)) throw error;
      throw new HadoopError(`The log broke off ${/\(.*\)/s.exec(error.message)?.[0] ?? ""}. Run the command again.`);
    });
    rest += decoder.end();
    if (rest) this.line(rest);
  }
}
