import { Readable } from "node:stream";
import type { Deadline } from "../core/deadline";
import { HadoopError, sentences, Unsettled } from "../core/errors";
import { HIDDEN } from "../core/secrets";
import { Failover, type FailoverSettings, Fault } from "./failover";
import { type Caller, type Credentials, HttpLogin, type Naming } from "./http-login";
import { nodeTransport } from "./node-transport";
import { Reply } from "./reply";
import { MAX_REPLY_BYTES, type Transport, type TransportSettings } from "./transport";

/** "final": this is the answer, be it an error. */
export type Verdict = Fault["verdict"] | "final";

/** How one service words its answers. */
export interface Dialect {
  name: string;
  /** Without a verdict, a gateway's failure is "unsure", 429 is "elsewhere" and the rest is "final". */
  judge?(reply: Reply): Verdict | undefined;
  /** The server's own reason for an error. */
  reason(reply: Reply): string | undefined;
  /** A standby points at the active server. */
  followsRedirects?: boolean;
  naming?: Naming;
}

export interface Endpoint extends TransportSettings, FailoverSettings {
  urls: string[];
  credentials: Credentials;
  serverClock: { offset: number };
}

export interface Request {
  method: "GET" | "PUT" | "POST" | "DELETE";
  /** Already percent-encoded. */
  path: string;
  /** The names of the caller are added. An address that a server named has none, and stays as it is. */
  query?: Record<string, string | number | boolean | undefined>;
  headers?: Record<string, string>;
  body?: string | Buffer | AsyncIterable<Buffer>;
  /** Whether sending it twice is harmless. Only a GET is by default. */
  repeatable?: boolean;
  /** Takes a successful reply's body piece by piece, in place of `Reply.body`. */
  consume?(chunk: Buffer): void;
  /** In place of the one in the settings. */
  caller?: Caller;
}

type Sending = Omit<Request, "path">;

const LOGIN_TRIES = 2;
/** Tickets and tokens that are made during a run, which a server may quote. */
const PASSING_SECRET = /(delegation=|Negotiate (?=\S{40})|hadoop\.auth=|SESSIONID=)[^\s;]+/g;

const ADVICE: [RegExp, string][] = [
  [/Clock skew/i, "Set the clocks of this machine, the server and the KDC: Kerberos allows five minutes of skew"],
  [
    /not allowed to impersonate|proxy ?user/i,
    "Have the cluster list our user as a proxy user, or remove doAs from hadoop:cluster",
  ],
  [/GSSException/, "The server cannot read our ticket. Use its own full name, or set auth.kerberos.serviceHost"],
];

function usualVerdict(reply: Reply): Verdict {
  if (reply.status === 429) return "elsewhere";
  // Knox, when the service behind it does not answer.
  const isCutOff = reply.status === 500 && /Service connectivity error|Max failover attempts/i.test(reply.excerpt());
  return isCutOff || (reply.status >= 502 && reply.status <= 504) ? "unsure" : "final";
}

function queryString(query: Request["query"] = {}): string {
  const pairs = Object.entries(query).filter(([, value]) => value !== undefined);
  return pairs.map(([key, value], i) => `${i ? "&" : "?"}${key}=${encodeURIComponent(String(value))}`).join("");
}

/** One service behind one or more addresses: deadlines, bounded retries, failover and authentication. */
export class HttpService {
  private readonly failover: Failover;
  private readonly login: HttpLogin;
  /** A DataNode closes each connection. */
  private readonly transports: Record<"service" | "transfer", Transport>;

  constructor(
    private readonly dialect: Dialect,
    private readonly endpoint: Endpoint,
  ) {
    this.failover = new Failover(dialect.name, endpoint);
    this.login = new HttpLogin(endpoint.urls, endpoint.credentials, dialect.naming);
    this.transports = { service: nodeTransport(endpoint, true), transfer: nodeTransport(endpoint, false) };
  }

  /** Returns the first final answer, whatever its status. */
  send(request: Request, deadline: Deadline): Promise<Reply> {
    let hasBegun = false;
    const consume = (chunk: Buffer): void => {
      hasBegun = true;
      request.consume?.(chunk);
    };
    const attempt = async (base: string): Promise<Reply | Fault> => {
      const outcome = await this.attempt(
        base + request.path,
        { query: {}, ...request, consume: request.consume && consume },
        deadline,
      );
      // Another try would hand the start over twice.
      if (outcome instanceof Fault && hasBegun) throw this.brokenTransfer(base, outcome);
      return outcome;
    };
    return this.failover.run(this.endpoint.urls, attempt, request.repeatable ?? request.method === "GET", deadline);
  }

