// The way to a server: its name is mapped, then the proxy is asked for it, and all of that goes through the tunnel.
import { once } from "node:events";
import { request } from "node:http";
import { connect } from "node:net";
import type { Duplex } from "node:stream";
import { HadoopError } from "../core/errors";
import { hostAndPort, joinHostAndPort } from "./addresses";
import { connectTo } from "./sockets";
import { type Route, type TransportSettings, timedOut, unreachable } from "./transport";

export interface Detours {
  resolve: Record<string, string>;
  proxy: { url: string; authorization: string | undefined } | undefined;
  tunnel: Route["open"] | undefined;
}

function placeOf(url: URL): [host: string, port: number] {
  return [url.hostname.replace(/^\[|\]$/g, ""), Number(url.port || (url.protocol === "https:" ? 443 : 80))];
}

function mapper(resolve: Detours["resolve"]): (host: string, port: number) => [string, number] {
  const known = new Map(Object.entries(resolve).map(([from, to]) => [from.trim().toLowerCase(), to.trim()]));
  return (host, port) => {
    const address = joinHostAndPort(host, port).toLowerCase();
    const to = known.get(address) ?? known.get(address.replace(/:\d+$/, "")) ?? "";
    const place = hostAndPort(to) ?? hostAndPort(`${to}:${port}`) ?? { host, port };
    return [place.host, place.port];
  };
}

async function direct(host: string, port: number, timeout: number): Promise<Duplex> {
  const socket = connect({ host, port, timeout, noDelay: true });
  await once(
    socket.on("timeout", () => socket.destroy(timedOut(true, timeout))),
    "connect",
  );
  return socket.setTimeout(0);
}

async function askForTunnel(proxy: Duplex, target: string, headers: object, timeout: number): Promise<Duplex> {
  const options = { method: "CONNECT", path: target, headers: { ...headers, host: target } };
  const asking = request({ ...options, createConnection: () => proxy, signal: AbortSignal.timeout(timeout) }).end();
  const [{ statusCode }, socket, head] = await once(asking, "connect");
  if (statusCode === 200) {
    socket.unshift(head);
    return socket;
  }
  socket.destroy();
  const reason = `the proxy refused a connection to ${target} (HTTP ${statusCode})`;
  throw statusCode >= 500 ? unreachable(reason) : new HadoopError(`${reason}. Check proxy in hadoop:cluster.`);
}

export function routeOf({ resolve, proxy, tunnel }: Detours, settings: TransportSettings): Route {
  const mapped = mapper(resolve);
  const dial = tunnel ?? ((host: string, port: number): Promise<Duplex> => direct(host, port, settings.timeout));
  if (!proxy) return { open: (host, port) => dial(...mapped(host, port)) };
  const url = new URL(proxy.url);
  const headers: Record<string, string> = proxy.authorization ? { "proxy-authorization": proxy.authorization } : {};
  const open = async (): Promise<Duplex> =>
    connectTo(...placeOf(url), url.protocol === "https:", { ...settings, route: { open: dial } });
  const target = (host: string, port: number): string => joinHostAndPort(...mapped(host, port));
  return {
    open: async (host, port) => askForTunnel(await open(), target(host, port), headers, settings.timeout),
    forPlainHttp: { open, headers, target: (wanted) => `http://${target(...placeOf(wanted))}` },
  };
}
