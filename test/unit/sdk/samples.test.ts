import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

const ROOT = join(import.meta.dirname, "../../..");

/** What samples use without declaring it. */
const AROUND = {
  config: "pulumi.Config",
  jar: "hadoop.HostFile",
  conf: "hadoop.HdfsFile",
  code: "hadoop.HdfsTree",
  app: "hadoop.OozieApplication",
  archive: "hadoop.ElasticsearchIndex",
  pages: "hadoop.ElasticsearchIndex",
  timestamps: "hadoop.ElasticsearchComponentTemplate",
  countries: "hadoop.HbaseTable",
  rates: "hadoop.HbaseTable",
  sales: "hadoop.HiveDatabase",
  orders: "hadoop.HiveTable",
  oozie: 'typeof import("pulumi-hadoop")["oozie"]',
  fetch: "hadoop.oozie.Action",
  split: "hadoop.oozie.Action",
  loadParts: "hadoop.oozie.Action",
  loadWhole: "hadoop.oozie.Action",
  workflow: "hadoop.oozie.Workflow",
  hourly: "hadoop.oozie.Coordinator",
  table: "hadoop.HbaseTable",
  supervisor: "hadoop.Supervisor",
  api: "hadoop.SupervisorProgram",
  worker: "hadoop.SupervisorProgram",
  analysts: "hadoop.HostGroup",
};
const IMPORTS = { hadoop: "pulumi-hadoop", pulumi: "@pulumi/pulumi", fs: "node:fs" };

/** By a made-up file name. Each sample stays on its lines, and what it needs follows it. */
function samplesIn(page, text) {
  return [...text.matchAll(/^```ts\n(.*?)^```/gms)].map(({ 1: code, index }) => {
    const lacks = (name) => !new RegExp(`(const|import \\* as|(const|import) \\{) ${name}\\b`).test(code);
    const ending = [
      ...Object.entries(IMPORTS).flatMap(([name, from]) => (lacks(name) ? `import * as ${name} from "${from}";` : [])),
      ...Object.entries(AROUND).flatMap(([name, type]) => (lacks(name) ? `declare const ${name}: ${type};` : [])),
    ];
    return [
      join(ROOT, `${page}.${index}.mts`),
      [`${text.slice(0, index).replace(/[^\n]/g, "")}\n${code}`, ...ending].join("\n"),
    ];
  });
}

function errorsIn(samples) {
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: ts.ModuleKind.Node16,
    target: ts.ScriptTarget.ES2022,
    types: ["node"],
  };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (file) => samples.get(file) ?? readFile(file);
  return ts
    .getPreEmitDiagnostics(ts.createProgram([...samples.keys()], options, host))
    .map(({ file, start, messageText }) => {
      const page = file.fileName.slice(ROOT.length + 1).replace(/\.\d+\.mts$/, "");
      return `${page}:${file.getLineAndCharacterOfPosition(start).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
    });
}

test("every TypeScript sample in the docs compiles, and a wrong one would not", { timeout: 180_000 }, () => {
  const pages = [
    "README.md",
    ...readdirSync(join(ROOT, "docs"), { recursive: true })
      .filter((name) => name.endsWith(".md"))
      .map((name) => `docs/${name}`),
  ];
  const samples = pages.flatMap((page) => samplesIn(page, readFileSync(join(ROOT, page), "utf8")));
  const wrong = samplesIn("wrong.md", '```ts\nnew hadoop.HdfsFolder("a", { path: "/a", mode: 750 });\n```');
  expect(samples.length).toBeGreaterThan(40);
  expect(errorsIn(new Map([...samples, ...wrong]))).toEqual([expect.stringMatching(/^wrong.md:2: Type 'number'/)]);
});
