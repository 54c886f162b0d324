import type { Deadline } from "../core/deadline";
import type { KerberosLogin } from "./kerberos/login";
import type { Reply } from "./reply";

/** Where a service expects a caller's names. */
export interface Naming {
  /** The query parameter that is believed where there is no Kerberos. */
  user?: string;
  /** The query parameter, or else the header, for the user that we act for. */
  doAs?: string;
  doAsHeader?: string;
}

export interface Caller {
  user: string;
  doAs: string | undefined;
}

export interface Credentials {
  caller(): Caller;
  /** Knox names the user itself, and logs a name of ours as an attack. */
  isBehindKnox: boolean;
  /** A password or a token, as the value of an Authorization header. */
  authorization: string | undefined;
  /** Called when a server asks for Kerberos. */
  kerberos(): KerberosLogin;
}

/** Says who we are to the servers of one service. */
export class HttpLogin {
  private readonly trusted: Set<string>;
  private readonly kerberized = new Set<string>();
  /** They spare the server a login for each request, and keep us with one server behind a load balancer. */
  private readonly cookies = new Map<string, Map<string, string>>();

  constructor(
    urls: string[],
    private readonly credentials: Credentials,
    private readonly naming: Naming = {},
  ) {
    this.trusted = new Set(urls.flatMap((url) => URL.parse(url)?.origin ?? []));
  }

  /** A query's parameters that name the caller. Hadoop refuses a name beside a ticket unless it is the ticket's. */
  query(origin: string, { user, doAs } = this.credentials.caller()): Record<string, string | undefined> {
    const { naming } = this;
    const isBelieved = !this.kerberized.has(origin) && !this.credentials.isBehindKnox;
    return {
      ...(naming.user && isBelieved && { [naming.user]: user }),
      ...(naming.doAs && { [naming.doAs]: doAs }),
    };
  }

  /** A password goes to configured addresses only. A ticket is good for one host alone, so any may ask for one. */
  async headers(url: URL, deadline: Deadline, caller = this.credentials.caller()): Promise<Record<string, string>> {
    const authorization = this.kerberized.has(url.origin)
      ? await this.credentials.kerberos().negotiate(url.hostname, deadline)
      : this.trusted.has(url.origin) && this.credentials.authorization;
    const cookie = authorization && [...this.jar(url.origin, caller).values()].join("; ");
    return {
      ...(authorization && { authorization }),
      ...(cookie && { cookie }),
      ...(this.naming.doAsHeader && caller.doAs && { [this.naming.doAsHeader]: caller.doAs }),
    };
  }

  /** Takes note of a reply. Says whether to send the request again, now with a ticket. */
  learn(reply: Reply, sent: Record<string, string>, caller = this.credentials.caller()): boolean {
    const jar = this.jar(reply.origin, caller);
    if (reply.status === 401) jar.clear();
    else if (sent.authorization) {
      for (const [pair = ""] of reply.allOf("set-cookie").map((cookie) => cookie.split(";"))) {
        const [, name = "", value] = /^([^=]+)=(?:""|(.*))$/.exec(pair) ?? [];
        if (value) jar.set(name, pair);
        else jar.delete(name);
      }
    }
    if (reply.status !== 401) return false;
    // A session that has ended can be refused whatever comes with it.
    if (sent.cookie) return true;
    const asks = reply.allOf("www-authenticate").some((challenge) => /(^|,)\s*Negotiate/i.test(challenge));
    if (!asks || sent.authorization || this.credentials.authorization) return false;
    this.credentials.kerberos();
    this.kerberized.add(reply.origin);
    return true;
  }

  /** Hadoop believes its cookie over a name, so each caller has its own. */
  private jar(origin: string, { user, doAs }: Caller): Map<string, string> {
    const key = JSON.stringify([origin, user, doAs]);
    const jar = this.cookies.get(key) ?? new Map<string, string>();
    this.cookies.set(key, jar);
    return jar;
  }
}
