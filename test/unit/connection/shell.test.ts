import { createHmac } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { LocalShell, quote } from "../../../provider/connection/shell";
import { keysFor } from "../../../provider/connection/ssh/known-hosts";
import { Deadline } from "../../../provider/core/deadline";

test("any text is one shell word", async () => {
  const words = fc.sample(fc.string({ unit: fc.constantFrom(..."'\"\\$`(){}*?~#!&|;<> \t\n-aé") }), {
    seed: 11,
    numRuns: 500,
  });
  const { stdout } = await new LocalShell().run(`printf '%s\\0' ${words.map(quote).join(" ")}`, new Deadline("20s"));
  expect(stdout.split("\0").slice(0, -1)).toEqual(words);
});

const hashed = (name) => `|1|c2FsdA==|${createHmac("sha1", "salt").update(name).digest("base64")}`;

test.each([
  ["edge1,10.0.0.1", 22, true],
  ["EDGE1", 22, true],
  ["edge1", 2222, false],
  ["[edge1]:2222", 2222, true],
  ["[edge1]:2222", 22, false],
  ["edge?", 22, true],
  ["*,!edge1", 22, false],
  ["edge.", 22, false],
  ["#edge1,edge1", 22, false],
  ["@cert-authority *", 22, false],
  [hashed("edge1"), 22, true],
  [hashed("[edge1]:2222"), 2222, true],
  [hashed("edge2"), 22, false],
])("the known_hosts entry %s on port %i trusts edge1: %s", (hosts, port, trusted) => {
  expect(keysFor(`\n  ${hosts}\tssh-ed25519 a2V5 comment\n`, "edge1", port).trusted.map(String)).toEqual(
    trusted ? ["key"] : [],
  );
});
