import { execFile } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { cluster, unique } from "../../support/sandbox";
import { hdfs } from "../../support/servers/hdfs";

const COMMAND = resolve(__dirname, "../../../dist/cli/main.js");

/** A local folder with these files, an empty HDFS folder, and the command between them. */
export async function pair(scratch, files = {}) {
  const name = unique("sync");
  const [home, remote] = [join(scratch.path, name), `/tmp/${name}`];
  const local = join(home, "local");
  mkdirSync(local, { recursive: true });
  await hdfs.mkdir(remote, { permission: "777" });

  const write = (more) => {
    for (const [path, content] of Object.entries(more)) {
      mkdirSync(dirname(join(local, path)), { recursive: true });
      writeFileSync(join(local, path), content);
    }
  };
  write(files);

  /** The promise also has the `child`. */
  const run = (args, env = {}) => {
    const own = { HADOOP_CONF_DIR: home, XDG_STATE_HOME: home, HADOOP_USER_NAME: cluster.user };
    let child;
    const ended = new Promise((done) => {
      const options = { env: { ...process.env, ...own, ...env } };
      child = execFile(process.execPath, [COMMAND, "sync", ...args], options, (error, stdout, stderr) =>
        done({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
      );
    });
    return Object.assign(ended, { child });
  };
  const paths = ["--localPath", local, "--hdfsPath", remote];
  const via = (url, ...args) => run([...paths, "--url", url, ...args]);
  const sync = async (...args) => {
    const { stdout, ...rest } = await via(cluster.hdfs.url, "--json", ...args);
    return { ...rest, ...JSON.parse(stdout) };
  };
  return { home, local, remote, paths, write, run, via, sync, tree: () => treeOf(remote) };
}

/** The text of every file below a folder, by relative path. An empty folder is null. */
async function treeOf(root, folder = "") {
  const entries = (await hdfs.get(join(root, folder), "LISTSTATUS")).FileStatuses.FileStatus;
  const parts = entries.map(async ({ pathSuffix, type }) => {
    const path = join(folder, pathSuffix);
    return type === "FILE" ? { [path]: await hdfs.text(join(root, path)) } : treeOf(root, path);
  });
  return folder && !entries.length ? { [folder]: null } : Object.assign({}, ...(await Promise.all(parts)));
}

export const isUpload = ({ method, url }) => method === "PUT" && url.startsWith("/hop/");

export async function kill(running) {
  running.child.kill("SIGKILL");
  await running;
}

/** Holds the first request that passes the test. Resolves, when it has come, with a function that lets it go. */
export function hold(proxy, test) {
  return new Promise((reached) => {
    proxy.intercept = (exchange) => {
      if (!test(exchange)) return undefined;
      proxy.intercept = () => undefined;
      return new Promise((release) => reached(release));
    };
  });
}
