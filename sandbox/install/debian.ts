import { existsSync, lstatSync } from "node:fs";
import { cp, mkdir, readdir, readFile } from "node:fs/promises";
import path from "node:path";
import { SandboxError } from "../support/errors";
import type { Report } from "../support/progress";
import { cached, entryName } from "./cache";
import { findProgram, run } from "./programs";

export function canUnpackDebianPackages(): boolean {
  return ["apt-get", "dpkg-deb", "dpkg-query"].every((tool) => findProgram(tool) !== undefined);
}

/** Unpacks packages, and the libraries they need that are not installed, into the cache. Nothing is installed. */
export async function unpackDebianPackages([name, ...others]: [string, ...string[]], report: Report): Promise<string> {
  const system = `${await readFile("/etc/os-release", "utf8")}${process.arch}${others}`;
  return cached(entryName(name, system), async (folder, scratch) => {
    report(`downloading ${name}`);
    const advice = `Run \`apt-get update\` and try again, or \`apt install ${name}\`.`;
    const tool = (program: string, ...args: string[]): Promise<string> =>
      run(program, args, { purpose: `unpack the Debian package ${name}`, advice, cwd: scratch });

    const statuses = await tool("dpkg-query", "--show", "--showformat=${db:Status-Status} ${Package}\n");
    const installed = new Set(statuses.split("\n"));
    // A set's loop also visits what is added on the way.
    const wanted = new Set([name, ...others]);
    for (const next of wanted) {
      await tool("apt-get", "download", next);
      const archive = (await readdir(scratch)).find((file) => file.startsWith(`${next}_`)) ?? next;
      await tool("dpkg-deb", "--extract", archive, folder);
      for (const library of librariesIn(await tool("dpkg-deb", "--field", archive, "Depends"))) {
        if (!installed.has(`installed ${library}`)) wanted.add(library);
      }
    }
  });
}

/** The same, copied out of the cache, which a server's account may not reach and whose path may not suit LD_PRELOAD. */
export async function copyDebianPackages(
  packages: [string, ...string[]],
  into: string,
  missing: string,
  report: Report,
): Promise<string> {
  if (!canUnpackDebianPackages()) {
    throw new SandboxError(
      `${missing} is not installed, and apt-get is not on PATH to fetch it. ` +
        `Install it with your system's package manager (on Debian, \`apt install ${packages.join(" ")}\`).`,
    );
  }
  const root = path.join(into, packages[0]);
  await mkdir(root, { recursive: true });
  // Files that are there stay: a login that outlived the last sshd may be running them.
  const filter = (_source: string, target: string): boolean =>
    lstatSync(target, { throwIfNoEntry: false })?.isDirectory() ?? true;
  await cp(await unpackDebianPackages(packages, report), root, { recursive: true, verbatimSymlinks: true, filter });
  return root;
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
