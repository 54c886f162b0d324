// The web servers of Hadoop's services: plain, or behind HTTPS and Kerberos in a secure sandbox.
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { run } from "../install/programs";
import type { Layout, ServiceName } from "../recipe";
import { SandboxError } from "../support/errors";
import { LOOPBACK, type RequestOptions, request } from "../support/http";
import { REALM_HOST } from "./realm";

/** A command in the sandbox's `bin`: curl, logged in as the sandbox's user and trusting its certificate. */
export const CURL = "sandbox-curl";
const PATIENCE_MS = 120_000;

export function webScheme(sandbox: Layout): string {
  return sandbox.secure ? "https" : "http";
}

export function webHost(sandbox: Layout): string {
  return sandbox.secure ? REALM_HOST : LOOPBACK;
}

export function webAddress(sandbox: Layout, service: ServiceName, port: string): string {
  return `${webHost(sandbox)}:${sandbox.port(service, port)}`;
}

export function webUrl(sandbox: Layout, service: ServiceName, port: string): string {
  return `${webScheme(sandbox)}://${webAddress(sandbox, service, port)}`;
}

/** The body of a successful answer. */
export function ask(sandbox: Layout, url: string, options: RequestOptions = {}): Promise<string> {
  if (!sandbox.secure) return request(url, options);
  const { method = "GET", body } = options;
  const data = body ? ["--header", "content-type: application/octet-stream", "--data-binary", "@-"] : [];
  const flags = ["--fail", "--max-time", "30", "--header", "accept: application/json", "--request", method, ...data];
  return run(path.join(sandbox.bin, CURL), [...flags, url], {
    purpose: `${method} ${url.split("?")[0]}`,
    advice: "See the server's log.",
    input: body,
  });
}

export async function askJson<T>(sandbox: Layout, url: string, options?: RequestOptions): Promise<T> {
  return JSON.parse(await ask(sandbox, url, options)) as T;
}

export async function waitFor(awaited: string, probe: () => Promise<boolean>): Promise<void> {
  for (const end = Date.now() + PATIENCE_MS; !(await probe().catch(() => false)); await sleep(300)) {
    if (Date.now() > end) throw new SandboxError(`Gave up waiting for ${awaited}. See the sandbox's logs.`);
  }
}
