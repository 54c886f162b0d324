import type { Readable } from "node:stream";

/** Requests in flight to one server, whatever Pulumi's `--parallel` is. */
export const CONNECTIONS = 16;
export const MAX_REPLY_BYTES = 256 * 1024 * 1024;

export interface TransportSettings {
  ca: string | undefined;
  verify: boolean;
  timeout: number;
}

export function timedOut(connecting: boolean, timeout: number): Error {
  const [code, what] = connecting ? ["CONNECT_TIMEOUT", "connection"] : ["ETIMEDOUT", "answer"];
  return Object.assign(new Error(`Timeout: no ${what} for ${timeout} ms`), { code });
}

/** Carries one request. It is the part of undici's dispatcher that `HttpService` uses. */
export interface Transport {
  request(options: {
    origin: string;
    path: string;
    method: string;
    headers: Record<string, string>;
    body: string | Buffer | Readable | undefined;
    signal: AbortSignal;
  }): Promise<{
    statusCode: number;
    headers: Record<string, string | string[] | undefined>;
    body: AsyncIterable<Buffer>;
  }>;
}
