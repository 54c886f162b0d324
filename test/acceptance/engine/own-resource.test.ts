import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { ownLifecycle } from "../../../dist/provider/own/lifecycle.js";
import { decodeMark, encodeMark, hiveLiteral, z } from "../../../dist/sdk/core.js";
import { Driver } from "../../support/driver";
import { exampleProject } from "../../support/engine";
import { through } from "../../support/proxy";
import { cluster, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { elasticsearch } from "../../support/servers/elasticsearch";
import { hive } from "../../support/servers/hive";

const scratch = scratchFolder();
const SECRET = "t0ken-of-the-example";

test("the example's own resource survives a lost reply, keeps a secret, is repaired, moves, and is destroyed", async () => {
  const name = unique("own");
  const proxy = await through(cluster, "elasticsearch");
  proxy.intercept = ({ url }) => (url.includes("op_type=create") ? "drop reply" : undefined);
  const project = exampleProject(inject("pulumi"), scratch.path, "own-resource");
  project.env.PULUMI_NODEJS_TRANSPILE_ONLY = "true";
  const stack = await project.stack(name, proxy.cluster);
  const [index, key] = [`settings_${name}`, "limits%2Fweb"];

  await stack.must("config", "set", "--secret", "token", SECRET);
  await stack.must("up");
  const stored = await elasticsearch.get(index, key);
  expect([stored.token, JSON.parse(stored.owner).stack]).toEqual([SECRET, name]);
  expect(proxy.writes().filter((write) => write.includes("_doc"))).toHaveLength(1);
  const { stdout: state } = await stack.must("stack", "export");
  expect(state).not.toContain(SECRET);
  expect(state, "the place of a declaration").toMatch(/index\.ts#12,/);

  await elasticsearch.put(index, key, { ...stored, perMinute: 1 });
  await stack.must("up", "--refresh");
  expect(await elasticsearch.get(index, key)).toEqual(stored);

  const at = (file) => join(project.folder, file);
  renameSync(at("search-document.ts"), at("moved.ts"));
  for (const file of ["index.ts", "moved.ts"])
    writeFileSync(at(file), readFileSync(at(file), "utf8").replace("./search-document", "./moved"));
  expect((await stack.run("refresh")).text).toContain("Cannot load SearchDocument from ./search-document");
  proxy.reset();
  expect((await stack.must("up")).text).toContain("1 updated");
  expect(proxy.writes().join()).not.toContain("_doc");
  await stack.must("preview", "--refresh", "--expect-no-changes");

  await stack.must("destroy");
  expect(await elasticsearch.index(index)).toBeUndefined();
});

const driverOf = (definition, options) =>
  new Driver(definition.kind, cluster, { ...options, lifecycle: ownLifecycle(definition) });

test("an own resource on Hive gets the checks of arguments, owners and data", async () => {
  const properties = (context, note) =>
    `('note'=${hiveLiteral(note)}, 'owner'=${hiveLiteral(encodeMark(context.mark))})`;
  const definition = {
    kind: "NotedDatabase",
    module: "./noted",
    noun: "noted database",
    service: "hive",
    args: { name: z.string().regex(/^\w+$/, "must be one word"), note: z.string() },
    identity: ["name"],
    async read(context, { name }) {
      if (!JSON.parse((await context.sql(`SHOW DATABASES LIKE '${name}'`))[0]).databases.length) return undefined;
      const { params = {} } = JSON.parse((await context.sql(`DESCRIBE DATABASE EXTENDED ${name}`)).join(""));
      return { note: params.note, mark: decodeMark(params.owner) };
    },
    values: ({ note }) => ({ note }),
    create: (context, { name, note }) =>
      context.sql(`CREATE DATABASE ${name} WITH DBPROPERTIES ${properties(context, note)}`),
    update: (context, _, { name, note }) =>
      context.sql(`ALTER DATABASE ${name} SET DBPROPERTIES ${properties(context, note)}`),
    data: async (context, _, { name }) => JSON.parse((await context.sql(`SHOW TABLES IN ${name}`))[0]).tables,
    delete: (context, _, { name }) => context.sql(`DROP DATABASE ${name} CASCADE`),
  };
  const [driver, rival] = [driverOf(definition), driverOf(definition, { stack: "prod" })];
  const args = { name: unique("noted"), note: "it's; one" };
  await expect(driver.preview({ name: "a b", nte: "" })).rejects.toThrow(/must be one word.*Did you mean "note"/s);
  await driver.converge(args);
  await expect(rival.up(args)).rejects.toThrow('belongs to stack "dev"');
  await hive.sql(`CREATE TABLE ${args.name}.theirs (a int)`);
  await expect(driver.destroy()).rejects.toThrow(/holds data .*: theirs/);
  expect(await driver.converge({ ...args, note: "two", forceDestroy: true })).toBe("update");
  await driver.destroy();
  expect(await hive.rows(`SHOW DATABASES LIKE '${args.name}'`)).toEqual([]);
});

test("a secret with slashes in an own resource's identity is hidden, and where a slash stands tells objects apart", async () => {
  const read = async () => {
    throw new Error("no");
  };
  const args = { a: z.string(), b: z.string() };
  const definition = {
    kind: "Pair",
    module: "./pair",
    noun: "pair",
    service: "hdfs",
    args,
    identity: ["a", "b"],
    read,
  };
  const driver = driverOf(definition, { secrets: [["a"]] });
  await expect(driver.up({ a: "top/se\\cret", b: "c" })).rejects.toThrow('Cannot create pair "[secret]"/c:');
  expect(driver.lifecycle.name({ a: "a/b", b: "c" })).not.toBe(driver.lifecycle.name({ a: "a", b: "b/c" }));
});

test.each([
  ["hdfs", ["webhdfs", "v1"], { op: "GETHOMEDIRECTORY" }, /\/user\//],
  ["yarn", ["ws", "v1", "cluster", "info"], {}, /haState/],
  ["oozie", ["v2", "admin", "status"], {}, /NORMAL/],
  ["hbase", ["namespaces"], {}, /"default"/],
  ["ranger", ["service", "public", "v2", "api", "service"], {}, /hdfs/],
  ["storm", ["api", "v1", "cluster", "summary"], {}, /stormVersion/],
  ["hdfs", ["webhdfs", "v1"], { op: "NONSENSE" }, /HDFS refused GET \/webhdfs\/v1: .*NONSENSE/],
  ["hdfs", ["webhdfs", "v1", "tmp", ".."], {}, /has a step that is empty/],
])("an own resource reaches %s at %j %j, and its own bug is not taken for ours", async (service, path, query, told) => {
  const read = async (context) => {
    throw new TypeError((await context.call({ method: "GET", path, query })).text());
  };
  const driver = driverOf({ kind: "Asker", module: "./asker", noun: "asker", service, args: {}, identity: [], read });
  const { message } = await driver.up({}).catch((error) => error);
  expect(message).toMatch(told);
  expect(message).toMatch(/the code in .\/asker failed: TypeError|HDFS refused|has a step/);
});
