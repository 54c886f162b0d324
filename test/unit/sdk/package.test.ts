import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { providerText, typeToken } from "../../../provider/core/wire";

const evaluate = (script) =>
  JSON.parse(execFileSync(process.execPath, ["-p", `JSON.stringify((() => { ${script} })())`], { encoding: "utf8" }));

test("what users' state names never changes", () => {
  expect(typeToken("HdfsFolder")).toBe("pulumi-nodejs:dynamic/hadoop:HdfsFolder");
  expect(providerText("HdfsFolder")).toBe(
    'exports.handler=()=>require("module").createRequire(process.cwd()+"/")("pulumi-hadoop/runtime").provider("HdfsFolder");',
  );
  expect(typeToken("Note", "./note")).toBe("pulumi-nodejs:dynamic/hadoop-own:Note");
  expect(providerText("Note", "./note")).toMatch(/runtime"\).ownProvider\("Note","\.\/note"\);$/);
});

test("the package exports a class for every resource, and loads no library but Pulumi", () => {
  const [classes, loaded, kinds] = evaluate(`
    require("@pulumi/pulumi");
    const before = new Set(Object.keys(require.cache));
    const classes = Object.keys(require("pulumi-hadoop"));
    const loaded = Object.keys(require.cache).filter((file) => !before.has(file) && !/dist.(sdk|provider.core.(wire|characters))/.test(file));
    return [classes, loaded, require("./dist/provider/registry").KINDS];`);
  expect([classes.sort(), loaded]).toEqual([
    ["Cluster", "Description", "OozieApplication", "oozie", ...kinds].sort(),
    [],
  ]);
});

test("a stack of folders loads no other service, and no library that it does not need", () => {
  const loaded = evaluate(
    'require("pulumi-hadoop/runtime").provider("HdfsFolder"); return Object.keys(require.cache);',
  );
  expect(
    loaded.filter((file) =>
      /undici|ssh2|luxon|xmldom|kafkajs|provider.(hbase|oozie|yarn|elasticsearch|hive|kafka)/.test(file),
    ),
  ).toEqual([]);
});

test("sync starts without the libraries that are slow to load", () => {
  const loaded = evaluate('require("./dist/cli/sync/action"); return Object.keys(require.cache);');
  expect(loaded.filter((file) => /node_modules.(zod|undici|kafkajs|js-yaml|@xmldom)/.test(file))).toEqual([]);
});

test("an Output in place of the arguments is named as the mistake", () => {
  const message = evaluate(`
    const args = { ...require("@pulumi/pulumi").output({ path: "/a" }), mode: "0750" };
    try { new (require("pulumi-hadoop").HdfsFolder)("home", args); } catch (error) { return error.message; }`);
  expect(message).toMatch(/^HdfsFolder "home": its arguments are an Output/);
});
