import { constants, existsSync } from "node:fs";
import { chmod, copyFile, readFile } from "node:fs/promises";
import path from "node:path";
import { cached, entryName } from "../install/cache";
import { pomOf } from "../install/maven";
import { run } from "../install/programs";
import type { Preparation } from "../recipe";
import { assetPath, isOpenToOthers, linkTo, writeAtomically, writeFiles } from "../support/files";
import { wrapperScript } from "../support/text";
import { HADOOP_JARS } from "./jars";
import { LEAN_JVM } from "./jvm";
import { masterUrls } from "./masters";
import { realmOf, realmProperties } from "./realm";

const MASTER_CLASS = "SandboxMaster";

const ONLY_IN_A_CONTAINER = [
  'if [ -z "$CONTAINER_ID" ]; then',
  "  echo 'sandbox-master runs only as the command of a YARN application. Start one with: sandbox-submit NAME' >&2",
  "  exit 2",
  "fi",
];

/** Puts `sandbox-master` and `sandbox-submit` in the sandbox's `bin`. */
export async function installYarnCommands(sandbox: Preparation): Promise<void> {
  const scripts = {
    "sandbox-master": wrapperScript(await masterCommand(sandbox), ONLY_IN_A_CONTAINER),
    "sandbox-submit": wrapperScript(await submitCommand(sandbox)),
  };
  await writeFiles(sandbox.bin, scripts, 0o755);
}

async function masterCommand(sandbox: Preparation): Promise<string[]> {
  const folder = sandbox.folder("yarn");
  const jars = path.join(folder, "lib", "*");
  const classes = await linkTo(await compileMaster(sandbox, jars), path.join(folder, "master"));
  return [
    (await sandbox.jdk()).tool("java"),
    ...LEAN_JVM,
    "-Xms16m",
    "-Xmx64m",
    ...Object.entries(realmProperties(sandbox)).map(([name, value]) => `-D${name}=${value}`),
    "-cp",
    [classes, path.join(folder, "conf"), jars].join(path.delimiter),
    MASTER_CLASS,
  ];
}

async function compileMaster(sandbox: Preparation, jars: string): Promise<string> {
  const source = assetPath(`${MASTER_CLASS}.java`);
  return cached(entryName("master", (await readFile(source, "utf8")) + pomOf(HADOOP_JARS)), async (folder) => {
    sandbox.report("compiling the application master");
    await run((await sandbox.jdk()).tool("javac"), ["-proc:none", "-cp", jars, "-d", folder, source], {
      purpose: "compile the sandbox's application master",
      advice: "Remove the hadoop-* folder from the cache and try again.",
    });
  });
}

/** The script is copied, because an SSH login may not be allowed into the package's folder. */
async function submitCommand(sandbox: Preparation): Promise<string[]> {
  const script = path.join(sandbox.folder("yarn"), "sandbox-submit.cjs");
  await writeAtomically(script, await readFile(assetPath("sandbox-submit.cjs"), "utf8"));
  const servers = { urls: [masterUrls(sandbox, "yarn")].flat(), ca: sandbox.secure ? realmOf(sandbox).ca : undefined };
  return [await nodeForLogins(sandbox), script, JSON.stringify(servers)];
}

async function nodeForLogins(sandbox: Preparation): Promise<string> {
  if (!sandbox.unprivileged || isOpenToOthers(process.execPath)) return process.execPath;
  const copy = path.join(sandbox.folder("yarn"), "node");
  if (!existsSync(copy)) await copyFile(process.execPath, copy, constants.COPYFILE_FICLONE);
  await chmod(copy, 0o755);
  return copy;
}
