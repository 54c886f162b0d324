import { afterAll, beforeEach, expect, test } from "vitest";
import { Connection } from "../../../dist/provider/connection/connection.js";
import { Deadline } from "../../../dist/provider/core/deadline.js";
import { HdfsClient, publish } from "../../../dist/provider/hdfs/transfer/index.js";
import { proxied } from "../../support/proxy";
import { cluster, unique } from "../../support/sandbox";
import { hdfs } from "../../support/servers/hdfs";
import { isUpload, refusal, stored } from "./support";

const LARGE = "x".repeat(1024 * 1024 + 1);
const proxy = await proxied(cluster, "hdfs");
afterAll(() => proxy.close());

let root;
let failures;
beforeEach(async () => {
  proxy.reset();
  [root, failures] = [`/tmp/${unique("transfer")}`, {}];
  await hdfs.mkdir(root, { permission: "777" });
});

const folder = (name) => ({ path: `${root}/${name}`, attributes: {} });
const keepAs = ({ path }, attempt) => `${path}_${attempt}`;

function file(name, text, { fault, ...rest } = {}) {
  const content = async function* () {
    yield Buffer.from(text);
    if (fault) throw new Error(fault);
  };
  return { ...folder(name), size: text.length, content, ...rest };
}

function run(jobs, options = {}, user = cluster.user) {
  const client = new HdfsClient(new Connection(JSON.stringify({ ...proxy.cluster, user })), new Deadline("1m"));
  const suffix = unique(".tmp");
  const onFailure = ({ path }, { message }) => {
    failures[path.slice(root.length + 1)] = message;
  };
  return publish(client, jobs, { temporaryPath: (path) => path + suffix, onFailure, ...options });
}

test("a replaced file is kept under the first free name, with its attributes, and the path is never missing", async () => {
  await run({ files: [file("a", "old", { attributes: { owner: "etl", mode: "0440", modificationTime: 5000 } })] });
  await hdfs.write(`${root}/a_0`, "older");
  const seen = new Set();
  proxy.intercept = async () => void seen.add(await hdfs.text(`${root}/a`).catch(() => "missing"));
  await run({ files: [file("a", "new", { existing: await hdfs.status(`${root}/a`) })] }, { keepAs });
  expect([...seen]).toEqual(["old"]);
  expect(await stored(root)).toEqual({ a: "new", a_0: "older", a_1: "old" });
  expect(await hdfs.status(`${root}/a_1`)).toMatchObject({ owner: "etl", permission: "440", modificationTime: 5000 });
});

test("what cannot be copied is renamed aside", async () => {
  await Promise.all([
    hdfs.write(`${root}/closed`, "old", { permission: "600" }),
    hdfs.write(`${root}/folder/in`, "old"),
  ]);
  await run({ files: [file("closed", "new"), file("folder", "new")] }, { keepAs }, "alice");
  expect(await stored(root)).toEqual({ closed: "new", closed_0: "old", folder: "new", "folder_0/in": "old" });
});

test("a server that cannot rename over a file gets two renames", async () => {
  await hdfs.write(`${root}/a`, "old");
  proxy.intercept = async ({ url }) => {
    const destination = new URL(url, proxy.url).searchParams.get("destination");
    return destination && (await hdfs.status(destination)) && { status: 200, body: '{"boolean":false}' };
  };
  await run({ files: [file("a", "new")] });
  expect(await stored(root)).toEqual({ a: "new" });
});

test("a file whose content fails at its end is not published, and the others are", async () => {
  const fault = "it changed";
  const files = [
    file("d/small", "1", { fault }),
    file("large", LARGE, { fault }),
    file("d/good", "2"),
    file("good", "3"),
  ];
  await run({ folders: [folder("d")], files: [...files, file("grown", "12", { size: 1 })] });
  expect(failures).toEqual({ "d/small": fault, large: fault, grown: expect.stringContaining("its size changed") });
  expect(await stored(root)).toEqual({ "d/good": "2", good: "3" });
});

test("a large file that is altered on the way is sent again", async () => {
  const faults = [{ send: Buffer.from(LARGE.replace("x", "y")) }];
  proxy.intercept = (exchange) => isUpload(exchange) && faults.pop();
  let bytes = 0;
  await run({ files: [file("a", LARGE)] }, { onBytes: (count) => (bytes += count) });
  expect([faults, bytes, (await hdfs.text(`${root}/a`)) === LARGE]).toEqual([[], LARGE.length, true]);
});

test("a folder that cannot be made fails all inside it, and safe mode stops everything", async () => {
  await hdfs.write(`${root}/d`, "file");
  await run({ folders: [folder("d/e"), folder("d")], files: [file("d/a", "1"), file("d/e/b", "2"), file("c", "3")] });
  expect(Object.keys(failures).sort()).toEqual(["d", "d/a", "d/e", "d/e/b"]);
  expect(await stored(root)).toEqual({ c: "3", d: "file" });
  proxy.intercept = ({ write }) => write && refusal("SafeModeException", "Name node is in safe mode.");
  await expect(run({ files: [file("f", "1")] })).rejects.toThrow(/has left safe mode/);
});

test("each file is announced before it is visible and once after, even when a rename's reply is lost", async () => {
  const lost = new Set();
  proxy.intercept = ({ url }) => url.includes("op=RENAME") && !lost.has(url) && lost.add(url) && "drop reply";
  const events = [];
  const note = async (when, { path }) => void events.push(`${when} ${path} ${Boolean(await hdfs.status(path))}`);
  const files = [file("a", "1"), file("d/b", "2")];
  await run(
    { folders: [folder("d")], files },
    {
      beforeVisible: (staged) => Promise.all(staged.map(({ file }) => note("before", file))),
      onVisible: (job) => note("after", job),
    },
  );
  expect(events.sort()).toEqual(files.flatMap(({ path }) => [`before ${path} false`, `after ${path} true`]).sort());
});

test("two runs that create the same folder both finish", async () => {
  const jobs = (own) => ({ folders: [folder("d")], files: [file("d/both", "1"), file(`d/${own}`, "2")] });
  await run(jobs("slow"), { beforeVisible: () => run(jobs("quick")) });
  expect([await stored(root), failures]).toEqual([{ "d/both": "1", "d/quick": "2", "d/slow": "2" }, {}]);
});

test("a silent server is left after the request timeout", async () => {
  const settings = { ...cluster, hdfs: { url: proxy.url, timeout: "1s", retries: 0 } };
  const client = new HdfsClient(new Connection(JSON.stringify(settings)), new Deadline("1m"));
  proxy.intercept = () => "stall";
  await expect(client.status(root)).rejects.toThrow(/HDFS is not serving .*no answer for 1000 ms/);
});
