import { randomUUID } from "node:crypto";
import { existsSync, realpathSync, statSync } from "node:fs";
import { chmod, lchown, mkdir, readdir, readFile, readlink, rename, rm, symlink, writeFile } from "node:fs/promises";
import path from "node:path";
import { codeOf } from "../../provider/core/errors";
import { SandboxError } from "./errors";

export interface Account {
  uid: number;
  gid: number;
}

/** Replaces a file in one step, because a running server may be reading it. */
export async function writeAtomically(file: string, content: string, mode = 0o644): Promise<void> {
  await mkdir(path.dirname(file), { recursive: true });
  const draft = `${file}.${randomUUID()}`;
  await writeFile(draft, content, { mode });
  await chmod(draft, mode);
  await rename(draft, file);
}

export async function writeFiles(folder: string, files: Record<string, string>, mode?: number): Promise<void> {
  for (const [name, content] of Object.entries(files)) await writeAtomically(path.join(folder, name), content, mode);
}

export async function makeFolders(parent: string, names: string[]): Promise<void> {
  for (const name of names) await mkdir(path.join(parent, name), { recursive: true });
}

export async function readIfPresent(file: string): Promise<string | undefined> {
  try {
    return await readFile(file, "utf8");
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw error;
  }
}

/** Makes `link` point at `target`, and returns `link`. */
export async function linkTo(target: string, link: string): Promise<string> {
  if ((await readlink(link).catch(() => undefined)) !== target) {
    await rm(link, { force: true });
    await symlink(target, link);
  }
  return link;
}

/** Gives a folder and all in it to an account, following no link. */
export async function giveTo(account: Account, folder: string): Promise<void> {
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const child = path.join(folder, entry.name);
    await (entry.isDirectory() ? giveTo(account, child) : lchown(child, account.uid, account.gid));
  }
  await lchown(folder, account.uid, account.gid);
}

/** Whether any user can enter this folder or run this program. */
export function isOpenToOthers(target: string): boolean {
  const isOpen = (step: string): boolean =>
    (statSync(step).mode & 0o001) !== 0 && (step === path.dirname(step) || isOpen(path.dirname(step)));
  return isOpen(target) && isOpen(realpathSync(target));
}

export function removeTree(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true, maxRetries: 5 });
}

/** A file of `sandbox/assets`, which stays beside the sources when they are compiled into `dist`. */
export function assetPath(name: string): string {
  for (let folder = __dirname; folder !== path.dirname(folder); folder = path.dirname(folder)) {
    const asset = path.join(folder, "sandbox", "assets", name);
    if (existsSync(asset)) return asset;
  }
  throw new SandboxError(`Cannot find sandbox/assets/${name} in this package. Install pulumi-hadoop again.`);
}
