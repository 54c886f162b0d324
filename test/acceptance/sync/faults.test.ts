import { appendFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeEach, expect, test } from "vitest";
import { proxied } from "../../support/proxy";
import { cluster } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { hdfs } from "../../support/servers/hdfs";
import { hold, isUpload, kill, pair } from "./support";

const scratch = scratchFolder();
const proxy = await proxied(cluster, "hdfs");
beforeEach(() => void proxy.reset());
afterAll(() => proxy.close());

/** HDFS has an old `a`, and the local folder a new one. */
async function outdated(files = {}) {
  const folders = await pair(scratch, { a: "newer", ...files });
  await hdfs.write(`${folders.remote}/a`, "old");
  return folders;
}

test("each entry that cannot be copied counts in the exit code, and is safe from --delete", async () => {
  const { local, remote, sync, write, tree } = await outdated({ fine: "f", "with:colon/x": "" });
  await hdfs.write(`${remote}/mount/data`, "old");
  rmSync(join(local, "a"));
  // Modes do not stop root, but nobody can read the start of this file.
  symlinkSync("/proc/self/mem", join(local, "a"));
  symlinkSync("unmounted", join(local, "mount"));
  const { code, stderr } = await sync("--delete");
  expect(code).toBe(3);
  for (const reason of [/\/a cannot be read \(EIO/, /symlink to unmounted/, /must not hold ":"/])
    expect(stderr).toMatch(reason);
  expect(await tree()).toEqual({ a: "old", fine: "f", "mount/data": "old" });

  for (const name of ["a", "mount", "with:colon"]) rmSync(join(local, name), { recursive: true });
  write({ a: "newer" });
  expect(await sync()).toMatchObject({ code: 0, filesReplaced: 1 });
});

test("a full quota leaves the old file, and the next run finishes", async () => {
  const { remote, sync, tree } = await outdated();
  await hdfs.put(remote, "SETQUOTA", { storagespacequota: 1000 });
  expect(await sync()).toMatchObject({ code: 1, stderr: expect.stringMatching(/quota/i) });
  expect(await tree()).toEqual({ a: "old" });
  await hdfs.put(remote, "SETQUOTA", { storagespacequota: -1 });
  await sync();
  expect(await tree()).toEqual({ a: "newer", a_001: "old" });
});

test("safe mode in mid-run ends it with 2, and the next run finishes", async () => {
  const { via, sync, tree } = await outdated();
  const body = JSON.stringify({ RemoteException: { exception: "SafeModeException", message: "In safe mode." } });
  proxy.intercept = ({ write, url }) => (write && !url.startsWith("/hop/") ? { status: 403, body } : undefined);
  expect(await via(proxy.url)).toMatchObject({ code: 2, stderr: expect.stringContaining("has left safe mode") });
  expect(await tree()).toMatchObject({ a: "old" });
  await sync();
  expect(await tree()).toEqual({ a: "newer", a_001: "old" });
});

test("what a killed run left is hidden from jobs, and cleared by the next", async () => {
  const { via, sync, tree } = await outdated({ "new/1": "1", "new/2": "2" });
  const held = hold(proxy, (exchange) => isUpload(exchange) && exchange.body.toString() === "2");
  const running = via(proxy.url, "--threads", "1", "--exclude", "./a");
  await held;
  await kill(running);
  expect(Object.keys(await tree()).sort()).toEqual([expect.stringMatching(/^\.sync-.*\/1$/), "a"]);
  expect(await sync()).toMatchObject({ code: 0, deleted: 1 });
  expect(await tree()).toEqual({ a: "newer", a_001: "old", "new/1": "1", "new/2": "2" });
});

test("a second run, even with --delete, leaves the first one's work alone", async () => {
  const files = { top: "t", "new/1": "1" };
  const { via, sync, tree } = await pair(scratch, files);
  const held = hold(proxy, ({ url }) => /op=RENAME.*%2Fnew&/.test(url));
  const first = via(proxy.url, "--no-backup");
  const release = await held;
  expect(await sync("--delete", "--no-backup")).toMatchObject({ code: 0, deleted: 0, foldersCreated: 1 });
  release();
  expect(await first).toMatchObject({ code: 0, stderr: "" });
  expect(await tree()).toEqual(files);
});

test("a file that changes during the run is not published", async () => {
  const { local, via, tree } = await outdated({ "new/first": "1" });
  const held = hold(proxy, ({ url }) => url.includes("op=MKDIRS"));
  const running = via(proxy.url, "--threads", "1");
  const release = await held;
  appendFileSync(join(local, "a"), " and growing");
  release();
  expect(await running).toMatchObject({ code: 1, stderr: expect.stringContaining("changed during the run") });
  expect(await tree()).toEqual({ a: "old", "new/first": "1" });
});

test("the path is there before each request of a replacement", async () => {
  const { remote, via } = await outdated();
  const lengths = new Set();
  proxy.intercept = async () => void lengths.add((await hdfs.status(`${remote}/a`))?.length);
  expect(await via(proxy.url)).toMatchObject({ code: 0 });
  expect(lengths).toContain(3);
  expect(lengths).not.toContain(undefined);
});
