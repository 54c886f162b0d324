import { createHash, randomUUID } from "node:crypto";
import { chmod, mkdir, open, readdir, readFile, rename, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { cacheFolder } from "../../core/cache-folder";
import { HadoopError, reasonOf } from "../../core/errors";
import { milliseconds } from "../../core/units";
import { fingerprint } from "../../core/values";
import { localFile } from "../local";
import type { LocatedFile, Scope } from "../types";

const ABANDONED_AFTER = milliseconds("1d");

export interface Stored {
  path: string;
  digest: string;
  size: number;
}

export interface RemoteFile extends LocatedFile, Stored {
  /** The file's name on the server. */
  name: string;
}

/** What an address last gave, and how to ask whether it still does. */
export interface Receipt {
  digest: string;
  etag?: string;
  lastModified?: string;
}

function pathIn(...names: string[]): string {
  return join(cacheFolder(), "downloads", ...names);
}

function cannotWrite(error: unknown): never {
  throw new HadoopError(
    `the download cache ${pathIn()} cannot be written (${reasonOf(error)}). Repair that, or set PULUMI_HADOOP_CACHE to another folder.`,
  );
}

async function prepare(): Promise<void> {
  await mkdir(cacheFolder(), { recursive: true });
  for (const part of ["sha256", "receipts", "drafts"]) await mkdir(pathIn(part), { recursive: true, mode: 0o700 });
  await chmod(pathIn(), 0o700);
  for (const name of await readdir(pathIn("drafts"))) {
    const stats = await stat(pathIn("drafts", name)).catch(() => undefined);
    if (stats && Date.now() - stats.mtimeMs > ABANDONED_AFTER) await rm(pathIn("drafts", name), { force: true });
  }
}

/** Writes a file that gets its name only when it is whole. `targetOf` may refuse it by throwing. */
async function publish(
  chunks: AsyncIterable<Buffer> | Buffer[],
  targetOf: (digest: string) => string,
): Promise<Stored> {
  await prepare().catch(cannotWrite);
  const draft = pathIn("drafts", randomUUID());
  const file = await open(draft, "wx", 0o600).catch(cannotWrite);
  try {
    const hash = createHash("sha256");
    let size = 0;
    for await (const chunk of chunks) {
      hash.update(chunk);
      size += chunk.length;
      await file.appendFile(chunk).catch(cannotWrite);
    }
    await file.close().catch(cannotWrite);
    const digest = hash.digest("hex");
    const path = targetOf(digest);
    await rename(draft, path).catch(cannotWrite);
    return { path, digest, size };
  } finally {
    await file.close();
    await rm(draft, { force: true });
  }
}

/** Stores bytes under their digest, unless `accept` throws. */
export function store(chunks: AsyncIterable<Buffer>, accept?: (digest: string) => void): Promise<Stored> {
  return publish(chunks, (digest) => {
    accept?.(digest);
    return pathIn("sha256", digest);
  });
}

/** The cached bytes with a digest. They are summed again, so a damaged copy counts as missing. */
export async function findStored(digest: string, scope: Scope): Promise<Stored | undefined> {
  const path = pathIn("sha256", digest);
  const file = await localFile(path, scope).catch(() => undefined);
  return file?.digest === digest ? { path, digest, size: file.size } : undefined;
}

/** Only the key's hash reaches the disk, since an address may hold a token. */
export async function saveReceipt(key: unknown, receipt: Receipt): Promise<void> {
  await publish([Buffer.from(JSON.stringify(receipt))], () => pathIn("receipts", fingerprint(key)));
}

/** The receipt saved under a key, if its bytes are still there. */
export async function findByReceipt(key: unknown, scope: Scope): Promise<(Stored & Receipt) | undefined> {
  const receipt = await readFile(pathIn("receipts", fingerprint(key)), "utf8")
    .then((json) => JSON.parse(json) as Receipt | null)
    .catch(() => undefined);
  if (!receipt || !/^[0-9a-f]{64}$/.test(receipt.digest)) return undefined;
  const stored = await findStored(receipt.digest, scope);
  return stored && { ...receipt, ...stored };
}
