import { createHash, randomBytes } from "node:crypto";
import { mkdirSync, rmSync, statSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, beforeEach, describe, expect, test } from "vitest";
import { Driver } from "../../support/driver";
import { proxied } from "../../support/proxy";
import { cluster, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { hdfs } from "../../support/servers/hdfs";
import { isUpload, refusal, stored } from "./support";

const scratch = scratchFolder();
const proxy = await proxied(cluster, "hdfs", { retries: 0 });
beforeEach(() => void proxy.reset());
afterAll(() => proxy.close());

const tree = (on = proxy.cluster, options = {}) => new Driver("HdfsTree", on, options);
const uploaded = () => proxy.seen.filter(isUpload).map(({ body }) => body.toString());
/** Without the journal, which is a JSON list. */
const uploadedFiles = () => uploaded().filter((text) => !text.startsWith("["));

/** A new local folder. A name that ends with a slash is a folder. */
function sourceOf(files) {
  const root = join(scratch.path, unique("source"));
  mkdirSync(root);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(name.endsWith("/") ? join(root, name) : dirname(join(root, name)), { recursive: true });
    if (!name.endsWith("/")) writeFileSync(join(root, name), content);
  }
  return root;
}

async function place() {
  const parent = `/tmp/${unique("tree")}`;
  await hdfs.mkdir(parent, { permission: "777" });
  return { parent, path: `${parent}/app` };
}

async function deployed(files, extra = {}, driver = tree()) {
  const { parent, path } = await place();
  const args = { path, source: sourceOf(files), ...extra };
  await driver.up(args);
  proxy.reset();
  driver.printed.length = 0;
  return { parent, path, args, driver };
}

test("only changed files travel, the preview names them, and others' files stay", async () => {
  const { path, args, driver } = await deployed({ same: "1", edit: "2", "old/deep/a": "3", "kept/a": "4" });
  await hdfs.write(`${path}/kept/theirs`, "x");
  const next = { ...args, source: sourceOf({ same: "1", edit: "5", "new/b": "6" }) };
  expect(await driver.converge(next)).toBe("update");
  expect(uploadedFiles().sort()).toEqual(["5", "6"]);
  expect(driver.printed).toEqual(
    ["adds 1 file: new/b", "changes 1 file: edit", "removes 2 files: kept/a, old/deep/a"].map(
      (note) => `HDFS tree ${path} ${note}`,
    ),
  );
  expect(await stored(path)).toEqual({ same: "1", edit: "5", "new/b": "6", "kept/theirs": "x" });
  expect(await hdfs.text(hdfs.trashed(`${path}/old/deep/a`))).toBe("3");
  await expect(driver.destroy()).rejects.toThrow(/holds data.*kept\/theirs.*forceDestroy/);
  await hdfs.remove(`${path}/kept/theirs`);
  await driver.destroy();
  expect(await hdfs.status(path)).toBeUndefined();
});

test("content decides, not time, on both sides", async () => {
  const { path, args, driver } = await deployed({ a: "aaaa", b: "bbbb" });
  expect(await driver.preview({ ...args, source: sourceOf({ a: "aaaa", b: "bbbb" }) })).toBe("same");
  const local = join(args.source, "a");
  const { atime, mtime } = statSync(local);
  writeFileSync(local, "AAAA");
  utimesSync(local, atime, mtime);
  expect(await driver.up(args)).toBe("update");

  const { modificationTime } = await hdfs.status(`${path}/b`);
  await hdfs.write(`${path}/b`, "BBBB");
  await hdfs.put(`${path}/b`, "SETTIMES", { modificationtime: modificationTime });
  await hdfs.put(`${path}/a`, "SETTIMES", { modificationtime: 1000 });
  await driver.refresh();
  expect(await driver.converge(args)).toBe("update");
  expect(driver.printed.join()).toContain("changed from outside: a, b");
  expect(uploadedFiles()).toEqual(["AAAA", "bbbb"]);
  expect(await stored(path)).toEqual({ a: "AAAA", b: "bbbb" });
});

