import { createServer, request } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { setTimeout as sleep } from "node:timers/promises";
import { onTestFinished } from "vitest";
import { HIVE_LINGER, isHiveWrite, startHiveProxy, startKafkaProxy } from "./frame-proxy";
import { startSshProxy } from "./ssh-proxy";

function isWrite({ method, url }, body) {
  if (url === "/cliservice") return isHiveWrite(body);
  if (url === "/") return !/^(get|list|is|tableExists)/.test(body.toString("latin1", 8, 40));
  const onlyAsks =
    /action=dryrun|_refresh|_mget|_search|new-application|\/scanner/.test(url) ||
    (/op=CREATE&/.test(url) && !url.startsWith("/hop/"));
  return method !== "GET" && !onlyAsks;
}

/**
 * Stands in front of a real server, DataNode redirects included. `intercept(exchange)` may return a fault:
 * "drop request", "drop reply", "stall", `{ status, headers, body }` to answer in the server's place, or
 * `{ edit(reply) }` and `{ send: bytes }` to change what passes.
 */
export async function startProxy(target, tls) {
  const proxy = { intercept: () => undefined, seen: [], url: "" };
  const handle = async (incoming, outgoing) => {
    const body = Buffer.concat(await incoming.toArray().catch(() => []));
    const { method, url, headers } = incoming;
    const exchange = { method, url, headers, body, write: isWrite(incoming, body) };
    proxy.seen.push(exchange);
    const fault = await proxy.intercept(exchange);
    if (fault === "stall") return;
    if (fault === "drop request") return incoming.socket.destroy();
    if (fault?.status) return outgoing.writeHead(fault.status, fault.headers).end(fault.body);

    const [, port = new URL(target).port, path] = /^(?:\/hop\/(\d+))?(.*)$/.exec(url);
    const sent = fault?.send ?? body;
    const { "transfer-encoding": _, ...kept } = headers;
    // Only Hive and Ranger want a login.
    if (!/^\/(cliservice$|service\/public)/.test(url)) delete kept.authorization;
    const options = {
      host: "127.0.0.1",
      port,
      method,
      path,
      agent: false,
      headers: { ...kept, "content-length": sent.length },
    };
    const answer = await new Promise((done, fail) => request(options, done).on("error", fail).end(sent));
    const reply = { status: answer.statusCode, headers: answer.headers, body: Buffer.concat(await answer.toArray()) };
    if (fault === "drop reply" && url === "/cliservice") await sleep(HIVE_LINGER);
    if (fault === "drop reply") return incoming.socket.destroy();
    if (reply.status === 307)
      reply.headers.location = reply.headers.location.replace(/^http:\/\/[^:]+:/, `${origin}/hop/`);
    fault?.edit?.(reply);
    delete reply.headers["transfer-encoding"];
    outgoing
      .writeHead(reply.status, { ...reply.headers, "content-length": Buffer.byteLength(reply.body) })
      .end(reply.body);
  };
  const guarded = (incoming, outgoing) => handle(incoming, outgoing).catch(() => incoming.socket.destroy());
  const server = tls ? createTlsServer(tls, guarded) : createServer(guarded);
  await new Promise((ready) => server.listen(0, "127.0.0.1", ready));
  const origin = `${tls ? "https" : "http"}://127.0.0.1:${server.address().port}`;
  proxy.url = origin + new URL(target).pathname.replace(/\/$/, "");
  proxy.writes = () => proxy.seen.filter(({ write }) => write).map(({ method, url }) => `${method} ${url}`);
  proxy.reset = () => Object.assign(proxy, { intercept: () => undefined, seen: [] });
  proxy.close = () => {
    server.close();
    server.closeAllConnections();
  };
  return proxy;
}

/** The cluster with one service behind a proxy. */
export async function proxied(cluster, service, extra = {}) {
  if (service === "host") {
    const proxy = await startSshProxy(cluster.hosts);
    return Object.assign(proxy, { cluster: { ...cluster, hosts: proxy.hosts } });
  }
  const key = ["brokers", "thriftUrl", "url"].find((name) => cluster[service][name]);
  const target = cluster[service][key];
  const start = service === "kafka" ? startKafkaProxy : target.startsWith("jdbc:") ? startHiveProxy : startProxy;
  const proxy = await start(target);
  const { conf, auth } = cluster[service];
  return Object.assign(proxy, { cluster: { ...cluster, [service]: { [key]: proxy.url, conf, auth, ...extra } } });
}

/** A service behind a proxy for the length of one test. */
export async function through(cluster, service, intercept) {
  const proxy = await proxied(cluster, service);
  onTestFinished(proxy.close);
  return Object.assign(proxy, intercept && { intercept });
}

/** A fault that changes the real server's JSON answer. */
export const editing = (change) => ({
  edit(reply) {
    const body = JSON.parse(reply.body);
    reply.body = JSON.stringify(change(body) ?? body);
  },
});
