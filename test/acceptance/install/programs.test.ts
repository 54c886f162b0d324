import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, inject, test } from "vitest";
import { pulumiEnvironment } from "../../../dist/sandbox/index.js";
import { cached } from "../../../dist/sandbox/install/cache.js";
import { cluster, unique } from "../../support/sandbox";
import { hdfs } from "../../support/servers/hdfs";
import { OUTSIDE, ROOT, sh, workshop } from "./support";

const shop = workshop();
const PNPM = "npx --yes pnpm@10.34.10";
const SETTINGS = { user: cluster.user, hdfs: cluster.hdfs };
let tarball;
beforeAll(async () => {
  tarball = await shop.tarball();
});

// A template, so that the provider loads a library late.
const DECLARE =
  'new hadoop.HdfsFile("file", { path: process.env.TARGET || "", source: "hello.j2", vars: { to: "you" } });';
const REQUIRE = 'const hadoop = require("pulumi-hadoop");';
const IMPORT = 'import * as hadoop from "pulumi-hadoop";';
const tsconfig = (options) =>
  JSON.stringify({ compilerOptions: { strict: true, target: "es2022", skipLibCheck: true, ...options } });

const PROGRAMS = {
  "CommonJS JavaScript": { "index.js": `${REQUIRE}\n${DECLARE}` },
  "an ES module in JavaScript": {
    "package.json": '{ "type": "module" }',
    "index.js": `import { HdfsFile } from "pulumi-hadoop";\n${DECLARE.replace("hadoop.", "")}`,
  },
  // As `pulumi new typescript` has long set it up.
  "CommonJS TypeScript": {
    "tsconfig.json": tsconfig({ module: "commonjs", moduleResolution: "node" }),
    "index.ts": `${IMPORT}\nimport type { OwnContext } from "pulumi-hadoop/core";\n${DECLARE}`,
  },
  "an ES module in TypeScript, compiled first": {
    "package.json": '{ "type": "module", "main": "out/main.js" }',
    "tsconfig.json": tsconfig({ module: "nodenext", outDir: "out" }),
    "main.ts": `${IMPORT}\n${DECLARE}`,
  },
};

const AUTOMATION = `${IMPORT}
import { LocalWorkspace } from "@pulumi/pulumi/automation/index.js";
const program = async () => { ${DECLARE} };
const stack = await LocalWorkspace.createOrSelectStack({ projectName: "inline", stackName: "dev", program });
await stack.setConfig("hadoop:cluster", { value: ${JSON.stringify(JSON.stringify(SETTINGS))} });
await stack[process.argv[2]]();`;

/** The folder of a Node 22: NODE22, or else conda-forge's, in the cache. */
async function node22() {
  const fetch = (folder, scratch) =>
    sh(`micromamba create -qy -r '${scratch}' -p '${folder}/env' -c conda-forge nodejs=22`, scratch);
  return process.env.NODE22 ?? join(await cached("node-22", fetch), "env/bin");
}

describe.each([
  ["Node 20, Pulumi's SDK 3.248 and pnpm", "v20", `${PNPM} add`, "3.248.0"],
  ["Node 22, the newest SDK and npm", "v22", "npm install --prefer-online", "latest"],
])("with %s", (_, major, install, sdk) => {
  const root = shop.folder(major);
  let PATH;

  beforeAll(async () => {
    PATH = major === "v22" ? `${await node22()}:${OUTSIDE.PATH}` : OUTSIDE.PATH;
    const packages = `'${tarball}' @pulumi/pulumi@${sdk} typescript@5.9 @types/node@20`;
    await sh(`echo {} > package.json; ${install} ${packages}`, root, { env: { PATH } });
    if (major === "v22") expect(await sh("node -v", root, { env: { PATH } })).toMatch(/^v22\./);
  });

  async function deployAndDestroy(files, up, destroy) {
    const name = unique("program");
    const folder = join(root, name);
    mkdirSync(folder);
    for (const [file, text] of Object.entries({ "package.json": "{}", "hello.j2": "Hello, {{ to }}", ...files }))
      writeFileSync(join(folder, file), text);
    const pulumi = pulumiEnvironment(inject("pulumi"), join(folder, ".pulumi"));
    const env = {
      ...pulumi,
      PATH: `${pulumi.PATH.split(":")[0]}:${root}/node_modules/.bin:${PATH}`,
      TARGET: `/tmp/${name}`,
    };
    await sh(up, folder, { env });
    expect(await hdfs.text(env.TARGET)).toBe("Hello, you");
    await sh(destroy, folder, { env });
    expect(await hdfs.status(env.TARGET)).toBeUndefined();
  }

  test.each(Object.entries(PROGRAMS))("%s deploys and destroys", (_, files) =>
    deployAndDestroy(
      {
        ...files,
        "Pulumi.yaml": "name: program\nruntime: nodejs\n",
        "Pulumi.dev.yaml": `config: ${JSON.stringify({ "hadoop:cluster": SETTINGS })}\n`,
      },
      `${files["main.ts"] ? "tsc;" : ""} pulumi stack init dev; pulumi up --yes --skip-preview`,
      "pulumi destroy --yes --skip-preview",
    ),
  );

  test("an inline program of the Automation API deploys and destroys", () =>
    deployAndDestroy({ "run.mjs": AUTOMATION }, "node run.mjs up", "node run.mjs destroy"));
});

test("the tarball holds only what runs, and passes publint and attw", async () => {
  const files = (await sh(`tar tzf '${tarball}'`, "/")).trim().split("\n");
  const RUNS =
    /^package\/(dist\/(cli|provider|sandbox|sdk)\/.*\.(js|d\.ts)|(sandbox\/assets|schemas|templates)\/.*|package.json|README.md|LICENSE)$/;
  expect(files.filter((file) => !RUNS.test(file))).toEqual([]);
  const sourceOf = (file) => /^package\/dist\/(.*)\.js$/.exec(file)?.[1];
  expect(files.filter((file) => sourceOf(file) && !existsSync(join(ROOT, `${sourceOf(file)}.ts`)))).toEqual([]);
  await sh(`npx --no -- publint run --strict '${tarball}'; npx --no -- attw --no-definitely-typed '${tarball}'`, ROOT);
});
