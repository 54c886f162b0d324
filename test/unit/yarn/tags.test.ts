import { expect, test } from "vitest";
import { sameStack } from "../../../provider/core/marks";
import { stampIn, tagsFor } from "../../../provider/yarn/tags";

const ours = { project: "Clicks", stack: "Dev", resource: "stream", token: "abc" };
const appOf = (mark) => ({ applicationTags: ["web", ...tagsFor({ mark, revision: "r1" })].join(",").toLowerCase() });

test("the mark keeps its stored form, and survives YARN's lower-casing", () => {
  expect(tagsFor({ mark: ours, revision: "r1" })).toEqual([
    "pulumi-hadoop.project:clicks",
    "pulumi-hadoop.stack:dev",
    "pulumi-hadoop.owner:407d85bb82588bc9:abc:r1",
  ]);
  expect(stampIn(appOf(ours), ours)).toEqual({ mark: ours, revision: "r1" });
});

test("stacks that differ only in case, or beyond a tag's length, are told apart", () => {
  const long = "s".repeat(99);
  for (const [mine, theirs] of [
    ["dev", "DEV"],
    [`${long}a`, `${long}b`],
  ]) {
    const [me, other] = [mine, theirs].map((stack) => ({ ...ours, project: "p", stack }));
    expect(sameStack(stampIn(appOf(other), me).mark, me)).toBe(false);
    expect(tagsFor({ mark: other, revision: "r".repeat(24) }).every((tag) => tag.length <= 100)).toBe(true);
  }
});
