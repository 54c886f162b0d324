import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { fileOf, readTree, refusal, server, zipOf } from "./support";

const CENTRAL_HEADER = Buffer.from("PK\x01\x02", "latin1");
const [FLAGS, METHOD, CRC, SIZE] = [8, 10, 16, 24];
const unpack = async (bytes) => readTree({ source: fileOf("app.zip", await bytes) });

/** An archive with names that the writer would refuse. */
async function named(...names) {
  const standIn = (name, i) => String(i).padEnd(name.length, "Q");
  const zip = await zipOf(Object.fromEntries(names.map((name, i) => [standIn(name, i), "x"])));
  const text = names.reduce((all, name, i) => all.replaceAll(standIn(name, i), name), zip.toString("latin1"));
  return Buffer.from(text, "latin1");
}

/** Sets a field in every entry's header. */
async function withField(archive, offset, value) {
  const zip = await archive;
  for (let at = zip.indexOf(CENTRAL_HEADER); at >= 0; at = zip.indexOf(CENTRAL_HEADER, at + 1)) {
    zip.writeUIntLE(value, at + offset, offset < CRC ? 2 : 4);
  }
  return zip;
}

test.each([{}, { compress: false }, { forceZip64Format: true }])("unpacks an archive made with %j", async (options) => {
  const files = { "a/b/large": randomBytes(200_000).toString("hex"), empty: "", "é.txt": "x" };
  expect(await unpack(zipOf({ ...files, "e/f/": "" }, options))).toEqual({ files, folders: ["a", "a/b", "e", "e/f"] });
});

test("reads names as other tools write them", async () => {
  const zip = withField(named("./dot/a", "win\\b", "utf-\xc3\xa9", "dos-\x82"), FLAGS, 0);
  expect(Object.keys((await unpack(zip)).files)).toEqual(["dos-é", "dot/a", "utf-é", "win/b"]);
});

test("unpacks a download, and renders its templates", async () => {
  const { url, deploy } = await server();
  deploy("a:b:1", await zipOf({ "job.j2": "{% include 'p/x' %}", "p/x": "{{ n }}" }), { extension: "zip" });
  const source = { maven: "a:b:1", extension: "zip", repository: url };
  expect(await readTree({ source, vars: { n: 1 }, exclude: ["p/"] })).toEqual({ files: { job: "1" }, folders: [] });
});

test.each([
  ["escapes its folder", () => named("a/../../b")],
  ["escapes its folder", () => named("..\\..\\b")],
  ["escapes its folder", () => named("/abs/b")],
  ["escapes its folder", () => named("C:\\dir\\b")],
  ["appears twice", () => named("same", "./same")],
  ["both a file and a folder", () => named("same/a", "same")],
  ["not named in valid UTF-8", () => named("bad-\xff")],
  ["is a symlink", () => zipOf({ link: "target" }, { mode: 0o120777 })],
  ["is encrypted", () => withField(zipOf({ a: "x" }), FLAGS, 1)],
  ["other than deflate", () => withField(zipOf({ a: "x" }), METHOD, 12)],
  ["CRC is wrong", () => withField(zipOf({ a: "x" }), CRC, 1)],
  ["CRC is wrong", () => withField(zipOf({ a: "x".repeat(1e6) }), CRC, 1)],
  ["size is not the one stated", () => withField(zipOf({ a: "x".repeat(1e6) }), SIZE, 10)],
  ["size is not the one stated", () => withField(zipOf({ a: "x".repeat(1e6) }), SIZE, 500_000)],
  ["over 16 GiB", () => withField(zipOf({ a: "", b: "", c: "", d: "", e: "" }), SIZE, 4e9)],
  ["cannot be read as a ZIP", async () => (await zipOf({ a: "x" })).subarray(0, -10)],
  ["cannot be read as a ZIP", () => ""],
])("refuses an archive (%#): %s", async (reason, make) => {
  expect(await refusal(unpack(make()))).toMatch(new RegExp(`app.zip .*${reason}`));
});

test("refuses too many entries by the count alone", async () => {
  const end64 = Buffer.alloc(56 + 20);
  end64.write("PK\x06\x06", "latin1");
  end64.writeBigUInt64LE(100_001n, 32);
  end64.write("PK\x06\x07", 56, "latin1");
  expect(await refusal(unpack(Buffer.concat([end64, await zipOf({})])))).toContain("over 100000 entries");
});
