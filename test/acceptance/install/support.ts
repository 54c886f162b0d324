import { execFile } from "node:child_process";
import { chmodSync, cpSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect } from "vitest";
import { findProgram } from "../../../dist/sandbox/install/programs.js";
import { scratchFolder } from "../../support/scratch";

export const ROOT = resolve(import.meta.dirname, "../../..");

/** Without what `npm test` adds, which would lead a new project back to this checkout. */
export const OUTSIDE = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([key]) => !/^(npm_(package|lifecycle|command|config_local_prefix)|NODE_PATH|NODE_ENV|INIT_CWD)/.test(key),
    ),
  ),
  PATH: process.env.PATH.split(":")
    .filter((folder) => !folder.includes("node_modules"))
    .join(":"),
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
};

export function sh(script, cwd, { env, ...options } = {}) {
  return new Promise((done) => {
    const child = execFile(
      "/bin/sh",
      ["-ec", script],
      { cwd, env: { ...OUTSIDE, ...env }, ...options },
      (error, stdout, stderr) =>
        done({ code: error ? (error.code ?? error.signal) : 0, stdout, text: `${script}\n${stdout}${stderr}` }),
    );
    child.stdin.end();
  }).then(({ code, stdout, text }) => {
    expect(code, text).toBe(0);
    return stdout;
  });
}

/** An empty place outside the checkout, which any user can enter. Call it at the top of the file. */
export function workshop() {
  const { path } = scratchFolder();
  chmodSync(path, 0o755);
  const folder = (name) => {
    mkdirSync(join(path, name));
    return join(path, name);
  };
  const bare = folder("bin");
  for (const name of ["node", "npm", "sh", "git", "basename", "dirname", "sed", "uname"])
    symlinkSync(findProgram(name), join(bare, name));
  return {
    folder,
    /** For `sh`: a machine with no compiler, no make and no Python. */
    bare: { env: { PATH: bare } },
    async tarball() {
      const into = folder("packed");
      await sh(`npm pack --ignore-scripts --pack-destination '${into}'`, ROOT);
      return join(into, readdirSync(into)[0]);
    },
    checkout(name, ...also) {
      const isWanted = (entry) => also.includes(entry) || !["node_modules", "dist", "test", ".git"].includes(entry);
      const copy = folder(name);
      for (const entry of readdirSync(ROOT).filter(isWanted))
        cpSync(join(ROOT, entry), join(copy, entry), { recursive: true, preserveTimestamps: true });
      return copy;
    },
  };
}
