import fc from "fast-check";
import { expect, test } from "vitest";
import { exclusions } from "../../../provider/sync/exclusions";
import { javaGlob } from "../../../provider/sync/glob";

function warningsFor(pattern) {
  const warnings = [];
  exclusions([pattern], (message) => warnings.push(message));
  return warnings;
}

test.each([
  ["*.log", "**/*.log"],
  ["cache", "**/cache"],
  ["**/cache/", "**/cache"],
  ["/build", "./build"],
  ["{a,b}/c", "**/{a,b}/c"],
])("%s can never match, and %s is suggested", (pattern, meant) => {
  expect(warningsFor(pattern)).toEqual([expect.stringContaining(`Try "${meant}".`)]);
});

test.each(["./*.log", "**/.git", "**.tmp", "*/x", "{a,./b}", "?/[a-z]", "./..."])("%s draws no warning", (pattern) => {
  expect(warningsFor(pattern)).toEqual([]);
});

test("a glob is called satisfiable exactly when some path matches it", () => {
  const names = ["a", "aa", "aaa", "a.", ".a", "a..", "..a", ".a.", "a.a", "aa.", ".aa", "..."];
  const paths = names.flatMap((first) => [`./${first}`, ...names.map((second) => `./${first}/${second}`)]);
  const glob = fc.array(fc.constantFrom("a", ".", "/", "*", "**", "?", "[!.]", "{a,/}"), { maxLength: 3 });
  const holds = (start, parts) => {
    const { matches, satisfiable } = javaGlob(start + parts.join(""));
    expect(satisfiable).toBe(paths.some(matches));
  };
  fc.assert(fc.property(fc.constantFrom("", "./"), glob, holds), { seed: 3, numRuns: 500 });
});

test("any name, once escaped, excludes itself and nothing longer", () => {
  const holds = (name) => {
    const isExcluded = exclusions([`./${name.replace(/[*?[{\\]/g, "\\$&")}`], () => {});
    expect([isExcluded(name), isExcluded(`${name}x`), isExcluded(`x/${name}`)]).toEqual([true, false, false]);
  };
  fc.assert(fc.property(fc.string({ unit: "grapheme", minLength: 1 }), holds), { seed: 4 });
});

test("a broken glob is named, with its fault", () => {
  expect(() => javaGlob("./[z-a]")).toThrow('"./[z-a]" is not a glob: a range runs backwards');
});
