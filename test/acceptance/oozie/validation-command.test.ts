import { execFile } from "node:child_process";
import { mkdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { describe, test } from "vitest";
import { ZipFile } from "yazl";
import { scratchFolder } from "../../support/scratch";
import { act, coordinator, fork, join as joinNode, step, using, workflow } from "../../unit/oozie/validation-support";

const scratch = scratchFolder();
const MAIN = resolve("dist/cli/main.js");

const APPLICATION = {
  "properties/daily.properties":
    "start=2040-01-01T00:00Z\noozie.coord.application.path=${nameNode}/old/coordinators/all.xml\n",
  "properties/late.properties": "\ufeff# saved on Windows\r\nstart : 2040-01-01\r\n",
  "coordinators/all.xml.j2": coordinator({
    name: "{{ env }}",
    start: "${start}",
    end: "2040-01-03T00:00Z",
    path: "${applicationPath}/workflows/load",
  }),
  "workflows/load/workflow.xml": workflow(act("a", using("${queue}"))),
};

function write(files, folder = ".") {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(scratch.path, folder, path)), { recursive: true });
    scratch.write(join(folder, path), content);
  }
}

write(APPLICATION, "app");
write({
  "vars.yaml": "env: prod\n",
  "stack.properties": "queue=etl\nstart=2040-01-02T00:00Z\n",
  "free.xml": workflow(fork("a", "b", "c") + step("b", "j") + step("c") + joinNode("j", "end")),
  "fast.xml": coordinator({ frequency: "1", start: "${start}" }),
  "pom.xml": "<project/>",
  "notes.txt": "text",
});

const validate = (...args) =>
  new Promise((done) =>
    execFile(process.execPath, [MAIN, "validate", ...args], { cwd: scratch.path }, (error, stdout, stderr) =>
      done({ code: error?.code ?? 0, lines: stdout.trimEnd().split("\n"), stdout, stderr }),
    ),
  );
const places = (lines) => lines.map((line) => line.split(": ")[0]);

describe.concurrent("pulumi-hadoop validate", () => {
  test("names the file and line of each mistake in a folder", async ({ expect }) => {
    const { code, lines } = await validate("app", "--var", "env=dev", "-D", "queue=");
    expect(code).toBe(1);
    const flow = "app/workflows/load/workflow.xml:6";
    expect(places(lines)).toEqual(["app/properties/late.properties:2", flow, flow, "3 errors, 0 warnings"]);
  });

  test("takes what a stack supplies, and lists the next runs", async ({ expect }) => {
    const { code, lines } = await validate("app", "--vars-file", "vars.yaml", "--properties-file", "stack.properties");
    const runs = "prod next runs at 2040-01-02T00:00Z";
    expect([code, lines]).toEqual([0, [runs, runs, "0 errors, 0 warnings"]]);
  });

  test("follows only the job of a properties file", async ({ expect }) => {
    const { code, stdout } = await validate(
      "app/properties/daily.properties",
      "--var",
      "env=dev",
      "-Dqueue=etl",
      "--json",
    );
    const nextRuns = [{ name: "dev", times: ["2040-01-01T00:00Z", "2040-01-02T00:00Z"], overdue: 0 }];
    expect([code, JSON.parse(stdout)]).toEqual([0, { errors: 0, warnings: 0, findings: [], nextRuns }]);
  });

  test("reads an archive with a top folder", async ({ expect }) => {
    const zip = new ZipFile();
    for (const [path, text] of Object.entries(APPLICATION)) zip.addBuffer(Buffer.from(text), `app-1.0/${path}`);
    zip.end();
    scratch.write("app.zip", Buffer.concat(await zip.outputStream.toArray()));
    const { code, stdout } = await validate("app.zip", "--var", "env=dev", "-D", "queue=etl", "--json");
    expect(code).toBe(1);
    expect(JSON.parse(stdout).findings).toMatchObject([
      { file: "app.zip!/app-1.0/properties/late.properties", line: 2, severity: "error" },
    ]);
  });

  test("passes lone XML with warnings", async ({ expect }) => {
    const { code, lines } = await validate("fast.xml", "app/workflows/load/workflow.xml");
    expect([code, lines]).toEqual([0, [expect.stringMatching(/^fast.xml:2: warning: /), "0 errors, 1 warning"]]);
  });

  test("reports every path that it cannot pass", async ({ expect }) => {
    const { code, lines } = await validate("free.xml", "pom.xml", "notes.txt", "absent", "app");
    expect([code, places(lines)]).toEqual([
      1,
      ["absent", "app/coordinators/all.xml.j2:1", "free.xml:15", "notes.txt", "pom.xml:1", "5 errors, 0 warnings"],
    ]);
  });

  test.for([[], ["app", "-D", "queue"], ["app", "--vars-file", "notes.txt"]])(
    "refuses the command line %j",
    async (args, { expect }) => {
      expect(await validate(...args)).toMatchObject({ code: 2, stderr: expect.stringMatching(/^error: /) });
    },
  );
});
