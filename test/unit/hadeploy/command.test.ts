import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
const MAIN = join(import.meta.dirname, "../../../dist/cli/main.js");
scratch.write("app.yml", 'vars:\n  a: file\n  b: "${b}!"\n  list: [1, x]\n');

/** With no Pulumi in reach. */
function hadeploy(...flags) {
  const env = { PATH: "/nowhere", HOME: scratch.path };
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, "hadeploy", ...flags], {
    cwd: scratch.path,
    env,
    encoding: "utf8",
  });
  return { status, text: stdout + stderr };
}

test("--var counts at its place among the files, and dumpvars says where each value is from", () => {
  const { text } = hadeploy(
    "--var",
    "a=1",
    "--var",
    "b=x = y",
    "--src",
    "app.yml",
    "--var",
    "c=2",
    "--action",
    "dumpvars",
  );
  expect(text.split("\n")).toEqual([
    "---",
    "a: file   (app.yml)",
    "b: x = y!   (app.yml)",
    "c: '2'   (--var)",
    "hadeploy_action: dumpvars   (--action)",
    "list: [1, x]   (app.yml)",
    "---",
    "",
  ]);
});

test.each([
  [["--action", "NONE", "--loggingConf", "x"], 0, /valid.*--loggingConf has no effect/s],
  [["--action", "depoly"], 1, /Did you mean "deploy"/],
  [["--action", "none", "--scope", "hive,kafak"], 1, /Did you mean "kafka"/],
  [["--action", "deploy", "--prune", "--scope", "hive"], 1, /cannot stand beside/],
  [["--action", "deploy"], 1, /The Pulumi CLI is not on PATH/],
  [["--action", "none", "--var", "novalue"], 1, /name=value/],
  [
    ["--action", "none", "--vaultPasswordFile", "absent"],
    1,
    /--vaultPasswordFile names .*absent, which does not exist/,
  ],
])("%j exits with %i", (flags, status, message) => {
  expect(hadeploy("--var", "b=1", "--src", "app.yml", ...flags)).toEqual({
    status,
    text: expect.stringMatching(message),
  });
});