test("attributes are corrected without an upload, and what is missing comes back", async () => {
  const { path, args, driver } = await deployed({ "d/a": "1", "d/b": "2", "empty/": "" }, { fileMode: "0640" });
  await hdfs.put(`${path}/d/a`, "SETPERMISSION", { permission: "777" });
  await hdfs.remove(`${path}/empty`);
  await driver.refresh();
  expect(driver.state.fileMode).toBe("0777");
  await driver.converge({ ...args, owner: "etl", folderMode: "0700" });
  expect(uploadedFiles()).toEqual([]);
  expect(await hdfs.status(`${path}/d/a`)).toMatchObject({ owner: "etl", permission: "640" });
  for (const folder of ["", "/d", "/empty"]) {
    expect(await hdfs.status(path + folder)).toMatchObject({ owner: "etl", permission: "700" });
  }
});

test("many files cost one request each, none when nothing changed, and little state", async () => {
  const name = (i) => `lib${i % 2}/${createHash("md5").update(`${i}`).digest("hex")}-1.0.${i}.jar`;
  const count = 120;
  const files = Object.fromEntries(Array.from({ length: count }, (_, i) => [name(i), `${i}`]));
  const [small, driver] = [await deployed({ a: "1" }), tree()];
  const args = { path: (await place()).path, source: sourceOf(files) };
  await driver.up(args);
  expect(proxy.seen.length).toBeLessThan(count + 60);
  const sizeOf = ({ state, inputs }) => JSON.stringify([state, inputs]).length;
  expect((sizeOf(driver) - sizeOf(small.driver)) / count).toBeLessThan(75);

  proxy.reset();
  await driver.converge({ ...args, timeout: "5m" });
  expect(proxy.seen.filter(({ url }) => url.includes(".jar"))).toEqual([]);
  expect(proxy.seen.length).toBeLessThan(25);
});

test("odd names, empty folders, links, exclusions and a large file", async () => {
  const names = ["a b+c%20;=#?&", "e\u0301/e\u0301", "😀/.hidden", "__proto__", "x".repeat(255), "line\nbreak"];
  const files = Object.fromEntries([
    ...names.map((name) => [name, name]),
    ["big", randomBytes(1 << 20).toString("hex")],
  ]);
  const source = sourceOf({ ...files, "empty/": "", "debug.log": "" });
  symlinkSync("__proto__", join(source, "link"));
  const { path } = await place();
  await tree(cluster).converge({ path, source, exclude: ["*.log"] });
  expect(await stored(path)).toEqual({ ...files, link: "__proto__", "empty/": "" });
  await expect(tree().preview({ path, source: sourceOf({ "a:b": "" }) })).rejects.toThrow(/"a:b".*Rename or exclude/);
});

test("a file becomes a folder, and a folder a file", async () => {
  const { path, args, driver } = await deployed({ a: "1", "b/c": "2" });
  await driver.converge({ ...args, source: sourceOf({ "a/d": "3", b: "4" }) });
  expect(await stored(path)).toEqual({ "a/d": "3", b: "4" });
});

test("another's file is not overwritten unasked, nor an edited one removed", async () => {
  const { path, args, driver } = await deployed({ edited: "1" });
  await Promise.all([hdfs.write(`${path}/theirs`, "x"), hdfs.write(`${path}/edited`, "y")]);
  const next = { ...args, source: sourceOf({ theirs: "2" }) };
  await expect(driver.up(next)).rejects.toThrow(/would overwrite .*: theirs\..*adopt: true/);
  await driver.converge({ ...next, adopt: true });
  expect(driver.printed.join()).toContain("was changed from outside: edited");
  expect(await stored(path)).toEqual({ theirs: "2", edited: "y" });
});

test("an ordinary user updates and removes a read-only tree", async () => {
  const driver = tree({ ...proxy.cluster, user: "alice" });
  const { parent, path, args } = await deployed(
    { "d/a": "1", "d/b": "2" },
    { fileMode: "0444", folderMode: "0555" },
    driver,
  );
  await driver.converge({ ...args, source: sourceOf({ "d/a": "3", "d/e/f": "4" }) });
  expect(await stored(path)).toEqual({ "d/a": "3", "d/e/f": "4" });
  expect(await hdfs.status(`${path}/d/e`)).toMatchObject({ owner: "alice", permission: "555" });
  await driver.destroy();
  expect(await hdfs.list(parent)).toEqual([]);
});

