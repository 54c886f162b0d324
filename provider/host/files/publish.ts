// Files travel in one tar stream to a private folder beside their places, get their attributes there, and are renamed
// into place. The script that does so is the stream's last entry, so a stream that is cut short changes nothing.
import { posix } from "node:path";
import { Header } from "tar/header";
import { Pax } from "tar/pax";
import { HadoopError } from "../../core/errors";
import { fingerprint } from "../../core/values";
import type { SourceFile } from "../../sources";
import { checked, textContent } from "../../sources/content";
import { type Host, onAll, word } from "../host";
import { type Attributes, attributesOf, type Entry } from "./survey";

const BLOCK = 512;
const BATCH_BYTES = 256 * 1024;
const TEMPORARY = /^\.pulumi-hadoop-[0-9a-f]{20}\.tmp$/;

export interface Upload {
  path: string;
  file: Pick<SourceFile, "content" | "size"> & { digest?: string };
  attributes: Attributes;
  /** What it replaces. Attributes that are not declared are carried over. */
  existing?: Entry;
}

export interface Delivery {
  /** A folder on the same file system as the files. */
  beside: string;
  /** Tells this resource's staging folder from others there. */
  label: string;
  uploads: Upload[];
  /** Steps before anything is sent, on one line. */
  first?: string;
  /** Steps once all has arrived, and once it is in place. */
  before?: string[];
  after?: string[];
}

export function textFileOf(text: string): Upload["file"] {
  return { content: textContent(text), size: Buffer.byteLength(text) };
}

export function isStaging(name: string): boolean {
  return TEMPORARY.test(name);
}

/** The same on every try, so that the next one clears what a killed one left. */
export function stagingFolder({ name, context: { mark } }: Host, beside: string, label: string): string {
  return `${beside.replace(/\/$/, "")}/.pulumi-hadoop-${fingerprint([mark.project, mark.stack, name, label]).slice(0, 20)}.tmp`;
}

function grouped<Item>(items: Item[], keyOf: (item: Item) => string | undefined): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key)
      groups
        .set(key, groups.get(key) ?? [])
        .get(key)
        ?.push(item);
  }
  return groups;
}

/** The owner goes first, since a change of it clears the set-id bits. */
export function setAttributes(items: { path: string; attributes: Attributes }[]): string[] {
  const step = (command: string, keyOf: (attributes: Attributes) => string | undefined): string[] =>
    [...grouped(items, ({ attributes }) => keyOf(attributes))].map(([value, some]) =>
      onAll(
        `${command} ${word(value)}`,
        some.map(({ path }) => path),
      ),
    );
  return [
    ...step("chown -h", ({ owner = "", group }) => owner + (group ? `:${group}` : "")),
    // With four digits, chmod leaves a folder's set-id bits alone.
    ...step("chmod", ({ mode }) => mode?.padStart(5, "0")),
  ];
}

async function* entryOf(path: string, { content, size, digest }: Upload["file"]): AsyncGenerator<Buffer> {
  const header = new Header({ path, size, mode: 0o600, type: "File", mtime: new Date() });
  if (header.encode()) yield new Pax({ path, size }).encode();
  yield header.block as Buffer;
  let sent = 0;
  for await (const chunk of checked({ content, digest })) {
    sent += chunk.length;
    if (sent > size)
      throw new HadoopError("its source changed during the deployment. Run pulumi up again when the file is complete.");
    yield chunk;
  }
  yield Buffer.alloc(-size & (BLOCK - 1));
}

/** Small pieces are joined, since each write is a packet. */
async function* archive(entries: [string, Upload["file"]][]): AsyncGenerator<Buffer> {
  let [held, size] = [[] as Buffer[], 0];
  for (const [path, file] of entries) {
    for await (const piece of entryOf(path, file)) {
      held.push(piece);
      size += piece.length;
      if (size < BATCH_BYTES) continue;
      yield Buffer.concat(held);
      [held, size] = [[], 0];
    }
  }
  yield Buffer.concat([...held, Buffer.alloc(2 * BLOCK)]);
}

export async function publish(
  host: Host,
  { beside, label, uploads, first = ":", before = [], after = [] }: Delivery,
): Promise<void> {
  if (!uploads.length) return void (await host.change(first, ...before, ...after));
  const staging = stagingFolder(host, beside, label);
  const folders = [...grouped(uploads, ({ path }) => posix.dirname(path))].map(([folder, some], index) => ({
    folder,
    files: some.map((upload) => {
      const name = `${index}/${posix.basename(upload.path)}`;
      return { ...upload, name, path: `${staging}/${name}` };
    }),
  }));
  const files = folders.flatMap((one) => one.files);
  const inherited = files.flatMap(({ path, existing }) =>
    existing?.type === "file" ? { path, attributes: { ...attributesOf(existing), mode: undefined } } : [],
  );
  const declared = files.map(({ path, existing, attributes }) => ({
    path,
    attributes: {
      ...attributes,
      mode: attributes.mode ?? (existing?.type === "file" ? attributesOf(existing).mode : "644"),
    },
  }));
  const script = [
    // Only root may give a file back to its owner.
    ...setAttributes(inherited).map((step) => `{ ${step}; } 2>/dev/null || :`),
    ...setAttributes(declared),
    ...before,
    ...folders.map(({ folder, files: some }) =>
      onAll(
        `mv -f -t ${word(folder)}`,
        some.map(({ path }) => path),
      ),
    ),
    'rm -rf "$staging"',
    ...after,
  ];
  const entries = files.map(({ name, file }): [string, Upload["file"]] => [name, file]);
  const line = [
    first,
    `staging=${word(staging)}`,
    'rm -rf "$staging"',
    `trap 'rm -rf "$staging"' EXIT`,
    'mkdir -m 700 "$staging"',
    '(cd "$staging" && tar -xmof -)',
    '. "$staging/script" </dev/null',
  ];
  await host.feed(line.join("; "), archive([...entries, ["script", textFileOf(`{ ${script.join("\n")}\n}\n`)]]));
}
