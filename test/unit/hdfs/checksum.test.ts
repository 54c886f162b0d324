import fc from "fast-check";
import { expect, test } from "vitest";
import { HdfsChecksum, layoutOf, md5Of, USUAL_LAYOUT } from "../../../dist/provider/hdfs/checksum.js";

const MIB = 1024 * 1024;

function sum(pieces, layout = USUAL_LAYOUT) {
  const checksum = new HdfsChecksum(layout);
  for (const piece of pieces) checksum.update(Buffer.from(piece));
  return checksum.digest();
}

const layouts = fc.record({
  blockSize: fc.constantFrom(512, 1024, 1536, MIB),
  bytesPerCrc: fc.constantFrom(1, 4, 128, 512),
  crc: fc.constantFrom("crc32", "crc32c"),
});

test.each([
  ["nothing", "", 128 * MIB, "70bc8f4b72a86921468bf8e8441dce51"],
  ["one line", "bar\n", 128 * MIB, "27c076e4987344253650d3335a5d08ce"],
  ["three blocks", "a".repeat(3 * MIB), MIB, "2f8812a8b57d01ffb5ec263ea71db4fe"],
])("%s sums as on a real cluster", (_, text, blockSize, expected) => {
  expect(sum([text], { ...USUAL_LAYOUT, blockSize })).toBe(expected);
});

test("any chunking gives the same sum", () => {
  const pieces = fc.array(fc.uint8Array({ maxLength: 1500, size: "max" }));
  fc.assert(
    fc.property(pieces, layouts, (parts, layout) => sum(parts, layout) === sum([Buffer.concat(parts)], layout)),
    { seed: 1 },
  );
});

test("any flipped bit gives another sum", () => {
  const content = fc.uint8Array({ minLength: 1, maxLength: 4000, size: "max" });
  fc.assert(
    fc.property(content, fc.nat(), layouts, (bytes, bit, layout) => {
      const index = (bit >> 3) % bytes.length;
      return sum([bytes.with(index, bytes[index] ^ (1 << (bit % 8)))], layout) !== sum([bytes], layout);
    }),
    { seed: 2 },
  );
});

test("a server's answer gives the layout and the MD5", () => {
  const md5 = "27c076e4987344253650d3335a5d08ce";
  const answer = { algorithm: "MD5-of-0MD5-of-512CRC32C", bytes: `000002000000000000000000${md5}00000000` };
  expect([layoutOf(answer, 128 * MIB), md5Of(answer)]).toEqual([USUAL_LAYOUT, md5]);
  expect(layoutOf({ algorithm: "MD5-of-4MD5-of-256CRC32" }, 1024)).toEqual({
    blockSize: 1024,
    bytesPerCrc: 256,
    crc: "crc32",
  });
  expect(layoutOf({ algorithm: "COMPOSITE-CRC32C" }, 1024)).toBeUndefined();
});