test.each(["tree", "file"])("other resources lie inside it, and the %s goes first", async (first) => {
  const { parent, path } = await place();
  const drivers = { tree: tree(), file: new Driver("HdfsFile", proxy.cluster, { name: "file" }) };
  await Promise.all([
    drivers.file.up({ path: `${path}/conf/own`, content: "f" }),
    drivers.tree.converge({ path, source: sourceOf({ "conf/a": "1", b: "2" }), folderMode: "0750" }),
  ]);
  await drivers[first].destroy();
  expect(await stored(path)).toEqual(first === "tree" ? { "conf/own": "f" } : { "conf/a": "1", b: "2" });
  await drivers[first === "tree" ? "file" : "tree"].destroy();
  expect(await hdfs.list(parent)).toEqual([]);
});

test("a tree that moves up over its old self keeps its files", async () => {
  const { parent } = await place();
  const driver = tree();
  await driver.up({ path: `${parent}/app/v1`, source: sourceOf({ a: "1", gone: "2" }) });
  expect(await driver.converge({ path: `${parent}/app`, source: sourceOf({ "v1/a": "1" }) })).toBe("replace");
  expect(await stored(`${parent}/app`)).toEqual({ "v1/a": "1" });
  await driver.destroy();
  expect(await hdfs.list(parent)).toEqual([]);
});

describe("a failure leaves the old content whole, and the next run finishes", () => {
  const [OLD, NEW] = [{ a: "old" }, { a: "new!", "d/b": "more" }];

  test.each([
    {
      cause: "safe mode",
      begin() {
        proxy.intercept = ({ write }) => write && refusal("SafeModeException", "Name node is in safe mode.");
      },
      end: () => proxy.reset(),
      error: /in safe mode.*when the NameNode has left safe mode/,
    },
    {
      cause: "a full quota",
      begin: ({ path }) => hdfs.put(path, "SETQUOTA", { storagespacequota: 100 }),
      end: ({ path }) => hdfs.put(path, "SETQUOTA", { storagespacequota: -1 }),
      error: /DSQuotaExceededException.*Raise the space quota/s,
    },
    {
      cause: "an upload that is cut short",
      begin() {
        proxy.intercept = (exchange) =>
          isUpload(exchange) && /^(new!|more)$/.test(exchange.body) && { send: Buffer.from("n") };
      },
      end: () => proxy.reset(),
      error: /what arrived is not what was sent/,
    },
    {
      cause: "a file that cannot be read",
      begin({ source }) {
        proxy.intercept = () => ["a", "d/b"].forEach((name) => void rmSync(join(source, name), { force: true }));
      },
      end: () => proxy.reset(),
      error: /source names .*, which does not exist/,
    },
  ])("$cause", async ({ begin, end, error }) => {
    const { path, args, driver } = await deployed(OLD);
    const next = { ...args, source: sourceOf(NEW) };
    await begin(next);
    await expect(driver.up(next)).rejects.toThrow(error);
    expect([await hdfs.text(`${path}/a`), await hdfs.status(`${path}/d`)]).toEqual(["old", undefined]);
    await end(next);
    await driver.converge({ ...args, source: sourceOf(NEW) });
    expect(await stored(path)).toEqual(NEW);
  });

  test.each(["up", "another source", "destroy"])("a kill in mid-upload, followed by %s", async (sequel) => {
    const { parent, path, args, driver } = await deployed(OLD);
    const next = { ...args, source: sourceOf({ ...NEW, "e/c": "done" }) };
    let dead = false;
    proxy.intercept = async (exchange) => {
      if (dead) return "drop request";
      if (!isUpload(exchange) || !/^(new!|more)$/.test(exchange.body)) return undefined;
      await expect.poll(() => hdfs.status(`${path}/e/c`), { timeout: 20_000 }).toBeDefined();
      dead = true;
      return { send: Buffer.from("n") };
    };
    await driver.interrupted(() => driver.up(next));
    proxy.reset();
    expect(await hdfs.text(`${path}/a`)).toBe("old");
    expect(await hdfs.list(path)).not.toEqual(["a", "e"]);
    if (sequel !== "destroy") {
      await driver.converge(sequel === "up" ? next : { ...args, source: sourceOf({ z: "1" }) });
      expect(await stored(path)).toEqual(sequel === "up" ? { ...NEW, "e/c": "done" } : { z: "1" });
      expect(uploadedFiles()).not.toContain("done");
    }
    await driver.destroy();
    expect(await hdfs.list(parent)).toEqual([]);
  });
});
