import { execFile } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import path from "node:path";
import { SandboxError } from "../support/errors";
import { indentedTail } from "../support/text";

export function findProgram(name: string, extraFolders: string[] = []): string | undefined {
  const folders = [...(process.env.PATH ?? "").split(path.delimiter), ...extraFolders].filter(Boolean);
  return folders.map((folder) => path.resolve(folder, name)).find(isExecutableFile);
}

export function isExecutableFile(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

export interface RunOptions {
  /** Completes "Cannot ...", as in "download the jars of Oozie". */
  purpose: string;
  advice: string;
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  minutes?: number;
  input?: string | Buffer;
}

/** Runs a program to its end, and returns all that it printed. */
export function run(program: string, args: string[], options: RunOptions): Promise<string> {
  const { purpose, advice, cwd, env, minutes = 5, input } = options;
  const limits = { timeout: minutes * 60_000, maxBuffer: 2 ** 28 };
  return new Promise((resolve, reject) => {
    const child = execFile(program, args, { cwd, env, ...limits }, (error, stdout, stderr) => {
      if (!error) return resolve(stdout + stderr);
      const outcome = error.killed ? `ran for over ${minutes} minutes` : `failed (${error.code ?? error.signal})`;
      const summary = `Cannot ${purpose}: ${path.basename(program)} ${outcome}.`;
      reject(new SandboxError(`${summary}\n${indentedTail(stdout + stderr)}\n${advice}`));
    });
    // A program that ends early closes the pipe; its status tells the story.
    child.stdin?.on("error", () => {}).end(input);
  });
}
