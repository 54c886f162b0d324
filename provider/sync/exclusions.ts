import { javaGlob } from "./glob";

export type IsExcluded = (relativePath: string) => boolean;

/** What someone who knows .gitignore or rsync probably meant. */
function adviceOn(pattern: string): string {
  const meant = pattern.replace(/\/+$/, "").replace(/^(?!\.\/|\*\*)\/?/, (slash) => (slash ? "./" : "**/"));
  return javaGlob(meant).satisfiable ? ` Try "${meant}".` : "";
}

export function exclusions(patterns: readonly string[], warn: (message: string) => void): IsExcluded {
  const globs = patterns.map((pattern) => {
    const glob = javaGlob(pattern);
    if (!glob.satisfiable) {
      const rule = 'a pattern must match a whole path, which starts with "./" and has no "/" at its end';
      warn(`the exclusion "${pattern}" can never match: ${rule}.${adviceOn(pattern)}`);
    }
    return glob;
  });
  return (path) => globs.some(({ matches }) => matches(`./${path}`));
}
