// OpenSSH's client configuration.
import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import picomatch from "picomatch";
import SSHConfig from "ssh-config";
import { HadoopError, reasonOf } from "../../core/errors";
import { expandHome, readTextFile } from "../../core/text-file";

const USUAL_FILE = "~/.ssh/config";
const MAX_INCLUDE_DEPTH = 16;
const MAX_FILES = 1000;

/** The words of each option that applies to a host, by its name in lower case. */
export type HostOptions = Record<string, string[] | undefined>;

function filesMatching(pattern: string): string[] {
  const path = expandHome(/^[~/]/.test(pattern) ? pattern : join(dirname(USUAL_FILE), pattern));
  const names = existsSync(dirname(path)) ? readdirSync(dirname(path)).sort() : [];
  return names.filter((name) => picomatch.isMatch(name, basename(path))).map((name) => join(dirname(path), name));
}

/** The options that a file sets for a host, in order. An included file counts only where its `Include` does. */
function optionsIn(file: string, host: string, seen: { files: number }, depth: number): HostOptions {
  if (depth > MAX_INCLUDE_DEPTH || ++seen.files > MAX_FILES) {
    throw new HadoopError(
      `${file} is past the limit of ${MAX_INCLUDE_DEPTH} levels of Include, or ${MAX_FILES} files. Look for a loop.`,
    );
  }
  // The library keeps an option's first value only, so each Include gets a name of its own.
  let includes = 0;
  const text = readTextFile(file, "ssh.config").replace(/^\s*include(?=[\s=])/gim, () => `include${includes++}`);
  let computed: Record<string, string | string[]>;
  try {
    computed = SSHConfig.parse(text).compute(host, { ignoreCase: true, matchExec: false });
  } catch (error) {
    throw new HadoopError(`${file} cannot be read as an SSH configuration: ${reasonOf(error)}. Correct it.`);
  }
  const options: HostOptions = {};
  const add = ([key, words = []]: [string, string[] | undefined]): void => {
    options[key] = key === "identityfile" ? [...(options[key] ?? []), ...words] : (options[key] ?? words);
  };
  for (const [key, value] of Object.entries(computed)) {
    const words = [value].flat();
    if (!/^include\d+$/.test(key)) add([key, words]);
    else {
      const included = words.flatMap((word) => word.split(/\s+/)).flatMap(filesMatching);
      for (const next of included) Object.entries(optionsIn(next, host, seen, depth + 1)).forEach(add);
    }
  }
  return options;
}

export function optionsFor(host: string, file: string | false | undefined): HostOptions {
  if (file === false || (file === undefined && !existsSync(expandHome(USUAL_FILE)))) return {};
  return optionsIn(file ?? USUAL_FILE, host, { files: 0 }, 0);
}
