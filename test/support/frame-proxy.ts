import { connect, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { createServer as createTlsServer } from "node:tls";
import { services } from "./sandbox";

/** The messages of a socket. Each has its length in front, and the first `prefixed` have a status byte before that. */
async function* frames(socket, prefixed) {
  let pending = Buffer.alloc(0);
  for await (const chunk of socket) {
    pending = Buffer.concat([pending, chunk]);
    for (;;) {
      const head = prefixed > 0 ? 5 : 4;
      const end = pending.length < head ? Number.POSITIVE_INFINITY : head + pending.readUInt32BE(head - 4);
      if (pending.length < end) break;
      prefixed--;
      yield pending.subarray(0, end);
      pending = pending.subarray(end);
    }
  }
}

/** As `startProxy`, for a protocol of framed messages over TCP, with a listener for each of several ports. */
async function startFrameProxy(ports, { greetings = 0, linger = 0, describe, rewrite }, tls) {
  const proxy = { intercept: () => undefined, seen: [], ports: new Map() };
  const sockets = new Set();
  const relay = async (client, server) => {
    const replies = frames(server, greetings && 1);
    let count = 0;
    for await (const frame of frames(client, greetings)) {
      if (++count < greetings) {
        server.write(frame);
        continue;
      }
      const exchange = { body: frame, ...describe(frame) };
      proxy.seen.push(exchange);
      const fault = await proxy.intercept(exchange);
      if (fault === "stall") continue;
      if (fault === "drop request") return;
      server.write(frame);
      const { value: reply } = await replies.next();
      if (fault === "drop reply" || !reply) return sleep(linger);
      rewrite?.(exchange, reply, proxy.ports);
      fault?.edit?.(reply);
      client.write(reply);
    }
  };
  const listeners = [];
  for (const port of ports) {
    const accept = async (client) => {
      const pair = [client, connect(port, "127.0.0.1")];
      for (const socket of pair) sockets.add(socket.setNoDelay().on("error", () => {}));
      await relay(...pair).catch(() => {});
      for (const socket of pair) sockets.delete(socket.destroy());
    };
    const listener = tls ? createTlsServer(tls, accept) : createServer(accept);
    await new Promise((ready) => listener.listen(0, "127.0.0.1", ready));
    proxy.ports.set(port, listener.address().port);
    listeners.push(listener);
  }
  proxy.writes = () => proxy.seen.filter(({ write }) => write).map(({ what }) => what);
  proxy.reset = () => Object.assign(proxy, { intercept: () => undefined, seen: [] });
  proxy.close = () => {
    for (const listener of listeners) listener.close();
    for (const socket of sockets) socket.destroy();
  };
  return proxy;
}

const portOf = (address) => Number(address.split(":").at(-1));
const statementIn = (message) => /ExecuteStatement.*?((CREATE|ALTER|DROP) \P{Cc}*)/su.exec(message.toString())?.[1];

/** Hanging up cancels a statement, and that can fail other tests' statements. So it is given time to end first. */
export const HIVE_LINGER = 600;

export const isHiveWrite = (message) => statementIn(message) !== undefined;

export async function startHiveProxy(url, tls) {
  const describe = (frame) => ({ write: isHiveWrite(frame), what: statementIn(frame) });
  const proxy = await startFrameProxy([portOf(url)], { greetings: 2, linger: HIVE_LINGER, describe }, tls);
  return Object.assign(proxy, {
    url: `jdbc:hive2://127.0.0.1:${proxy.ports.get(portOf(url))}${tls ? "/;ssl=true" : ""}`,
  });
}

const KAFKA_WRITES = {
  0: "Produce",
  19: "CreateTopics",
  20: "DeleteTopics",
  30: "CreateAcls",
  31: "DeleteAcls",
  33: "AlterConfigs",
  37: "CreatePartitions",
  45: "AlterPartitionReassignments",
};
const METADATA = 3;

/** Brokers name each other in their metadata, so the proxy puts its own ports there. */
function advertise({ key }, reply, ports) {
  const host = "127.0.0.1";
  for (let at = reply.indexOf(host); key === METADATA && at >= 0; at = reply.indexOf(host, at + 1)) {
    reply.writeInt32BE(ports.get(reply.readInt32BE(at + host.length)), at + host.length);
  }
}

export async function startKafkaProxy(_, tls) {
  const addresses = { ...services.kafka.addresses, ...services["kafka-brokers"].addresses };
  const ports = [addresses.broker, addresses.broker2, addresses.broker3].map(portOf);
  const describe = (frame) => {
    const key = frame.readInt16BE(4);
    return { key, write: key in KAFKA_WRITES, what: KAFKA_WRITES[key] };
  };
  const proxy = await startFrameProxy(ports, { describe, rewrite: advertise }, tls);
  return Object.assign(proxy, { url: `127.0.0.1:${proxy.ports.get(ports[0])}` });
}
