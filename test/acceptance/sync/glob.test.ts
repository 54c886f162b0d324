import { execFileSync } from "node:child_process";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { findJdk } from "../../../dist/sandbox/install/jdk.js";
import { javaGlob } from "../../../provider/sync/glob";

const text = (parts, maxLength) =>
  fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength }).map((chosen) => chosen.join(""));

test("globs match, and are refused, as by the JDK's PathMatcher", async () => {
  const names = fc.array(text([..."aab.-,^!]*"], 2), { minLength: 1, maxLength: 3 });
  const paths = fc.sample(names, { seed: 1, numRuns: 150 }).map((parts) => `./${parts.join("/")}`);
  const pieces = [
    ..."ab./*?,-!^[]{}\\+(",
    "**",
    "[a-b]",
    "[!a]",
    "[^a]",
    "[-a]",
    "[a-]",
    "[+-9]",
    "{a,b}",
    "{,a/*}",
    "\\*",
  ];
  const glob = fc.tuple(fc.constantFrom("", "./", "**/", "**"), text(pieces, 5)).map((parts) => parts.join(""));
  const globs = fc.sample(glob, { seed: 2, numRuns: 5000 });
  const java = (await findJdk()).tool("java");
  const input = `${globs.join("\n")}\n`;
  const theirs = execFileSync(java, [join(__dirname, "Globs.java"), ...paths], { input, encoding: "utf8" }).split("\n");
  const ours = (pattern) => {
    try {
      const { matches } = javaGlob(pattern);
      return paths.map((path) => Number(matches(path))).join("");
    } catch {
      return "invalid";
    }
  };
  expect(theirs.filter((verdicts) => verdicts.includes("1")).length).toBeGreaterThan(500);
  expect(globs.filter((pattern, index) => ours(pattern) !== theirs[index])).toEqual([]);
});
