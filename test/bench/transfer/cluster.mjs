import { createHash } from "node:crypto";
import { createReadStream, readFileSync } from "node:fs";
import { createServer, request } from "node:http";
import { join } from "node:path";
import { down, up } from "../../../dist/sandbox/index.js";
import { STOCK_CLOSE_VARIABLE } from "../../../dist/sandbox/recipes/hadoop-conf.js";
import { layoutOf, readState } from "../../../dist/sandbox/runner/state.js";

const FILES_READ_BACK = 25;

async function sha256(stream) {
  const hash = createHash("sha256");
  for await (const chunk of stream) hash.update(chunk);
  return hash.digest("hex");
}

/** An HDFS of the benchmark's own, looked at by other means than the clients under test. */
class Cluster {
  #targets = 0;

  constructor({ user, hdfs }, folder) {
    const rpc = /hdfs:\/\/([^<]+)/.exec(readFileSync(join(folder, "conf/core-site.xml"), "utf8"))[1];
    Object.assign(this, { user, url: hdfs.url, folder, rpc });
  }

  async #ask(method, path, query) {
    const reply = await fetch(`${this.url}/webhdfs/v1${path}?${query}&user.name=${this.user}`, { method });
    if (!reply.ok) throw new Error(`${query} of ${path}: ${await reply.text()}`);
    return reply;
  }

  async newFolder() {
    const path = `/bench/${++this.#targets}`;
    await this.#ask("PUT", path, "op=MKDIRS");
    return path;
  }

  /** Compares the count and the total size, and the bytes of files from all over the tree. */
  async verify(path, { root, names, size }) {
    const { fileCount, length } = (await (await this.#ask("GET", path, "op=GETCONTENTSUMMARY")).json()).ContentSummary;
    if (fileCount !== names.length || length !== names.length * size) {
      throw new Error(`${path} holds ${fileCount} files and ${length} bytes, not ${names.length} of ${size} each.`);
    }
    const step = Math.ceil(names.length / FILES_READ_BACK);
    for (const name of names.filter((_, index) => index % step === 0)) {
      const arrived = await sha256((await this.#ask("GET", `${path}/${name}`, "op=OPEN")).body);
      if (arrived !== (await sha256(createReadStream(join(root, name))))) throw new Error(`${path}/${name} differs.`);
    }
  }

  /** Runs `work` with an address that forwards to the NameNode, and counts its requests. */
  async countRequests(work) {
    let count = 0;
    const server = createServer((incoming, outgoing) => {
      count++;
      const forwarded = request(this.url + incoming.url, { method: incoming.method }, (reply) =>
        reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers)),
      );
      incoming.pipe(forwarded);
    });
    await new Promise((ready) => server.listen(0, "127.0.0.1", ready));
    await work(`http://127.0.0.1:${server.address().port}`).finally(() => server.close());
    return count;
  }
}

export async function withCluster(home, { stock }, work) {
  process.env[STOCK_CLOSE_VARIABLE] = stock ? "1" : "";
  const abandon = () => down({ home }).finally(() => process.exit(130));
  process.once("SIGINT", abandon);
  try {
    const { cluster } = await up(["hdfs"], { home });
    return await work(new Cluster(cluster, layoutOf(await readState(home)).folder("hdfs")));
  } finally {
    process.off("SIGINT", abandon);
    await down({ home });
  }
}
