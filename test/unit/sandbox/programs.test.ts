import { existsSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test, vi } from "vitest";
import { ensurePulumi, findPulumi, pulumiEnvironment } from "../../../sandbox";
import { librariesIn } from "../../../sandbox/install/debian";
import { findJdk } from "../../../sandbox/install/jdk";
import { scratchFolder, writeScript } from "./scratch";

function javaHome(version: string, tools = ["javac"]) {
  const home = scratchFolder();
  const settings = `echo '    java.home = ${home}' >&2; echo '    java.specification.version = ${version}' >&2`;
  for (const tool of ["java", ...tools]) writeScript(path.join(home, "bin", tool), settings);
  return home;
}

test("a JAVA_HOME of another release gives way to the JDK on PATH", async () => {
  const suitable = javaHome("17");
  vi.stubEnv("JAVA_HOME", javaHome("25"));
  vi.stubEnv("PATH", path.join(suitable, "bin"));
  expect((await findJdk()).home).toBe(suitable);
});

test("each Java that will not do is named, with the reason", async () => {
  vi.stubEnv("JAVA_HOME", javaHome("25"));
  vi.stubEnv("PATH", path.join(javaHome("17", []), "bin"));
  await expect(findJdk()).rejects.toThrow(/java is Java 25, and .*java comes without javac.*openjdk-17/);
});

test("the Pulumi on PATH comes before the cached one", async () => {
  const [cache, bin] = [scratchFolder(), scratchFolder()];
  vi.stubEnv("PULUMI_HADOOP_CACHE", cache);
  vi.stubEnv("PATH", bin);
  expect(findPulumi()).toBeUndefined();
  const inCache = writeScript(path.join(cache, "pulumi-3.248.0/bin/pulumi"), "");
  expect(await ensurePulumi()).toBe(inCache);
  const onPath = writeScript(path.join(bin, "pulumi"), "");
  expect(await ensurePulumi()).toBe(onPath);
});

test("a failed Go build is quoted, and leaves no Pulumi in the cache", async () => {
  const bin = scratchFolder();
  vi.stubEnv("PULUMI_HADOOP_CACHE", scratchFolder());
  vi.stubEnv("PATH", bin);
  writeScript(path.join(bin, "go"), `[ "$1" = build ] && { echo 'no space left'; exit 1; }; echo go1.26.0`);
  await expect(ensurePulumi()).rejects.toThrow(/Cannot build pulumi v3.*no space left/s);
  expect(findPulumi()).toBeUndefined();
});

test("Pulumi's environment keeps its state in the given folder, whatever its name", () => {
  const state = path.join(scratchFolder(), "it's #1");
  const env = pulumiEnvironment("/opt/pulumi/bin/pulumi", state);
  expect(env.PATH).toBe(`/opt/pulumi/bin:${process.env.PATH}`);
  for (const folder of [env.PULUMI_HOME, fileURLToPath(env.PULUMI_BACKEND_URL as string)] as string[]) {
    expect([path.dirname(folder), existsSync(folder)]).toEqual([state, true]);
  }
});

test("only libraries are taken from a Debian package's dependencies", () => {
  const depends = "adduser, libwrap0 (>= 7.6-4~), debconf (>= 0.5) | libdebconf, libstdc++6:any | libc++1\n";
  expect(librariesIn(depends)).toEqual(["libwrap0", "libstdc++6"]);
});
