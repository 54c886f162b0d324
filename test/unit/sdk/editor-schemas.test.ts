import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { load } from "js-yaml";
import { expect, test } from "vitest";

const ROOT = join(import.meta.dirname, "../../..");
const textOf = (path) => readFileSync(join(ROOT, path), "utf8");
const [stack, description] = ["stack", "description"].map((name) =>
  new Ajv({ strict: false }).compile(JSON.parse(textOf(`schemas/${name}.json`))),
);
const errorsOf = (validate, text) =>
  validate(load(text)) ? [] : validate.errors.map(({ instancePath }) => instancePath);

test("the manual's stack config is valid, with a Pulumi secret too, and a misspelt key is not", () => {
  const sample = /```yaml\n(.*?)```/s.exec(textOf("docs/cluster.md"))[1];
  expect(errorsOf(stack, sample)).toEqual([]);
  expect(errorsOf(stack, sample.replace("{ env: SEARCH_PASSWORD }", '{ secure: "v1:abc" }'))).toEqual([]);
  expect(errorsOf(stack, sample.replace("thriftUrl", "thrift"))).toContain("/config/hadoop:cluster/hbase");
});

test("the description with every key is valid, with expressions for numbers, and a misspelt key is not", () => {
  for (const name of ["infra", "app"])
    expect(errorsOf(description, textOf(`test/unit/hadeploy/descriptions/everything/${name}.yml`))).toEqual([]);
  expect(errorsOf(description, "kafka_topics: [{ name: a, partition_factor: <<count>>, when: no }]")).toEqual([]);
  expect(errorsOf(description, "kafka_topics: [{ partition_factor: many }]")).toContain(
    "/kafka_topics/0/partition_factor",
  );
  expect(errorsOf(description, "folders: [{ pth: /a }]")).toContain("/folders/0");
});
