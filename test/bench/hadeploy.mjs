// `pulumi-hadoop hadeploy` beside the real HADeploy, on one description, one relay and one HDFS.
import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { chmodSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { LoadedDescription } from "../../dist/provider/hadeploy/description.js";
import { down, ensurePulumi, up } from "../../dist/sandbox/index.js";
import { startMachine } from "../support/machine/start.mjs";
import { installHadeploy } from "../support/python-tools.mjs";
import { median, row, seconds } from "./measure.mjs";

const COUNT = 20;
const RUNS = 3;
const COMMAND = join(import.meta.dirname, "../../dist/cli/main.js");
const folder = mkdtempSync(join(tmpdir(), "pulumi-hadoop-bench-"));
const home = join(folder, "sandbox");

function describe(count, { port, privateKey, knownHosts }, { user, hdfs }) {
  const items = (line) =>
    Array.from({ length: count }, (_, n) => `  - { scope: hdfs, owner: root, group: root, ${line(n)} }\n`).join("");
  const text = `
hosts:
  - { name: relay, ssh_host: 127.0.0.1, ssh_port: ${port}, ssh_user: root, ssh_private_key_file: ${privateKey.file}, ssh_extra_args: "'-oUserKnownHostsFile=${knownHosts}'" }
hdfs_relay: { host: relay, user: ${user}, webhdfs_endpoint: "${new URL(hdfs.url).host}", cache_folder: "/tmp/cache\${root}" }
local_files_folders: [files]
folders:
${items((n) => `path: "\${root}/d${n}", mode: "0755"`)}files:
${items((n) => `src: "file://f${n % COUNT}", dest_folder: "\${root}/d${n}", mode: "0644"`)}`;
  writeFileSync(join(folder, `${count}.yml`), text);
  return join(folder, `${count}.yml`);
}

async function verify({ user, hdfs }, root) {
  const { ContentSummary: found } = await (
    await fetch(`${hdfs.url}/webhdfs/v1${root}?op=GETCONTENTSUMMARY&user.name=${user}`)
  ).json();
  if (found?.fileCount !== COUNT || found.length !== COUNT * 4096)
    throw new Error(`${root} holds ${JSON.stringify(found)}`);
}

let machine;
try {
  chmodSync(folder, 0o755);
  mkdirSync(join(folder, "files"));
  for (let n = 0; n < COUNT; n++) writeFileSync(join(folder, `files/f${n}`), randomBytes(4096));
  const [theirs, { cluster }] = [
    await installHadeploy(join(folder, "hadeploy")),
    await up(["hdfs"], { home }),
    await ensurePulumi(),
  ];
  // HADeploy needs root on its relay.
  machine = await startMachine();
  const src = describe(COUNT, machine.entry, cluster);
  const env = {
    ...process.env,
    XDG_STATE_HOME: join(folder, "state"),
    PULUMI_HOME: join(folder, "none"),
    PULUMI_BACKEND_URL: "",
    PULUMI_ACCESS_TOKEN: "",
  };
  const flags = (root) => ["--var", `root=${root}`, "--src", src, "--action", "deploy", "--workingFolder", folder];
  const ours = (root, stack) =>
    execFileSync(process.execPath, [COMMAND, "hadeploy", ...flags(root), "--stack", stack], { env, stdio: "pipe" });

  const times = { first: [], again: [] };
  for (let run = 0; run < RUNS; run++) {
    for (const list of Object.values(times)) list.push(await seconds(() => ours(`/ours${run}`, `run${run}`)));
    await verify(cluster, `/ours${run}`);
  }
  console.log("| What | Measured | Target | |\n| --- | --- | --- | --- |");
  for (const [what, list] of [
    ["First deploy", times.first],
    ["No-change deploy", times.again],
  ]) {
    const [peer, own] = [
      await seconds(() => theirs([...flags("/theirs"), "--noScope", "hbase,hive"], folder)),
      median(list),
    ];
    await verify(cluster, "/theirs");
    row(
      what,
      `${own.toFixed(1)} s against ${peer.toFixed(1)} s: ${(peer / own).toFixed(1)} times as fast`,
      "10 times",
      peer / own >= 10,
    );
  }
  const inode = async () =>
    (
      await (
        await fetch(`${cluster.hdfs.url}/webhdfs/v1/theirs/d0/f0?op=GETFILESTATUS&user.name=${cluster.user}`)
      ).json()
    ).FileStatus.fileId;
  const before = await inode();
  const takeover = await seconds(() => ours("/theirs", "takeover"));
  row(
    "Taking over what HADeploy deployed",
    `${takeover.toFixed(1)} s`,
    "No file is written anew",
    before === (await inode()),
  );

  const loading = async (count) => {
    const inputs = [{ vars: { root: "/a" }, label: "--var" }, { src: describe(count, machine.entry, cluster) }];
    const runs = [];
    for (let run = 0; run < 7; run++)
      runs.push(await seconds(() => new LoadedDescription({ inputs, action: "none" }).plan()));
    return median(runs) * 1000;
  };
  const [small, large, huge] = [await loading(COUNT), await loading(COUNT * 10), await loading(COUNT * 100)];
  const measured = [small, large, huge].map((time) => `${time.toFixed(0)} ms`).join(", ");
  row(
    "Loading and planning 40, 400 and 4,000 items",
    measured,
    "Each at most 12.5 times the last",
    large <= small * 12.5 && huge <= large * 12.5,
  );
} finally {
  machine?.stop();
  await down({ home });
  rmSync(folder, { recursive: true, force: true });
}
