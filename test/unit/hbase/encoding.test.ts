import fc from "fast-check";
import { expect, test } from "vitest";
import { asMap, binaryMap, decodeReply, encodeCall } from "../../../provider/connection/thrift-codec";
import { HadoopError } from "../../../provider/core/errors";
import { keyBytes, keyText, splitKeys } from "../../../provider/hbase/row-keys";

const seeded = { seed: 13 };
const anyBytes = fc.uint8Array().map((array) => Buffer.from(array));

test("any row key survives its text form", () => {
  fc.assert(
    fc.property(anyBytes, (key) => keyBytes(keyText(key)).equals(key)),
    seeded,
  );
});

test("a range gives the asked number of regions, in order and inside its bounds", () => {
  const property = fc.property(fc.integer({ min: 2, max: 500 }), (regions) => {
    const keys = [keyBytes("a"), ...splitKeys({ start: "a", end: "zzz", regions }), keyBytes("zzz")];
    expect(keys).toHaveLength(regions + 1);
    expect(keys.slice(1).every((key, index) => key.compare(keys[index]) > 0)).toBe(true);
  });
  fc.assert(property, seeded);
});

test("a map of any bytes survives Thrift", () => {
  const property = fc.property(fc.dictionary(fc.string(), anyBytes), (map) => {
    expect(Object.entries(asMap(decodeReply(encodeCall("m", { 0: binaryMap(map) })).result))).toEqual(
      Object.entries(map),
    );
  });
  fc.assert(property, seeded);
});

test("a reply that is cut short anywhere, or is a web page, is an error that names the setting", () => {
  const whole = encodeCall("m", { 0: binaryMap({ key: "value" }) });
  for (let length = 0; length < whole.length; length++)
    expect(() => decodeReply(whole.subarray(0, length))).toThrow(HadoopError);
  expect(() => decodeReply(Buffer.from("<html>hello</html>"), "Check the url")).toThrow("Check the url");
});
