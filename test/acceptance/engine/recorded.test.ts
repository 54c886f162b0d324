import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { KINDS } from "../../../dist/provider/registry.js";
import { folderOf, RELEASES } from "../../recorded/releases";
import { copiedProject, Stack } from "../../support/engine";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();

test("some release's recorded state holds each kind of resource", () => {
  const states = RELEASES.map((release) => readFileSync(join(folderOf(release), "state.json"), "utf8")).join("");
  expect(KINDS.filter((kind) => !states.includes(`dynamic/hadoop:${kind}"`))).toEqual([]);
});

test.each(RELEASES)("the program of %s compiles, and its state previews as unchanged", async (release) => {
  const project = copiedProject(inject("pulumi"), join(scratch.path, release), "recorded", folderOf(release));
  const stack = new Stack(project, "dev");
  await stack.must("stack", "init");
  await stack.must("stack", "import", "--file", "state.json");
  const { text } = await stack.must("preview", "--expect-no-changes");
  expect(Number(/(\d+) unchanged/.exec(text)[1])).toBeGreaterThan(KINDS.length);

  appendFileSync(join(project.folder, "site/lib/notes.txt"), "more");
  project.env.PULUMI_NODEJS_TRANSPILE_ONLY = "true";
  expect((await stack.must("preview")).changes).toMatchObject({ site: "update", tree: "update", launched: "update" });
});
