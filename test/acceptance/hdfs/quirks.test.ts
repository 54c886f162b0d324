// Answers of other versions and set-ups, given by a proxy before the real server.
import { expect, test } from "vitest";
import { Connection } from "../../../dist/provider/connection/connection.js";
import { Deadline } from "../../../dist/provider/core/deadline.js";
import { HdfsClient } from "../../../dist/provider/hdfs/client.js";
import { statusesIn } from "../../../dist/provider/hdfs/transfer/listing.js";
import { Driver } from "../../support/driver";
import { through } from "../../support/proxy";
import { cluster, unique } from "../../support/sandbox";
import { hdfs } from "../../support/servers/hdfs";
import { isUpload, refusal } from "./support";

const clientOf = (settings) => new HdfsClient(new Connection(JSON.stringify(settings)), new Deadline("2m"));
const newPath = () => `/tmp/${unique("quirk")}`;
const LATER_OPERATIONS = /op=(LISTSTATUS_BATCH|GETTRASHROOT|GETQUOTAUSAGE|GETSERVERDEFAULTS)/;
const asHadoop27 = ({ url }) =>
  LATER_OPERATIONS.test(url)
    ? { ...refusal("IllegalArgumentException", 'Invalid value for webhdfs parameter "op"'), status: 400 }
    : undefined;

async function names(client, path, after) {
  const found = [];
  for await (const { pathSuffix } of client.list(path, after)) found.push(pathSuffix);
  return found;
}

test("a folder of over one page is listed whole, and by a NameNode without pages too", async () => {
  const [path, client] = [newPath(), clientOf(cluster)];
  const all = ["\uFF21", "\u{1F600}", "dé", ...Array.from({ length: 1005 }, (_, n) => `d${1000 + n}`)];
  await Promise.all(all.map((name) => client.set(`${path}/${name}`, "MKDIRS")));
  for (const lister of [client, clientOf((await through(cluster, "hdfs", asHadoop27)).cluster)]) {
    expect(await names(lister, path)).toEqual(all);
    expect(await names(lister, path, "\uFF21")).toEqual(all.slice(1));
    expect([...(await statusesIn(lister, path, ["d1001", "dé", "\uFF21"])).keys()]).toEqual(["\uFF21", "dé", "d1001"]);
    expect(await names(lister, `${path}/none`)).toEqual([]);
  }
  await hdfs.remove(path);
});

test("a NameNode before 2.9 shows its quotas, has its data protected, and gets it into the trash", async () => {
  const driver = new Driver("HdfsFolder", (await through(cluster, "hdfs", asHadoop27)).cluster);
  const args = { path: newPath(), quota: { names: 10 } };
  await driver.converge(args);
  await hdfs.write(`${args.path}/theirs`, "precious");
  await expect(driver.destroy()).rejects.toThrow(/holds data.*theirs/);
  await driver.up({ ...args, forceDestroy: true });
  await driver.destroy();
  expect(await hdfs.text(hdfs.trashed(`${args.path}/theirs`))).toBe("precious");
});

test.each(["RetriableException", "ObserverRetryOnActiveException"])(
  "a write that meets %s is repeated",
  async (name) => {
    let refusals = 2;
    const proxy = await through(cluster, "hdfs", ({ write }) =>
      write && refusals-- > 0 ? refusal(name, "not now") : undefined,
    );
    const path = newPath();
    await new Driver("HdfsFolder", proxy.cluster).converge({ path });
    expect([refusals < 0, await hdfs.status(path)]).toMatchObject([true, { type: "DIRECTORY" }]);
  },
);

test("both hops of an upload pass a filter against forged requests, and a file keeps its sticky bit", async () => {
  const proxy = await through(cluster, "hdfs", ({ headers }) =>
    headers["x-xsrf-header"] ? undefined : { status: 400 },
  );
  const path = newPath();
  await new Driver("HdfsFile", proxy.cluster).converge({ path, content: "x", mode: "1666" });
  expect([proxy.seen.some(isUpload), (await hdfs.status(path)).permission]).toEqual([true, "1666"]);
});

test("an erasure-coded file, whose checksum cannot be computed here, is verified by its content", async () => {
  const striped = (reply) => {
    reply.body = String(reply.body)
      .replaceAll('"type":"FILE"', '"type":"FILE","ecBit":true')
      .replace(/("bytes":"\w{24})\w{8}/, "$1deadbeef");
  };
  const proxy = await through(cluster, "hdfs", ({ url }) => (url.includes("op=OPEN") ? undefined : { edit: striped }));
  const args = { path: newPath(), content: "striped" };
  await new Driver("HdfsFile", proxy.cluster).converge(args);
  expect([await hdfs.text(args.path), proxy.seen.some(({ url }) => url.includes("op=OPEN"))]).toEqual([
    "striped",
    true,
  ]);
});

test("a name quota of 0 fails in preview, and one below the folder's use is set and loses nothing", async () => {
  const [driver, path] = [new Driver("HdfsFolder", cluster), newPath()];
  await expect(driver.preview({ path, quota: { names: 0 } })).rejects.toThrow(
    /quota.names is 0, but it must be at least/,
  );
  await driver.up({ path });
  for (const name of ["a", "b"]) await hdfs.mkdir(`${path}/${name}`);
  await driver.converge({ path, quota: { names: 2 } });
  expect(await hdfs.list(path)).toEqual(["a", "b"]);
});
