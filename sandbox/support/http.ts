import http from "node:http";
import { SandboxError } from "./errors";

export const LOOPBACK = "127.0.0.1";

const DEADLINE_MS = 30_000;

export interface RequestOptions {
  method?: string;
  body?: Buffer;
}

/** The body of a successful answer. Built on node:http, since fetch rejects the DataNode's `100 Continue`. */
export function request(url: string, { method = "GET", body }: RequestOptions = {}): Promise<string> {
  const options = {
    method,
    agent: false,
    headers: { accept: "application/json" },
    signal: AbortSignal.timeout(DEADLINE_MS),
  };
  return new Promise((resolve, reject) => {
    const fail = (reason: string): void => reject(new SandboxError(`${method} ${url} failed: ${reason}`));
    const outgoing = http.request(url, options, (response) => {
      const chunks: Buffer[] = [];
      response.on("data", (chunk: Buffer) => chunks.push(chunk));
      response.on("error", (error) => fail(error.message));
      response.on("end", () => {
        const text = Buffer.concat(chunks).toString();
        if (Number(response.statusCode) < 300) resolve(text);
        else fail(`HTTP ${response.statusCode} ${text.replace(/\s+/g, " ").slice(0, 300).trim()}`);
      });
    });
    outgoing.on("error", (error) => fail(error.message));
    outgoing.end(body);
  });
}

export function loopbackAddress(port: number): string {
  return `${LOOPBACK}:${port}`;
}

export function loopbackUrl(port: number): string {
  return `http://${loopbackAddress(port)}`;
}
