import { spawn } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import path from "node:path";
import { load } from "js-yaml";
import { HadoopError, reasonOf } from "../../provider/core/errors";
import { readTextFile } from "../../provider/core/text-file";
import { valueAt } from "../../provider/core/values";
import { CLUSTER_KEY } from "../../provider/core/wire";
import { Deployment, type StackExport } from "../../provider/operate/deployment";
import { requirePulumi } from "../pulumi-cli";

const PROJECT_FILES = ["Pulumi.yaml", "Pulumi.yml", "Pulumi.json"];
/** Node's longest string is twice that. */
const MAX_EXPORT_BYTES = 256 * 1024 * 1024;
const EXPORT_PATIENCE = 5 * 60_000;

export interface StackOptions {
  stack?: string;
  cwd?: string;
}

function isFolder(folder: string): boolean {
  return existsSync(folder) && statSync(folder).isDirectory();
}

function findProject(start: string): string | undefined {
  if (!isFolder(start)) throw new HadoopError(`--cwd names ${start}, which is no folder.`);
  for (let folder = start; ; folder = path.dirname(folder)) {
    const file = PROJECT_FILES.map((name) => path.join(folder, name)).find((candidate) => existsSync(candidate));
    if (file || folder === path.dirname(folder)) return file;
  }
}

/** Where Pulumi runs providers, and so where relative credential files and local launch commands start. */
function programFolder(file: string): string {
  const main = valueAt(load(readTextFile(file, "the project")), ["main"]);
  const program = path.resolve(path.dirname(file), typeof main === "string" ? main : ".");
  if (!existsSync(program)) return path.dirname(file);
  return isFolder(program) ? program : path.dirname(program);
}

/** The JSON that a command of Pulumi's prints, with secrets in the clear. */
async function askPulumi<Shape>(command: string[], folder: string, stack: string | undefined): Promise<Shape> {
  const name = command.join(" ");
  const cli = requirePulumi();
  const args = [...command, "--show-secrets", ...(stack === undefined ? [] : [`--stack=${stack}`])];
  // Its output is ours to read, so it could show no question.
  const child = spawn(cli, [...args, "--non-interactive"], {
    cwd: folder,
    env: { ...process.env, PULUMI_SKIP_UPDATE_CHECK: "true" },
    stdio: ["ignore", "pipe", "inherit"],
    timeout: EXPORT_PATIENCE,
  });
  const chunks: Buffer[] = [];
  let size = 0;
  child.stdout.on("data", (chunk: Buffer) => {
    size += chunk.length;
    if (size > MAX_EXPORT_BYTES) child.kill();
    else chunks.push(chunk);
  });
  const code = await new Promise<number | null>((resolve, reject) => {
    child.on("close", resolve).on("error", (error) => reject(new HadoopError(`Cannot run ${cli}: ${reasonOf(error)}`)));
  });
  if (size > MAX_EXPORT_BYTES)
    throw new HadoopError("The stack's state is over the limit of 256 MiB. Split the stack.");
  if (code === null) throw new HadoopError(`pulumi ${name} was killed, or took over 5 minutes. Check the backend.`);
  if (code !== 0) throw new HadoopError(`Cannot read the stack: pulumi ${name} failed, for the reason above.`);
  try {
    return JSON.parse(Buffer.concat(chunks).toString("utf8"));
  } catch {
    // The parser's message would quote the state, secrets included.
    throw new HadoopError(`${cli} ${name} printed something other than JSON. Check that it is Pulumi's CLI.`);
  }
}

/** Asks Pulumi about the stack, and moves this process to its program's folder. */
async function enterStack<Shape>(command: string[], { cwd = ".", stack }: StackOptions): Promise<Shape> {
  const start = path.resolve(cwd);
  const file = findProject(start);
  if (!file) throw new HadoopError(`There is no Pulumi.yaml in ${start} or above. Go to the project, or give --cwd.`);
  const answer = await askPulumi<Shape>(command, path.dirname(file), stack);
  process.chdir(programFolder(file));
  return answer;
}

export async function openStack(options: StackOptions): Promise<Deployment> {
  return new Deployment(await enterStack<StackExport>(["stack", "export"], options));
}

/** The `hadoop:cluster` value that the next `up` would use, as JSON. Nothing outside a project, unless one is asked for. */
export async function clusterOfStack(options: StackOptions): Promise<string | undefined> {
  if (options.cwd === undefined && options.stack === undefined && !findProject(process.cwd())) return undefined;
  const config = await enterStack<Record<string, { value?: string } | undefined>>(["config", "--json"], options);
  return config[CLUSTER_KEY]?.value;
}
