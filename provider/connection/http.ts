import { Readable } from "node:stream";
import type { Deadline } from "../core/deadline";
import { codeOf, HadoopError, reasonOf, sentences, Unsettled } from "../core/errors";
import { nodeTransport } from "./node-transport";
import { Reply } from "./reply";
import { type Transport, type TransportSettings, timedOut } from "./transport";

const MAX_REPLY_BYTES = 256 * 1024 * 1024;
const FIRST_BACKOFF = 250;
const LONGEST_BACKOFF = 4000;
const NEVER_SENT = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ENETUNREACH|(UND_ERR_)?CONNECT_TIMEOUT)$/;
const UNDICI_TIMEOUT = /^UND_ERR_(CONNECT|HEADERS|BODY)_TIMEOUT$/;
const UNTRUSTED = /CERT|UNABLE_TO_VERIFY|^ERR_SSL_/;

/**
 * "elsewhere": this server did nothing, and another one or a later try may do it.
 * "unsure": it may have acted. "final": this is the answer, be it an error.
 */
export type Verdict = "elsewhere" | "unsure" | "final";

/** How one service words its answers. */
export interface Dialect {
  name: string;
  /** Without a verdict, 502 to 504 are "unsure", 429 is "elsewhere" and the rest is "final". */
  judge?(reply: Reply): Verdict | undefined;
  /** The server's own reason for an error. */
  reason(reply: Reply): string | undefined;
  /** A standby points at the active server. */
  followsRedirects?: boolean;
}

export interface Endpoint extends TransportSettings {
  /** Where the user set the addresses. */
  setting: string;
  urls: string[];
  authorization: string | undefined;
  retries: number;
  /** All requests go through Node's own client, as transfers always do. */
  usesNodeClient?: boolean;
}

export interface Request {
  method: "GET" | "PUT" | "POST" | "DELETE";
  /** Already percent-encoded. */
  path: string;
  query?: Record<string, string | number | boolean | undefined>;
  headers?: Record<string, string>;
  body?: string | Buffer | AsyncIterable<Buffer>;
  /** Whether sending it twice is harmless. Only a GET is by default. */
  repeatable?: boolean;
  /** Takes a successful reply's body piece by piece, in place of `Reply.body`. */
  consume?(chunk: Buffer): void;
}

function queryString(query: Request["query"] = {}): string {
  const pairs = Object.entries(query).filter(([, value]) => value !== undefined);
  return pairs.map(([key, value], i) => `${i ? "&" : "?"}${key}=${encodeURIComponent(String(value))}`).join("");
}

/** One service behind one or more addresses: deadlines, bounded retries, failover and authentication. */
export class HttpService {
  private preferred = 0;
  private readonly transports = new Map<boolean, Transport>();

  constructor(
    private readonly dialect: Dialect,
    private readonly endpoint: Endpoint,
  ) {}

  /** Returns the first final answer, whatever its status. */
  async send(request: Request, deadline: Deadline): Promise<Reply> {
    const { urls, retries, setting } = this.endpoint;
    const faults = new Map<string, string>();
    const summary = (): string => [...faults].map(([url, fault]) => `${url}: ${fault}`).join("; ");
    for (let round = 0; ; round++) {
      for (let step = 0, first = this.preferred; step < urls.length; step++) {
        const index = (first + step) % urls.length;
        const base = urls[index] as string;
        const outcome = await this.attempt(base + request.path + queryString(request.query), request, deadline);
        if (outcome instanceof Reply) {
          this.preferred = index;
          return outcome;
        }
        faults.set(base, outcome.fault);
        if (outcome.verdict === "unsure" && !(request.repeatable ?? request.method === "GET")) {
          this.preferred = (index + 1) % urls.length;
          throw new Unsettled(`${this.dialect.name} did not confirm a change (${summary()}). Run pulumi up again.`);
        }
      }
      if (round >= retries) break;
      const backoff = Math.min(FIRST_BACKOFF * 2 ** round, LONGEST_BACKOFF);
      await deadline.pause(backoff, `${this.dialect.name} (${summary()})`);
    }
    throw new HadoopError(`${this.dialect.name} is not serving (${summary()}). Check that it runs, and ${setting}.`);
  }

