import type { Duplex, Readable } from "node:stream";

/** Requests in flight to one server, whatever Pulumi's `--parallel` is. */
export const CONNECTIONS = 16;
export const MAX_REPLY_BYTES = 256 * 1024 * 1024;

/** As Node's `tls.connect` takes them. */
export interface TlsOptions {
  ca?: string;
  cert?: string;
  key?: string;
  passphrase?: string;
  rejectUnauthorized: boolean;
}

/** A way to servers that is not the straight one. */
export interface Route {
  open(host: string, port: number): Promise<Duplex>;
  /** Plain HTTP goes to a proxy as requests, since most refuse CONNECT for it. */
  forPlainHttp?: { open(): Promise<Duplex>; headers: Record<string, string>; target(url: URL): string };
}

export interface TransportSettings {
  tls: TlsOptions;
  timeout: number;
  route?: Route;
}

export function timedOut(connecting: boolean, timeout: number): Error {
  const [code, what] = connecting ? ["CONNECT_TIMEOUT", "connection"] : ["ETIMEDOUT", "answer"];
  return Object.assign(new Error(`Timeout: no ${what} for ${timeout} ms`), { code });
}

/** A failure before anything was sent, so another address or a later try may do. */
export function unreachable(reason: string): Error {
  return Object.assign(new Error(reason), { code: "EHOSTUNREACH" });
}

/** Carries one request. */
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
