import { createHash } from "node:crypto";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { expect, inject, onTestFinished, test, vi } from "vitest";
import { ZipFile } from "yazl";
import { Driver } from "../../support/driver";
import { Project } from "../../support/engine.mjs";
import { cluster, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { hdfs } from "../../support/servers/hdfs";
import { stored } from "./support";

const scratch = scratchFolder();

function zipOf(text) {
  const zip = new ZipFile();
  zip.addBuffer(Buffer.from(text), "conf/app.xml.j2");
  zip.end();
  return buffer(zip.outputStream);
}

test("a download is a file as it is and a tree unpacked, and a new one is a change to both", async () => {
  let archive;
  const server = createServer((_, reply) => reply.end(archive));
  await new Promise((ready) => server.listen(0, "127.0.0.1", ready));
  vi.stubEnv("PULUMI_HADOOP_CACHE", scratch.path);
  onTestFinished(() => void [server.close(), vi.unstubAllEnvs()]);
  const [source, root] = [`http://127.0.0.1:${server.address().port}/app.zip`, `/tmp/${unique("download")}`];
  const drivers = [new Driver("HdfsFile", cluster), new Driver("HdfsTree", cluster)];
  for (const [version, action] of ["create", "update"].entries()) {
    archive = await zipOf(`${version} {{ queue }}`);
    // Another spelling of the settings gives a new connection, as a new run has.
    for (const driver of drivers) driver.cluster = { ...cluster, retries: version };
    expect(await drivers[0].converge({ path: `${root}/app.zip`, source })).toBe(action);
    expect(await drivers[1].converge({ path: `${root}/app`, source, vars: { queue: "etl" } })).toBe(action);
    expect(await hdfs.bytes(`${root}/app.zip`)).toEqual(archive);
    expect(await stored(`${root}/app`)).toEqual({ "conf/app.xml": `${version} etl` });
  }
});

test("a secret variable reaches HDFS, and neither state nor a preview", async () => {
  const project = new Project(inject("pulumi"), scratch.path, "secrets");
  const root = `/tmp/${unique("secret")}`;
  const source = scratch.write("secrets/db.conf.j2", "password={{ password }}");
  const declare = (password) =>
    project.write(`
      const vars = { password: pulumi.secret("${password}") };
      new hadoop.HdfsTree("tree", { path: "${root}/tree", source: ".", exclude: ["*", "!*.j2"], vars });
      new hadoop.HdfsFile("file", { path: "${root}/file", source: ${JSON.stringify(source)}, vars });`);
  const stack = await project.stack("dev", cluster);
  declare("hunter-one");
  const up = await stack.must("up");
  expect(await stored(root)).toEqual({ "tree/db.conf": "password=hunter-one", file: "password=hunter-one" });
  declare("hunter-two");
  const preview = await stack.must("preview", "--diff");
  expect(preview.text).toContain("changes 1 file: db.conf");
  // Nor a digest, against which guesses could be tried.
  const digest = createHash("sha256").update("password=hunter-one").digest("hex");
  const exported = await stack.must("stack", "export");
  expect(up.text + preview.text + exported.text).not.toMatch(new RegExp(`hunter|${digest}|"records"`));
});
