import { posix } from "node:path";
import type { Mark } from "../core/marks";
import { normalPath } from "../core/posix";
import { fingerprint } from "../core/values";

export const PREFIX = "/webhdfs/v1";

const MAX_NAME_BYTES = 255;
const MAX_PATH_LENGTH = 8000;
const MAX_PATH_DEPTH = 1000;
const TEMPORARY = /^\.pulumi-hadoop-[0-9a-f]{20}\.tmp(\.xml)?$/;

export function flawIn(path: string): string | undefined {
  if (!path.startsWith("/")) return 'must be an absolute path with no scheme or host, such as "/apps/clicks"';
  if (path === "/") return "must name something below the root";
  if (path.length > MAX_PATH_LENGTH) return `may be ${MAX_PATH_LENGTH} characters long at most`;
  const names = normalPath(path).slice(1).split("/");
  if (names.length > MAX_PATH_DEPTH) return `may be ${MAX_PATH_DEPTH} levels deep at most`;
  if (names.some((name) => ["", ".", ".."].includes(name))) return 'must not hold "//", "." or ".."';
  if (names.includes(".snapshot") || names[0] === ".reserved") return "must not use a name that HDFS reserves";
  if (path.includes(":")) return 'must not hold ":", which HDFS forbids in names';
  if (/\p{Surrogate}/u.test(path)) return "must be valid Unicode";
  if (names.some((name) => Buffer.byteLength(name) > MAX_NAME_BYTES)) {
    return `may have names of ${MAX_NAME_BYTES} bytes at most`;
  }
  return undefined;
}

/** "=" stays raw, because some gateways take "%3D" literally. */
export function encodePath(path: string): string {
  return encodeURIComponent(path).replaceAll("%2F", "/").replaceAll("%3D", "=");
}

/**
 * Where something is prepared before it is renamed into place. The leading dot hides it from jobs, and the name is
 * the same on every try, so that the next run clears what an interrupted one left.
 */
export function temporarySibling(path: string, { project, stack }: Mark, purpose = ""): string {
  const id = fingerprint([project, stack, posix.basename(path), purpose]).slice(0, 20);
  return posix.join(posix.dirname(path), `.pulumi-hadoop-${id}.tmp`);
}

export function isTemporary(name: string): boolean {
  return TEMPORARY.test(name);
}

/** The order of a listing: by UTF-8 bytes, which Java reads as signed, so that "é" comes before "a". */
export function compareNames(a: string, b: string): number {
  const signed = (name: string): Uint8Array => Buffer.from(name).map((byte) => byte ^ 0x80);
  return Buffer.compare(signed(a), signed(b));
}
