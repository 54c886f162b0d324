import { posix } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { normalPath } from "../../../dist/provider/core/posix.js";
import { hdfsPath } from "../../../dist/provider/hdfs/args.js";
import { encodePath, isTemporary, temporarySibling } from "../../../dist/provider/hdfs/paths.js";

const names = fc
  .oneof(fc.string({ minLength: 1 }), fc.string({ unit: "binary", minLength: 1 }))
  .filter((name) => !/[/:]|^\.\.?$/.test(name));
const paths = fc.array(names, { minLength: 1 }).map((parts) => `/${parts.join("/")}`);
const mark = { project: "p", stack: "dev", resource: "r", token: "1" };

test("any legal path is accepted, and means the same with a slash at its end", () => {
  fc.assert(
    fc.property(paths, (path) => hdfsPath.safeParse(`${path}/`).success && normalPath(`${path}/`) === path),
    { seed: 1 },
  );
});

test.each([
  ["apps", "absolute"],
  ["hdfs://nn/apps", "no scheme"],
  ["/", "below the root"],
  ["/a//b", '"//"'],
  ["/a/../b", '".."'],
  ["/a/.snapshot", "reserves"],
  ["/.reserved/raw", "reserves"],
  ["/a:b", '":"'],
  ["/a\ud800", "Unicode"],
  [`/${"é".repeat(128)}`, "255 bytes"],
  ["/a".repeat(1001), "1000 levels"],
])("flaw %# is named", (path, reason) => {
  expect(hdfsPath.safeParse(path).error.issues[0].message).toContain(reason);
});

test("an encoded path decodes to itself, and holds nothing that a server would cut or respell", () => {
  fc.assert(
    fc.property(paths, (path) => {
      expect(decodeURIComponent(encodePath(path))).toBe(path);
      expect(encodePath(path)).not.toMatch(/[^!-~]|[+;#?&]|%3D/);
    }),
    { seed: 2 },
  );
});

test("a temporary name lies beside its path, outlasts a run, and differs by name and stack", () => {
  fc.assert(
    fc.property(paths, (path) => {
      const temporary = temporarySibling(path, mark);
      expect([posix.dirname(temporary), isTemporary(posix.basename(temporary))]).toEqual([posix.dirname(path), true]);
      expect(temporarySibling(path, { ...mark, token: "2" })).toBe(temporary);
      expect(temporarySibling(path, { ...mark, stack: "prod" })).not.toBe(temporary);
      expect(temporarySibling(`${path}x`, mark)).not.toBe(temporary);
    }),
    { seed: 3 },
  );
});
