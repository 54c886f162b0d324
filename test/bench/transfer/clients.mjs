import { readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { cached } from "../../../dist/sandbox/install/cache.js";
import { unpackDebianPackages } from "../../../dist/sandbox/install/debian.js";
import { findJdk } from "../../../dist/sandbox/install/jdk.js";
import { findProgram, run } from "../../../dist/sandbox/install/programs.js";

export const OURS = "sync";
const THREADS = "8";
const COMMAND = join(import.meta.dirname, "../../../dist/cli/main.js");
const HDFSCLI = "2.7.3";
const HDFSCLI_UPLOAD = `
import sys, hdfs
url, user, local, target = sys.argv[1:]
hdfs.InsecureClient(url, user=user).upload(target + "/tree", local, n_threads=${THREADS}, chunk_size=2 ** 20)`;
const PRINT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

function execute(program, args, env) {
  const advice = "Correct that and run the benchmark again.";
  return run(program, args, { purpose: "run the benchmark", advice, env: { ...process.env, ...env }, minutes: 15 });
}

function installHdfsCli() {
  return cached(`hdfscli-${HDFSCLI}`, async (folder) => {
    await execute("python3", ["-m", "venv", folder]);
    await execute(join(folder, "bin/python"), ["-m", "pip", "install", `hdfs==${HDFSCLI}`]);
  });
}

export function sync({ url, user }, local, target, nodeOptions = []) {
  const args = ["sync", "--url", url, "--localPath", local, "--hdfsPath", target, "--threads", THREADS];
  return execute(process.execPath, [...nodeOptions, COMMAND, ...args], { HADOOP_USER_NAME: user });
}

/** The most memory that one sync held, in MB. */
export async function peakOfSync(cluster, local, target) {
  const printed = await sync(cluster, local, target, ["--import", PRINT_PEAK]);
  return (Number(/^peak (\d+)$/m.exec(printed)[1]) * 1024) / 1e6;
}

/** By name. Each uploads a local folder's content to an existing folder, or to the subfolder that it names. */
export async function installClients() {
  const rclone = findProgram("rclone") ?? join(await unpackDebianPackages(["rclone"], console.error), "usr/bin/rclone");
  const python = join(await installHdfsCli(), "bin/python");
  const java = (await findJdk()).tool("java");
  return {
    [OURS]: { upload: sync },
    rclone: {
      upload: ({ rpc, user }, local, target) =>
        execute(rclone, ["sync", "--config=", "--transfers", THREADS, local, `:hdfs:${target}`], {
          RCLONE_HDFS_NAMENODE: rpc,
          RCLONE_HDFS_USERNAME: user,
        }),
    },
    "hdfs dfs -put": {
      upload({ folder }, local, target) {
        const classpath = [join(folder, "conf"), join(folder, "lib/*")].join(delimiter);
        const entries = readdirSync(local).map((name) => join(local, name));
        return execute(java, [
          "-cp",
          classpath,
          "org.apache.hadoop.fs.FsShell",
          "-put",
          "-t",
          THREADS,
          ...entries,
          target,
        ]);
      },
    },
    HdfsCLI: {
      subfolder: "/tree",
      upload: ({ url, user }, local, target) => execute(python, ["-c", HDFSCLI_UPLOAD, url, user, local, target]),
    },
  };
}
