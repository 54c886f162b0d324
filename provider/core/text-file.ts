import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { resolve } from "node:path";
import { codeOf, HadoopError, reasonOf } from "./errors";

export const MAX_TEXT_BYTES = 16 * 1024 * 1024;
/** What Windows puts where Latin-1 has control characters. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** An absolute path. A relative one starts at the program's folder, where Pulumi runs us. */
export function expandHome(path: string): string {
  return resolve(path.replace(/^~(?=\/|$)/, () => homedir()));
}

export function unreadable(path: string, property: string, error: unknown): HadoopError {
  if (error instanceof HadoopError) return error;
  const reason =
    codeOf(error) === "ENOENT"
      ? "does not exist. A relative path starts at the program's folder"
      : `cannot be read (${reasonOf(error)}). Check its permissions`;
  return new HadoopError(`${property} names ${expandHome(path)}, which ${reason}.`);
}

/** The size of a regular file. Reading a pipe or a device could block for ever. */
export function regularFileSize(path: string, property: string): number {
  const stats = statSync(expandHome(path));
  if (stats.isFile()) return stats.size;
  const kind = stats.isDirectory() ? "a folder" : "not a regular file";
  throw new HadoopError(`${property} names ${expandHome(path)}, which is ${kind}. Name a file.`);
}

function encodingOf(raw: Buffer): string {
  // Without a byte-order mark, UTF-16 shows by the zero half of its first character.
  if ((raw[0] === 0xff && raw[1] === 0xfe) || (raw[0] !== 0 && raw[1] === 0)) return "utf-16le";
  if ((raw[0] === 0xfe && raw[1] === 0xff) || raw[0] === 0) return "utf-16be";
  return isUtf8(raw) ? "utf-8" : "latin1";
}

/** Any byte is valid Latin-1, so another code page, or damaged UTF-8, shows only by what Western text never has. */
function decodeWestern(raw: Buffer, name: string): string {
  const text = raw.toString("latin1");
  const odd = text.search(/[\x80-\xff]{4}|[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}/);
  if (odd < 0) return text.replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80] as string);
  const line = text.slice(0, odd).split("\n").length;
  throw new HadoopError(
    `${name} is not valid UTF-8, and its line ${line} does not look like Latin-1. Save it as UTF-8.`,
  );
}

/** Text as editors save it (UTF-8, UTF-16 or Latin-1; a BOM or not; any line ending), with `\n` line ends. */
export function decodeText(raw: Buffer, name = "the file"): string {
  const encoding = encodingOf(raw);
  const bomless = raw.subarray(raw.toString("hex", 0, 3) === "efbbbf" ? 3 : 0);
  const decoded = encoding === "latin1" ? decodeWestern(bomless, name) : new TextDecoder(encoding).decode(bomless);
  return decoded.replace(/\r\n?/g, "\n");
}

export function readTextFile(path: string, property: string): string {
  try {
    if (regularFileSize(path, property) > MAX_TEXT_BYTES) {
      throw new HadoopError(
        `${property} names ${expandHome(path)}, which is over the limit of 16 MiB for text files. Check the path.`,
      );
    }
    const text = decodeText(readFileSync(expandHome(path)), expandHome(path));
    if (!text.includes("\0")) return text;
    throw new HadoopError(`${property} names ${expandHome(path)}, which is binary or UTF-32. Save it as UTF-8 text.`);
  } catch (error) {
    throw unreadable(path, property, error);
  }
}