  /** One request to an address that the service named, such as a DataNode's. The caller decides on repeating it. */
  async transfer(url: string, request: Omit<Request, "path">, deadline: Deadline): Promise<Reply> {
    const outcome = await this.attempt(url, request, deadline, true);
    if (outcome instanceof Reply) return outcome;
    // The rest of the address may hold a delegation token.
    throw new Unsettled(
      `the transfer with ${new URL(url).origin} failed (${outcome.fault}). Check that this machine can reach that address.`,
    );
  }

  /** The server's status and reason, with advice. */
  explain(reply: Reply, action: string, advice?: string): string {
    const general: Record<number, string> = {
      401: "Check user and auth in hadoop:cluster",
      403: "Check the rights of the user in hadoop:cluster",
      404: `Check ${this.endpoint.setting}`,
    };
    return sentences(
      `${this.dialect.name} refused ${action}: ${this.describe(reply)}`,
      advice ?? general[reply.status] ?? "Correct that and run the command again",
    );
  }

  private describe(reply: Reply): string {
    return `${this.dialect.reason(reply) ?? reply.excerpt()} (HTTP ${reply.status})`.trim();
  }

  private async attempt(
    url: string,
    request: Omit<Request, "path">,
    deadline: Deadline,
    forTransfer = false,
  ): Promise<Reply | { verdict: Verdict; fault: string }> {
    try {
      let reply = await this.exchange(url, request, deadline, forTransfer);
      const location = reply.status === 307 && this.dialect.followsRedirects && reply.header("location");
      if (location) reply = await this.exchange(new URL(location, url).href, request, deadline, forTransfer);
      const usual =
        reply.status === 429 ? "elsewhere" : reply.status >= 502 && reply.status <= 504 ? "unsure" : "final";
      const verdict = this.dialect.judge?.(reply) ?? usual;
      return verdict === "final" ? reply : { verdict, fault: this.describe(reply) };
    } catch (error) {
      const { origin } = new URL(url);
      deadline.check(`${this.dialect.name} at ${origin}`);
      if (error instanceof HadoopError) throw error;
      const code = codeOf(error) ?? "";
      if (UNTRUSTED.test(code)) {
        throw new HadoopError(
          `no trusted connection to ${origin}: ${reasonOf(error)}. Check that it speaks https, and tls.ca in hadoop:cluster.`,
        );
      }
      const isUnsent = NEVER_SENT.test(code);
      // undici's own message names no limit.
      const cause = UNDICI_TIMEOUT.test(code) ? timedOut(isUnsent, this.endpoint.timeout) : error;
      return { verdict: isUnsent ? "elsewhere" : "unsure", fault: reasonOf(cause) };
    }
  }

  private async exchange(
    url: string,
    { method, headers, body, consume }: Omit<Request, "path">,
    { signal }: Deadline,
    forTransfer: boolean,
  ): Promise<Reply> {
    const { origin } = new URL(url);
    const { authorization, urls } = this.endpoint;
    const trusted = authorization && urls.some((known) => new URL(known).origin === origin);
    const response = await this.transport(forTransfer).request({
      origin,
      // Not the parsed URL's path, which would resolve a name such as "%2E%2E".
      path: url.slice(url.indexOf("/", url.indexOf("//") + 2)),
      method,
      headers: { "x-xsrf-header": "pulumi-hadoop", ...headers, ...(trusted && { authorization }) },
      body: typeof body === "object" && !Buffer.isBuffer(body) ? Readable.from(body, { objectMode: false }) : body,
      signal,
    });
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of response.body) {
      if (consume && response.statusCode === 200) {
        consume(chunk);
        continue;
      }
      size += chunk.length;
      if (size > MAX_REPLY_BYTES) throw new HadoopError(`${origin} sent a reply of over 256 MiB, which is the limit.`);
      chunks.push(chunk);
    }
    return new Reply(origin, response.statusCode, response.headers, Buffer.concat(chunks));
  }

  /** undici loads here, so that a run that makes no request through it does not pay for it. */
  private transport(forTransfer: boolean): Transport {
    const create = (): Transport =>
      forTransfer || this.endpoint.usesNodeClient
        ? nodeTransport(this.endpoint, !forTransfer)
        : (require("./dispatcher") as typeof import("./dispatcher")).createDispatcher(this.endpoint);
    const transport = this.transports.get(forTransfer) ?? create();
    this.transports.set(forTransfer, transport);
    return transport;
  }
}
