import { EventEmitter, once } from "node:events";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Connection } from "../../../provider/connection/connection";
import { Deadline } from "../../../provider/core/deadline";
import { decodeMark, encodeMark, markFor, sameStack } from "../../../provider/core/marks";
import { redact } from "../../../provider/core/secrets";
import { decodeText } from "../../../provider/core/text-file";
import { bytes, milliseconds } from "../../../provider/core/units";
import { fingerprint, same } from "../../../provider/core/values";

const seeded = { seed: 7 };

test.each([
  ["500ms", 500],
  ["90s", 90_000],
  ["1h30m", 5_400_000],
  ["1.5 d", 129_600_000],
  ["2w", 1_209_600_000],
  ["10", NaN],
  ["1y", NaN],
  ["", NaN],
])("the duration %j is %d ms", (text, expected) => expect(milliseconds(text)).toBe(expected));

test.each([
  ["4096", 4096],
  ["64KB", 65_536],
  ["1.5 GiB", 1_610_612_736],
  ["2t", 2 ** 41],
  ["10b", 10],
  ["GB", NaN],
  ["-1", NaN],
])("the size %j is %d bytes", (text, expected) => expect(bytes(text)).toBe(expected));

test("values are the same whatever the order of their keys, and differ when one entry does", () => {
  const property = fc.property(fc.dictionary(fc.string(), fc.jsonValue(), { minKeys: 1 }), (bag) => {
    const reversed = Object.fromEntries(Object.entries(bag).reverse());
    expect([same(bag, reversed), fingerprint(bag)]).toEqual([true, fingerprint(reversed)]);
    const [key] = Object.keys(bag);
    expect(same(bag, { ...bag, [key]: [bag[key]] })).toBe(false);
  });
  fc.assert(property, seeded);
});

test("the mark keeps its stored form, and a damaged one is a stranger's", () => {
  const mark = markFor("urn:pulumi:dev::clicks::a:b:C$pulumi-nodejs:dynamic/hadoop:HdfsFile::x::y", "t");
  expect(encodeMark(mark)).toBe('{"project":"clicks","stack":"dev","resource":"x::y","token":"t"}');
  expect(decodeMark(encodeMark(mark))).toEqual(mark);
  for (const damaged of ["", "{", "null", "[]"])
    expect([decodeMark(damaged)?.stack, sameStack(decodeMark(damaged), mark)]).toEqual(["?", false]);
});

test("a secret is hidden however a server repeats it", () => {
  const secret = 'p&ss <"w0rd">\nline two';
  const echoes = [
    secret,
    JSON.stringify(secret).slice(1, -1),
    encodeURIComponent(secret),
    'p&amp;ss &lt;"w0rd"&gt;\nline two',
    "line two",
  ];
  for (const echo of echoes) expect(redact(`<${echo}>`, [secret])).toBe("<[secret]>");
});

test("text reads the same however it was saved", () => {
  const savers = [
    (text) => Buffer.from(text),
    (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`),
    (text) => Buffer.from(text.replaceAll("\n", "\r")),
    (text) => Buffer.from(text, "latin1"),
    (text) => Buffer.from(text, "utf16le"),
    (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
    (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  ];
  const property = fc.property(fc.string({ unit: fc.constantFrom(..."ab =\n", "éa", "üb") }), (tail) => {
    for (const save of savers) expect(decodeText(save(`k${tail}`))).toBe(`k${tail}`);
  });
  fc.assert(property, seeded);
});

test("Windows' own characters are read, and another code page or damaged UTF-8 is refused with its line", () => {
  expect(decodeText(Buffer.from([0x80, 0x20, 0x93, 0x61, 0x94, 0x9f]))).toBe("€ “a”Ÿ");
  const cyrillic = Buffer.from([0x61, 0x0a, 0xc4, 0xe8, 0xe2, 0xe0]);
  const damaged = Buffer.concat([Buffer.from([0xeb, 0x0a]), Buffer.from("Zürich")]);
  for (const raw of [cyrillic, damaged])
    expect(() => decodeText(raw, "a.txt")).toThrow("a.txt is not valid UTF-8, and its line 2");
});

test("work that waits for its turn gives up at its own deadline, and is never started", async () => {
  const connection = new Connection("{}");
  const started = [];
  const gate = new EventEmitter();
  const inTurn = (limit, name, work) =>
    connection.inTurn("the table", new Deadline(limit), async () => work(started.push(name)));
  const first = inTurn("1m", "first", () => once(gate, "open"));
  const [hasty, patient] = [inTurn("50ms", "hasty", String), inTurn("1m", "patient", String)];
  await expect(hasty).rejects.toThrow("gave up after 50ms while waiting for its turn at the table");
  gate.emit("open");
  await Promise.all([first, patient]);
  expect(started).toEqual(["first", "patient"]);
});
