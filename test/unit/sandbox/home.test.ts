import { chmodSync, existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { down, status, up } from "../../../sandbox";
import { chooseDataFolder } from "../../../sandbox/runner/home";
import { withDependencies } from "../../../sandbox/services";
import { scratchFolder } from "./scratch";

test("a service comes after what it needs, and no name means all but kafka", () => {
  expect(withDependencies(["oozie", "ssh", "hdfs"])).toEqual(["hdfs", "oozie", "ssh"]);
  expect(withDependencies([])).toEqual(["hdfs", "yarn", "oozie", "hbase", "elasticsearch", "ssh"]);
  expect(withDependencies(["kafka"])).toEqual(["kafka"]);
  expect(() => withDependencies(["hfds"])).toThrow(/no service "hfds".*hdfs, yarn/);
});

test("status and down create nothing where there is no sandbox", async () => {
  const home = path.join(scratchFolder(), "home");
  expect(Object.keys((await status({ home })).cluster)).toEqual(["user"]);
  expect(await down({ home })).toBe(false);
  expect(existsSync(home)).toBe(false);
});

test("a folder with other files is neither used nor emptied", async () => {
  const home = scratchFolder();
  writeFileSync(path.join(home, "thesis.tex"), "");
  await expect(up(["ssh"], { home })).rejects.toThrow('it holds "thesis.tex"');
  await down({ home });
  expect(readdirSync(home)).toEqual(["thesis.tex"]);
});

test("a sandbox.json of some other program does not make its folder ours", async () => {
  const home = scratchFolder();
  writeFileSync(path.join(home, "sandbox.json"), "{}");
  await expect(down({ home })).rejects.toThrow("no sandbox wrote it");
  expect(readdirSync(home)).toEqual(["sandbox.json"]);
});

test("a home that someone else could have prepared is refused", async () => {
  const [home, link] = [scratchFolder(), path.join(scratchFolder(), "link")];
  symlinkSync(home, link);
  await expect(up(["ssh"], { home: link })).rejects.toThrow("it is a symbolic link");

  const owner = process.getuid?.() as number;
  const getuid = vi.spyOn(process, "getuid" as never).mockReturnValue((owner + 1) as never);
  onTestFinished(() => getuid.mockRestore());
  await expect(down({ home })).rejects.toThrow(`it belongs to the user with uid ${owner}`);
  getuid.mockRestore();

  chmodSync(home, 0o777);
  await expect(status({ home })).rejects.toThrow("every user can write to it");
});

test("the servers' files stay in the home, unless its path would need quoting", () => {
  const plain = scratchFolder();
  const awkward = path.join(plain, "it's, here");
  mkdirSync(awkward);
  for (const folder of [plain, awkward]) chmodSync(folder, 0o711);
  expect(chooseDataFolder(plain, "abc")).toBe(plain);
  expect(chooseDataFolder(awkward, "abc")).toMatch(/^[\w./-]+-abc$/);
});
