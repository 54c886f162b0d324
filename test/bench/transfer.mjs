// node test/bench/transfer.mjs [small] [unchanged] [big] [memory] [stock] [--scale 0.1] [--runs 1]
import { randomBytes } from "node:crypto";
import { appendFileSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { median } from "./measure.mjs";
import { installClients, OURS, peakOfSync, sync } from "./transfer/clients.mjs";
import { withCluster } from "./transfer/cluster.mjs";

const [KIB, MIB] = [2 ** 10, 2 ** 20];
const FILES_PER_FOLDER = 50;
const MEMORY_TARGET = 250;
/** Ten times the work may take this much more than ten times as long, and still count as linear. */
const LINEAR_TARGET = 1.25;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { scale: { type: "string", default: "1" }, runs: { type: "string", default: "3" } },
});
const [scale, runs] = [Number(values.scale), Number(values.runs)];
const scaled = (amount) => Math.ceil(amount * scale);
const verdict = (isMet) => (isMet ? "met" : "missed");

function makeTree(count, size) {
  const root = mkdtempSync(join(scratch, "tree-"));
  const names = Array.from({ length: count }, (_, i) => `d${Math.floor(i / FILES_PER_FOLDER)}/f${i}.bin`);
  for (const name of names) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    for (let left = size; left > 0; left -= 16 * MIB)
      appendFileSync(join(root, name), randomBytes(Math.min(left, 16 * MIB)));
  }
  const label =
    count === 1 ? `one file of ${size / MIB} MiB` : `${count.toLocaleString("en")} files of ${size / KIB} KiB`;
  return { root, names, size, label };
}

const smallFiles = (count) => makeTree(scaled(count), 4 * KIB);
const oneFile = (mebibytes) => makeTree(1, scaled(mebibytes) * MIB);

async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { seconds: (performance.now() - start) / 1000, result };
}

async function upload(cluster, client, tree) {
  const target = await cluster.newFolder();
  const measured = await timed(() => client.upload(cluster, tree.root, target));
  await cluster.verify(target + (client.subfolder ?? ""), tree);
  return { ...measured, target };
}

/** Each client's median. They take turns, and each round starts with another, so that none has the warmer servers. */
async function race(names, rounds, measure) {
  const times = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const name of names.map((_, turn) => names[(round + turn) % names.length])) {
      times[name].push((await measure(name)).seconds);
      console.error(`  ${name}: ${times[name].at(-1).toFixed(2)} s`);
    }
  }
  return Object.fromEntries(names.map((name) => [name, median(times[name])]));
}

function comparison(work, times, target) {
  const { [OURS]: ours, ...peers } = times;
  const ratio = ours / Math.min(...Object.values(peers));
  const cells = Object.keys(clients).map((name) => (name in times ? `${times[name].toFixed(2)} s` : ""));
  return [
    work,
    ...cells,
    ratio.toFixed(2),
    ...(target ? [`at most ${target.toFixed(1)}`, verdict(ratio <= target)] : ["none", ""]),
  ];
}

function oursAlone(work, figure, ratio, target, isMet) {
  return [work, ...Object.keys(clients).map((name) => (name === OURS ? figure : "")), ratio, target, verdict(isMet)];
}

async function firstUpload(cluster, tree, { suffix, target, rounds = runs }) {
  const times = await race(Object.keys(clients), rounds, (name) => upload(cluster, clients[name], tree));
  return [comparison(`${tree.label}, ${suffix}`, times, target)];
}

async function growth(cluster, makeOf, amount) {
  const measure = async (tree) => {
    const measured = await upload(cluster, { upload: peakOfSync }, tree);
    rmSync(tree.root, { recursive: true });
    return { ...measured, label: tree.label };
  };
  const [tenth, whole] = [await measure(makeOf(amount / 10)), await measure(makeOf(amount))];
  const ratio = whole.seconds / tenth.seconds / 10;
  const { label, result: peak, seconds } = whole;
  return [
    oursAlone(`${label}, memory`, `${peak.toFixed(0)} MB`, "", `under ${MEMORY_TARGET} MB`, peak < MEMORY_TARGET),
    oursAlone(
      `the same, time against 10 times a tenth`,
      `${seconds.toFixed(1)} s`,
      ratio.toFixed(2),
      `at most ${LINEAR_TARGET}`,
      ratio <= LINEAR_TARGET,
    ),
  ];
}

const ROWS = {
  small: (cluster) => firstUpload(cluster, smallFiles(2000), { suffix: "first upload", target: 1 }),
  async unchanged(cluster) {
    const [tree, names, targets] = [smallFiles(2000), [OURS, "rclone"], {}];
    for (const name of names) targets[name] = (await upload(cluster, clients[name], tree)).target;
    const times = await race(names, runs, (name) =>
      timed(() => clients[name].upload(cluster, tree.root, targets[name])),
    );
    const requests = await cluster.countRequests((url) => sync({ ...cluster, url }, tree.root, targets[OURS]));
    const folders = Math.ceil(tree.names.length / FILES_PER_FOLDER) + 1;
    return [
      comparison(`${tree.label}, nothing changed`, times, 2),
      oursAlone(
        `the same, requests for ${folders} folders`,
        `${requests}`,
        "",
        "none per file",
        requests <= folders + 5,
      ),
    ];
  },
  big: (cluster) => firstUpload(cluster, oneFile(512), { suffix: "checksum included", target: 1.1 }),
  memory: async (cluster) => [
    ...(await growth(cluster, oneFile, 5120)),
    ...(await growth(cluster, smallFiles, 20_000)),
  ],
  stock: (cluster) => firstUpload(cluster, smallFiles(2000), { suffix: "stock DataNode, one run", rounds: 1 }),
};

/** The servers' JVMs are slow until they have compiled both the WebHDFS and the native path. */
async function warmUp(cluster, files) {
  const tree = makeTree(files, 4 * KIB);
  for (const name of [OURS, "rclone"]) await upload(cluster, clients[name], tree);
}

async function measureRows(rows, stock) {
  if (!rows.length) return [];
  return withCluster(join(scratch, stock ? "stock" : "tuned"), { stock }, async (cluster) => {
    await warmUp(cluster, stock ? 50 : 300);
    const lines = [];
    for (const row of rows) {
      const { seconds, result } = await timed(() => ROWS[row](cluster));
      console.error(`${row} took ${seconds.toFixed(0)} s`);
      lines.push(...result);
    }
    return lines;
  });
}

const rows = positionals.length ? positionals : Object.keys(ROWS);
if (rows.some((row) => !Object.hasOwn(ROWS, row)) || !(scale > 0) || !(runs >= 1)) {
  console.error(`Give rows from: ${Object.keys(ROWS).join(", ")}; a --scale above 0; and --runs of 1 or more.`);
  process.exit(2);
}
const clients = await installClients();
const scratch = mkdtempSync(join(tmpdir(), "pulumi-hadoop-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

const lines = [
  ...(await measureRows(
    rows.filter((row) => row !== "stock"),
    false,
  )),
  ...(await measureRows(
    rows.filter((row) => row === "stock"),
    true,
  )),
];
const heads = ["Work", ...Object.keys(clients), "Ratio", "Target", "Result"];
for (const cells of [heads, heads.map(() => "---"), ...lines]) console.log(`| ${cells.join(" | ")} |`);
