// What the package costs beyond Pulumi itself, and what the sandbox costs.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { down, ensurePulumi, up, usage } from "../../dist/sandbox/index.js";
import { Project } from "../support/engine.mjs";
import { median, row, seconds } from "./measure.mjs";

const COUNT = 100;
const repeat = (declaration) => `for (let i = 0; i < ${COUNT}; i++) ${declaration};`;
const IDLE = "{ async create() { return { id: 'x', outs: {} }; } }";

const PROGRAMS = {
  folders: repeat('new hadoop.HdfsFolder("f" + i, { path: "/bench/f" + i, mode: "0750" })'),
  // Two floors: as Pulumi's documentation writes one, and without the cost of serialising a closure.
  serialised: `const idle = ${IDLE};\n${repeat('new pulumi.dynamic.Resource(idle, "f" + i, {})')}`,
  constant: repeat(
    `new pulumi.CustomResource("pulumi-nodejs:dynamic:Resource", "f" + i, { __provider: "exports.handler=()=>(${IDLE})" })`,
  ),
};

function importCost() {
  const script =
    'require("@pulumi/pulumi"); const t = performance.now(); require("pulumi-hadoop"); console.log(performance.now() - t)';
  const cost = median(Array.from({ length: 11 }, () => Number(execFileSync(process.execPath, ["-e", script]))));
  row("Importing the package after Pulumi", `${cost.toFixed(0)} ms`, "150 ms", cost <= 150);
}

async function sandboxCost(home) {
  await up(undefined, { home });
  const starts = [];
  for (let run = 0; run < 3; run++) {
    await down({ home });
    starts.push(await seconds(() => up(undefined, { home })));
  }
  row("Six services ready, from a warm cache", `${median(starts).toFixed(0)} s`, "90 s", median(starts) <= 90);
  const gigabytes = (await usage({ home })).residentBytes / 1e9;
  row("Their resident memory", `${gigabytes.toFixed(1)} GB`, "4 GB", gigabytes <= 4);
  await down({ home });
}

async function noChangeUp(folder, home) {
  const [cli, { cluster }] = [await ensurePulumi(), await up(["hdfs"], { home })];
  const entrants = {};
  for (const [name, body] of Object.entries(PROGRAMS)) {
    const project = new Project(cli, folder, name);
    project.write(body, name === "folders");
    entrants[name] = { stack: await project.stack("bench", cluster), times: [] };
    const { text } = await entrants[name].stack.must("up");
    if (!text.includes(`${COUNT + 1} created`)) throw new Error(`${name} did not create ${COUNT} resources:\n${text}`);
  }
  for (let run = 0; run < 5; run++) {
    for (const { stack, times } of Object.values(entrants))
      times.push(await seconds(() => stack.must("up", "--expect-no-changes")));
  }
  const [ours, ...floors] = Object.values(entrants).map(({ times }) => median(times));
  const ratio = ours / Math.min(...floors);
  const measured = `${ratio.toFixed(2)} times: ${ours.toFixed(1)} s, against ${floors.map((time) => `${time.toFixed(1)} s`).join(" and ")}`;
  row(`No-change \`up\` of ${COUNT} folders, beside the two floors`, measured, "1.25 times the lower", ratio <= 1.25);
}

const folder = mkdtempSync(join(tmpdir(), "pulumi-hadoop-bench-"));
const home = join(folder, "sandbox");
try {
  console.log("| What | Measured | Target | |\n| --- | --- | --- | --- |");
  importCost();
  await sandboxCost(home);
  await noChangeUp(folder, home);
} finally {
  await down({ home });
  rmSync(folder, { recursive: true, force: true });
}
