import { Readable } from "node:stream";
import { CONNECTIONS, type Transport, type TransportSettings, timedOut } from "./transport";

/** Shorter than servers keep an idle connection, so that none is closed just as it is used. */
const IDLE_TIME = 4000;

type Protocol = Pick<typeof import("node:http"), "request"> & { agent: import("node:http").Agent };

/**
 * Node's own client. DataNodes send `100 Continue` unasked, on which undici fails, and starting undici takes as long
 * as a whole sync that finds nothing changed.
 */
export function nodeTransport({ ca, verify, timeout }: TransportSettings, keepAlive: boolean): Transport {
  const protocols = new Map<string, Protocol>();
  const protocolFor = (scheme: string): Protocol => {
    const { Agent, request } = require(scheme === "https:" ? "node:https" : "node:http") as typeof import("node:https");
    const options = { keepAlive, maxSockets: CONNECTIONS, timeout: IDLE_TIME, ca, rejectUnauthorized: verify };
    const protocol = protocols.get(scheme) ?? { request, agent: new Agent(options) };
    protocols.set(scheme, protocol);
    return protocol;
  };
  return {
    request: ({ origin, body, ...options }) =>
      new Promise((resolve, reject) => {
        const url = new URL(origin);
        const { request, agent } = protocolFor(url.protocol);
        let incoming: Readable | undefined;
        const outgoing = request(url, { ...options, agent, timeout }, (response) => {
          incoming = response;
          // A refusal may come before the body is sent.
          response.on("end", () => outgoing.writableEnded || outgoing.destroy());
          resolve({ statusCode: response.statusCode ?? 0, headers: response.headers, body: response });
        });
        outgoing.on("error", reject);
        outgoing.on("timeout", () =>
          (incoming ?? outgoing).destroy(timedOut(outgoing.socket?.connecting === true, timeout)),
        );
        if (!(body instanceof Readable)) return void outgoing.end(body);
        outgoing.on("close", () => body.destroy());
        body.on("error", (error) => outgoing.destroy(error)).pipe(outgoing);
      }),
  };
}
