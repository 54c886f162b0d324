import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import path from "node:path";
import type { Report } from "../support/progress";
import { cached, entryName } from "./cache";
import { findProgram, run } from "./programs";

export function canUnpackDebianPackages(): boolean {
  return ["apt-get", "dpkg-deb", "dpkg-query"].every((tool) => findProgram(tool) !== undefined);
}

/** Unpacks a package, and the libraries it needs that are not installed, into the cache. Nothing is installed. */
export async function unpackDebianPackage(name: string, report: Report): Promise<string> {
  const system = `${await readFile("/etc/os-release", "utf8")}${process.arch}`;
  return cached(entryName(name, system), async (folder, scratch) => {
    report(`downloading ${name}`);
    const advice = `Run \`apt-get update\` and try again, or \`apt install ${name}\`.`;
    const tool = (program: string, ...args: string[]): Promise<string> =>
      run(program, args, { purpose: `unpack the Debian package ${name}`, advice, cwd: scratch });

    await tool("apt-get", "download", name);
    const depends = await tool("dpkg-deb", "--field", ...(await readdir(scratch)), "Depends");
    const statuses = await tool("dpkg-query", "--show", "--showformat=${db:Status-Status} ${Package}\n");
    const installed = new Set(statuses.split("\n"));
    const missing = librariesIn(depends).filter((library) => !installed.has(`installed ${library}`));
    if (missing.length > 0) await tool("apt-get", "download", ...missing);
    for (const archive of await readdir(scratch)) await tool("dpkg-deb", "--extract", archive, folder);
  });
}

/** The library packages in a `Depends` field; of alternatives, the first. */
export function librariesIn(depends: string): string[] {
  return depends.split(",").flatMap((clause) => /^lib[a-z0-9+.-]+/.exec(clause.trim())?.[0] ?? []);
}

/** Where shared libraries lie under `root`, which is `/` or an unpacked package. */
export async function libraryFolders(root: string): Promise<string[]> {
  const bases = ["usr/lib", "usr/lib64", "lib"].map((base) => path.join(root, base)).filter(existsSync);
  const folders = [...bases];
  for (const base of bases) {
    const perArchitecture = (await readdir(base)).filter((name) => name.includes("-linux-"));
    folders.push(...perArchitecture.map((name) => path.join(base, name)));
  }
  return folders;
}
