import { STATUS_CODES } from "node:http";
import type { Dispatcher } from "undici";
import { basicAuthorization } from "../../connection/access";
import type { Connection } from "../../connection/connection";
import { backoff, UNTRUSTED } from "../../connection/failover";
import { DEFAULT_REQUEST_TIMEOUT, DEFAULT_RETRIES } from "../../connection/rules";
import { CONNECTIONS } from "../../connection/transport";
import { codeOf, HadoopError, reasonOf, sentences } from "../../core/errors";
import { milliseconds } from "../../core/units";
import { fingerprint } from "../../core/values";
import type { SourceAuth } from "../schema";
import type { Scope } from "../types";

const MAX_REDIRECTS = 10;
const LONGEST_RETRY_AFTER = 60_000;
const REDIRECTS = [301, 302, 303, 307, 308];
const PASSING_FAULTS = [408, 429, 500, 502, 503, 504];

/** How to get into one server. */
export interface Access {
  /** Sent only to the origin that was asked for. Names are in lower case. */
  headers: Record<string, string>;
  ca?: string;
  verify?: boolean;
  /** What to check when the server refuses the login, is not trusted, or cannot be reached. */
  advice: { login: string; trust: string; reach?: string };
}

export interface Answer {
  status: 200 | 304;
  header(name: string): string | undefined;
  body: AsyncIterable<Buffer>;
}

export interface Get {
  url: string;
  access: Access;
  /** Headers that make the request conditional. */
  conditions?: Record<string, string>;
  /** The most bytes to accept. */
  limit: number;
}

type Response = Dispatcher.ResponseData;

/** A failure that a later try may not meet. */
class PassingFault extends Error {
  constructor(
    message: string,
    readonly wait = 0,
  ) {
    super(message);
  }
}

/** An address without its login, query and parameters, which may hold tokens. */
export function shownUrl(url: string | URL): string {
  const { origin, pathname } = new URL(url);
  return origin + pathname.replace(/;[^/]*/g, "");
}

export function basicLogin({ username, password }: SourceAuth, setting: string, connection: Connection): string {
  return basicAuthorization(username, connection.reveal(password, setting), connection.reveal, setting);
}

function dispatcherFor({ ca, verify = true }: Access, connection: Connection): Dispatcher {
  return connection.keep(`sources.dispatcher.${fingerprint([ca, verify])}`, () => {
    const timeout = milliseconds(connection.settings.timeout ?? DEFAULT_REQUEST_TIMEOUT);
    const { Agent } = require("undici") as typeof import("undici");
    const connect = { ca, rejectUnauthorized: verify, timeout, allowH2: false };
    return new Agent({ connections: CONNECTIONS, headersTimeout: timeout, bodyTimeout: timeout, connect });
  });
}

function headerOf({ headers }: Response, name: string): string | undefined {
  return [headers[name]].flat()[0];
}

function discard({ body }: Response): void {
  // Reading a short body to its end keeps the connection for the next request.
  if (!body.destroyed) body.dump().catch(() => {});
}

async function follow({ url, access, conditions }: Get, { connection, deadline }: Scope): Promise<Response> {
  const first = new URL(url);
  for (let hops = 0, current = first; ; hops++) {
    const response = await dispatcherFor(access, connection).request({
      origin: current.origin,
      path: current.pathname + current.search,
      method: "GET",
      headers: {
        "user-agent": "pulumi-hadoop",
        "accept-encoding": "identity",
        ...(current.origin === first.origin && access.headers),
        ...conditions,
      },
      signal: deadline.signal,
    });
    const location = headerOf(response, "location");
    if (!location || !REDIRECTS.includes(response.statusCode)) return response;
    discard(response);
    const refusal = (fault: string): HadoopError => new HadoopError(`${shownUrl(url)} ${fault}. Check the address.`);
    const next = URL.parse(location, current.href);
    if (hops >= MAX_REDIRECTS) throw refusal(`redirects more than ${MAX_REDIRECTS} times, which is the limit`);
    if (!next || !/^https?:$/.test(next.protocol)) throw refusal("redirects to something that is not http or https");
    if (current.protocol === "https:" && next.protocol === "http:") throw refusal("redirects from https to plain http");
    current = next;
  }
}

async function* boundedBody(response: Response, { url, limit }: Get): AsyncGenerator<Buffer> {
  const stated = Number(headerOf(response, "content-length") ?? 0);
  const tooLarge = (): HadoopError => {
    response.body.on("error", () => {}).destroy();
    return new HadoopError(`${shownUrl(url)} is over the limit of ${limit} bytes. Check the address.`);
  };
  if (stated > limit) throw tooLarge();
  let size = 0;
  for await (const chunk of response.body as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > limit) throw tooLarge();
    yield chunk;
  }
  if (size < stated) throw new PassingFault(`the reply ended after ${size} of ${stated} bytes`);
}

async function attempt<Value>(
  request: Get,
  scope: Scope,
  consume: (answer: Answer) => Promise<Value>,
): Promise<Value | undefined> {
  const response = await follow(request, scope);
  try {
    const status = response.statusCode;
    if (status === 200 || (status === 304 && Object.keys(request.conditions ?? {}).length)) {
      return await consume({
        status,
        header: (name) => headerOf(response, name),
        body: boundedBody(response, request),
      });
    }
    if (status === 404 || status === 410) return undefined;
    // The server's own words are left out: error pages repeat the query and the headers.
    const reason = `HTTP ${status} ${STATUS_CODES[status] ?? ""}`.trim();
    if (PASSING_FAULTS.includes(status)) {
      throw new PassingFault(reason, Number(headerOf(response, "retry-after")) * 1000 || 0);
    }
    const advice = status === 401 || status === 403 ? request.access.advice.login : "Check the address";
    throw new HadoopError(sentences(`${shownUrl(request.url)} was refused: ${reason}`, advice));
  } finally {
    discard(response);
  }
}

/** A GET with redirects and retries, which gives nothing for a missing file. Each try calls `consume` afresh. */
export async function get<Value>(
  request: Get,
  scope: Scope,
  consume: (answer: Answer) => Promise<Value>,
): Promise<Value | undefined> {
  const { advice } = request.access;
  const shown = shownUrl(request.url);
  const retries = scope.connection.settings.retries ?? DEFAULT_RETRIES;
  for (let round = 0; ; round++) {
    try {
      return await attempt(request, scope, consume);
    } catch (error) {
      scope.deadline.check(shown);
      if (error instanceof HadoopError) throw error;
      const fault = reasonOf(error);
      if (UNTRUSTED.test(codeOf(error) ?? "")) {
        throw new HadoopError(sentences(`no trusted connection for ${shown}: ${fault}`, advice.trust));
      }
      if (round >= retries) {
        const fix = "Check the address, and that this machine can reach it";
        throw new HadoopError(sentences(`${shown} could not be downloaded: ${fault}`, fix, advice.reach));
      }
      const asked = error instanceof PassingFault ? Math.min(error.wait, LONGEST_RETRY_AFTER) : 0;
      await scope.deadline.pause(Math.max(asked, backoff(round)), `${shown} (${fault})`);
    }
  }
}
