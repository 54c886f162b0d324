import { execFileSync, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ssh2 from "ssh2";
import { afterEach, describe, expect, inject, onTestFinished, test, vi } from "vitest";
import { Connection } from "../../../dist/provider/connection/connection.js";
import { Deadline } from "../../../dist/provider/core/deadline.js";
import { ALL_CASES } from "../../support/cases";
import { Driver } from "../../support/driver";
import { startProxy } from "../../support/proxy";
import { startForwardProxy, startRelay } from "../../support/relay";
import { cluster, eventually, services, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { hdfs } from "../../support/servers/hdfs";
import { deployDemo, live } from "../../support/ways";

const scratch = scratchFolder();
const { ssh, user } = cluster;
const hostKey = readFileSync(ssh.knownHosts, "utf8").split(" ").slice(1).join(" ").trim();
const portOf = (address) => Number(/:(\d+)/.exec(address)[1]);
const hello = async (settings) =>
  (await new Connection(JSON.stringify({ ssh: settings })).shell().run("echo hello", new Deadline("30s"))).stdout;

/** The sandbox's sshd at another port, where its connections can be counted and broken. */
async function watchedHost() {
  const relay = await startRelay(ssh.port);
  onTestFinished(relay.close);
  return { relay, settings: { ...ssh, port: relay.port, hostKey } };
}

afterEach(() => vi.unstubAllEnvs());

describe.concurrent("through an SSH tunnel", () => {
  // Binary and HTTP protocols, redirects to a DataNode, and brokers that name each other.
  const cases = ALL_CASES.filter(({ name }) => ["tree", "dataset", "view", "topic", "policy"].includes(name));
  test.each(cases)("$name lives its whole life", (one) => live(one, { ...cluster, via: true }));
});

test("the demo is deployed and destroyed through a tunnel alone", async () => {
  // Every server is on this machine, so the proof is a list of all that Pulumi's Node processes connect to.
  const log = join(scratch.path, "connections");
  const spy = scratch.write(
    "spy.cjs",
    `const { Socket } = require("node:net");
     const { connect } = Socket.prototype;
     Socket.prototype.connect = function (...args) {
       require("node:fs").appendFileSync(${JSON.stringify(log)}, ([args[0]].flat()[0].port ?? args[0]) + "\\n");
       return connect.apply(this, args);
     };`,
  );
  vi.stubEnv("NODE_OPTIONS", `--require ${spy}`);
  await deployDemo(scratch.path, { ...cluster, hosts: undefined, hostGroups: undefined, via: true });
  const ports = new Set(readFileSync(log, "utf8").split("\n").map(Number));
  const servers = Object.values(services).flatMap(({ addresses }) => Object.values(addresses).map(portOf));
  expect(servers.filter((port) => ports.has(port))).toEqual([ssh.port]);
});

test("commands and forty files share one connection, which is opened again when it breaks in mid-upload", async () => {
  const { relay, settings } = await watchedHost();
  const [folder, through] = [`/tmp/${unique("via")}`, { ...cluster, ssh: settings, via: "ssh" }];
  const files = Array.from({ length: 40 }, (_, index) => ({ path: `${folder}/${index}`, content: `${index}` }));
  await Promise.all(files.map((args) => new Driver("HdfsFile", through).up(args)));
  await live(
    ALL_CASES.find(({ name }) => name === "launched"),
    through,
  );
  expect([(await hdfs.list(folder)).length, relay.sockets.size]).toEqual([40, 1]);

  const [first] = relay.sockets;
  const before = first.bytesRead;
  const content = randomBytes(24 * 1024 * 1024);
  const cutInTime = () => first.bytesRead > before + content.length / 3 && relay.cut();
  first.on("data", cutInTime);
  await new Driver("HdfsFile", through).up({ path: `${folder}/big`, source: scratch.write("big", content) });
  expect([(await hdfs.bytes(`${folder}/big`)).equals(content), relay.sockets.size]).toEqual([true, 2]);
});

test("TLS runs inside the tunnel, and an address that the host cannot open is passed over", async () => {
  const knox = inject("knox");
  const { relay, settings } = await watchedHost();
  const closed = await startRelay(1);
  closed.close();
  const path = `/tmp/${unique("via")}`;
  const url = [`https://127.0.0.1:${closed.port}/gateway/sandbox`, knox.url];
  await new Driver("HdfsFile", { knox: { ...knox, url, via: settings } }).converge({ path, content: "x" });
  expect([await hdfs.text(path), relay.sockets.size]).toEqual(["x", 1]);
  const lost = new Driver("HdfsFolder", {
    hdfs: { url: `http://127.0.0.1:${closed.port}`, via: settings },
    retries: 0,
  });
  await expect(lost.up({ path })).rejects.toThrow(`127.0.0.1 cannot open 127.0.0.1:${closed.port}`);
});

describe("logging in", () => {
  test("jump hosts are gone through in order, and each one's key is checked", async () => {
    const [first, second] = [await watchedHost(), await watchedHost()];
    expect(await hello({ ...ssh, jump: [first.settings, second.settings] })).toBe("hello\n");
    expect([first.relay.sockets.size, second.relay.sockets.size]).toEqual([1, 1]);
    const changed = { ...first.settings, hostKey: `SHA256:${"A".repeat(43)}` };
    await expect(hello({ ...ssh, jump: changed })).rejects.toThrow(`:${first.relay.port}: its host key`);
  });

  test("~/.ssh/config names hosts, keys and jumps, and cannot switch the check of a key off", async () => {
    const { relay } = await watchedHost();
    const home = join(scratch.path, "home");
    mkdirSync(join(home, ".ssh/conf.d"), { recursive: true });
    writeFileSync(join(home, ".ssh/known_hosts"), `sandbox ${hostKey}\n`);
    writeFileSync(join(home, ".ssh/conf.d/gate"), `Host gate\n  Port ${relay.port}\n`);
    const carrier = `${process.execPath} -e "process.stdin.pipe(require('net').connect(%p, '%h')).pipe(process.stdout)"`;
    const config = `Include conf.d/*
      Host edge\r\n ProxyJump ${user}@gate
      Host piped\n ProxyCommand ${carrier}
      Host forged\n UserKnownHostsFile /dev/null\n StrictHostKeyChecking no
      Host *\n hostname=127.0.0.1\n Port ${ssh.port}\n User ${user}\n HostKeyAlias sandbox\n IdentityFile ${ssh.privateKey.file}`;
    writeFileSync(join(home, ".ssh/config"), config);
    vi.stubEnv("HOME", home);
    expect([await hello({ host: "edge" }), await hello({ host: "piped" })]).toEqual(["hello\n", "hello\n"]);
    expect(relay.sockets.size).toBe(1);
    await expect(hello({ host: "forged" })).rejects.toThrow("its host key");
  });

  test("the agent's keys are used", async () => {
    const socket = join(scratch.path, "agent");
    const agent = spawn("ssh-agent", ["-D", "-a", socket], { stdio: "ignore" });
    onTestFinished(() => agent.kill());
    await eventually(() => expect(existsSync(socket)).toBe(true));
    vi.stubEnv("SSH_AUTH_SOCK", socket).stubEnv("HOME", scratch.path);
    const settings = { ...ssh, privateKey: undefined };
    await expect(hello(settings)).rejects.toThrow("Check user, privateKey, passphrase and password");
    execFileSync("ssh-add", ["-q", ssh.privateKey.file]);
    expect(await hello(settings)).toBe("hello\n");
  });

  // An sshd without root cannot check a password, so the library's own server stands in.
  test.each(["password", "keyboard-interactive"])(
    "a password is given by %s, and a ban on tunnels is named",
    async (method) => {
      const keys = ssh2.utils.generateKeyPairSync("ecdsa", { bits: 256 });
      const server = new ssh2.Server({ hostKeys: [keys.private] }, (client) => {
        client
          .on("error", () => {})
          .on("authentication", (attempt) => {
            const judge = (given) => (given === "s3cret" ? attempt.accept() : attempt.reject([method]));
            if (attempt.method !== method) attempt.reject([method]);
            else if (attempt.prompt) attempt.prompt({ prompt: "Password:", echo: false }, ([given]) => judge(given));
            else judge(attempt.password);
          });
      });
      await new Promise((ready) => server.listen(0, "127.0.0.1", ready));
      onTestFinished(() => void server.close());
      const via = { host: "127.0.0.1", port: server.address().port, hostKey: keys.public };
      const deploy = (password) =>
        new Driver("HdfsFolder", { hdfs: cluster.hdfs, via: { ...via, password } }).up({ path: "/x" });
      await expect(deploy("wrong")).rejects.toThrow(
        "Check user, privateKey, passphrase and password in hadoop:cluster.via",
      );
      await expect(deploy("s3cret")).rejects.toThrow("its sshd forbids that. Ask for AllowTcpForwarding");
    },
  );
});

test("an HTTP proxy carries plain requests, TLS and Hive's protocol, and its refusals are named", async () => {
  const knox = inject("knox");
  const gate = await startForwardProxy("etl:s3cret", [portOf(knox.url), portOf(cluster.hive.url)]);
  onTestFinished(gate.close);
  const proxy = { url: gate.url, username: "etl", password: "s3cret" };
  const file = (settings, path = `/tmp/${unique("proxy")}`) =>
    new Driver("HdfsFile", settings).converge({ path, content: "x" }).then(() => hdfs.text(path));
  expect([await file({ ...cluster, proxy }), await file({ knox, proxy })]).toEqual(["x", "x"]);
  await live(
    ALL_CASES.find(({ name }) => name === "view"),
    { ...cluster, proxy },
  );
  for (const line of [
    `PUT http://${services.hdfs.addresses.datanodeHttp}/`,
    `CONNECT ${new URL(knox.url).host}`,
    `CONNECT ${services.hive.addresses.binary}`,
  ]) {
    expect(gate.seen).toContainEqual(expect.stringContaining(line));
  }
  for (const settings of [cluster, { knox }]) {
    await expect(file({ ...settings, proxy: gate.url })).rejects.toThrow("(HTTP 407). Check proxy in hadoop:cluster");
  }
});

test("resolve leads a DataNode's name to where it is", async () => {
  const closed = await startRelay(1);
  closed.close();
  const nameNode = await startProxy(cluster.hdfs.url);
  onTestFinished(nameNode.close);
  const named = (host) => ({
    edit({ headers }) {
      headers.location &&= headers.location.replace(/^http:\/\/[^/]+\/hop\/(\d+)/, `http://${host}`);
    },
  });
  const deploy = (resolve, path = `/tmp/${unique("resolve")}`) =>
    new Driver("HdfsFile", { user, hdfs: { url: nameNode.url, resolve } })
      .converge({ path, content: "x" })
      .then(() => hdfs.text(path));

  nameNode.intercept = () => named("DN1.invalid:$1");
  expect(await deploy({ "dn1.invalid": "127.0.0.1" })).toBe("x");
  nameNode.intercept = () => named(`127.0.0.1:${closed.port}`);
  await expect(deploy(undefined)).rejects.toThrow("or set resolve or via in hadoop:cluster");
  expect(await deploy({ [`127.0.0.1:${closed.port}`]: services.hdfs.addresses.datanodeHttp })).toBe("x");
});
