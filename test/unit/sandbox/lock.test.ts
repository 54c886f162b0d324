import { once } from "node:events";
import { readdirSync, symlinkSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { withLock } from "../../../sandbox/support/lock";
import { identify } from "../../../sandbox/support/process-table";
import { scratchFolder, sleeper } from "./scratch";

async function mostAtOnce(lock: string) {
  let inside = 0;
  const visit = async () => {
    const seen = ++inside;
    await sleep(10);
    inside--;
    return seen;
  };
  return Math.max(...(await Promise.all([1, 2, 3, 4].map(() => withLock(lock, visit)))));
}

test("callers take turns", async () => {
  expect(await mostAtOnce(path.join(scratchFolder(), "lock"))).toBe(1);
});

test("the lock of a dead process passes to one waiter at a time", async () => {
  const folder = scratchFolder();
  const holder = await sleeper();
  symlinkSync(JSON.stringify(identify(holder.pid)), path.join(folder, "lock"));
  holder.kill();
  await once(holder, "exit");
  expect(await mostAtOnce(path.join(folder, "lock"))).toBe(1);
  expect(readdirSync(folder)).toEqual([]);
});

test("a waiter that gives up names the living holder", async () => {
  const lock = path.join(scratchFolder(), "lock");
  const holder = await sleeper();
  symlinkSync(JSON.stringify(identify(holder.pid)), lock);
  await expect(withLock(lock, async () => {}, { patienceMs: 0 })).rejects.toThrow(`process ${holder.pid} holds it`);
});

test("failed work releases the lock", async () => {
  const folder = scratchFolder();
  await expect(withLock(path.join(folder, "lock"), () => Promise.reject(new Error("no")))).rejects.toThrow("no");
  expect(readdirSync(folder)).toEqual([]);
});
