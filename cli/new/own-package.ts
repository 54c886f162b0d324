import { cp, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { findProgram, run } from "../../sandbox/install/programs";

interface Manifest {
  name: string;
  version: string;
  files: string[];
  engines: Record<string, string>;
  devDependencies: Record<string, string>;
}

export const PACKAGE_ROOT = path.resolve(__dirname, "../../..");
export const manifest = require(path.join(PACKAGE_ROOT, "package.json")) as Manifest;
export const TARBALL = `${manifest.name}-${manifest.version}.tgz`;

/**
 * Packs the running copy into `folder`. A link to it would tie a project to this machine, and would bring a second
 * `@pulumi/pulumi`, which splits Pulumi's runtime in two.
 */
export async function packInto(folder: string): Promise<void> {
  const staging = await mkdtemp(path.join(tmpdir(), "pulumi-hadoop-pack-"));
  try {
    for (const entry of [...manifest.files, "LICENSE"]) {
      await cp(path.join(PACKAGE_ROOT, entry), path.join(staging, entry), { recursive: true });
    }
    // Some releases of npm run `prepare` whatever they are told, and an installed copy has nothing to build from.
    await writeFile(path.join(staging, "package.json"), JSON.stringify({ ...manifest, scripts: undefined }, null, 2));
    await run(
      findProgram("npm") ?? "npm",
      ["pack", "--offline", "--no-update-notifier", "--pack-destination", folder],
      {
        purpose: `pack ${manifest.name} for the project`,
        advice: "Check that npm is on PATH.",
        cwd: staging,
      },
    );
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}
