// A HostTree beside rsync, over the same sshd.
import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { chmodSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { down, up } from "../../dist/sandbox/index.js";
import { copyDebianPackages, libraryFolders } from "../../dist/sandbox/install/debian.js";
import { median, row, seconds } from "./measure.mjs";

const RUNS = 9;
const folder = mkdtempSync(join(tmpdir(), "pulumi-hadoop-bench-"));
const home = join(folder, "sandbox");

function treeOf(count) {
  const root = join(folder, `tree${count}`);
  for (let n = 0; n < count; n++) {
    mkdirSync(join(root, `d${n % 10}`), { recursive: true });
    writeFileSync(join(root, `d${n % 10}/f${n}`), randomBytes(4096));
  }
  return root;
}

try {
  chmodSync(folder, 0o755);
  const { cluster } = await up(["ssh"], { home });
  const login = dirname(cluster.ssh.privateKey.file);
  const unpacked = await copyDebianPackages(["rsync"], folder, "rsync", console.error);
  const program = [
    "env",
    `LD_LIBRARY_PATH=${(await libraryFolders(unpacked)).join(":")}`,
    join(unpacked, "usr/bin/rsync"),
  ];
  const flags = ["-rt", "-e", `ssh -F ${join(login, "ssh_config")}`, "--rsync-path", program.join(" ")];
  const rsync = (source, name, ...more) =>
    execFileSync("env", [...program, ...flags, ...more, `${source}/`, `sandbox:${name}`]);
  const ours = (source, name, made) => {
    const input = JSON.stringify({ cluster, args: { source, path: `~/${name}` }, made });
    return JSON.parse(execFileSync(process.execPath, [join(import.meta.dirname, "hosts/deploy.cjs")], { input }));
  };

  const source = treeOf(200);
  const times = { ours: [], rsync: [], oursAgain: [], rsyncAgain: [] };
  let made;
  for (let run = 0; run < RUNS; run++) {
    times.ours.push(await seconds(() => ({ made } = ours(source, `ours${run}`))));
    times.rsync.push(await seconds(() => rsync(source, `rsync${run}`)));
    times.oursAgain.push(await seconds(() => ours(source, `ours${run}`, made)));
    times.rsyncAgain.push(await seconds(() => rsync(source, `rsync${run}`, "--checksum")));
    for (const name of ["ours", "rsync"]) execFileSync("diff", ["-r", source, join(login, "home", name + run)]);
  }
  const [first, peer, again, peerAgain] = Object.values(times).map(median);
  const beside = (a, b) => `${a.toFixed(2)} s, ${(a / b).toFixed(2)} times rsync's ${b.toFixed(2)} s`;
  const counts = [20, 200, 2000].map((count) => {
    const tree = treeOf(count);
    return ours(tree, `count${count}`, ours(tree, `count${count}`).made).commands;
  });
  console.log("| What | Measured | Target | |\n| --- | --- | --- | --- |");
  row("200 files of 4 KiB to a host", beside(first, peer), "2 times", first / peer <= 2);
  console.log(`| The same, nothing changed | ${beside(again, peerAgain)} | none | |`);
  row(
    "Commands for that check, at 20, 200 and 2,000 files",
    counts.join(", "),
    "A fixed number",
    new Set(counts).size === 1,
  );
} finally {
  await down({ home });
  rmSync(folder, { recursive: true, force: true });
}
