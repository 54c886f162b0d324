import { randomBytes } from "node:crypto";
import { statSync, utimesSync } from "node:fs";
import { afterAll, beforeEach, expect, test } from "vitest";
import { Driver } from "../../support/driver";
import { proxied } from "../../support/proxy";
import { cluster, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { hdfs } from "../../support/servers/hdfs";
import { isUpload } from "./support";

const scratch = scratchFolder();
const proxy = await proxied(cluster, "hdfs");
beforeEach(() => void proxy.reset());
afterAll(() => proxy.close());

const file = (on = proxy.cluster, options = {}) => new Driver("HdfsFile", on, options);
const downloads = () => proxy.seen.filter(({ url }) => url.includes("op=OPEN"));

async function place() {
  const folder = `/tmp/${unique("file")}`;
  await hdfs.mkdir(folder, { permission: "777" });
  return { folder, path: `${folder}/data` };
}

test.each([0, 1, 511, 512, 513, 5 * 1024 * 1024 + 7])(
  "a source of %i bytes arrives whole, straight to the DataNode",
  async (size) => {
    const [{ path }, bytes] = [await place(), randomBytes(size)];
    await file(cluster).converge({ path, source: scratch.write("random", bytes) });
    expect((await hdfs.bytes(path)).equals(bytes)).toBe(true);
  },
);

test.each([1, 2, 3, 5, 9])("the same content in %i small blocks is recognised without a transfer", async (blocks) => {
  const [{ path }, bytes] = [await place(), randomBytes(blocks * 1024 - 100)];
  await hdfs.write(path, bytes, { blocksize: 1024 });
  await file().converge({ path, source: scratch.write("blocks", bytes), adopt: true });
  expect([...proxy.seen.filter(isUpload), ...downloads()]).toEqual([]);
});

test("a change that keeps size and time is found, locally and on HDFS, without a download", async () => {
  const [{ path }, driver] = [await place(), file()];
  const source = scratch.write("same-size", "aaaa");
  await driver.up({ path, source });
  const { atime, mtime } = statSync(source);
  utimesSync(scratch.write("same-size", "bbbb"), atime, mtime);
  expect(await driver.converge({ path, source })).toBe("update");

  const [{ modificationTime }, { "user.pulumi-hadoop.owner": mark }] = [
    await hdfs.status(path),
    await hdfs.xattrs(path),
  ];
  await hdfs.write(path, "cccc");
  await hdfs.put(path, "SETTIMES", { modificationtime: modificationTime });
  await hdfs.put(path, "SETXATTR", { "xattr.name": "user.pulumi-hadoop.owner", "xattr.value": mark, flag: "CREATE" });
  await driver.refresh();
  expect(await driver.converge({ path, source })).toBe("update");
  expect([await hdfs.text(path), downloads()]).toEqual(["bbbb", []]);
  expect(await driver.preview({ path, source: scratch.write("elsewhere", "bbbb") })).toBe("same");
});

test("a reader never sees a partial or missing file, nor one with the wrong mode", async () => {
  const [{ path }, driver] = [await place(), file()];
  const versions = ["a", "b", "c"].map((letter) => letter.repeat(200_000));
  await driver.up({ path, content: versions[0], mode: "0440", owner: "etl" });
  const seen = [];
  // It looks between every two requests of the deployment.
  proxy.intercept = async () => {
    const { permission, owner } = await hdfs.status(path);
    seen.push(`${versions.indexOf(await hdfs.text(path))} ${permission} ${owner}`);
  };
  for (const content of versions.slice(1)) await driver.up({ path, content, mode: "0440", owner: "etl" });
  expect([...new Set(seen)]).toEqual(["0 440 etl", "1 440 etl", "2 440 etl"]);
});

test("attributes change without an upload, and new content keeps those that are not declared", async () => {
  const [{ path }, driver] = [await place(), file()];
  await driver.up({ path, content: "one" });
  proxy.reset();
  await driver.converge({ path, content: "one", owner: "etl", group: "ops", mode: "0660", replication: 2 });
  expect(proxy.seen.filter(isUpload)).toEqual([]);
  await hdfs.put(path, "MODIFYACLENTRIES", { aclspec: "user:bob:r--" });
  await hdfs.put(path, "SETXATTR", { "xattr.name": "user.theirs", "xattr.value": "x", flag: "CREATE" });
  await driver.converge({ path, content: "two" });
  expect(await hdfs.status(path)).toMatchObject({ owner: "etl", group: "ops", permission: "660", replication: 2 });
  expect([await hdfs.acl(path), (await hdfs.xattrs(path))["user.theirs"]]).toEqual([
    ["user:bob:r--", "group::rw-"],
    "x",
  ]);
});

test.each([
  ["damaged", (body) => Buffer.from(body).fill(0, 3, 4)],
  ["cut short", (body) => body.subarray(0, 5)],
])("an upload that arrives %s is never put in place", async (_, spoil) => {
  const [{ folder, path }, driver] = [await place(), file()];
  await driver.up({ path, content: "old content" });
  let spoilt = 0;
  proxy.intercept = async (exchange) => {
    expect(await hdfs.text(path)).toMatch(/^(old|new) content$/);
    return isUpload(exchange) && ++spoilt === 1 ? { send: spoil(exchange.body) } : undefined;
  };
  await driver.converge({ path, content: "new content" });
  expect([spoilt, await hdfs.text(path), await hdfs.list(folder)]).toEqual([2, "new content", ["data"]]);
});

test("a source that changes after the preview is not published", async () => {
  const [{ folder, path }, driver] = [await place(), file()];
  const source = scratch.write("moving", "planned");
  proxy.intercept = () => void scratch.write("moving", "written later");
  await expect(driver.up({ path, source })).rejects.toThrow("its source changed during the deployment");
  expect(await hdfs.list(folder)).toEqual([]);
});

test.each([10, 48 * 1024 * 1024])(
  "a full quota is named for %i bytes, the old content stays, and the next up finishes",
  async (size) => {
    const [{ folder, path }, driver] = [await place(), file(cluster)];
    await driver.up({ path, content: "old" });
    await hdfs.put(folder, "SETQUOTA", { storagespacequota: 1000 });
    const args = { path, source: scratch.write("large", Buffer.alloc(size)) };
    await expect(driver.up(args)).rejects.toThrow(/DSQuotaExceededException.*Raise the space quota/s);
    expect([await hdfs.list(folder), await hdfs.text(path)]).toEqual([["data"], "old"]);
    await hdfs.put(folder, "SETQUOTA", { storagespacequota: -1 });
    await driver.converge(args);
    expect((await hdfs.status(path)).length).toBe(size);
  },
);

test("a large upload that is denied gives HDFS's reason", async () => {
  const { folder, path } = await place();
  await hdfs.put(folder, "SETPERMISSION", { permission: "755" });
  const attempt = file({ ...cluster, user: "bob" }).up({
    path,
    source: scratch.write("large", Buffer.alloc(48 * 1024 * 1024)),
  });
  await expect(attempt).rejects.toThrow(/Permission denied: user=bob/);
});

test("a read-only file of an ordinary user can change, be renamed in the program, and go to that user's trash", async () => {
  const [{ path }, asEtl] = [await place(), { ...cluster, user: "etl" }];
  const first = file(asEtl);
  await first.up({ path, content: "one", mode: "0444" });
  await first.converge({ path, content: "two", mode: "0444" });
  const renamed = file(asEtl, { name: "renamed" });
  await renamed.converge({ path, content: "two", mode: "0444" });
  await renamed.destroy();
  expect([await hdfs.status(path), await hdfs.text(`/user/etl/.Trash/Current${path}`)]).toEqual([undefined, "two"]);
});

// The sandbox has no key server, so the proxy reports the encryption bit.
test("an encrypted file is verified by reading it back, and then watched by its checksum", async () => {
  const [{ path }, driver] = [await place(), file()];
  const edit = (reply) =>
    Object.assign(reply, { body: reply.body.toString().replace('"type":"FILE"', '$&,"encBit":true') });
  proxy.intercept = ({ url }) => (url.includes("GETFILESTATUS") ? { edit } : undefined);
  await driver.up({ path, content: "classified" });
  expect(downloads()).not.toEqual([]);
  proxy.seen = [];
  await driver.converge({ path, content: "classified" });
  expect(downloads()).toEqual([]);
});

test("a folder in the way is never replaced", async () => {
  const { folder } = await place();
  await expect(file().up({ path: folder, content: "x", adopt: true, forceDestroy: true })).rejects.toThrow(
    "a folder is at that path",
  );
});

test("a declared folder takes over the parent that a file implied, whichever comes first", async () => {
  const root = `/tmp/${unique("implied")}`;
  const [folder, files] = [new Driver("HdfsFolder", cluster), [1, 2, 3].map((name) => file(cluster, { name }))];
  await Promise.all([
    ...files.map((one, index) => one.up({ path: `${root}/app/lib/${index}.jar`, content: "jar" })),
    folder.up({ path: `${root}/app`, mode: "0750" }),
  ]);
  expect(await hdfs.status(`${root}/app`)).toMatchObject({ permission: "750" });
  await Promise.all([folder, ...files].map((one) => one.destroy()));
  expect(await hdfs.status(root)).toBeUndefined();
});
