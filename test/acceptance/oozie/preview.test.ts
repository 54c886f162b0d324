import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { coordinatorOf, recordingWorkflow } from "../../support/application";
import { Project } from "../../support/engine";
import { cluster } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();

test("a preview checks jobs against the trees and files that the program declares", async () => {
  const project = new Project(inject("pulumi"), scratch.path, "preview");
  const stack = await project.stack("dev", cluster);
  mkdirSync(join(project.folder, "code"));
  scratch.write("preview/code/coordinator.xml", coordinatorOf("${name}", 60));
  scratch.write("preview/code/workflow.xml", recordingWorkflow("${lable}"));
  const broken = recordingWorkflow("x").replace('to="end"', 'to="{{ node }}"');
  project.write(`const code = new hadoop.HdfsTree("code", { path: "/tmp/preview", source: "./code" });
    const file = new hadoop.HdfsFile("file", { path: "/tmp/alone/workflow.xml", content: ${JSON.stringify(broken)},
      vars: { node: pulumi.secret("sesame") }, timeout: code.uri.apply(() => "1m") });
    const properties = { start: "2040-01-01T00:00Z", end: "2041-01-01T00:00Z", workflow: "/tmp/preview", label: "a", nameNode: "n", runs: "r" };
    const after = { dependsOn: [code, file] };
    new hadoop.OozieCoordinator("good", { appPath: code.path, properties: { ...properties, name: "good" } });
    new hadoop.OozieWorkflow("unchecked", { appPath: "/tmp/alone", validate: false }, after);
    if (process.env.WRONG) new hadoop.OozieWorkflow("wrong", { appPath: file.path }, after);`);
  const { text } = await stack.must("preview");
  expect(text).toContain('("good") runs next at 2040-01-01T00:00Z, 2040-01-01T01:00Z');
  expect(text).toMatch(/may fail: .*code.workflow.xml:3: .*lable.* label/);

  project.env.WRONG = "yes";
  const refused = await stack.run("preview");
  expect(refused.errors).toEqual({ wrong: expect.stringMatching(/alone.workflow.xml:3: .*\[secret\]/) });
  expect(refused.text).not.toContain("sesame");
});

test("an application's parts use its explicit cluster, and an absent argument has an output", async () => {
  const project = new Project(inject("pulumi"), scratch.path, "explicit");
  const stack = await project.stack("dev", {});
  const files = { "coordinator.xml": coordinatorOf("explicit", 60), "workflow.xml": recordingWorkflow("a") };
  const properties = {
    start: "2040-01-01T00:00Z",
    end: "2041-01-01T00:00Z",
    workflow: "${applicationPath}",
    runs: "/r",
  };
  project.write(`const provider = new hadoop.Cluster("other", ${JSON.stringify(cluster)});
    const folder = new hadoop.HdfsFolder("folder", { path: "/tmp/explicit" }, { provider });
    folder.owner.apply((owner) => pulumi.log.info("the owner is " + owner));
    new hadoop.OozieApplication("app", { path: pulumi.secret("/tmp/sesame"), ...${JSON.stringify({ files, properties })} }, { provider });`);
  const { changes, text } = await stack.must("preview", "--diff");
  expect(changes).toEqual({ folder: "create", app: "create", "app-job": "create" });
  expect(text).toContain("the owner is undefined");
  expect(text).not.toContain("sesame");
});
