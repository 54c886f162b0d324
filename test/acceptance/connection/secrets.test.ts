import { execFileSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, inject, onTestFinished, test } from "vitest";
import { certificate } from "../../support/certificate";
import { Project } from "../../support/engine";
import { startProxy } from "../../support/proxy";
import { cluster, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { command } from "../../support/ways";

const scratch = scratchFolder();
const MARKER = unique("MARKER");
const marked = (kind) => `${MARKER}-${kind}`;

/** It refuses every request, and quotes all of it, logins decoded. */
async function startTelltale() {
  const heard = [];
  const server = createServer(({ url, headers }, outgoing) => {
    const logins = [headers.authorization, headers["proxy-authorization"]].filter(Boolean);
    const decoded = logins.filter((login) => login.startsWith("Basic")).map((login) => atob(login.slice(6)));
    outgoing.writeHead(400).end(heard[heard.push(`refused ${logins} ${decoded} ${url}`) - 1]);
  });
  await new Promise((ready) => server.listen(0, "127.0.0.1", ready));
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, heard };
}

function watchProcesses() {
  const lines = new Set();
  const timer = setInterval(() => {
    for (const pid of readdirSync("/proc").filter(Number)) {
      try {
        lines.add(readFileSync(`/proc/${pid}/cmdline`, "utf8"));
      } catch {
        // It has ended.
      }
    }
  }, 100);
  onTestFinished(() => clearInterval(timer));
  return lines;
}

test("no kind of credential shows in output, errors, ids, the process list or plain state", async () => {
  const [id, project, telltale] = [
    unique("secrets"),
    new Project(inject("pulumi"), scratch.path, "secrets"),
    await startTelltale(),
  ];
  const sshKey = join(scratch.path, "key");
  copyFileSync(cluster.ssh.privateKey.file, sshKey);
  execFileSync("ssh-keygen", ["-q", "-p", "-P", "", "-N", marked("ssh-passphrase"), "-f", sshKey]);
  const [tls, nameNode] = [certificate(), await startProxy(cluster.hdfs.url)];
  const lock = ["pkey", "-aes256", "-passout", `pass:${marked("tls-passphrase")}`];
  const tlsKey = execFileSync("openssl", lock, { input: tls.key, encoding: "utf8" });
  onTestFinished(nameNode.close);
  nameNode.intercept = () => ({
    edit({ headers }) {
      if (headers.location) headers.location = `${telltale.url}/x?delegation=${marked("delegation")}`;
    },
  });

  project.env.TOKEN = marked("token");
  const stack = await project.stack("dev", {
    user: cluster.user,
    yarn: cluster.yarn,
    hdfs: { url: nameNode.url },
    oozie: { url: telltale.url, auth: { token: { env: "TOKEN" } } },
    hbase: { url: telltale.url, auth: { username: "etl" }, tls: { cert: tls.cert } },
    elasticsearch: { url: telltale.url, auth: { apiKey: { file: scratch.write("api-key", marked("api-key")) } } },
    ranger: { url: telltale.url, proxy: { url: telltale.url, username: "etl" } },
    hive: { url: cluster.hive.url },
    kafka: { brokers: cluster.kafka.brokers, securityProtocol: "SASL_PLAINTEXT", auth: { username: "etl" } },
    ssh: { ...cluster.ssh, privateKey: undefined },
  });
  const secrets = {
    "hbase.auth.password": marked("password"),
    "hbase.tls.key": tlsKey,
    "hbase.tls.passphrase": marked("tls-passphrase"),
    "ranger.proxy.password": marked("proxy"),
    "hive.auth.kerberos.keytab": marked("keytab"),
    "kafka.auth.password": marked("sasl"),
    "ssh.privateKey": readFileSync(sshKey, "utf8"),
    "ssh.passphrase": marked("ssh-passphrase"),
    "ssh.password": marked("ssh-password"),
  };
  await stack.must(
    "config",
    "set-all",
    "--path",
    ...Object.entries(secrets).flatMap(([key, value]) => ["--secret", `hadoop:cluster.${key}=${value}`]),
  );
  project.write(`
    const env = { KEY: pulumi.secret("${marked("launch")}") };
    new hadoop.YarnService("service", { name: "${id}", launch: { command: "sleep 1; sandbox-submit ${id}", env } });
    new hadoop.HdfsFile("file", { path: "/tmp/${id}", content: "x" });
    new hadoop.OozieCoordinator("job", { appPath: "/tmp/${id}" });
    new hadoop.HbaseNamespace("namespace", { name: "${id}" });
    new hadoop.ElasticsearchIndex("index", { name: "${id}" });
    new hadoop.HiveDatabase("database", { name: "${id}" });
    new hadoop.KafkaTopic("topic", { name: "${id}", partitions: 1 });
    new hadoop.RangerPolicy("policy", { name: "${id}", type: "hdfs", resources: { path: "/x" } });`);

  const processes = watchProcesses();
  const deployed = await stack.run("up", "--continue-on-error", "--diff");
  expect(Object.keys(deployed.errors).sort(), deployed.text).toEqual([
    "database",
    "file",
    "index",
    "job",
    "namespace",
    "policy",
    "topic",
  ]);
  const inProject = { cwd: project.folder, env: project.env };
  const printed = [
    deployed,
    await command(["doctor", "-s", "dev"], inProject),
    await command(["status", "-s", "dev"], inProject),
  ];
  printed.push(await stack.must("stack", "export"), await stack.must("destroy", "--diff"));
  expect([printed[1].text, printed[2].text]).toEqual([
    expect.stringContaining("refused Bearer [secret]"),
    expect.stringContaining("RUNNING"),
  ]);
  for (const kind of ["token", "password", "api-key", "proxy", "delegation"])
    expect(telltale.heard.join()).toContain(marked(kind));
  expect([...processes].join()).toContain(`sandbox-submit.cjs`);

  const stored = readdirSync(project.folder, { recursive: true, withFileTypes: true })
    .filter(
      (entry) =>
        entry.isFile() && /\.(json|yaml|events)/.test(entry.name) && !entry.parentPath.includes("node_modules"),
    )
    .map((entry) => readFileSync(join(entry.parentPath, entry.name), "utf8"));
  const traces = [
    MARKER,
    btoa(`etl:${MARKER}`).slice(0, 20),
    ...[tlsKey, secrets["ssh.privateKey"]].map((key) => key.split("\n")[3]),
  ];
  const everything = [...printed.map(({ text }) => text), ...stored, ...processes].flatMap((text) => text.split("\n"));
  expect(everything.filter((line) => traces.some((trace) => line.includes(trace)))).toEqual([]);
});
