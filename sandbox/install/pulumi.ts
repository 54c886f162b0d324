import { mkdirSync } from "node:fs";
import { chmod, copyFile, mkdir } from "node:fs/promises";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { reasonOf } from "../../provider/core/errors";
import { SandboxError } from "../support/errors";
import { type Progress, type Report, track } from "../support/progress";
import { cached, cacheFolder } from "./cache";
import { findProgram, isExecutableFile, run } from "./programs";

const VERSION = "3.248.0";
const CACHE_ENTRY = `pulumi-${VERSION}`;
const PROVIDER_LAUNCHER = "pulumi-resource-pulumi-nodejs";
const VERSION_SYMBOL = "github.com/pulumi/pulumi/sdk/v3/go/common/version.Version";
const HOW_TO_INSTALL = "Install Pulumi yourself (https://www.pulumi.com/docs/install/) and put it on PATH.";

const GO_PROGRAMS = [
  { source: "github.com/pulumi/pulumi/pkg/v3/cmd/pulumi", version: `v${VERSION}` },
  // From a release in which the language host is still part of the SDK's module.
  { source: "github.com/pulumi/pulumi/sdk/v3/nodejs/cmd/pulumi-language-nodejs", version: "v3.68.0" },
];

/** The Pulumi CLI on PATH, else the cached one. */
export function findPulumi(): string | undefined {
  const inCache = path.join(cacheFolder(), CACHE_ENTRY, "bin", "pulumi");
  return findProgram("pulumi") ?? (isExecutableFile(inCache) ? inCache : undefined);
}

/** The path of a Pulumi CLI: the one on PATH, else the cached one, else built with Go, else from the SDK's installer. */
export async function ensurePulumi(options: { progress?: Progress } = {}): Promise<string> {
  const found = findPulumi();
  if (found) return found;
  const entry = await track(options.progress, "pulumi", (report) =>
    cached(CACHE_ENTRY, async (folder, scratch) => {
      const go = await findRecentGo();
      await (go ? buildWithGo(go, path.join(folder, "bin"), scratch, report) : installWithSdk(folder, report));
    }),
  );
  return path.join(entry, "bin", "pulumi");
}

/** Variables to lay over `process.env`, so that Pulumi needs no account and keeps everything in `stateFolder`. */
export function pulumiEnvironment(cliPath: string, stateFolder: string): Record<string, string> {
  const [home, backend] = [path.resolve(stateFolder, "home"), path.resolve(stateFolder, "backend")];
  for (const folder of [home, backend]) mkdirSync(folder, { recursive: true });
  return {
    PATH: [path.dirname(cliPath), process.env.PATH].filter(Boolean).join(path.delimiter),
    PULUMI_HOME: home,
    PULUMI_BACKEND_URL: pathToFileURL(backend).href,
    PULUMI_CONFIG_PASSPHRASE: "sandbox",
    PULUMI_SKIP_UPDATE_CHECK: "true",
    PULUMI_DISABLE_AUTOMATIC_PLUGIN_ACQUISITION: "true",
  };
}

/** `go get -tool` came with Go 1.24, which fetches by itself any newer toolchain that a module asks for. */
async function findRecentGo(): Promise<string | undefined> {
  const go = findProgram("go");
  if (!go) return undefined;
  const output = await run(go, ["version"], { purpose: "ask Go for its version", advice: HOW_TO_INSTALL });
  return Number(/go1\.(\d+)/.exec(output)?.[1]) >= 24 ? go : undefined;
}

async function buildWithGo(go: string, bin: string, scratch: string, report: Report): Promise<void> {
  const launcher = locateInSdk(PROVIDER_LAUNCHER);
  await mkdir(bin);
  for (const { source, version } of GO_PROGRAMS) {
    const name = path.posix.basename(source);
    report(`building ${name} with Go (once; this can take many minutes)`);
    // A module each, since the two programs need different versions of the same dependency.
    const cwd = path.join(scratch, name);
    await mkdir(cwd);
    const env = { ...process.env, CGO_ENABLED: "0", GOWORK: "off" };
    const options = { purpose: `build ${name} ${version}`, advice: HOW_TO_INSTALL, cwd, env, minutes: 80 };
    const flags = ["-trimpath", "-buildvcs=false", "-ldflags", `-s -w -X ${VERSION_SYMBOL}=${version}`];
    await run(go, ["mod", "init", "build"], options);
    await run(go, ["get", "-tool", `${source}@${version}`], options);
    await run(go, ["build", ...flags, "-o", path.join(bin, name), source], options);
  }
  await copyFile(launcher, path.join(bin, PROVIDER_LAUNCHER));
  await chmod(path.join(bin, PROVIDER_LAUNCHER), 0o755);
}

function locateInSdk(file: string): string {
  try {
    return path.join(path.dirname(require.resolve("@pulumi/pulumi/package.json")), file);
  } catch {
    throw new SandboxError("Cannot set up the Pulumi CLI: its SDK is missing. Run `npm install @pulumi/pulumi`.");
  }
}

async function installWithSdk(root: string, report: Report): Promise<void> {
  report("running Pulumi's installer");
  try {
    const { PulumiCommand } = await import("@pulumi/pulumi/automation/cmd.js");
    await PulumiCommand.install({ root });
  } catch (error) {
    throw new SandboxError(
      `Cannot get the Pulumi CLI: it is not on PATH, Go 1.24 or later is not there to build it, ` +
        `and its installer failed: ${reasonOf(error)}\n${HOW_TO_INSTALL}`,
    );
  }
}
