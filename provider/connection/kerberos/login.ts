import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import pLimit from "p-limit";
import type { Deadline } from "../../core/deadline";
import { HadoopError, sentences } from "../../core/errors";
import type { KerberosSettings, Reveal } from "../access-settings";
import { unreachable } from "../transport";
import type { Answer, Task } from "./helper";
import { GET_A_TICKET, type Identity, identityOf } from "./identity";

const INSTALL =
  "Run `npm install kerberos` in the project. It needs Kerberos's library and, where it compiles, its headers (libkrb5-dev or krb5-devel)";

const ADVICE: [RegExp, string][] = [
  [/kerberos\.node|Opening library/, INSTALL],
  [
    /Server .*not found in Kerberos database/,
    "Use the server's full name in its address, or set auth.kerberos.serviceHost",
  ],
  [
    /Client .*not found|Preauthentication failed|no suitable keys|Password incorrect|Decrypt integrity|revoked/,
    "The KDC does not take this keytab. Get a current one",
  ],
  [/Clock skew|not yet valid/, "Set this machine's clock: Kerberos allows five minutes of skew"],
  [
    /Cannot (find|contact|resolve).*KDC|realm/,
    "Check krb5.conf or auth.kerberos.config, and that this machine reaches the KDC",
  ],
];

function findLibrary(): string {
  try {
    return require.resolve("kerberos", { paths: [__dirname, process.cwd()] });
  } catch {
    throw new HadoopError(`Kerberos needs the optional package kerberos, which is not installed. ${INSTALL}.`);
  }
}

/** One Kerberos identity, shared by all that use it. */
export class KerberosLogin {
  private readonly identity: Identity;
  private helper: ChildProcess | undefined;
  /** Two tokens made in the same instant would count as a replay. */
  private readonly inTurn = pLimit(1);

  constructor(
    private readonly settings: KerberosSettings,
    reveal: Reveal,
    private readonly timeout: number,
  ) {
    this.identity = identityOf(settings, reveal);
  }

  get principal(): string {
    return this.identity.principal;
  }

  serviceAt(usualName: string, host: string): string {
    return `${this.settings.serviceName ?? usualName}@${this.settings.serviceHost ?? host}`;
  }

  /** The value of an Authorization header. It is good for one request. */
  async negotiate(host: string, deadline: Deadline): Promise<string> {
    return `Negotiate ${(await this.ask({ op: "spnego", service: this.serviceAt("HTTP", host) }, deadline)).token}`;
  }

  async ask(task: Task, deadline: Deadline): Promise<Answer> {
    const answer = await deadline.queued("a Kerberos ticket", this.inTurn, () => this.exchange(task, deadline));
    if (answer.error === undefined) return answer;
    const reason = answer.error
      .replace(/^.*(may provide more information|unavailable or inaccessible): /, "")
      .split("\n")[0] as string;
    const failure = `${this.principal} gets no Kerberos ticket${"service" in task ? ` for ${task.service}` : ""}: ${reason}`;
    const message = sentences(failure, ADVICE.find(([pattern]) => pattern.test(reason))?.[1] ?? GET_A_TICKET);
    throw /Cannot contact any KDC|context is gone/.test(reason) ? unreachable(message) : new HadoopError(message);
  }

  private async exchange(task: Task, deadline: Deadline): Promise<Answer> {
    this.helper = this.helper?.connected ? this.helper : this.start();
    const { helper } = this;
    const giveUp = new AbortController();
    const timer = setTimeout(() => giveUp.abort(), this.timeout);
    const stop = (): void => giveUp.abort();
    helper.once("exit", stop);
    deadline.signal.addEventListener("abort", stop);
    try {
      helper.send(task);
      return (await once(helper, "message", { signal: giveUp.signal }))[0];
    } catch {
      // Its late answer must not be taken for the next one.
      if (helper.connected) helper.disconnect();
      throw unreachable(`no Kerberos ticket came within ${this.timeout} ms. Check that this machine reaches the KDC`);
    } finally {
      clearTimeout(timer);
      helper.off("exit", stop);
      deadline.signal.removeEventListener("abort", stop);
    }
  }

  private start(): ChildProcess {
    const { identity } = this;
    const libraryPath = findLibrary();
    const env = { ...process.env, ...(identity.config && { KRB5_CONFIG: identity.config }) };
    // In a process group of its own, so that it outlives a kill of ours for long enough to tidy up.
    const helper = fork(require.resolve("./helper"), { env, execArgv: [], stdio: "ignore", detached: true });
    helper.on("error", () => {}).send({ identity, libraryPath });
    helper.unref();
    helper.channel?.unref();
    return helper;
  }
}
