import { chmodSync, mkdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { load, YAML11_SCHEMA } from "js-yaml";
import { afterAll, expect, test } from "vitest";
import { proxied } from "../../support/proxy";
import { cluster, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { hdfs } from "../../support/servers/hdfs";
import { pair } from "./support";

const scratch = scratchFolder();
const proxy = await proxied(cluster, "hdfs");
afterAll(() => proxy.close());

test("a tree arrives with its attributes, a second run only lists, and a replaced file is kept aside", async () => {
  const files = { a: "one", "d/é #%+&.txt": "odd", "d/e/empty": "" };
  const { local, remote, sync, via, write, tree } = await pair(scratch, files);
  mkdirSync(join(local, "hollow"));
  chmodSync(join(local, "a"), 0o4640);
  expect(await sync()).toMatchObject({ code: 0, stderr: "", filesCreated: 3, foldersCreated: 3, bytes: 6 });
  expect(await tree()).toEqual({ ...files, hollow: null });
  const modificationTime = Math.floor(statSync(join(local, "a")).mtimeMs);
  expect(await hdfs.status(`${remote}/a`)).toMatchObject({ permission: "640", owner: cluster.user, modificationTime });

  proxy.reset();
  expect(await via(proxy.url)).toEqual({ code: 0, stdout: "0 files copied (0 B), 3 unchanged.\n", stderr: "" });
  const others = proxy.seen.filter(({ url }) => !url.includes("op=LISTSTATUS"));
  expect(others.map(({ method, url }) => `${method} ${url.split("?")[0]}`)).toEqual(
    Array(2).fill(`GET /webhdfs/v1${remote}`),
  );

  write({ a: "two", a_001: "a local file" });
  rmSync(join(local, "d/e"), { recursive: true });
  chmodSync(join(local, "d/é #%+&.txt"), 0o600);
  expect(await sync()).toMatchObject({ code: 0, filesReplaced: 1, filesAdjusted: 1, deleted: 0 });
  write({ a: "three" });
  await sync("--no-backup");
  expect(await tree()).toEqual({ ...files, hollow: null, a: "three", a_001: "a local file", a_002: "one" });
});

test("an hsync command line finds the cluster in Hadoop's files, and a dry run reports the plan", async () => {
  const files = { 'q"uote': "12345", "logs/x": "", "sub/y.log": "" };
  const { home, local, remote, run, tree } = await pair(scratch, files);
  await hdfs.write(`${remote}/old._TMP_HSYNC_`, "");
  const site = (path, values) => {
    const entries = Object.entries(values).map(([k, v]) => `<property><name>${k}</name><value>${v}</value></property>`);
    writeFileSync(join(home, path), `<configuration>${entries.join("")}</configuration>`);
    return join(home, path);
  };
  site("core-site.xml", { "fs.defaultFS": "hdfs://lake", "ssl.keystore.password": "hunter2" });
  const extra = site("extra.xml", {
    "dfs.ha.namenodes.lake": "a,b",
    "dfs.namenode.http-address.lake.a": new URL(proxy.url).host,
    "dfs.namenode.http-address.lake.b": new URL(cluster.hdfs.url).host,
  });
  proxy.intercept = () => ({ status: 403, body: '{"RemoteException":{"exception":"StandbyException"}}' });
  const [report, dump] = [join(home, "report.yml"), join(home, "dump")];
  const line = `--localPath ${local} --hdfsPath=hdfs://lake${remote}/ --configFile ${extra} --owner etl -group ops
    --fileMode 0640 --folderMode 750 --exclude **/*.log --excludes ./logs --exclude *.bak --notifier logs://info
    --threads 2 --clientId night --reportFile ${report} --dumpConfigFile ${dump}`.split(/\s+/);

  const dry = await run([...line, "--dryRun"]);
  expect(dry).toMatchObject({ code: 0, stderr: expect.stringMatching(/"\*\.bak" can never match.*"\*\*\/\*\.bak"/) });
  expect(dry.stdout).not.toContain("action:");
  expect(await tree()).toEqual({ "old._TMP_HSYNC_": "" });
  expect(readFileSync(dump, "utf8")).toContain("fs.defaultFS=hdfs://lake\nssl.keystore.password=<redacted>\n");
  const { parameters, ...lists } = load(readFileSync(report, "utf8"), { schema: YAML11_SCHEMA });
  expect(parameters).toEqual({
    hdfsPath: `hdfs://lake${remote}/`,
    localPath: local,
    principal: null,
    keytab: null,
    dumpConfigFile: dump,
    reportFile: [report],
    configFiles: [extra],
    dryRun: true,
    notifiers: ["logs://info"],
    owner: "etl",
    group: "ops",
    fileMode: 0o640,
    folderMode: 0o750,
    threadCount: 2,
    clientId: "night",
    excludes: ["**/*.log", "./logs", "*.bak"],
  });
  expect(Object.entries(lists).map(([name, items]) => [name, ...items.map(({ path }) => path)])).toEqual([
    ["foldersToCreate", "./sub"],
    ["foldersToAdjust"],
    ["filesToCreate", './q"uote'],
    ["filesToReplace"],
    ["filesToAdjust"],
    ["filesToDelete", "./old._TMP_HSYNC_"],
    ["excludedFolders", "./logs"],
    ["excludedFiles", "./sub/y.log"],
  ]);
  const [{ modTime, ...file }] = lists.filesToCreate;
  expect(file).toEqual({ path: './q"uote', owner: "etl", group: "ops", mode: 0o640, size: 5 });
  expect(Date.parse(modTime)).toBe(Math.floor(statSync(join(local, 'q"uote')).mtimeMs));

  const { stdout } = await run(line);
  expect(stdout).toContain(
    `clientId:night, action:FOLDER_CREATED, path:${remote}/sub, owner:etl, group:ops, mode:0750\n`,
  );
  expect(await tree()).toEqual({ 'q"uote': "12345", sub: null });
  expect(await hdfs.status(`${remote}/q"uote`)).toMatchObject({ owner: "etl", group: "ops", permission: "640" });
});

test("--checksum ignores times, and finds a change that keeps size and time", async () => {
  const { local, sync, write, tree } = await pair(scratch, { touched: "same", edited: "aaaa" });
  utimesSync(join(local, "edited"), 1000, 1000);
  await sync();
  write({ edited: "bbbb" });
  for (const name of ["touched", "edited"]) utimesSync(join(local, name), 1000, 1000);
  expect(await sync("--checksum", "--no-backup")).toMatchObject({ code: 0, filesReplaced: 1, unchanged: 1 });
  expect(await tree()).toEqual({ touched: "same", edited: "bbbb" });
});

test("--delete uses the trash, and spares excluded entries and backups", async () => {
  const { remote, sync, tree } = await pair(scratch, { kept: "k" });
  const spared = { kept_001: "x", "mixed/a.log": "x", "cache/b": "x" };
  for (const path of [...Object.keys(spared), "stray", "sales_2024", "mixed/c", "gone/deep/d"]) {
    await hdfs.write(`${remote}/${path}`, "x");
  }
  expect(await sync("--delete", "--exclude", "**/*.log", "--exclude", "./cache")).toMatchObject({
    code: 0,
    deleted: 5,
  });
  expect(await tree()).toEqual({ kept: "k", ...spared });
  expect(await hdfs.text(hdfs.trashed(`${remote}/gone/deep/d`))).toBe("x");
});

test("a file and a folder take each other's place, unless nothing may be kept aside", async () => {
  const { remote, sync, tree } = await pair(scratch, { file: "new", "folder/inner": "new" });
  for (const path of ["file/inner", "folder"]) await hdfs.write(`${remote}/${path}`, "old");
  expect(await sync("--no-backup", "--delete")).toMatchObject({ code: 2, errors: { length: 2 }, deleted: 0 });
  expect(await sync("--delete")).toMatchObject({ code: 0, deleted: 0 });
  expect(await tree()).toEqual({ file: "new", "file_001/inner": "old", "folder/inner": "new", folder_001: "old" });
});

test("an ordinary user gets what HDFS allows, read-only folders included, and a forced owner fails", async () => {
  const { local, remote, sync, write } = await pair(scratch, { "d/a": "1" });
  const user = unique("user");
  chmodSync(join(local, "d"), 0o755);
  const asUser = ["--user", user, "--folderMode", "555"];
  expect(await sync(...asUser)).toMatchObject({
    code: 0,
    warnings: [expect.stringContaining("not the HDFS superuser")],
  });
  expect(await hdfs.status(`${remote}/d/a`)).toMatchObject({ owner: user, group: (await hdfs.status(remote)).group });
  expect(await sync(...asUser)).toMatchObject({ code: 0, stderr: "", unchanged: 1, foldersAdjusted: 0 });
  write({ "d/a": "22" });
  expect(await sync(...asUser)).toMatchObject({ code: 0, filesReplaced: 1 });
  expect(await hdfs.status(`${remote}/d`)).toMatchObject({ permission: "555" });
  expect(await sync(...asUser, "--owner", "other")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("SETOWNER"),
  });
});

test.each([
  [["--principal", "me", "--keytab", "me.keytab"], /--keytab names .*me.keytab, which does not exist/],
  [["--fileMode", "0888"], /octal mode/],
  [["--frobnicate"], /unknown option/],
  [["--notifier", "mail://me"], /logs:\/\/info/],
  [["--hdfsPath", "/tmp/no/such/folder"], /does not exist/],
])("%j exits with 2 and changes nothing", async (args, message) => {
  const { via, tree } = await pair(scratch, { a: "" });
  expect(await via(cluster.hdfs.url, ...args)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  expect(await tree()).toEqual({});
});
