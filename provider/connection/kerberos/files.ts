// What we must know of a keytab and of a ticket cache, in MIT's file formats. No key is read.
import { readFileSync } from "node:fs";
import { HadoopError } from "../../core/errors";
import { expandHome, regularFileSize, unreadable } from "../../core/text-file";

const MAX_BYTES = 16 * 1024 * 1024;
const KEYTAB_VERSION = 0x0502;
const CACHE_VERSIONS = { plain: 0x0503, withHeader: 0x0504 };

class Cursor {
  at = 0;

  constructor(private readonly bytes: Buffer) {}

  get isAtEnd(): boolean {
    return this.at >= this.bytes.length;
  }

  number(size: number): number {
    this.at += size;
    return this.bytes.readUIntBE(this.at - size, size);
  }

  /** Bytes after their length, which has `size` bytes. */
  text(size: number): string {
    const length = this.number(size);
    this.at += length;
    return this.bytes.toString("utf8", this.at - length, this.at);
  }

  principal(size: number): string {
    const [count, realm] = [this.number(size), this.text(size)];
    const parts: string[] = [];
    while (parts.length < count) parts.push(this.text(size));
    return `${parts.join("/")}@${realm}`;
  }
}

export function readKerberosFile(path: string, setting: string): Buffer {
  try {
    if (regularFileSize(path, setting) <= MAX_BYTES) return readFileSync(expandHome(path));
  } catch (error) {
    throw unreadable(path, setting, error);
  }
  throw new HadoopError(`${setting} names ${expandHome(path)}, which is over the limit of 16 MiB. Check the path.`);
}

/** Nothing if the bytes are no keytab. */
export function principalsIn(keytab: Buffer): string[] | undefined {
  const cursor = new Cursor(keytab);
  const names = new Set<string>();
  try {
    if (cursor.number(2) !== KEYTAB_VERSION) return undefined;
    while (!cursor.isAtEnd) {
      // A negative size is a hole.
      const size = cursor.number(4) | 0;
      if (size === 0) break;
      const end = cursor.at + Math.abs(size);
      if (end > keytab.length) return undefined;
      if (size > 0) names.add(cursor.principal(2));
      cursor.at = end;
    }
    return [...names];
  } catch {
    return undefined;
  }
}

/** A ticket-granting ticket. Times are in milliseconds. */
export interface Ticket {
  principal: string;
  start: number;
  end: number;
  renewableUntil: number;
}

/** Nothing if the bytes are no ticket cache, or hold no such ticket. */
export function ticketIn(cache: Buffer): Ticket | undefined {
  const cursor = new Cursor(cache);
  const name = (): string => {
    cursor.number(4);
    return cursor.principal(4);
  };
  try {
    const version = cursor.number(2);
    if (!Object.values(CACHE_VERSIONS).includes(version)) return undefined;
    if (version === CACHE_VERSIONS.withHeader) cursor.text(2);
    const principal = name();
    while (!cursor.isAtEnd) {
      const [, server] = [name(), name()];
      cursor.number(version === CACHE_VERSIONS.plain ? 4 : 2);
      cursor.text(4);
      const [login = 0, start, end = 0, renewableUntil = 0] = [1, 2, 3, 4].map(() => cursor.number(4) * 1000);
      if (server.startsWith("krbtgt/")) return { principal, start: start || login, end, renewableUntil };
      cursor.at += 5;
      for (const _list of ["addresses", "authorization data"]) {
        for (let left = cursor.number(4); left > 0; left--) {
          cursor.number(2);
          cursor.text(4);
        }
      }
      for (const _ticket of ["first", "second"]) cursor.text(4);
    }
  } catch {
    // Cut short.
  }
  return undefined;
}
