import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test, vi } from "vitest";
import { cached, cacheFolder } from "../../../sandbox/install/cache";
import { artifact, fetchJars } from "../../../sandbox/install/maven";
import { scratchFolder, writeScript } from "./scratch";

function scratchCache() {
  const cache = scratchFolder();
  vi.stubEnv("PULUMI_HADOOP_CACHE", cache);
  return cache;
}

function useMaven(body: string) {
  vi.stubEnv("PATH", path.dirname(writeScript(path.join(scratchFolder(), "mvn"), body)));
}

const fetchVersion = (version: string) =>
  fetchJars({ name: "x", dependencies: [artifact(`g:a:${version}`)] }, () => {});

test("the cache is in its own variable, else in XDG_CACHE_HOME, else in the user's home", () => {
  const cache = scratchCache();
  vi.stubEnv("XDG_CACHE_HOME", "/xdg");
  vi.stubEnv("HOME", "/home/ann");
  expect(cacheFolder()).toBe(cache);
  vi.stubEnv("PULUMI_HADOOP_CACHE", undefined);
  expect(cacheFolder()).toBe("/xdg/pulumi-hadoop");
  vi.stubEnv("XDG_CACHE_HOME", undefined);
  expect(cacheFolder()).toBe("/home/ann/.cache/pulumi-hadoop");
});

test("an entry is not visible while it is filled, and a failure leaves nothing", async () => {
  const cache = scratchCache();
  const filling = cached("entry", async (folder) => {
    writeFileSync(path.join(folder, "half.jar"), "");
    throw new Error(`visible: ${existsSync(path.join(cache, "entry"))}`);
  });
  await expect(filling).rejects.toThrow("visible: false");
  expect(readdirSync(cache)).toEqual([]);
});

test("two callers fill an entry once, and clear what a killed one left", async () => {
  const cache = scratchCache();
  mkdirSync(path.join(cache, "entry.draft-killed"));
  const fill = vi.fn(async (folder: string) => writeFileSync(path.join(folder, "a.jar"), ""));
  await Promise.all([cached("entry", fill), cached("entry", fill)]);
  expect(fill).toHaveBeenCalledTimes(1);
  expect(readdirSync(cache, { recursive: true })).toEqual(["entry", "entry/a.jar"]);
});

test("jars are kept by their pom's content, and need no Maven once cached", async () => {
  scratchCache();
  useMaven("exit 0");
  const first = await fetchVersion("1");
  vi.stubEnv("PATH", "");
  expect(await fetchVersion("1")).toBe(first);
  await expect(fetchVersion("2")).rejects.toThrow(/mvn is not on PATH.*apt install maven/);
});

test("a failed download quotes Maven", async () => {
  scratchCache();
  useMaven("echo '[ERROR] g:a:1 was not found'; exit 1");
  await expect(fetchVersion("1")).rejects.toThrow(/Cannot download the jars of x.*g:a:1 was not found/s);
});
