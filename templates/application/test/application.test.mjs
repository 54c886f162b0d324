import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";

// npm test puts the command on PATH.
test("the application's XML and properties are valid", () => {
  const { status, stdout, stderr, error } = spawnSync("pulumi-hadoop", ["validate", "app"], { encoding: "utf8" });
  assert.equal(status, 0, error ?? stdout + stderr);
});
