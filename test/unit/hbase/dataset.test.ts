import { expect, test } from "vitest";
import { Connection } from "../../../dist/provider/connection/connection.js";
import { Deadline } from "../../../dist/provider/core/deadline.js";
import { Ledger } from "../../../dist/provider/core/ledger.js";
import { loadContent } from "../../../dist/provider/hbase/dataset/content.js";
import { lifecycle } from "../../../dist/provider/hbase/dataset/lifecycle.js";
import { decodeManifest } from "../../../dist/provider/hbase/dataset/manifest.js";
import { testPreviews } from "../../support/preview";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
const scope = { connection: new Connection("{}"), deadline: new Deadline("1m") };
const file = (name, content) => ({ rows: undefined, source: scratch.write(name, content) });

testPreviews("HbaseDataset", { table: "n:t", rows: { r: { d: { q: "v" } } }, deleteRows: true }, [
  [{ table: "a:b:c" }, 'must be "namespace:name"'],
  [{ rows: undefined }, "is needed without source"],
  [{ source: "./rows.json" }, "cannot stand beside rows"],
  [{ rows: { "": { d: {} } } }, "needs a key of 1 to 32767 bytes"],
  [{ rows: { A: {}, "\\x41": {} } }, "repeats another row's key in another spelling"],
  [file("flat.json", '{"r": {"d:q": "v"}}'), `flat.json["r"]["d:q"] must be a family's name`],
  [file("list.json", "[]"), "list.json must be an object of rows"],
  [file("deep.yaml", "r: {d: {q: [1]}}"), 'deep.yaml["r"]["d"]["q"] must be text'],
  [file("null.json", '{"r": {"d": {"q": null}}}'), "or leave the cell out"],
  [file("twice.yaml", "r: {}\nr: {}"), "at line 2"],
]);

testPreviews(
  "HbaseTable",
  {
    name: "t",
    families: { d: { configuration: { a: 1 } } },
    coprocessors: [{ className: "a.B", jar: "/a.jar", priority: 1, properties: { a: 1 } }],
  },
  [
    [{ coprocessors: [{ className: "a.B" }, { className: "a.B" }] }, "must not repeat a class"],
    [{ coprocessors: [{ className: "a.B|1" }] }, "must be a Java class's full name"],
    [{ coprocessors: [{ className: "a.B", properties: { a: "1,2" } }] }, 'nor hold ","'],
  ],
);

const yaml = "007: {d: {é: 1.10, on: NO}}\n";

test.each([
  ["YAML", yaml],
  ["JSON", '{"007": {"d": {"on": "NO", "\\\\xC3\\\\xA9": 1.10}}}'],
  ["a BOM and CRLF", `\uFEFF${yaml.replace("\n", "\r\n")}`],
  ["UTF-16", Buffer.from(`\uFEFF${yaml}`, "utf16le")],
  ["Latin-1", Buffer.from(yaml, "latin1")],
])("a file in %s gives the cells as they are written", async (name, content) => {
  const inline = await loadContent({ rows: { "007": { d: { é: "1.10", on: "NO" } } } }, scope);
  expect(await loadContent(file(name, content), scope)).toEqual(inline);
  expect([...inline.rows.get("007")]).toEqual([
    ["d:on", "NO"],
    ["d:\xc3\xa9", "1.10"],
  ]);
});

test.each([
  [{ rows: { a: { d: { other: 1 } } } }, undefined],
  [{ table: "other", rows: { a: { d: { q: 2 } } } }, undefined],
  [{ rows: { a: { d: { q: 2 } } } }, 'both declare "d:q" in the row "a"'],
  [{ rows: { a: {} }, deleteValues: true }, "would delete the other's cells"],
  [{ rows: { b: {} }, deleteRows: true }, "would delete the other's rows"],
])("beside another dataset, %j is a mistake: %s", async (second, message) => {
  const ledger = new Ledger();
  const review = (args) => lifecycle.review({ table: "t", ...args }, { ...scope, keep: ledger.keep.bind(ledger) });
  await review({ table: "default:t", rows: { a: { d: { q: 1 } } } });
  expect((await review(second)).mistakes).toEqual(message ? [expect.stringContaining(message)] : []);
});

test("a stored manifest is read", () => {
  expect(decodeManifest({ cells: "i45WKlLSiVZKsSpU0lEK8QryjEgvz1DSKSkqTY2NjQUA" })).toEqual(
    new Map([["r", new Map([["d:q", { digest: "TJRIXgwh", owned: true }]])]]),
  );
});
