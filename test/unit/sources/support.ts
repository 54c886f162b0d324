import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, beforeEach, onTestFinished, vi } from "vitest";
import { Connection } from "../../../dist/provider/connection/connection.js";
import { Deadline } from "../../../dist/provider/core/deadline.js";
import { HadoopError } from "../../../dist/provider/core/errors.js";
import { openFile, openTree } from "../../../dist/provider/sources/index.js";
import { scratchFolder } from "../../support/scratch";
import { startRepository } from "../../support/servers/maven";

export { zipOf } from "../../support/zip";
export { openFile, openTree };

const scratch = scratchFolder();

// Each test has its own home, and so its own cache and settings.xml.
beforeEach(() => {
  vi.stubEnv("HOME", folderOf({}));
  for (const name of ["PULUMI_HADOOP_CACHE", "XDG_CACHE_HOME", "PULUMI_HADOOP_MAVEN_SETTINGS"]) {
    vi.stubEnv(name, undefined);
  }
});
afterAll(() => vi.unstubAllEnvs());

export const downloads = (...names) => join(process.env.HOME, ".cache/pulumi-hadoop/downloads", ...names);
export const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");

/** The scope of a new run. */
export function newRun(settings = {}, timeout = "20s") {
  return { connection: new Connection(JSON.stringify({ retries: 0, ...settings })), deadline: new Deadline(timeout) };
}

/** A new folder of files. A name that ends in a slash is a folder. */
export function folderOf(files, root = mkdtempSync(join(scratch.path, "case-"))) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(name.endsWith("/") ? join(root, name) : dirname(join(root, name)), { recursive: true });
    if (!name.endsWith("/")) writeFileSync(join(root, name), content);
  }
  return root;
}

export const fileOf = (name, content) => join(folderOf({ [name]: content }), name);

/** A file's text, once its digest and size have proved true. */
export async function textOf({ content, digest, size }) {
  const chunks = [];
  for await (const chunk of content()) chunks.push(chunk);
  const bytes = Buffer.concat(chunks);
  if (digest !== sha256(bytes) || size !== bytes.length) throw new Error("the digest or size is not the content's");
  return bytes.toString();
}

export const read = async (args, run = newRun()) => textOf(await openFile(args, run));

export async function readTree(args, run = newRun()) {
  const { files, folders } = await openTree(args, run);
  const texts = await Promise.all([...files].map(async ([path, file]) => [path, await textOf(file)]));
  return { files: Object.fromEntries(texts), folders };
}

/** The message of the HadoopError that a call must end in. */
export async function refusal(promise) {
  const outcome = await promise.catch((error) => error);
  if (outcome instanceof HadoopError) return outcome.message;
  throw new Error(`expected a HadoopError, but got: ${outcome?.stack ?? JSON.stringify(outcome)}`);
}

export async function server(options) {
  const started = await startRepository(options);
  onTestFinished(started.close);
  return started;
}
