import type { Deadline } from "../core/deadline";
import { codeOf, HadoopError, reasonOf, sentences, Unsettled } from "../core/errors";

const FIRST_BACKOFF = 250;
const LONGEST_BACKOFF = 4000;
const NEVER_SENT = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ENETUNREACH|CONNECT_TIMEOUT)$/;
export const UNTRUSTED = /CERT|UNABLE_TO_VERIFY|^ERR_SSL_/;
/** Each leads up to the name of the setting with the addresses. */
const OUTAGE_ADVICE: [RegExp, string][] = [
  [/standby/i, "All are standby: make one active, or add the active one to"],
  [/^https:.*hang up/, "It hangs up, as one does that wants a client certificate. Check tls.cert, and"],
];
const TLS_ADVICE: [RegExp, string][] = [
  [/wrong version|packet length|unknown protocol/i, "That port does not speak TLS: check the address and its scheme"],
  [/alert/i, "The server wants a client certificate that it trusts: check tls.cert in hadoop:cluster"],
  [/altnames|does not match/i, "Use a name that the certificate lists. resolve in hadoop:cluster can say where it is"],
  [/expired|not yet valid/i, "Have the certificate renewed, or check this machine's clock"],
  [/self.signed|unable to/i, "Its certificate authority is unknown: set tls.ca in hadoop:cluster"],
];

/**
 * Why one server gave no answer. "elsewhere": it did nothing, and another one or a later try may do it.
 * "unsure": it may have acted.
 */
export class Fault {
  constructor(
    readonly verdict: "elsewhere" | "unsure",
    readonly reason: string,
  ) {}
}

/** How long to wait after a round of tries, counted from 0. */
export function backoff(round: number): number {
  return Math.min(FIRST_BACKOFF * 2 ** round, LONGEST_BACKOFF);
}

export interface FailoverSettings {
  /** Where the user set the addresses. */
  setting: string;
  retries: number;
}

/** Goes through a service's addresses, a bounded number of times, starting with the last one that answered. */
export class Failover {
  private preferred = 0;

  constructor(
    private readonly service: string,
    private readonly settings: FailoverSettings,
  ) {}

  /** `repeatable` says whether doing it twice is harmless. */
  async run<Result>(
    addresses: readonly string[],
    attempt: (address: string) => Promise<Result | Fault>,
    repeatable: boolean,
    deadline: Deadline,
  ): Promise<Result> {
    const { retries, setting } = this.settings;
    const faults = new Map<string, string>();
    const summary = (): string => [...faults].map(([address, reason]) => `${address}: ${reason}`).join("; ");
    for (let round = 0; ; round++) {
      for (let step = 0, first = this.preferred; step < addresses.length; step++) {
        const index = (first + step) % addresses.length;
        const address = addresses[index] as string;
        const outcome = await attempt(address);
        if (!(outcome instanceof Fault)) {
          this.preferred = index;
          return outcome;
        }
        faults.set(address, outcome.reason);
        if (outcome.verdict === "unsure" && !repeatable) {
          this.preferred = (index + 1) % addresses.length;
          throw this.unconfirmed(summary());
        }
      }
      if (round >= retries) break;
      await deadline.pause(backoff(round), `${this.service} (${summary()})`);
    }
    const fitsAll = ([pattern]: [RegExp, string]): boolean =>
      [...faults].every((fault) => pattern.test(fault.join(" ")));
    const advice = OUTAGE_ADVICE.find(fitsAll)?.[1] ?? "Check that it runs, and";
    throw new HadoopError(`${this.service} is not serving (${summary()}). ${advice} ${setting}.`);
  }

  unconfirmed(reason: string): Unsettled {
    return new Unsettled(`${this.service} did not confirm a change (${reason}). Run the command again.`);
  }

  /** What a failed exchange means. Throws what no other try can cure. */
  faultOf(error: unknown, address: string, deadline: Deadline): Fault {
    deadline.check(`${this.service} at ${address}`);
    if (error instanceof HadoopError) throw error;
    const code = codeOf(error) ?? "";
    if (UNTRUSTED.test(code) || (code === "EPROTO" && /SSL routines/.test(reasonOf(error)))) {
      // OpenSSL wraps its reason in codes and the names of its source files.
      const reason = /SSL routines:[^:]*:([^:]+)/.exec(reasonOf(error))?.[1] ?? reasonOf(error);
      const advice = TLS_ADVICE.find(([pattern]) => pattern.test(reason))?.[1] ?? "Check tls in hadoop:cluster";
      throw new HadoopError(sentences(`no trusted connection to ${address}: ${reason}`, advice));
    }
    return new Fault(NEVER_SENT.test(code) ? "elsewhere" : "unsure", reasonOf(error));
  }
}
