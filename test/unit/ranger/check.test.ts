import { expect, test } from "vitest";
import { Driver } from "../../support/driver";

const driver = new Driver("RangerPolicy", { ranger: { url: "http://127.0.0.1:1" } });
const rule = { users: ["a"], accesses: ["read"] };
const policy = { name: "p", type: "hdfs", resources: { path: "/a" }, allow: [rule] };
const UNKNOWN = "04da6b54-80e4-46f7-96ec-b56ff0331ba9";

test.each([
  [{ resources: { table: "t" } }, /resources .*must name, for hdfs, from the top: path/],
  [
    { type: "hive", resources: { database: "d", udf: "f", column: "c" } },
    /database > table > column; or database > udf/,
  ],
  [{ type: "hive", resources: { database: "d", table: [], column: "c" } }, /resources.column .*below an empty list/],
  [{ type: "hbase", resources: { table: "t", column: [] } }, /resources.column .*must not be empty/],
  [{ type: "hbase", resources: { table: "t" }, recursive: true }, /recursive .*applies only to a path/],
  [{ resources: { path: { except: ["/a"] } } }, /cannot be an exclusion/],
  [{ resources: { paths: "/a" } }, /"path"/],
  [{ allow: [{ ...rule, accesses: ["select"] }] }, /allow\[0\].accesses\[0\] .*one of read, write, execute/],
  [{ allow: [{ accesses: ["read"] }] }, /must have users, groups or roles/],
  [{ allow: [{ ...rule, users: [" a"] }] }, /no space at either end/],
  [{ denyExceptions: [rule] }, /has no effect without deny/],
  [{ allow: [], audit: false }, /must be on in a policy with no rule/],
])("%j fails in preview", (changes, message) =>
  expect(driver.preview({ ...policy, ...changes })).rejects.toThrow(message),
);

test.each([
  { type: UNKNOWN },
  { resources: UNKNOWN },
  { allow: UNKNOWN },
  { allow: [{ ...rule, accesses: [UNKNOWN] }] },
])("%j waits for its value", async (changes) => expect(await driver.preview({ ...policy, ...changes })).toBe("create"));