  /** One request to an address that the service named, such as a DataNode's. The caller decides on repeating it. */
  async transfer(url: string, request: Sending, deadline: Deadline): Promise<Reply> {
    const outcome = await this.attempt(url, request, deadline, true);
    if (outcome instanceof Reply) return outcome;
    throw this.brokenTransfer(url, outcome);
  }

  private brokenTransfer(url: string, { reason }: Fault): Unsettled {
    // The rest of the address may hold a delegation token.
    return new Unsettled(
      `the transfer with ${new URL(url).origin} failed (${reason}). ` +
        "Check that this machine can reach that address, or set resolve or via in hadoop:cluster.",
    );
  }

  /** The server's status and reason, with advice. */
  explain(reply: Reply, action: string, advice?: string): string {
    const general: Record<number, string> = {
      401: "Check user and auth in hadoop:cluster",
      403: "Check the rights of the user in hadoop:cluster",
      404: `Check ${this.endpoint.setting}`,
      407: "Check proxy in hadoop:cluster",
    };
    const isRefusal = [401, 403, 500].includes(reply.status);
    const onLogin = ADVICE.find(([pattern]) => isRefusal && pattern.test(this.describe(reply)))?.[1];
    return sentences(
      `${this.dialect.name} refused ${action}: ${this.describe(reply)}`,
      onLogin ?? advice ?? general[reply.status] ?? "Correct that and run the command again",
    );
  }

  private describe(reply: Reply): string {
    const reason = (this.dialect.reason(reply) ?? reply.excerpt()).replace(PASSING_SECRET, `$1${HIDDEN}`);
    return `${reason} (HTTP ${reply.status})`.trim();
  }

  /** One try at one address. */
  async attempt(url: string, request: Sending, deadline: Deadline, forTransfer = false): Promise<Reply | Fault> {
    try {
      let reply = await this.exchange(url, request, deadline, forTransfer);
      const location = reply.status === 307 && this.dialect.followsRedirects && reply.header("location");
      if (location) {
        reply = await this.exchange(
          new URL(location, url).href,
          { ...request, query: undefined },
          deadline,
          forTransfer,
        );
      }
      const verdict = this.dialect.judge?.(reply) ?? usualVerdict(reply);
      return verdict === "final" ? reply : new Fault(verdict, this.describe(reply));
    } catch (error) {
      return this.failover.faultOf(error, new URL(url).origin, deadline);
    }
  }

  /** A request, and once more if the server first wants a ticket. A stream cannot be sent twice. */
  private async exchange(url: string, request: Sending, deadline: Deadline, forTransfer: boolean): Promise<Reply> {
    const address = new URL(url);
    const { caller, query, body } = request;
    for (let tries = 1; ; tries++) {
      const headers = await this.login.headers(address, deadline, caller);
      const target = query ? url + queryString({ ...query, ...this.login.query(address.origin, caller) }) : url;
      const sending = { ...request, headers: { ...request.headers, ...headers } };
      const reply = await this.carry(target, sending, deadline, forTransfer);
      const isStream = typeof body === "object" && !Buffer.isBuffer(body);
      if (!this.login.learn(reply, sending.headers, caller) || isStream || tries === LOGIN_TRIES) return reply;
    }
  }

  private async carry(
    url: string,
    { method, headers, body, consume }: Sending,
    { signal }: Deadline,
    forTransfer: boolean,
  ): Promise<Reply> {
    const { origin } = new URL(url);
    const response = await this.transports[forTransfer ? "transfer" : "service"].request({
      origin,
      // Not the parsed URL's path, which would resolve a name such as "%2E%2E".
      path: url.slice(url.indexOf("/", url.indexOf("//") + 2)),
      method,
      headers: { "x-xsrf-header": "pulumi-hadoop", ...headers },
      body: typeof body === "object" && !Buffer.isBuffer(body) ? Readable.from(body, { objectMode: false }) : body,
      signal,
    });
    const time = Date.parse(String(response.headers.date));
    if (time) this.endpoint.serverClock.offset = time - Date.now();
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of response.body) {
      if (consume && response.statusCode === 200) {
        consume(chunk);
        continue;
      }
      size += chunk.length;
      if (size > MAX_REPLY_BYTES)
        throw new HadoopError(`${origin} sent a reply of over 256 MiB, which is the limit. Check the address.`);
      chunks.push(chunk);
    }
    return new Reply(origin, response.statusCode, response.headers, Buffer.concat(chunks));
  }
}
