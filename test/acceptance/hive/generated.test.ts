import fc from "fast-check";
import { expect, test } from "vitest";
import { Driver } from "../../support/driver";
import { cluster, unique } from "../../support/sandbox";

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const text = fc.string({ unit: fc.constantFrom(..."ab '\"`\\;-$é漢{}%\n\t\x01"), maxLength: 8 });
const simple = fc.constantFrom(
  "INT",
  "integer",
  "bigint",
  "String",
  "VARCHAR( 20 )",
  "char(3)",
  "decimal",
  "NUMERIC(12, 3)",
  "double precision",
  "date",
  "timestamp",
  "boolean",
);
const { type } = fc.letrec((tie) => ({
  type: fc.oneof(
    { depthSize: "small", maxDepth: 2 },
    simple,
    tie("type").map((inner) => `ARRAY < ${inner} >`),
    tie("type").map((inner) => `map<string, ${inner}>`),
    fc.tuple(tie("type"), simple).map(([a, b]) => `struct<From:${a}, b_2 : ${b}>`),
  ),
}));
const columns = (names, kind, minLength) =>
  fc.uniqueArray(fc.record({ name: fc.constantFrom(...names), type: kind, comment: maybe(text) }), {
    minLength,
    maxLength: 3,
    selector: ({ name }) => name,
  });

const table = fc
  .record({
    columns: columns(["a", "B", "select", "c_1"], type, 0),
    partitionedBy: columns(["day", "Hour"], fc.constantFrom("string", "INT", "date"), 0),
    comment: maybe(text),
    storedAs: maybe(fc.constantFrom("textfile", "SEQUENCEFILE", "RCFILE", "ORC", "Parquet", "AVRO", "JSONFILE")),
    delimited: maybe(fc.record({ fields: fc.constantFrom(",", "\t", "\x01", "'", ";"), nullAs: maybe(text) })),
    serdeProperties: maybe(fc.dictionary(fc.constantFrom("x", "y'"), text)),
    clusteredBy: maybe(
      fc.record({
        columns: fc.constant(["Id"]),
        buckets: fc.integer({ min: 1, max: 8 }),
        sortedBy: maybe(fc.constantFrom("asc", "DESC").map((direction) => [{ column: "id", direction }])),
      }),
    ),
    skewedBy: maybe(
      fc.record({
        columns: fc.constant(["id"]),
        values: fc.array(fc.tuple(fc.nat(20)), { minLength: 1, maxLength: 3 }),
        storedAsDirectories: fc.boolean(),
      }),
    ),
    properties: maybe(fc.dictionary(fc.constantFrom("p", "Q q"), fc.oneof(text, fc.boolean(), fc.nat()))),
  })
  .map((args) => ({ ...args, columns: [{ name: "id", type: "int" }, ...args.columns] }));

test.concurrent.each([1, 2])(
  "a generated table reads back as no change, created or changed from another (seed %i)",
  async (seed) => {
    const [name, changed] = [unique("changed"), new Driver("HiveTable", cluster)];
    for (const args of fc.sample(table, { seed, numRuns: 15 })) {
      const created = new Driver("HiveTable", cluster);
      const failure = (error) =>
        expect.fail(`${JSON.stringify(args)}\nafter ${JSON.stringify(changed.inputs)}\n${error.message}`);
      await created.converge({ ...args, name: unique("created") }).catch(failure);
      await created.destroy();
      await changed
        .converge({ ...args, name, external: true, allowUnsafeAlter: true, allowRecreate: true })
        .catch(failure);
    }
  },
);
