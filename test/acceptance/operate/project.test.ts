import { execFile } from "node:child_process";
import { appendFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { eventually, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { hdfs } from "../../support/servers/hdfs";
import { oozie } from "../../support/servers/oozie";
import { yarn } from "../../support/servers/yarn";

const ROOT = resolve(import.meta.dirname, "../../..");
const scratch = scratchFolder();
const name = unique("new").replace("_", "-");
const folder = join(scratch.path, name);

function shell(script, cwd = folder) {
  const env = { ...process.env, PULUMI_NODEJS_TRANSPILE_ONLY: "true" };
  return new Promise((done) => {
    execFile("sh", ["-c", script], { cwd, env }, (error, stdout, stderr) =>
      done({ code: error?.code ?? 0, stdout, text: stdout + stderr }),
    ).stdin.end();
  });
}

async function must(script, cwd) {
  const result = await shell(script, cwd);
  expect(result.code, `${script}\n${result.text}`).toBe(0);
  return result;
}

/** What `npm install` would do: the packed copy itself, with links to this checkout's libraries. */
async function install() {
  const { dependencies } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
  await must(`tar xzf ${dependencies["pulumi-hadoop"].replace(/^file:/, "")} && mv package node_modules/pulumi-hadoop`);
  await must("chmod +x node_modules/pulumi-hadoop/dist/cli/main.js");
  symlinkSync("../pulumi-hadoop/dist/cli/main.js", join(folder, "node_modules/.bin/pulumi-hadoop"));
  symlinkSync(join(ROOT, "node_modules"), join(scratch.path, "node_modules"));
}

// A service on a second provider, whose command is found only from the program's folder.
const SERVICE = `
const { ssh: _, ...local } = new pulumi.Config("hadoop").requireObject<any>("cluster");
const launch = { command: "sh submit.sh", env: { KEY: pulumi.secret("k3y-material") } };
new hadoop.YarnService("stream", { name: "${name}", launch }, { provider: new hadoop.Cluster("local", local) });`;

test("a new project passes its test, runs on the sandbox, is operated, and is destroyed", async ({
  onTestFinished,
}) => {
  const { stdout: steps } = await must(`node ${ROOT}/dist/cli/main.js new ${name}`, scratch.path);
  expect(steps).toContain([`cd ${name}`, "npm install", "npm test", ". ./sandbox.sh", "pulumi up"].join("\n  "));
  await install();
  await must("npm test");
  await must(". ./sandbox.sh && export -p > ../shell.sh");
  const session = (script) => `. ${scratch.path}/shell.sh; ${script}`;
  const pulumi = (command) => must(session(`pulumi ${command} --yes --skip-preview`));
  const hadoop = (command, cwd) => shell(session(`pulumi-hadoop ${command}`), cwd);
  onTestFinished(() => shell(session("pulumi destroy --yes --skip-preview --remove")), 200_000);
  expect(await hadoop("status")).toMatchObject({ code: 2, text: expect.stringMatching(/has no coordinator/) });

  await pulumi("up");
  const coordinator = async () => oozie.job((await oozie.named(`${name}-dev-hourly`))[0].coordJobId);
  const statuses = async () => (await coordinator()).actions.slice(0, 3).map(({ status }) => status);
  await eventually(async () => expect(await statuses()).toEqual(["SUCCEEDED", "SUCCEEDED", "SUCCEEDED"]));
  const [hour] = await hdfs.list(`/data/${name}/dev`);
  expect(await hdfs.list(`/data/${name}/dev/${hour}`)).toEqual(["_SUCCESS"]);
  expect(await hadoop("status", join(folder, "app/lib"))).toMatchObject({
    code: 0,
    text: expect.stringMatching(/-hourly +coordinator +healthy +RUNNING +\S+Z \w+ +\S+Z +0 /),
  });
  expect((await hadoop(`logs ${name} --run last | head -1`)).text).toMatch(/^==> .* the run of .* <==\n$/);
  expect(await hadoop(`rerun ${name} --from 2001-01-01 --dry-run`)).toMatchObject({
    code: 0,
    text: expect.stringMatching(/would repeat [34] runs/),
  });

  appendFileSync(join(folder, "index.ts"), SERVICE);
  writeFileSync(join(folder, "submit.sh"), `${process.env.PULUMI_HADOOP_SANDBOX}/bin/sandbox-submit ${name}`);
  await pulumi("up");
  expect((await hadoop("stop")).code).toBe(0);
  expect([(await coordinator()).status, await yarn.alive(name)]).toEqual(["SUSPENDED", []]);
  const stopped = await hadoop(`status --json --stack dev --cwd ${folder}`, "/");
  expect([stopped.code, JSON.parse(stopped.stdout).rows.map(({ state }) => state)]).toEqual([
    1,
    ["SUSPENDED", "STOPPED"],
  ]);

  writeFileSync(join(folder, "broken.sh"), 'echo "no way with $KEY"; exit 3');
  await must("mv submit.sh good.sh && mv broken.sh submit.sh");
  const partly = await hadoop("start");
  expect([partly.code, (await coordinator()).status]).toEqual([1, "RUNNING"]);
  expect(partly.text).toMatch(/error: stream: .*no way with \[secret\]/s);
  await must("mv good.sh submit.sh");
  expect((await hadoop(`start stream -C ${folder}`, "/")).code).toBe(0);
  const running = await yarn.alive(name);
  await pulumi("up --refresh");
  expect((await yarn.alive(name)).map(({ id }) => id)).toEqual([running[0].id]);

  await pulumi("destroy");
  expect([await yarn.alive(name), await oozie.alive(`${name}-dev-hourly`)]).toEqual([[], []]);
});
