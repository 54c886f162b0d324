import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import net from "node:net";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { down, status } from "../../../sandbox";
import { assignPorts } from "../../../sandbox/runner/ports";
import { createState } from "../../../sandbox/runner/state";
import { identify, parsePsOutput } from "../../../sandbox/support/process-table";
import { scratchFolder, sleeper } from "./scratch";

async function sandboxWith(servers: Record<string, unknown>) {
  const home = scratchFolder();
  const state = { ...(await createState(home)), ports: { ssh: { ssh: 1 } } };
  const services = { ssh: { ready: true, servers } };
  writeFileSync(path.join(home, "sandbox.json"), JSON.stringify({ ...state, services }));
  return { home, id: state.id };
}

test("a process that has been given a dead server's pid is neither reported nor ended", async () => {
  const stranger = await sleeper();
  const { home } = await sandboxWith({ sshd: { pid: stranger.pid, birth: identify(process.pid)?.birth } });
  expect((await status({ home })).services.ssh.state).toBe("failed");
  await down({ home });
  expect(identify(stranger.pid)).toBeDefined();
  expect(existsSync(home)).toBe(false);
});

test("down ends servers, their children and marked strays, but not another sandbox's", async () => {
  const server = spawn("/bin/sh", ["-c", "/bin/sleep 120 & echo $!; wait"], { env: {} });
  onTestFinished(() => void server.kill());
  const child = Number(String(await once(server.stdout, "data")));
  const { home, id } = await sandboxWith({ sshd: identify(server.pid as number) });
  const stray = await sleeper({ PULUMI_HADOOP_SANDBOX_ID: id });
  const neighbour = await sleeper({ PULUMI_HADOOP_SANDBOX_ID: `${id}0` });

  await down({ home });

  const survivors = [server.pid as number, child, stray.pid, neighbour.pid].filter((pid) => identify(pid));
  expect(survivors).toEqual([neighbour.pid]);
});

test("a port that another program took is replaced, unless the service has already been started on it", async () => {
  const squatter = net.createServer().listen(0, "127.0.0.1");
  onTestFinished(() => void squatter.close());
  await once(squatter, "listening");
  const { port } = squatter.address() as net.AddressInfo;
  const state = await createState(scratchFolder());
  state.ports = { ssh: { ssh: port }, oozie: { http: port } };
  state.services.oozie = { ready: true, servers: {} };

  await assignPorts(state);

  expect(state.ports.oozie?.http).toBe(port);
  const all = Object.values(state.ports).flatMap((ports) => Object.values(ports));
  expect(new Set(all).size).toBe(all.length);
});

test("the output of ps is read where there is no /proc", () => {
  const entries = parsePsOutput(
    "  501     1  2048 Ss   Mon Jan  5 09:03:07 2026 java -cp a b MARK=1\n  502   501  0 Z   Mon Jan  5 09:03:08 2026 (sh)\n",
  );
  expect(entries).toMatchObject([{ pid: 501, parent: 1, startedAt: Date.UTC(2026, 0, 5, 9, 3, 7) }]);
  expect(entries[0]?.residentBytes()).toBe(2 * 1024 * 1024);
  expect(["MARK=1", "MARK="].map((mark) => entries[0]?.hasInEnvironment(mark))).toEqual([true, false]);
});
