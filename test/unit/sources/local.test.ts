import { execFileSync } from "node:child_process";
import fs, { mkdirSync, readdirSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { explain, problemsIn } from "../../../dist/provider/core/validate.js";
import { exclude, source } from "../../../dist/provider/sources/index.js";
import { walkFolder } from "../../../dist/provider/sources/walk.js";
import { fileOf, folderOf, newRun, openFile, openTree, read, readTree, refusal, sha256, zipOf } from "./support";

describe("the schema", () => {
  const problems = (schema, value) =>
    problemsIn(schema, value)
      .map((problem) => explain(problem, value, [], ["source"]))
      .join(" ");

  test.each([
    "lib/app.jar",
    "https://host/a.zip?token=1",
    { url: "http://host/a", sha256: "A".repeat(64), headers: { "X-Token": { env: "T" } }, tls: { verify: false } },
    { maven: "com.acme:app:1.0-20260101.000100-1", classifier: "dist", extension: "tar.gz", repository: "corp" },
  ])("takes %j", (value) => expect(problems(source, value)).toBe(""));

  test.each([
    ["s3://bucket/a", "must be a local path, or an http"],
    ["https://ann:hunter2@host/a", "source.auth is missing"],
    [{ url: "https://ann:hunter2@host/a" }, "source.auth is missing"],
    [{ url: "http://host/a", sha256: "abc" }, "64 hexadecimal digits"],
    [{ maven: "com.acme:app" }, "group:artifact:version"],
    [{ maven: "com.acme:..:1" }, "group:artifact:version"],
    [{ maven: "a:b:1", clasifier: "x" }, 'Did you mean "classifier"?'],
    [{ maven: "a:b:1", auth: { username: "ann", password: "hunter2" } }, "source.repository is missing"],
  ])("refuses %j", (value, reason) => {
    expect(problems(source, value)).toContain(reason);
    expect(problems(source, value)).not.toContain("hunter2");
  });

  test.each(["", "/", "!", "./", "../a"])("refuses the exclusion %j", (pattern) => {
    expect(problems(exclude, [pattern])).toContain("must");
  });
});

describe("a local file", () => {
  test("is copied as it is, small or large, and so is content", async () => {
    const large = "{{ é }}\r\n".repeat(200_000);
    expect((await read({ source: fileOf("large", large) })) === large).toBe(true);
    expect(await read({ source: fileOf("empty", "") })).toBe("");
    expect(await read({ content: "{{ é }}" })).toBe("{{ é }}");
  });

  test("must exist and be a file", async () => {
    const root = folderOf({});
    expect(await refusal(read({ source: join(root, "gone") }))).toContain("gone, which does not exist");
    expect(await refusal(read({ source: root }))).toContain("which is a folder");
  });

  test("is summed once a run, and again after a change that keeps its size and time", async () => {
    const [path, run] = [fileOf("a", "one"), newRun()];
    utimesSync(path, 1000, 1000);
    // Only a file older than a tick of the file system's clock is remembered.
    await sleep(40);
    const spy = vi.spyOn(fs, "readFileSync");
    onTestFinished(() => spy.mockRestore());
    await openFile({ source: path }, run);
    await openFile({ source: path }, run);
    expect(spy.mock.calls.filter(([file]) => file === path)).toHaveLength(1);
    writeFileSync(path, "two");
    utimesSync(path, 1000, 1000);
    expect((await openFile({ source: path }, run)).digest).toBe(sha256("two"));
  });
});

describe("a folder", () => {
  test("lists sorted files and every folder, whatever their names", async () => {
    const files = { ".hidden": "1", "a b/%20#é😀": "2", "a/b/c": "3", "line\nbreak": "4", "x\\y": "5" };
    const tree = await readTree({ source: folderOf({ "z/empty/": "", ...files }) });
    expect(Object.entries(tree.files)).toEqual(Object.entries(files));
    expect(tree.folders).toEqual(["a", "a b", "a/b", "z", "z/empty"]);
  });

  test("follows symlinks, also two to one folder", async () => {
    const [root, outside] = [folderOf({}), folderOf({ f: "x" })];
    for (const name of ["one", "two"]) symlinkSync(outside, join(root, name));
    symlinkSync(join(outside, "f"), join(root, "file"));
    expect((await readTree({ source: root })).files).toEqual({ file: "x", "one/f": "x", "two/f": "x" });
  });

  test.each([
    ["leads back to a folder", (path) => symlinkSync("..", path)],
    ["loop of links", (path) => symlinkSync(path, path)],
    ["symlink to gone, which does not exist", (path) => symlinkSync("gone", path)],
    ["is a pipe", (path) => execFileSync("mkfifo", [path])],
    ["not valid UTF-8", (path) => mkdirSync(Buffer.from(`${path}\xff`, "latin1"))],
  ])("refuses an entry, unless it is excluded: %s", async (reason, make) => {
    const root = folderOf({ "sub/ok": "" });
    make(join(root, "sub/odd"));
    expect(await refusal(readTree({ source: root }))).toMatch(new RegExp(`sub/odd.*${reason}`));
    expect((await readTree({ source: root, exclude: ["odd*"] })).files).toEqual({ "sub/ok": "" });
  });

  test("is walked with stats, past problems if the caller takes them", async () => {
    const root = folderOf({ "b/c": "123", "skip/d": "" });
    symlinkSync("gone", join(root, "a"));
    const [seen, asked, problems] = [[], [], []];
    const options = {
      exclude: (path) => asked.push(path) && path === "skip",
      onProblem: (_, path) => problems.push(path),
    };
    for await (const { path, kind, stats } of walkFolder(root, options)) {
      seen.push([path, kind, stats.isFile() && stats.size]);
    }
    expect(seen).toEqual([
      ["b", "folder", false],
      ["b/c", "file", 3],
    ]);
    expect(problems).toEqual(["a"]);
    expect(asked).not.toContain("skip/d");
  });

  test("leaves no file open, nor does an archive", async () => {
    const files = Object.fromEntries(Array.from({ length: 50 }, (_, i) => [`f${i}`, "x"]));
    const sources = [folderOf(files), fileOf("a.zip", await zipOf(files))];
    const before = readdirSync("/dev/fd").length;
    for (const path of sources) expect((await openTree({ source: path }, newRun())).files.size).toBe(50);
    expect(readdirSync("/dev/fd").length).toBeLessThanOrEqual(before);
  });
});

describe("exclude", () => {
  const names = [".a.log", "a (1)+.txt", "a.log", "n\nl/x.log", "src/tmp", "src/x/b.log", "src/x/c.txt", "tmp/d.txt"];
  const files = Object.fromEntries(names.map((name) => [name, ""]));

  test.each([
    [["*.log"], [".a.log", "a.log", "n\nl/x.log", "src/x/b.log"]],
    [["**/*.log"], [".a.log", "a.log", "n\nl/x.log", "src/x/b.log"]],
    [["/*.log"], [".a.log", "a.log"]],
    [["./a.log"], ["a.log"]],
    [["tmp"], ["src/tmp", "tmp/d.txt"]],
    [["tmp/"], ["tmp/d.txt"]],
    [["x/b.log"], []],
    [["src/**/*.txt"], ["src/x/c.txt"]],
    [["{b,c}.*"], ["src/x/b.log", "src/x/c.txt"]],
    [["[!a-c].txt"], ["tmp/d.txt"]],
    [["a (1)+.txt"], ["a (1)+.txt"]],
    [["*.LOG"], []],
    [["?.txt", "!d.txt"], ["src/x/c.txt"]],
    [["tmp/**", "!tmp/d.txt"], []],
    [["tmp/", "!tmp/d.txt"], ["tmp/d.txt"]],
  ])("%j leaves out %j, from a folder and an archive alike", async (patterns, gone) => {
    const folder = await readTree({ source: folderOf(files), exclude: patterns });
    expect(names.filter((name) => !(name in folder.files))).toEqual(gone);
    expect(await readTree({ source: fileOf("a.zip", await zipOf(files)), exclude: patterns })).toEqual(folder);
  });
});
