// Writes the SDK's classes, the reference tables and the JSON Schemas from the schemas. With --check, fails if they are out of date.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { shared } from "../../provider/connection/access-settings";
import { clusterSchema } from "../../provider/connection/settings";
import { schema as applicationSchema } from "../../provider/oozie/application/args";
import { KINDS, lifecycleOf } from "../../provider/registry";
import { describedSchema, stackSchema } from "./editor-schemas";
import { readPage } from "./page";
import { argumentTables, outputTable, withBlock } from "./reference";
import { argsModule, HEADER, type Homes, resourceModule } from "./sdk";
import { shapeOf } from "./shapes";

const files = new Map<string, string>();
const modules: string[] = [];
const homes: Homes = new Map();

function read(file: string): string {
  return existsSync(file) ? readFileSync(file, "utf8") : "";
}

function addFormatted(file: string, source: string): void {
  const biome = require.resolve("@biomejs/biome/bin/biome");
  const args = [biome, "format", `--stdin-file-path=${file}`];
  files.set(file, execFileSync(process.execPath, args, { input: source, encoding: "utf8" }));
}

function addSource(name: string, source: string): void {
  addFormatted(`sdk/generated/${name}.ts`, source);
  modules.push(name);
}

function addPage(file: string, block: string): void {
  files.set(file, withBlock(read(file), file, block));
}

addSource("cluster-args", argsModule("ClusterArgs", shapeOf(clusterSchema), "cluster-args", homes));
addPage("docs/cluster.md", argumentTables(shapeOf(clusterSchema), Object.keys(shared)));
for (const kind of KINDS) {
  const lifecycle = lifecycleOf(kind);
  const name = kind.replace(/(?<=.)[A-Z]/g, "-$&").toLowerCase();
  const file = `docs/resources/${name}.md`;
  addSource(name, resourceModule(kind, lifecycle, readPage(file, read(file), lifecycle), name, homes));
  addPage(file, `## Arguments\n\n${argumentTables(shapeOf(lifecycle.schema))}${outputTable(lifecycle)}`);
}
const application = shapeOf(applicationSchema);
addSource("oozie-application-args", argsModule("OozieApplicationArgs", application, "oozie-application-args", homes));
addPage("docs/resources/oozie-application.md", `## Arguments\n\n${argumentTables(application)}`);
addSource(
  "index",
  HEADER +
    modules
      .toSorted()
      .map((name) => `export * from "./${name}";\n`)
      .join(""),
);
addFormatted("schemas/stack.json", JSON.stringify(stackSchema()));
addFormatted("schemas/description.json", JSON.stringify(describedSchema()));

const stale = [...files].filter(([file, content]) => read(file) !== content);
if (process.argv.includes("--check")) {
  for (const [file] of stale) console.error(`${file} is out of date. Run: npm run generate`);
  process.exitCode = stale.length ? 1 : 0;
} else {
  for (const [file, content] of stale) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content);
  }
}
