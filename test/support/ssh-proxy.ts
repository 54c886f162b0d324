import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import ssh2 from "ssh2";

const hostKey = generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey.export({ type: "sec1", format: "pem" });

async function logIn({ host, port, user, privateKey }) {
  const client = new ssh2.Client().connect({ host, port, username: user, privateKey: readFileSync(privateKey.file) });
  await once(client, "ready");
  return client.setNoDelay(true).on("error", () => {});
}

async function execute(client, command, input) {
  const channel = await new Promise((done, fail) =>
    client.exec(command, (error, open) => (error ? fail(error) : done(open))),
  );
  const closed = once(channel, "close");
  const [out, err] = [[], []];
  channel.on("data", (data) => out.push(data)).stderr.on("data", (data) => err.push(data));
  channel.end(input);
  const [code] = await closed;
  return { code, stdout: Buffer.concat(out), stderr: Buffer.concat(err) };
}

/**
 * Stands in front of each real sshd in `hosts`, and passes on whole commands. `intercept({ host, body, write })` may
 * return "drop request", "drop reply", "stall", or `{ send: bytes }` for other input.
 */
export async function startSshProxy(hosts) {
  const proxy = { intercept: () => undefined, seen: [], hosts: {} };
  const folder = mkdtempSync(join(tmpdir(), "pulumi-hadoop-proxy-"));
  const [knownHosts, closers] = [join(folder, "known_hosts"), []];
  const publicKey = ssh2.utils.parseKey(hostKey);

  async function relay(host, upstream, socket, command, channel) {
    const chunks = [];
    await once(
      channel.on("data", (data) => chunks.push(data)),
      "end",
    );
    const body = Buffer.concat(chunks);
    // Only a script that changes something shields itself from a hang-up.
    const exchange = { host, body, write: body.includes("HUP PIPE; umask") };
    proxy.seen.push(exchange);
    const fault = await proxy.intercept(exchange);
    if (fault === "stall") return socket.pause();
    if (fault === "drop request") return socket.destroy();
    const { code, stdout, stderr } = await execute(await upstream, command, fault?.send ?? body);
    if (fault === "drop reply" || fault?.send) return socket.destroy();
    await new Promise((sent) => channel.stderr.write(stderr, sent));
    channel.write(stdout, () => {
      channel.exit(code ?? 255);
      channel.end();
    });
  }

  for (const [host, entry] of Object.entries(hosts)) {
    const server = createServer((socket) => {
      const upstream = logIn(entry);
      const onExec = (accept, _, { command }) =>
        relay(host, upstream, socket, command, accept()).catch(() => socket.destroy());
      const ssh = new ssh2.Server({ hostKeys: [hostKey] }, (client) => {
        client.on("authentication", (login) => login.accept()).on("error", () => {});
        client.on("session", (accept) => accept().on("exec", onExec));
      });
      socket.setNoDelay(true).on("close", () =>
        upstream.then(
          (client) => client.end(),
          () => {},
        ),
      );
      closers.push(() => socket.destroy());
      ssh.injectSocket(socket);
    }).listen(0, "127.0.0.1");
    await once(server, "listening");
    const { port } = server.address();
    writeFileSync(
      knownHosts,
      `[127.0.0.1]:${port} ${publicKey.type} ${publicKey.getPublicSSH().toString("base64")}\n`,
      { flag: "a" },
    );
    proxy.hosts[host] = { ...entry, port, knownHosts };
    closers.push(() => server.close());
  }
  proxy.writes = () => proxy.seen.filter(({ write }) => write).map(({ host, body }) => `${host}: ${body}`);
  proxy.reset = () => Object.assign(proxy, { intercept: () => undefined, seen: [] });
  proxy.close = () => {
    for (const close of closers) close();
    rmSync(folder, { recursive: true, force: true });
  };
  return proxy;
}
