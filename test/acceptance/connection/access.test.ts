import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Connection } from "../../../dist/provider/connection/connection.js";
import { Deadline } from "../../../dist/provider/core/deadline.js";
import { certificate } from "../../support/certificate";
import { Driver } from "../../support/driver";
import { startProxy } from "../../support/proxy";
import { cluster, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { hdfs } from "../../support/servers/hdfs";

const scratch = scratchFolder();
const keygen = (...args) => execFileSync("ssh-keygen", ["-q", ...args], { encoding: "utf8" });

describe("over SSH", () => {
  const shellWith = (changes) => new Connection(JSON.stringify({ ssh: { ...cluster.ssh, ...changes } })).shell();
  const hello = async (changes) => (await shellWith(changes).run("echo hello", new Deadline("30s"))).stdout;
  const line = readFileSync(cluster.ssh.knownHosts, "utf8")
    .split("\n")
    .find((text) => text.includes(cluster.ssh.host));
  const [hosts, ...key] = line.split(" ");
  const fingerprint = keygen("-l", "-f", cluster.ssh.knownHosts).split(" ")[1];
  keygen("-t", "ed25519", "-N", "", "-f", join(scratch.path, "stranger"));
  const stranger = readFileSync(join(scratch.path, "stranger.pub"), "utf8");

  test("a host is trusted by a hashed entry, a file saved on Windows, its key or its fingerprint", async () => {
    const hashed = scratch.write("hashed", `${line}\n`);
    keygen("-H", "-f", hashed);
    const windows = scratch.write("windows", Buffer.from(`\uFEFF${line}\r\n`, "utf16le"));
    for (const trust of [
      { knownHosts: hashed },
      { knownHosts: windows },
      { hostKey: key.join(" ") },
      { hostKey: fingerprint },
    ]) {
      expect(await hello(trust)).toBe("hello\n");
    }
  });

  test.each([
    ["unknown", "", "is not in"],
    ["changed", `${hosts} ${stranger}`, "is not the one in"],
    ["revoked", `${line}\n@revoked ${line}`, "is revoked in"],
  ])("a host whose key is %s is refused", async (name, content, reason) => {
    await expect(hello({ knownHosts: scratch.write(name, content) })).rejects.toThrow(`${fingerprint}) ${reason}`);
  });

  test("a key may have a passphrase, and a wrong key or passphrase is named", async () => {
    const file = join(scratch.path, "locked");
    copyFileSync(cluster.ssh.privateKey.file, file);
    keygen("-p", "-P", "", "-N", "open sesame", "-f", file);
    expect(await hello({ privateKey: { file }, passphrase: "open sesame" })).toBe("hello\n");
    for (const wrong of [{ privateKey: { file } }, { privateKey: { file: join(scratch.path, "stranger") } }]) {
      await expect(hello(wrong)).rejects.toThrow(/cannot log in to .*Check user, privateKey, passphrase and password/);
    }
  });

  test("more commands at once than sshd has channels all run", async () => {
    const [shell, numbers] = [shellWith({}), Array.from({ length: 40 }, (_, index) => `${index}\n`)];
    const outcomes = await Promise.all(
      numbers.map((number) => shell.run(`sleep 0.1; echo ${number}`, new Deadline("60s"))),
    );
    expect(outcomes.map(({ stdout }) => stdout)).toEqual(numbers);
  });

  test("a command that never ends meets its deadline", async () => {
    await expect(shellWith({}).run("sleep 5", new Deadline("1s"))).rejects.toThrow(
      "gave up after 1s while waiting for a command on",
    );
  });
});

test("a file goes through https with a private CA and a password, DataNode hop included, and an unknown CA is named", async () => {
  const tls = certificate();
  const certFile = scratch.write("tls.crt", tls.cert);
  const proxy = await startProxy(cluster.hdfs.url, tls);
  proxy.intercept = ({ headers }) =>
    headers.authorization === `Basic ${btoa("etl:s3cret")}` ? undefined : { status: 401, body: "who?" };
  const auth = { username: "etl", password: { file: scratch.write("password", "s3cret\r\n") } };
  const path = `/tmp/${unique("tls")}`;
  const deploy = (settings) =>
    new Driver("HdfsFile", { user: cluster.user, hdfs: { url: proxy.url }, ...settings }).converge({
      path,
      content: "x",
    });

  await expect(deploy({ auth })).rejects.toThrow(/no trusted connection.*self-signed.*tls\.ca/);
  await expect(deploy({ tls: { verify: false } })).rejects.toThrow("who? (HTTP 401). Check user and auth");
  await deploy({ auth, tls: { ca: { file: certFile } } });
  expect(await hdfs.text(path)).toBe("x");
  proxy.close();
});
