import { posix } from "node:path";
import type { Exclusion, Kind } from "./walk";

interface Rule {
  keeps: boolean;
  matches(path: string, kind: Kind): boolean;
}

function ruleOf(pattern: string): Rule {
  const picomatch = require("picomatch") as typeof import("picomatch");
  const keeps = pattern.startsWith("!");
  const foldersOnly = pattern.endsWith("/");
  const body = pattern.slice(keeps ? 1 : 0).replace(/\/+$/, "");
  const anchored = body.includes("/");
  const glob = body
    .replace(/^\.?\/+/, "")
    // "logs/**" means what is in the folder, so that a later "!" can keep some of it.
    .replace(/\/\*\*$/, "/**/*")
    // picomatch gives these their meaning in regular expressions, but "copy (1).txt" is only a name.
    .replace(/\\.|\[[^\]]+\]|[()|+"]/gs, (found) => (found.length > 1 ? found : `\\${found}`));
  const options = { dot: true, nonegate: true, noextglob: true, posix: true, fastpaths: false, flags: "s" };
  const expression = picomatch.makeRe(glob, options);
  return {
    keeps,
    matches: (path, kind) =>
      (kind === "folder" || !foldersOnly) && expression.test(anchored ? path : posix.basename(path)),
  };
}

/** Globs with the rules of `.gitignore`: the last one that matches decides. */
export function exclusionOf(patterns: readonly string[] = []): Exclusion {
  const rules = patterns.map(ruleOf);
  return (path, kind) => rules.findLast((rule) => rule.matches(path, kind))?.keeps === false;
}
