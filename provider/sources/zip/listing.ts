import { isUtf8 } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { type Entry, fromRandomAccessReaderPromise, getFileNameLowLevel, RandomAccessReader } from "yauzl";
import type { Deadline } from "../../core/deadline";
import { HadoopError, reasonOf, sentences } from "../../core/errors";
import type { LocatedFile } from "../types";

const MAX_ENTRIES = 100_000;
const MAX_UNPACKED_BYTES = 16 * 1024 ** 3;
const MAX_PATH_LENGTH = 4096;
const ENTRIES_PER_TURN = 1000;
const UTF8_FLAG = 0x800;
const [TYPE_BITS, FILE, FOLDER, SYMLINK] = [0o170000, 0o100000, 0o040000, 0o120000];
/** Systems on which the upper half of an entry's attributes is a Unix mode. */
const UNIX_MAKERS = [3, 19];

/** Where a file's bytes lie in the archive, and what they must unpack to. */
export interface Member {
  path: string;
  start: number;
  packedSize: number;
  size: number;
  deflated: boolean;
  crc: number;
}

export interface Listing {
  members: Map<string, Member>;
  /** Implied ones too, each after its parent. */
  folders: Set<string>;
}

/** A listing takes three tiny reads an entry, which the thread pool would make ten times slower. */
class DirectReader extends RandomAccessReader {
  constructor(private readonly descriptor: number) {
    super();
  }

  override read(
    buffer: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, count?: number) => void,
  ): void {
    try {
      const count = readSync(this.descriptor, buffer, offset, length, position);
      queueMicrotask(() => done(null, count));
    } catch (error) {
      done(error as Error);
    }
  }
}

function nameOf({ generalPurposeBitFlag: flags, fileNameRaw, extraFields }: Entry): string {
  // Many tools write UTF-8 and do not say so.
  return getFileNameLowLevel(isUtf8(fileNameRaw) ? flags | UTF8_FLAG : flags, fileNameRaw, extraFields, false);
}

function typeOf(entry: Entry): number {
  return UNIX_MAKERS.includes(entry.versionMadeBy >> 8) ? (entry.externalFileAttributes >>> 16) & TYPE_BITS : 0;
}

function flawIn(entry: Entry, name: string): string | undefined {
  if (/^(\/|[a-z]:\/)/i.test(name) || name.split("/").includes("..")) return "escapes its folder";
  if (entry.generalPurposeBitFlag & UTF8_FLAG && !isUtf8(entry.fileNameRaw)) return "is not named in valid UTF-8";
  if (name.includes("\0")) return "has a NUL in its name";
  if (name.length > MAX_PATH_LENGTH) return `has a path over the limit of ${MAX_PATH_LENGTH} characters`;
  if (typeOf(entry) === SYMLINK) return "is a symlink";
  if (entry.isEncrypted()) return "is encrypted";
  if (![0, 8].includes(entry.compressionMethod)) return "is compressed with a method other than deflate";
  // `zip` marks what it read from standard input as a pipe, so only an empty one is taken for special.
  if (![0, FILE, FOLDER].includes(typeOf(entry)) && !entry.uncompressedSize) return "is neither a file nor a folder";
  return undefined;
}

async function readListing(descriptor: number, label: string, deadline: Deadline): Promise<Listing> {
  const overLimit = (what: string): HadoopError => new HadoopError(`${label} ${what}, which is the limit. Split it.`);
  const tooMany = overLimit(`holds over ${MAX_ENTRIES} entries`);
  const refusal = (name: string, flaw: string): HadoopError =>
    new HadoopError(`${label} has an entry ${JSON.stringify(name.slice(0, 200))} that ${flaw}. Rebuild the archive.`);

  const reader = new DirectReader(descriptor);
  const options = { autoClose: false, decodeStrings: false };
  const zip = await fromRandomAccessReaderPromise(reader, fstatSync(descriptor).size, options);
  if (zip.entryCount > MAX_ENTRIES) throw tooMany;
  const { members, folders }: Listing = { members: new Map(), folders: new Set() };
  let unpacked = 0;
  for await (const entry of zip.eachEntry()) {
    if (zip.entriesRead % ENTRIES_PER_TURN === 0) await nextTurn();
    deadline.check(`${label} to be read`);
    const name = nameOf(entry);
    const flaw = flawIn(entry, name);
    if (flaw) throw refusal(name, flaw);
    unpacked += entry.uncompressedSize;
    if (unpacked > MAX_UNPACKED_BYTES) throw overLimit("unpacks to over 16 GiB");

    const names = name.split("/").filter((part) => part && part !== ".");
    const isFolder = name.endsWith("/") || typeOf(entry) === FOLDER;
    for (let depth = 1; depth <= names.length - (isFolder ? 0 : 1); depth++) {
      folders.add(names.slice(0, depth).join("/"));
    }
    if (folders.size + members.size > MAX_ENTRIES) throw tooMany;
    if (isFolder) continue;
    const path = names.join("/");
    if (!path) throw refusal(name, "has no name");
    if (members.has(path)) throw refusal(name, "appears twice");
    const { fileDataStart: start } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
    const { compressedSize: packedSize, uncompressedSize: size, crc32: crc } = entry;
    members.set(path, { path, start, packedSize, size, crc, deflated: entry.compressionMethod === 8 });
  }
  if (folders.size + members.size > MAX_ENTRIES) throw tooMany;
  for (const folder of folders) if (members.has(folder)) throw refusal(folder, "is both a file and a folder");
  return { members, folders };
}

/** An archive's table of contents, refused before anything is unpacked if any entry is unfit. */
export async function listArchive({ path, label }: LocatedFile, deadline: Deadline): Promise<Listing> {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    return await readListing(descriptor, label, deadline);
  } catch (error) {
    if (error instanceof HadoopError) throw error;
    throw new HadoopError(
      sentences(`${label} cannot be read as a ZIP archive: ${reasonOf(error)}`, "Name a folder, a ZIP or a JAR"),
    );
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
