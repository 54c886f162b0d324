import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { defineResource, z } from "../../../dist/sdk/core.js";

const nothing = async () => {};
const RIGHT = {
  ...{ kind: "Note", module: "./note", noun: "note", service: "hdfs", args: { key: z.string() }, identity: ["key"] },
  ...{ read: nothing, values: nothing, create: nothing, update: nothing, delete: nothing },
};

test.each([
  [{ kind: 'a");' }, /kind must be the name of a class/],
  [{ module: "/home/me/note" }, /module must be a package, or a relative path/],
  [{ service: "kafka" }, /service must be one of "hdfs"/],
  [{ args: { key: z.string(), id: z.string() } }, /args.id has a bad name: it is taken/],
  [{ identity: ["name"] }, /identity\[0\] must be one of "key"/],
  [{ outputs: { key: nothing } }, /outputs.key has a bad name/],
  [{ read: undefined }, /read is missing/],
  [{ updat: nothing }, /Did you mean "update"/],
])("a definition with %j is refused", (change, message) => {
  expect(defineResource(RIGHT)).toBeTypeOf("function");
  expect(() => defineResource({ ...RIGHT, ...change })).toThrow(message);
});

test("the guide shows the example as it is", () => {
  const example = readFileSync("examples/own-resource/search-document.ts", "utf8");
  expect(readFileSync("docs/own-resources.md", "utf8")).toContain(example);
});
