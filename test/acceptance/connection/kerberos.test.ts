import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { Module } from "node:module";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, describe, expect, test, vi } from "vitest";
import { ALL_CASES } from "../../support/cases";
import { Driver } from "../../support/driver";
import { kerberosModules } from "../../support/kerberos-package";
import { expectLoopbackOnly } from "../../support/listeners";
import { startRelay } from "../../support/relay";
import { cluster, eventually, services, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { hbase } from "../../support/servers/hbase";
import { hdfs } from "../../support/servers/hdfs";
import { kafka } from "../../support/servers/kafka";
import { oozie } from "../../support/servers/oozie";
import { yarn } from "../../support/servers/yarn";
import { command, deployDemo, live, ownSandbox } from "../../support/ways";

const scratch = scratchFolder();
const [sandbox, modules] = await Promise.all([
  ownSandbox("secure", ["hdfs", "yarn", "oozie", "hbase", "ssh", "hive", "kafka", "knox"], { secure: true }),
  kerberosModules(),
]);
process.env.NODE_PATH = modules;
Module._initPaths();

const secure = { ...cluster };
// The tests' own Kafka client looks in through the plain listener.
cluster.kafka = { brokers: [services.kafka.addresses.broker] };
const { config } = secure.auth.kerberos;
const keytabOf = (user) => join(sandbox.home, `kdc/users/${user}.keytab`);
const caseOf = (name) => ALL_CASES.find((one) => one.name === name);
const tool = (name, ...args) =>
  execFileSync(join(sandbox.home, "bin", name), args, { encoding: "utf8", stdio: "pipe" });
const loggedIn = (kerberos, more) => ({
  ...secure,
  user: undefined,
  auth: { kerberos: { config, ...kerberos } },
  ...more,
});

function kinit(user, ...flags) {
  const cache = join(scratch.path, unique("cache"));
  tool("kinit", "-c", cache, "-k", "-t", keytabOf(user), ...flags, user);
  return cache;
}

/** Deploys a file, and says who owns it. */
async function ownerWith(settings) {
  const path = `/tmp/${unique("krb")}`;
  await new Driver("HdfsFile", settings).converge({ path, content: "x" });
  return (await hdfs.status(path)).owner;
}

afterEach(() => vi.unstubAllEnvs());

describe.concurrent("with a keytab", () => {
  const cases = ALL_CASES.filter((one) => !one.cluster && ["hdfs", "yarn", "oozie", "hbase"].includes(one.service));
  test.each(cases)("$name lives its whole life", (one) => live(one, secure));

  test("so does a table over HBase's REST server", () =>
    live(caseOf("table_rest"), { ...secure, hbase: { url: secure.hbase.url } }));

  test("so does a Kafka ACL", () => live(caseOf("acl"), secure));

  test.each([
    ["binary", secure.hive.url],
    ["HTTP", `https://${services.hive.addresses.http.replace("127.0.0.1", "localhost")}/cliservice`],
  ])("so does a Hive database, over the %s transport, acting for another user", async (_, url) => {
    const name = unique("krb");
    const driver = new Driver("HiveDatabase", { ...secure, hive: { url, doAs: "alice" } });
    await driver.converge({ name });
    expect(await hdfs.list("/warehouse/external")).toContain(`${name}.db`);
    await expect(
      new Driver("HiveDatabase", loggedIn({ keytab: { file: keytabOf("alice") } }, { hive: { url, doAs: "bob" } })).up({
        name,
      }),
    ).rejects.toThrow("alice for bob");
    const rival = new Driver("HiveDatabase", secure, { stack: "other" });
    await expect(rival.up({ name })).rejects.toThrow('belongs to stack "dev"');
    await driver.destroy();
    await rival.up({ name });
  });

  test("the demo is deployed and destroyed", () => deployDemo(scratch.path, secure));

  test.each(["tree", "table", "coordinator", "submitted"])("%s lives through a Knox that holds the keytab", (name) =>
    live(caseOf(name), { knox: sandbox.knox }),
  );

  test("Kerberos and TLS work through a tunnel", async () => {
    expect(await ownerWith({ ...secure, via: true })).toBe(secure.user);
  });

  test("a keytab in Base64 serves many requests at once, each with a token of its own", async () => {
    const settings = loggedIn({ keytab: readFileSync(keytabOf("alice"), "base64") });
    expect(await Promise.all(Array.from({ length: 30 }, () => ownerWith(settings)))).toEqual(Array(30).fill("alice"));
  });

  test("doAs acts for another user, where the cluster allows it", async () => {
    const settings = { ...secure, doAs: "bob" };
    expect(await ownerWith(settings)).toBe("bob");
    for (const [name, jobsOf] of [
      ["submitted", yarn.alive],
      ["launched", yarn.alive],
      ["coordinator", oozie.named],
    ]) {
      const id = unique(name);
      const driver = new Driver(caseOf(name).kind, settings);
      await driver.converge((await caseOf(name).arrange(id, "tests")).initial);
      expect(await jobsOf(id)).toMatchObject([{ user: "bob" }]);
      await driver.destroy();
    }
    const alice = loggedIn({ keytab: { file: keytabOf("alice") } }, { doAs: "bob" });
    await expect(ownerWith(alice)).rejects.toThrow(/not allowed to impersonate bob.*list our user as a proxy user/);
    for (const entry of [{ url: secure.hbase.url }, { thriftUrl: secure.hbase.thriftUrl }]) {
      const name = unique("krb");
      await expect(new Driver("HbaseNamespace", { ...alice, hbase: entry }).up({ name })).rejects.toThrow(
        /HTTP (40[13]|50\d)/,
      );
      await new Driver("HbaseNamespace", { ...settings, hbase: entry }).converge({ name });
      expect(await hbase.namespace(name)).toBeDefined();
    }
  });

  test("a launch command gets a ticket of its own, which goes when it ends", async () => {
    const name = unique("krb");
    const home = join(sandbox.home, "ssh/home");
    writeFileSync(join(home, "alice.keytab"), readFileSync(keytabOf("alice")));
    const kerberos = { principal: "alice@SANDBOX.TEST", keytab: "~/alice.keytab" };
    const launch = { command: `echo "\${KRB5CCNAME#FILE:}" >${name}; sandbox-submit ${name}`, kerberos };
    const driver = new Driver("YarnService", { ...secure, user: undefined });
    await driver.converge({ name, launch });
    expect(await yarn.alive(name)).toMatchObject([{ user: "alice" }]);
    const cache = readFileSync(join(home, name), "utf8").trim();
    await eventually(() => expect([cache.startsWith(home), existsSync(cache)]).toEqual([true, false]));
    await driver.destroy();
    const broken = { name, launch: { ...launch, kerberos: { ...kerberos, keytab: "/absent" } } };
    await expect(driver.up(broken)).rejects.toThrow("kinit: ");
  });

  test("a run outlasts its ticket: from a keytab, by renewal, and when the user gets a new one", async () => {
    const brief = scratch.write(
      "brief.conf",
      readFileSync(config, "utf8").replace("[libdefaults]", "$&\nticket_lifetime = 30s"),
    );
    process.env.PATH += `:${join(sandbox.home, "bin")}`;
    const [renewable, replaced] = [kinit("alice", "-l", "30s", "-r", "1h"), kinit("alice", "-l", "30s", "-r", "30s")];
    const untouched = readFileSync(renewable);
    const logins = [{ keytab: { file: keytabOf("alice") }, config: brief }, { cache: renewable }, { cache: replaced }];
    const useAll = () => Promise.all(logins.map((login) => ownerWith(loggedIn(login))));
    await useAll();
    writeFileSync(replaced, readFileSync(kinit("alice")));
    for (const end = Date.now() + 35_000; Date.now() < end; await sleep(2000)) await useAll();
    expect(await useAll()).toEqual(["alice", "alice", "alice"]);
    expect(readFileSync(renewable)).toEqual(untouched);
    await expect(ownerWith(loggedIn({ cache: renewable }, { retries: 1 }))).rejects.toThrow(
      /ticket in .* expired at .* Run kinit/,
    );
  });
});

test("every server listens on loopback only", () => expectLoopbackOnly(sandbox, 13));

describe("with the user's own ticket", () => {
  test("no setting is needed, and a keytab leaves that ticket alone", async () => {
    const cache = kinit("alice");
    const before = readFileSync(cache);
    vi.stubEnv("KRB5CCNAME", `FILE:${cache}`).stubEnv("KRB5_CONFIG", config);
    const { tls } = secure;
    expect(await ownerWith({ hdfs: secure.hdfs, tls })).toBe("alice");
    await live(caseOf("coordinator"), { hdfs: secure.hdfs, oozie: secure.oozie, tls });
    expect(await ownerWith({ ...secure, retries: 2 })).toBe(secure.user);
    vi.stubEnv("HADOOP_CONF_DIR", join(sandbox.home, "hdfs/conf"));
    expect(await ownerWith({ tls })).toBe("alice");
    expect(readFileSync(cache)).toEqual(before);
  });

  test("sync takes hsync's flags, notifies Kafka, and leaves no copy of the keytab", async () => {
    const [local, remote, topic, temporary] = [
      join(scratch.path, "out"),
      `/tmp/${unique("krb")}`,
      unique("krb"),
      join(scratch.path, "tmp"),
    ];
    for (const folder of [local, temporary]) mkdirSync(folder);
    writeFileSync(join(local, "a"), "a");
    await Promise.all([hdfs.mkdir(remote), kafka.create(topic)]);
    const env = {
      ...process.env,
      KRB5_CONFIG: config,
      HADOOP_CONF_DIR: join(sandbox.home, "hdfs/conf"),
      NODE_EXTRA_CA_CERTS: secure.tls.ca.file,
      TMPDIR: temporary,
      KRB5CCNAME: join(scratch.path, "none"),
    };
    const paths = ["sync", "--localPath", local, "--hdfsPath", remote];
    expect((await command(paths, { env })).text).toContain("there is no Kerberos ticket in");
    const notifier = `kafka://${secure.kafka.brokers[0]}/${topic}?security.protocol=SASL_SSL&sasl.kerberos.service.name=kafka`;
    const run = await command(
      [...paths, "--principal", secure.user, "--keytab", keytabOf(secure.user), "--notifier", notifier],
      { env },
    );
    expect(run.code, run.text).toBe(0);
    expect([await hdfs.text(`${remote}/a`), (await kafka.messages(topic)).at(-1)]).toEqual([
      "a",
      expect.stringContaining("FILE_COPIED"),
    ]);
    await eventually(() => expect(readdirSync(temporary)).toEqual([]));
  });
});

describe.concurrent("doctor names the cause", () => {
  async function told(settings, env) {
    const file = scratch.write(unique("cluster"), JSON.stringify({ hdfs: secure.hdfs, tls: secure.tls, ...settings }));
    const { code, text } = await command(["doctor", "--cluster", file], { env: { ...process.env, ...env } });
    expect(code, text).toBe(1);
    return text;
  }
  const login = (changes) => ({ auth: { kerberos: { ...secure.auth.kerberos, ...changes } } });

  test.each([
    ["no package", login(), /optional package kerberos.*npm install kerberos/, { NODE_PATH: "" }],
    ["no ticket", {}, /there is no Kerberos ticket in .*Run kinit/, { KRB5CCNAME: join(scratch.path, "none") }],
    ["a principal that the keytab lacks", login({ principal: "bob" }), /no key for bob, only for \w+@SANDBOX.TEST/],
    ["a file that is no keytab", login({ keytab: { file: config } }), /keytab is not a keytab/],
    [
      "a host that the KDC does not know",
      login({ serviceHost: "elsewhere" }),
      /HTTP\/elsewhere.*not found.*serviceHost/,
    ],
    ["a name that is not the ticket's", { ...login(), user: "etl" }, /knows us as \w+, not etl. Set user: /],
    [
      "an unknown CA",
      { ...login(), tls: {} },
      /self-signed certificate. Its certificate authority is unknown: set tls.ca/,
    ],
    ["plain HTTP to a TLS port", { hdfs: { url: secure.hdfs.url.replace("https", "http") } }, /wrong port/],
  ])("%s", async (_, settings, expected, env) => expect(await told(settings, env)).toMatch(expected));

  test("a KDC that is down, and a keytab that is out of date", async () => {
    const closed = await startRelay(1);
    closed.close();
    const astray = scratch.write(
      "astray.conf",
      readFileSync(config, "utf8").replace(/^kdc = 127.*/m, `kdc = 127.0.0.1:${closed.port}`),
    );
    expect(await told(login({ config: astray }))).toMatch(/Cannot contact any KDC.*that this machine reaches the KDC/);
    const [name, file] = [unique("old"), join(scratch.path, "old.keytab")];
    for (const query of [`addprinc -randkey ${name}`, `ktadd -k ${file} ${name}`, `cpw -randkey ${name}`])
      tool("kadmin.local", "-q", query);
    expect(await told(login({ principal: name, keytab: { file } }))).toContain("The KDC does not take this keytab");
  });
});
