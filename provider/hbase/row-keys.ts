import { z } from "zod";
import { text } from "../core/schema";

const MAX_REGIONS = 10_000;
const MAX_KEY_LENGTH = 1024;
const ESCAPE = /(\\x[0-9A-Fa-f]{2})/;

/** The bytes of a key: UTF-8, with `\xHH` for any other byte, as the HBase shell prints them. */
export function keyBytes(key: string): Buffer {
  return Buffer.concat(
    key.split(ESCAPE).map((part, i) => (i % 2 ? Buffer.from(part.slice(2), "hex") : Buffer.from(part))),
  );
}

export function keyText(bytes: Buffer): string {
  const escaped = (char: string): string => `\\x${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
  return bytes.toString("latin1").replace(/[^ -[\]-~]/g, escaped);
}

const rowKey = text.max(MAX_KEY_LENGTH, `may be ${MAX_KEY_LENGTH} characters long at most`);

const range = z
  .strictObject({
    start: rowKey.describe("The lowest key expected. It is not a split itself."),
    end: rowKey.describe("The highest key expected. It is not a split itself."),
    regions: z.int().min(2).max(MAX_REGIONS).describe("How many regions of equal width."),
  })
  .meta({ title: "HbaseSplitRange" });

type Range = z.infer<typeof range>;

/** Both bounds are padded with zeros to one length and read as numbers. Nothing if the range is too narrow. */
function divide({ start, end, regions }: Range): Buffer[] {
  const width = Math.max(keyBytes(start).length, keyBytes(end).length);
  const number = (key: string): bigint =>
    BigInt(
      `0x0${keyBytes(key)
        .toString("hex")
        .padEnd(width * 2, "0")}`,
    );
  const step = (number(end) - number(start) + 1n) / BigInt(regions);
  const keyAt = (index: number): string => (number(start) + step * BigInt(index)).toString(16).padStart(width * 2, "0");
  return step < 1n ? [] : Array.from({ length: regions - 1 }, (_, index) => Buffer.from(keyAt(index + 1), "hex"));
}

export const splits = z.union([
  z
    .array(rowKey)
    .max(MAX_REGIONS)
    .refine((keys) => new Set(keys.map((key) => keyText(keyBytes(key)))).size === keys.length, "must not repeat a key"),
  range.refine(
    (value) => value.regions < 2 || value.regions > MAX_REGIONS || divide(value).length > 0,
    "must have start below end, with a key for each region",
  ),
]);

/** The first key of every region but the first, in order. */
export function splitKeys(declared: z.infer<typeof splits> = []): Buffer[] {
  return Array.isArray(declared) ? declared.map(keyBytes).sort(Buffer.compare) : divide(declared);
}
