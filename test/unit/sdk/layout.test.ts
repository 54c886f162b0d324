import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

const BASE = ["core", "connection", "sources"];
/** A service uses another's client only where the real service does. */
const SERVICES = {
  ...{ hdfs: [], hbase: [], elasticsearch: [], kafka: [], ranger: [], launch: [] },
  ...{ hive: ["hdfs"], yarn: ["hdfs", "launch"], oozie: ["hdfs", "yarn"], host: ["launch"], storm: ["launch"] },
};
const PROVIDER = [...BASE, ...Object.keys(SERVICES), "registry.ts"];
const WORK = ["doctor", "hadeploy", "operate", "own", "sync"];
const MAY_IMPORT = {
  core: [],
  connection: ["core"],
  sources: ["core", "connection"],
  ...Object.fromEntries(Object.entries(SERVICES).map(([service, others]) => [service, [...BASE, ...others]])),
  ...Object.fromEntries(["registry.ts", ...WORK].map((part) => [part, PROVIDER])),
  hadeploy: [...PROVIDER, "operate"],
  "runtime.ts": [...PROVIDER, "own"],
  sandbox: ["core", "connection"],
  sdk: [...PROVIDER, ...WORK],
  cli: [...PROVIDER, ...WORK, "sdk", "sandbox"],
};

const partOf = (file) => file.replace(/^provider\//, "").split("/")[0];

/** Each source file's imports, lazy ones included. */
const imports = new Map(
  ["provider", "sdk", "cli", "sandbox"]
    .flatMap((top) => readdirSync(top, { recursive: true }).map((name) => join(top, name)))
    .filter((file) => file.endsWith(".ts"))
    .map((file) => {
      const text = readFileSync(file, "utf8");
      const found = ts.preProcessFile(text, true, true).importedFiles.flatMap(({ fileName, pos }) => {
        const stem = join(dirname(file), fileName.replace(/\.js$/, ""));
        const target = fileName.startsWith(".") && [`${stem}.ts`, `${stem}/index.ts`].find(existsSync);
        return target ? { target, isType: text.startsWith("import type ", text.lastIndexOf("import", pos)) } : [];
      });
      return [file, found];
    }),
);

test("imports run one way", () => {
  const wrong = [...imports].flatMap(([file, found]) =>
    found
      .filter(({ target }) => ![partOf(file), ...MAY_IMPORT[partOf(file)]].includes(partOf(target)))
      // Core hands a connection on, and never makes one.
      .filter(({ target, isType }) => !(isType && partOf(file) === "core" && partOf(target) === "connection"))
      .map(({ target }) => `${file} imports ${target}`),
  );
  expect([imports.size > 400, wrong]).toEqual([true, []]);
});

test("no file's code depends on itself through others", () => {
  const [done, cycles] = [new Set(), []];
  const visit = (file, trail) => {
    if (trail.includes(file)) return cycles.push([...trail.slice(trail.indexOf(file)), file].join(" > "));
    if (done.has(file)) return;
    for (const { target, isType } of imports.get(file)) if (!isType) visit(target, [...trail, file]);
    done.add(file);
  };
  for (const file of imports.keys()) visit(file, []);
  expect(cycles).toEqual([]);
});
