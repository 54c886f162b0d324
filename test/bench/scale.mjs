// npm run bench -- scale [count...]: stacks of mixed resources, beside as many that do nothing.
import { mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Connection } from "../../dist/provider/connection/connection.js";
import { Deadline } from "../../dist/provider/core/deadline.js";
import { HdfsClient } from "../../dist/provider/hdfs/client.js";
import { down, ensurePulumi, up } from "../../dist/sandbox/index.js";
import { Project } from "../support/engine.mjs";
import { median, seconds } from "./measure.mjs";
import { APPLICATION, PROGRAMS, resourcesOf } from "./scale/programs.mjs";

const STEPS = {
  "`up`": { args: ["up"], target: 1.5, says: "created" },
  "No-change `up`": { args: ["up", "--expect-no-changes"], target: 1.25, says: "unchanged" },
  "`refresh`": { args: ["refresh", "--expect-no-changes"], target: 1.5, says: "unchanged" },
  "`destroy`": { args: ["destroy"], target: 1.5, says: "deleted" },
};

/** Of all the processes that this one has waited for, and theirs. The servers outlive it, so they never count. */
function childCpuSeconds() {
  const fields = readFileSync("/proc/self/stat", "utf8").split(") ").at(-1).split(" ");
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

async function measure(stack, { args, says }, count) {
  const before = childCpuSeconds();
  const wall = await seconds(async () => {
    const { text } = await stack.must(...args);
    if (!text.includes(`${count + 1} ${says}`)) throw new Error(`${args[0]} did not report ${count} ${says}:\n${text}`);
  });
  return { wall, cpu: childCpuSeconds() - before };
}

/** Takes each program through every step, in turns. Gives `samples[step][program]`. */
async function race(stacks, count, runs) {
  const samples = {};
  for (let run = 0; run < runs; run++) {
    for (const [step, how] of Object.entries(STEPS)) {
      for (const [name, stack] of Object.entries(stacks)) {
        samples[step] ??= {};
        samples[step][name] = [...(samples[step][name] ?? []), await measure(stack, how, count)];
        const file = join(stack.project.folder, ".pulumi/backend/.pulumi/stacks", `${name}${count}`, "bench.json");
        if (how.says === "created") stack.stateSize = statSync(file).size;
      }
    }
  }
  return samples;
}

function report(count, samples) {
  for (const [step, { target }] of Object.entries(STEPS)) {
    const of = (name, key) => median(samples[step][name].map((sample) => sample[key]));
    const floor = (key) => Math.min(of("serialised", key), of("constant", key));
    const both = (name) => `${of(name, "cpu").toFixed(1)} / ${of(name, "wall").toFixed(1)}`;
    const [cpu, wall] = ["cpu", "wall"].map((key) => of("mixed", key) / floor(key));
    const ratios = `${cpu.toFixed(2)} / ${wall.toFixed(2)}`;
    const result = cpu <= target ? "met" : "**missed**";
    console.log(`| ${[count, step, ...Object.keys(samples[step]).map(both), ratios, target, result].join(" | ")} |`);
  }
}

const counts = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [100, 1000];
const folder = mkdtempSync(join(tmpdir(), "pulumi-hadoop-bench-"));
const home = join(folder, "sandbox");
try {
  const cli = await ensurePulumi();
  const { cluster } = await up(["hdfs", "oozie", "hbase", "elasticsearch", "hive", "kafka", "ssh"], { home });
  const hdfs = new HdfsClient(new Connection(JSON.stringify(cluster)), new Deadline("2m"));
  for (const [path, text] of Object.entries(APPLICATION)) await hdfs.create(path, Buffer.from(text), {});
  const stackOf = async (name, count, env = {}) => {
    const project = new Project(cli, folder, `${name}${count}`);
    project.write((PROGRAMS[name] ?? PROGRAMS.mixed)(resourcesOf(count)), name !== "serialised" && name !== "constant");
    Object.assign(project.env, env);
    return project.stack("bench", cluster);
  };
  console.log("Seconds, as CPU of Pulumi's processes / wall clock\n");
  console.log("| Resources | Command | Ours | Serialised | Constant | Without checkpoints | Ratio | Target | Result |");
  console.log(`${"| --- ".repeat(9)}|`);
  const sizes = [];
  for (const count of counts) {
    const stacks = {};
    for (const name of Object.keys(PROGRAMS)) stacks[name] = await stackOf(name, count);
    const samples = await race(stacks, count, count > 100 ? 1 : 3);
    // It declares the same objects as "mixed", so it cannot take turns with it.
    const unsaved = await race(
      { unsaved: await stackOf("unsaved", count, { PULUMI_SKIP_CHECKPOINTS: "true" }) },
      count,
      1,
    );
    for (const step of Object.keys(STEPS)) Object.assign(samples[step], unsaved[step]);
    report(count, samples);
    const each = Object.entries(stacks).map(([name, { stateSize }]) => `${name} ${(stateSize / 1e6).toFixed(2)} MB`);
    sizes.push(`State of ${count}: ${each.join(", ")}`);
  }
  console.log(`\n${sizes.join("\n")}`);
} finally {
  await down({ home });
  rmSync(folder, { recursive: true, force: true });
}
