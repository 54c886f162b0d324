import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { expect } from "vitest";
import { listProcesses } from "../../dist/sandbox/support/process-table.js";

// 127.0.0.1, ::1 and ::ffff:127.0.0.1, as /proc/net spells them.
const LOOPBACK = ["0100007F", "00000000000000000000000001000000", "0000000000000000FFFF00000100007F"];
const [TCP_LISTENING, UDP_UNCONNECTED] = ["0A", "07"];

function listenersOf(pid: number) {
  const descriptors = readdirSync(`/proc/${pid}/fd`).map((fd) => {
    try {
      return readlinkSync(`/proc/${pid}/fd/${fd}`);
    } catch {
      return "closed meanwhile";
    }
  });
  const tables = readdirSync("/proc/net").filter((name) => /^(tcp|udp)6?$/.test(name));
  return tables.flatMap((table) =>
    readFileSync(`/proc/net/${table}`, "utf8")
      .split("\n")
      .map((line) => line.trim().split(/\s+/))
      .filter((fields) => fields[3] === (table.startsWith("tcp") ? TCP_LISTENING : UDP_UNCONNECTED))
      .filter((fields) => descriptors.includes(`socket:[${fields[9]}]`))
      .map((fields) => fields[1] as string),
  );
}

export function expectLoopbackOnly(sandbox, count) {
  const servers = Object.values(sandbox.services).flatMap((service) => service.servers);
  expect(servers).toHaveLength(count);
  for (const { name, pid } of servers) {
    // Elasticsearch 8 is a child of its launcher.
    const children = name === "elasticsearch8" ? listProcesses().filter(({ parent }) => parent === pid) : [];
    const listeners = [{ pid }, ...children].flatMap((one) => listenersOf(one.pid as number));
    expect(listeners, name).not.toEqual([]);
    expect(
      listeners.filter((address) => !LOOPBACK.includes(address.split(":")[0] as string)),
      name,
    ).toEqual([]);
  }
}
