import fc from "fast-check";
import { expect, test } from "vitest";
import { queryMistake, queryTokens, runnable } from "../../../provider/hive/query";
import { literal, sameLocation } from "../../../provider/hive/sql";
import { normalType, typeSql, widens } from "../../../provider/hive/types";

const seeded = { seed: 6, numRuns: 500 };

test("a literal holds nothing that Hive would act on, and stands for the text that it was made from", () => {
  const text = fc.string({
    unit: fc.oneof(fc.constantFrom(..."'\"\\-$;`\n\r0u{"), fc.string({ unit: "binary", minLength: 1, maxLength: 1 })),
  });
  const property = fc.property(text, (value) => {
    const inside = literal(value).slice(1, -1);
    expect(inside).not.toMatch(/['"`$;\n\r]|--|\\(?![01][0-7]{2})/);
    expect(inside.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(Number.parseInt(octal, 8)))).toBe(value);
  });
  fc.assert(property, seeded);
});

test("any text is a type that is understood, or reaches a statement only between quotes", () => {
  const words = fc.constantFrom(..."int string array map struct decimal varchar a `b` < > ( ) , : 5 ' ; --".split(" "));
  const property = fc.property(fc.array(words, { maxLength: 8 }), (parts) => {
    const type = parts.join(" ");
    expect(typeSql(type)).toMatch(/^([\w`<>(),:]+|'[^']*')$/);
    expect(normalType(normalType(type))).toBe(normalType(type));
  });
  fc.assert(property, seeded);
});

test.each([
  ["STRUCT< `From` : INTEGER, b: Map<string,NUMERIC> >", "struct<from:int,b:map<string,decimal(10,0)>>"],
  ["DOUBLE PRECISION", "double"],
  ["dec(7)", "decimal(7,0)"],
  ["TIMESTAMP  WITH LOCAL TIME ZONE", "timestamp with local time zone"],
])("%s is %s", (declared, normal) => {
  expect(normalType(declared)).toBe(normal);
});

test.each([
  ["tinyint", "bigint", true],
  ["bigint", "int", false],
  ["int", "double", false],
  ["varchar(9)", "varchar(10)", true],
  ["varchar(10)", "varchar(9)", false],
  ["char(3)", "string", false],
  ["decimal(5,2)", "decimal(9,2)", true],
  ["decimal(5,2)", "decimal(6,4)", false],
])("%s to %s keeps every value: %s", (from, to, expected) => {
  expect(widens(from, to)).toBe(expected);
});

test("a location without a file system matches any, and one with it only its own", () => {
  const matches = ["/a/b/", "hdfs:///a/b", "hdfs://ns/a//b", "hdfs://other/a/b", "/a"].map((one) =>
    sameLocation("hdfs://ns/a/b", one),
  );
  expect(matches).toEqual([true, true, true, false, false]);
});

test("a query from a file saved on Windows is the same query, and a hint or a quoted comment is part of it", () => {
  const query = "SELECT /*+ MAPJOIN(b) */ '-- a' FROM t";
  const saved = `\uFEFF-- it's\r\n${query} -- the end\r\n;\r\n`;
  expect([queryMistake(saved), runnable(saved), queryTokens(saved)]).toEqual([undefined, query, queryTokens(query)]);
  expect(queryTokens(query)).toContain("/*+ MAPJOIN(b) */");
});

test("a query of comments or quotes that never close is refused in one pass", () => {
  expect(queryMistake(`SELECT ${"/* ".repeat(300_000)}`)).toContain("not closed");
  expect(queryMistake(`SELECT '${"\\'".repeat(300_000)}`)).toContain("not closed");
});
