import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { Project } from "../../support/engine";
import { proxied } from "../../support/proxy";
import { cluster, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { elasticsearch } from "../../support/servers/elasticsearch";
import { hbase } from "../../support/servers/hbase";
import { hdfs } from "../../support/servers/hdfs";
import { oozie } from "../../support/servers/oozie";
import { yarn } from "../../support/servers/yarn";

const scratch = scratchFolder();
const projectNamed = (name) => new Project(inject("pulumi"), scratch.path, name);
const SCHEDULE = 'frequency: 60, start: "2090-01-01T00:00Z", end: "2091-01-01T00:00Z"';

test("one program deploys to two stacks side by side, and one goes without the other", async () => {
  const [id, project] = [unique("sides"), projectNamed("sides")];
  await oozie.install(`/tmp/${id}-app`);
  project.write(`
    const name = "${id}_" + pulumi.getStack();
    new hadoop.HdfsFolder("home", { path: "/tmp/${id}/" + name });
    new hadoop.HdfsFile("conf", { path: "/tmp/${id}/" + name + "/conf/app.conf", content: name });
    const namespace = new hadoop.HbaseNamespace("namespace", { name });
    new hadoop.HbaseTable("table", { namespace: namespace.name, name: "t", families: { d: {} } });
    new hadoop.ElasticsearchIndex("index", { name });
    new hadoop.OozieCoordinator("job", { appPath: "/tmp/${id}-app", properties: { name, label: "x", ${SCHEDULE} } });
    new hadoop.YarnService("service", { name, submit: { command: "sandbox-master", memory: "128MB" } });`);
  const present = async (name) =>
    [
      await hdfs.status(`/tmp/${id}/${name}`),
      await hbase.table(`${name}:t`),
      await elasticsearch.index(name),
      ...(await oozie.alive(name)),
      ...(await yarn.alive(name)),
    ].filter(Boolean).length;
  const [dev, prod] = [await project.stack("dev", cluster), await project.stack("prod", cluster)];
  await Promise.all([dev.must("up"), prod.must("up")]);
  await dev.must("destroy");
  expect([await present(`${id}_dev`), await present(`${id}_prod`)]).toEqual([0, 5]);
  await prod.must("preview", "--refresh", "--expect-no-changes");
  await prod.must("destroy", "--run-program", "--refresh");
  expect(await hdfs.status(`/tmp/${id}`)).toBeUndefined();
});

test("mistakes fail in preview, with no server in reach", async () => {
  const project = projectNamed("mistakes");
  const proxy = await proxied(cluster, "hdfs");
  const stack = await project.stack("dev", { hdfs: proxy.cluster.hdfs });
  project.write(`
    const known = new hadoop.HdfsFolder("known", { path: "/a" });
    new hadoop.HdfsFile("later", { path: "/a/b", content: known.uri, onwer: "etl" });`);
  expect((await stack.run("preview")).text).toContain('onwer is not a known key. Did you mean "owner"?');
  project.write(
    'new hadoop.HdfsFolder("one", { path: "/a" }); new hadoop.HdfsFile("two", { path: "/a", content: "" });',
  );
  expect((await stack.run("preview")).text).toMatch(/The resource "(one|two)" already declares \/a/);
  expect(proxy.seen).toEqual([]);
  proxy.close();
});

test("a secret reaches the cluster, and no output, error or plain state", async () => {
  const [id, project] = [unique("secrets"), projectNamed("secrets")];
  await oozie.install(`/tmp/${id}`);
  const stack = await project.stack("dev", cluster);
  const program = (extra = "") => `
    const secret = (use) => pulumi.secret("CANARY-" + use);
    const file = new hadoop.HdfsFile("file", { path: "/tmp/${id}/password", content: secret("content") });
    new hadoop.HdfsFolder("folder", { path: pulumi.interpolate\`/tmp/${id}/\${secret("path")}\`, xattrs: { "user.key": secret("xattr") } });
    new hadoop.ElasticsearchIndex("index", { name: "${id}", settings: { index: { default_pipeline: secret("setting") }, refresh_interval: "5s" } });
    new hadoop.OozieCoordinator("job", { appPath: "/tmp/${id}", properties: { name: "${id}", label: secret("property"), ${SCHEDULE} } });
    const other = new hadoop.Cluster("other", { yarn: ${JSON.stringify(cluster.yarn)}, ssh: ${JSON.stringify(cluster.ssh)}, auth: { username: "u", password: "CANARY-password" } });
    exports.digest = file.digest;
    ${extra}`;
  const printed = [];
  const run = async (...args) => printed[printed.push((await stack.run(...args)).text) - 1];

  project.write(program());
  await run("preview", "--diff");
  expect(await run("up", "--diff")).toContain("6 created");
  expect(await hdfs.text(`/tmp/${id}/password`)).toBe("CANARY-content");
  await elasticsearch.must("PUT", `/${id}/_settings`, { refresh_interval: "1m" });
  expect(await run("refresh", "--diff")).toContain("1 updated");
  project.write(program('new hadoop.HdfsFolder("bad", { path: "/x", mode: secret("mode") });'));
  expect(await run("preview")).toContain("mode is [secret], but it must be an octal string");
  const failing = 'launch: { command: "echo token=$TOKEN; exit 1", env: { TOKEN: secret("env") } }';
  project.write(program(`new hadoop.YarnService("service", { name: "${id}", ${failing} }, { provider: other });`));
  expect(await run("up", "--diff")).toContain("token=[secret]");
  expect(await run("destroy", "--diff")).toContain("7 deleted");

  const stored = readdirSync(join(project.folder, ".pulumi"), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name.includes(".json"))
    .map((entry) => readFileSync(join(entry.parentPath, entry.name), "utf8"));
  expect(stored.filter((text) => text.includes("ciphertext")).length).toBeGreaterThan(2);
  const digest = createHash("sha256").update("CANARY-content").digest("hex");
  expect(
    [...printed, ...stored].flatMap((text) => text.match(new RegExp(`.*(CANARY|${digest}).*`, "g")) ?? []),
  ).toEqual([]);
});

test("a folder that leaves the program stays for the file that is still in it, and a renamed stack keeps its objects", async () => {
  const [id, project] = [unique("leaving"), projectNamed("leaving")];
  const stack = await project.stack("dev", cluster);
  const file = `new hadoop.HdfsFile("file", { path: "/tmp/${id}/file", content: "kept" }, { parent: new pulumi.ComponentResource("x:y:Z", "group") });`;
  project.write(`new hadoop.HdfsFolder("folder", { path: "/tmp/${id}", forceDestroy: true }); ${file}`);
  await stack.must("up");
  await stack.must("stack", "rename", "staging");
  stack.name = "staging";
  project.write(file);
  expect((await stack.must("up")).text).toContain(`is left in place: the program still declares /tmp/${id}/file`);
  expect((await hdfs.xattrs(`/tmp/${id}/file`))["user.pulumi-hadoop.owner"]).toContain('"stack":"staging"');
  await stack.must("destroy");
  expect(await hdfs.status(`/tmp/${id}`)).toBeUndefined();
});
