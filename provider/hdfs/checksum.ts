import { createHash, type Hash } from "node:crypto";
import type { FileChecksum } from "./client";

/** What the checksum of a file depends on besides its bytes. */
export interface Layout {
  blockSize: number;
  bytesPerCrc: number;
  crc: "crc32" | "crc32c";
}

export const USUAL_LAYOUT: Layout = { blockSize: 128 * 1024 * 1024, bytesPerCrc: 512, crc: "crc32c" };
const SMALLEST_PADDING = 32;
const WINDOW_CHUNKS = 256;

/** The layout that a server's checksum was made with, if it is of the kind that we can compute. */
export function layoutOf({ algorithm }: FileChecksum, blockSize: number): Layout | undefined {
  const [, bytesPerCrc, castagnoli] = /^MD5-of-\d+MD5-of-(\d+)CRC32(C?)$/.exec(algorithm) ?? [];
  if (bytesPerCrc === undefined) return undefined;
  // An empty file names no chunk size, and any gives the same sum.
  return { blockSize, bytesPerCrc: Number(bytesPerCrc) || 512, crc: castagnoli ? "crc32c" : "crc32" };
}

/** The MD5 inside a server's checksum, after its two size fields. */
export function md5Of({ bytes }: FileChecksum): string {
  return bytes.slice(24, 56);
}

/** HDFS's file checksum, computed as the bytes go by: the MD5 of each block's MD5 of its chunks' CRCs. */
export class HdfsChecksum {
  private readonly crcOf: (chunk: Buffer) => number;
  /** Copying bytes under lasting views costs less than making, and collecting, a view of every chunk. */
  private readonly window: Buffer;
  private readonly chunks: Buffer[];
  private readonly blockDigests: Buffer[] = [];
  private block: Hash = createHash("md5");
  private blockFill = 0;
  private rest: Buffer = Buffer.alloc(0);

  constructor(private readonly layout: Layout) {
    this.crcOf = (require("@node-rs/crc32") as typeof import("@node-rs/crc32"))[layout.crc];
    const size = layout.bytesPerCrc;
    this.window = Buffer.allocUnsafe(WINDOW_CHUNKS * size);
    this.chunks = Array.from({ length: WINDOW_CHUNKS }, (_, i) => this.window.subarray(i * size, (i + 1) * size));
  }

  update(bytes: Buffer): void {
    const data = this.rest.length ? Buffer.concat([this.rest, bytes]) : bytes;
    const whole = data.length - (data.length % this.layout.bytesPerCrc);
    this.addChunks(data.subarray(0, whole));
    this.rest = data.subarray(whole);
  }

  digest(): string {
    this.addChunks(this.rest);
    if (this.blockFill) this.endBlock();
    // Hadoop hashes the whole buffer that holds the digests, unused end included.
    const digests = Buffer.concat(this.blockDigests);
    const padded = Buffer.alloc(2 ** Math.ceil(Math.log2(Math.max(digests.length, SMALLEST_PADDING))));
    digests.copy(padded);
    return createHash("md5").update(padded).digest("hex");
  }

  private addChunks(data: Buffer): void {
    const { blockSize } = this.layout;
    for (let start = 0; start < data.length; ) {
      const length = data.copy(this.window, 0, start, start + blockSize - this.blockFill);
      this.block.update(this.crcsOfWindow(length));
      start += length;
      this.blockFill += length;
      if (this.blockFill === blockSize) this.endBlock();
    }
  }

  private crcsOfWindow(length: number): Buffer {
    const { bytesPerCrc } = this.layout;
    const crcs = Buffer.allocUnsafe(Math.ceil(length / bytesPerCrc) * 4);
    for (let chunk = 0, start = 0; start < length; chunk++, start += bytesPerCrc) {
      const bytes = start + bytesPerCrc > length ? this.window.subarray(start, length) : this.chunks[chunk];
      crcs.writeUInt32BE(this.crcOf(bytes as Buffer), chunk * 4);
    }
    return crcs;
  }

  private endBlock(): void {
    this.blockDigests.push(this.block.digest());
    this.block = createHash("md5");
    this.blockFill = 0;
  }
}
