import { closeSync, createReadStream, openSync, readSync } from "node:fs";
import { pipeline } from "node:stream";
import { crc32, createInflateRaw, inflateRawSync } from "node:zlib";
import { codeOf, HadoopError, reasonOf } from "../../core/errors";
import type { Content } from "../content";
import type { LocatedFile } from "../types";
import type { Member } from "./listing";

/** An entry of up to this size is unpacked in one step, which is several times faster than a stream. */
const CHUNK = 256 * 1024;
const WRONG_SIZE = "its size is not the one stated";

function unpackAtOnce(archive: string, { start, packedSize, size, deflated }: Member): Buffer {
  const packed = Buffer.alloc(packedSize);
  const descriptor = openSync(archive, "r");
  try {
    readSync(descriptor, packed, 0, packedSize, start);
  } finally {
    closeSync(descriptor);
  }
  return deflated && packedSize ? inflateRawSync(packed, { maxOutputLength: size + 1 }) : packed;
}

function unpack(archive: string, member: Member): AsyncIterable<Buffer> | Buffer[] {
  const { start, packedSize, size, deflated } = member;
  if (!packedSize || Math.max(packedSize, size) <= CHUNK) return [unpackAtOnce(archive, member)];
  const packed = createReadStream(archive, { start, end: start + packedSize - 1, highWaterMark: CHUNK });
  // A failure reaches the reader through the last stream.
  return deflated ? pipeline(packed, createInflateRaw({ chunkSize: CHUNK }), () => {}) : packed;
}

/** An entry's bytes, checked against its stated size and CRC. The archive is open only while they are read. */
export function memberContent(archive: LocatedFile, member: Member): Content {
  return async function* () {
    let [size, crc] = [0, 0];
    try {
      for await (const chunk of unpack(archive.path, member)) {
        size += chunk.length;
        if (size > member.size) break;
        if (!chunk.length) continue;
        crc = crc32(chunk, crc);
        yield chunk;
      }
      if (size !== member.size) throw new Error(WRONG_SIZE);
      if (crc !== member.crc) throw new Error("its CRC is wrong");
    } catch (error) {
      const reason = codeOf(error) === "ERR_BUFFER_TOO_LARGE" ? WRONG_SIZE : reasonOf(error);
      throw new HadoopError(
        `${archive.label} has an entry ${JSON.stringify(member.path)} that cannot be unpacked: ${reason}. Rebuild the archive.`,
      );
    }
  };
}
