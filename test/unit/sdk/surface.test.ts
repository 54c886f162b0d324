import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderOf, RELEASES } from "../../recorded/releases";
import { breaches, surface } from "../../recorded/surface";

const today = surface();

test.each(RELEASES)("the types, config keys, commands and flags of %s are still offered", (release) => {
  const recorded = readFileSync(join(folderOf(release), "surface.txt"), "utf8")
    .trim()
    .split("\n");
  expect(breaches(recorded, today)).toEqual([]);
});

test("a lost fact or a new demand is a breach, and an addition is none", () => {
  const lost = [
    'HdfsFolderArgs.timeout defaults to "10m"',
    'YarnServiceArgs.state takes "stopped"',
    "pulumi-hadoop/status has --since <value>",
    "stack.config.hadoop:cluster.hbase has thriftUrl",
  ];
  const changed = [
    ...today.filter((fact) => !lost.includes(fact)),
    "HdfsFolderArgs requires owner",
    "New requires name",
  ];
  expect(breaches(today, changed)).toEqual([
    ...lost.map((fact) => `no longer: ${fact}`),
    "now: HdfsFolderArgs requires owner",
  ]);
});
