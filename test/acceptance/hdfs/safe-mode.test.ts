import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { down, up } from "../../../sandbox";
import { findJdk } from "../../../sandbox/install/jdk";
import { layoutOf, readState } from "../../../sandbox/runner/state";
import { Driver } from "../../support/driver";
import { http, ok } from "../../support/servers/http";
import { execute, pulumiHadoop, scratchParent } from "../sandbox/support";

// Safe mode stops every writer, so these tests have an HDFS of their own.
const parent = scratchParent();
const home = join(parent, "sandbox");
let cluster;
beforeAll(async () => {
  ({ cluster } = await up(["hdfs"], { home }));
});
afterAll(async () => {
  await down({ home });
  rmSync(parent, { recursive: true, force: true });
});

async function safeMode(action) {
  const folder = layoutOf(await readState(home)).folder("hdfs");
  const classpath = [join(folder, "conf"), join(folder, "lib/*")].join(delimiter);
  const args = ["-cp", classpath, "org.apache.hadoop.hdfs.tools.DFSAdmin", "-safemode", action];
  expect(await execute((await findJdk()).tool("java"), args)).toMatchObject({ code: 0 });
}

async function text(path) {
  const { headers } = await http("GET", `${cluster.hdfs.url}/webhdfs/v1${path}?op=OPEN&user.name=${cluster.user}`);
  return ok(await http("GET", headers.location)).bytes.toString();
}

test("a NameNode in safe mode fails a tree and a sync, keeps the old content, and the next runs finish", async () => {
  const source = join(parent, "source");
  mkdirSync(source);
  const driver = new Driver("HdfsTree", cluster);
  const tree = { path: "/tmp/tree", source };
  const sync = () =>
    pulumiHadoop(home, ["sync", "--localPath", source, "--hdfsPath", "/tmp", "--url", cluster.hdfs.url], {
      HADOOP_CONF_DIR: parent,
      XDG_STATE_HOME: parent,
      HADOOP_USER_NAME: cluster.user,
    });
  const contents = () => Promise.all(["/tmp/tree/a", "/tmp/a"].map(text));

  writeFileSync(join(source, "a"), "old");
  await driver.up(tree);
  expect(await sync()).toMatchObject({ code: 0 });

  writeFileSync(join(source, "a"), "newer");
  await safeMode("enter");
  await expect(driver.up(tree)).rejects.toThrow(/in safe mode.*when the NameNode has left safe mode/s);
  expect(await sync()).toMatchObject({ code: 2, stderr: expect.stringContaining("has left safe mode") });
  expect(await contents()).toEqual(["old", "old"]);

  await safeMode("leave");
  await driver.converge(tree);
  expect(await sync()).toMatchObject({ code: 0 });
  expect(await contents()).toEqual(["newer", "newer"]);
});
