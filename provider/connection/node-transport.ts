import { Readable } from "node:stream";
import { CONNECTIONS, type Transport, type TransportSettings, timedOut } from "./transport";

/** Shorter than servers keep an idle connection, so that none is closed just as it is used. */
const IDLE_TIME = 4000;

type Protocol = Pick<typeof import("node:http"), "request"> & { agent: import("node:http").Agent };

/**
 * Node's own client. DataNodes send `100 Continue` unasked, on which undici fails, and starting undici costs each
 * run up to half a second.
 */
export function nodeTransport(settings: TransportSettings, keepAlive: boolean): Transport {
  const { tls, timeout, route } = settings;
  const protocols = new Map<string, Protocol>();
  const protocolFor = (scheme: string): Protocol => {
    const known = protocols.get(scheme);
    if (known) return known;
    const { Agent, request } = require(scheme === "https:" ? "node:https" : "node:http") as typeof import("node:https");
    const options = { keepAlive, maxSockets: CONNECTIONS, timeout: IDLE_TIME, ...tls };
    const protocol = { request, agent: new Agent(options) };
    if (route) {
      const { connectTo } = require("./sockets") as typeof import("./sockets");
      const way = (scheme === "http:" && route.forPlainHttp) || route;
      protocol.agent.createConnection = ({ host, port }) =>
        connectTo(String(host), Number(port), scheme === "https:", { ...settings, route: way });
    }
    protocols.set(scheme, protocol);
    return protocol;
  };
  return {
    request: ({ origin, body, ...options }) =>
      new Promise((resolve, reject) => {
        const url = new URL(origin);
        const { request, agent } = protocolFor(url.protocol);
        const proxy = url.protocol === "http:" && route?.forPlainHttp;
        const proxied = proxy && {
          path: proxy.target(url) + options.path,
          headers: { ...options.headers, ...proxy.headers },
        };
        let incoming: Readable | undefined;
        const outgoing = request(url, { ...options, ...proxied, agent, timeout }, (response) => {
          incoming = response;
          // A refusal may come before the body is sent.
          response.on("end", () => outgoing.writableEnded || outgoing.destroy());
          resolve({ statusCode: response.statusCode ?? 0, headers: response.headers, body: response });
        });
        outgoing.on("error", reject);
        outgoing.on("timeout", () =>
          (incoming ?? outgoing).destroy(timedOut(outgoing.socket?.connecting === true, timeout)),
        );
        // Node would send a DELETE's body without one.
        if (body && !(body instanceof Readable)) outgoing.setHeader("content-length", Buffer.byteLength(body));
        if (!(body instanceof Readable)) return void outgoing.end(body);
        outgoing.on("close", () => body.destroy());
        body.on("error", (error) => outgoing.destroy(error)).pipe(outgoing);
      }),
  };
}
