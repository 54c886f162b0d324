import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Driver } from "../../support/driver";
import { proxied } from "../../support/proxy";
import { cluster, eventually, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { hdfs } from "../../support/servers/hdfs";
import { yarn } from "../../support/servers/yarn";

const scratch = scratchFolder();
const service = (on = cluster, options = {}) => new Driver("YarnService", on, options);
const launched = (name, launch = {}, rest = {}) => ({
  name,
  launch: { command: `sandbox-submit ${name}`, ...launch },
  ...rest,
});
const submitted = (name, submit = {}, rest = {}) => ({
  name,
  submit: { command: "sandbox-master", memory: "128MB", ...submit },
  ...rest,
});

const { host, port, user, privateKey, knownHosts } = cluster.ssh;
const sshFlags = [
  "-F",
  "none",
  "-i",
  privateKey.file,
  "-p",
  port,
  "-o",
  `UserKnownHostsFile=${knownHosts}`,
  `${user}@${host}`,
];
const onEdgeNode = (command) => execFileSync("ssh", [...sshFlags, command], { encoding: "utf8" });

describe.concurrent("a service", () => {
  test("restarts once when a trigger changes, not for killCommand, and stops by killCommand", async () => {
    const [name, driver] = [unique("restart"), service()];
    await driver.converge(launched(name, {}, { triggers: ["a"] }));
    const first = driver.state.applicationId;
    expect(driver.state.trackingUrl).toContain(first);
    const put = `fetch("${cluster.yarn.url}/ws/v1/cluster/apps/"+process.env.APPLICATION_ID+"/state?user.name=gentle",{method:"PUT",headers:{"content-type":"application/json"},body:JSON.stringify({state:"KILLED"})})`;
    const gently = { killCommand: `"${process.execPath}" -e '${put}'` };
    await driver.converge(launched(name, gently, { triggers: ["a"] }));
    expect(driver.state.applicationId).toBe(first);
    await driver.converge(launched(name, gently, { triggers: ["b"] }));
    expect(driver.printed).toEqual([expect.stringContaining("will be restarted")]);
    expect(await yarn.named(name)).toHaveLength(2);
    expect(await yarn.app(first)).toMatchObject({ state: "KILLED", diagnostics: expect.stringContaining("gentle") });

    await expect(
      driver.up(launched(name, { killCommand: "echo no way; exit 3" }, { state: "stopped" })),
    ).rejects.toThrow(/status 3.*no way/s);
    await driver.converge(launched(name, {}, { state: "stopped" }));
    await driver.converge(launched(name, {}, { state: "stopped", triggers: ["c"] }));
    expect([await yarn.alive(name), driver.state.applicationId]).toEqual([[], undefined]);
    await driver.destroy();
  });

  test("gets its folder and variables as written, and its command need not return", async () => {
    const [name, driver] = [unique("text"), service()];
    const value = `it's "$(reboot)" \`x\` \\ $HOME\nline two`;
    onEdgeNode(`mkdir "$HOME/-${name} dir"`);
    const command = `printf %s "$VALUE" >seen; sandbox-submit ${name} --tags "$PULUMI_HADOOP_TAGS" --wait`;
    await driver.converge(launched(name, { command, dir: `~/-${name} dir`, env: { VALUE: value } }));
    expect(onEdgeNode(`cat "$HOME/-${name} dir/seen"`)).toBe(value);
    expect(execFileSync("ps", ["-eo", "args"], { encoding: "utf8" })).not.toContain("$(reboot)");
    expect((await yarn.app(driver.state.applicationId)).applicationTags).toContain("pulumi-hadoop.stack:dev");
    await driver.destroy();
    expect(await yarn.alive(name)).toEqual([]);
  });

  test("is launched on this machine when no ssh is set", async () => {
    process.env.PULUMI_HADOOP_STATE = join(scratch.path, "state");
    const [name, driver] = [unique("local"), service({ ...cluster, ssh: undefined })];
    const command = `pwd >where; ${process.env.PULUMI_HADOOP_SANDBOX}/bin/sandbox-submit ${name}`;
    await driver.converge(launched(name, { command, dir: scratch.path }));
    expect(readFileSync(join(scratch.path, "where"), "utf8").trim()).toBe(scratch.path);
    await driver.destroy();
    expect(await yarn.alive(name)).toEqual([]);
  });

  test.each([
    [
      "a failing command",
      (name) => launched(name, { command: "echo 'no such jar' >&2; exit 7" }),
      /ended with status 7.*no such jar/s,
    ],
    ["a missing folder", (name) => launched(name, { dir: "/no/such/dir" }), /\/no\/such\/dir/],
    [
      "a command that submits nothing",
      (name) => launched(name, { command: "echo done" }),
      /no new application.*printed: done/s,
    ],
    [
      "a missing queue",
      (name) => launched(name, { command: `sandbox-submit ${name} --queue nope` }),
      /unknown queue: nope/,
    ],
    [
      "a failing master",
      (name) => submitted(name, { command: "exit 13", maxAttempts: 1 }),
      /ended as FAILED.*YARN says:.*exitCode: 13/s,
    ],
    [
      "a master that never registers",
      (name) => submitted(name, { command: "sleep 600" }, { timeout: "8s" }),
      /gave up after 8s while waiting for application_\w+ to reach RUNNING/,
    ],
    [
      "a missing file",
      (name) => submitted(name, { files: { "a.jar": "/no/such.jar" } }),
      /submit\.files names \/no\/such\.jar/,
    ],
  ])("reports %s, and destroy leaves nothing", async (_, args, reason) => {
    const [name, driver] = [unique("failing"), service()];
    await expect(driver.up(args(name))).rejects.toThrow(reason);
    await driver.destroy();
    expect(await yarn.alive(name)).toEqual([]);
  });

  test("is submitted with its files, variables, tags and user", async () => {
    const [name, driver] = [unique("submit"), service()];
    await hdfs.write(`/tmp/${name} start.sh`, '[ "$WANTED" = yes ] && exec sandbox-master');
    const spec = {
      command: "sh start.sh",
      files: { "start.sh": `/tmp/${name} start.sh` },
      env: { WANTED: "yes" },
      tags: ["web"],
      type: "stream",
    };
    await driver.converge(submitted(name, spec, { user: "etl" }));
    expect(await yarn.alive(name)).toMatchObject([
      { user: "etl", applicationType: "stream", applicationTags: expect.stringContaining("web") },
    ]);
    await driver.destroy();
  });

  test("never touches another user's application of its name", async () => {
    const [name, driver] = [unique("namesake"), service()];
    const theirs = await yarn.submit(name, "bob");
    await driver.converge(launched(name, {}, { adopt: true }));
    expect(await yarn.alive(name)).toHaveLength(2);
    await driver.converge(launched(name, {}, { adopt: true, state: "stopped" }));
    await driver.destroy();
    expect(await yarn.alive(name)).toMatchObject([{ id: theirs }]);
    await yarn.kill(theirs);
  });

  test("is not started twice when the cluster's user changes", async () => {
    const [name, driver] = [unique("user"), service()];
    await driver.up(launched(name));
    driver.cluster = { ...cluster, user: "etl" };
    expect(await driver.converge(launched(name))).toBe("same");
    await driver.converge(launched(name, {}, { triggers: [1] }));
    expect(await yarn.alive(name)).toMatchObject([{ user: "etl" }]);
    await driver.destroy();
  });

  test("whose command runs it as someone else says so, and is not launched twice", async () => {
    const [name, driver] = [unique("sudo"), service()];
    const args = launched(name, { command: `HADOOP_USER_NAME=svc sandbox-submit ${name}` });
    for (const _ of [1, 2]) await expect(driver.up(args)).rejects.toThrow('set user: "svc" and adopt: true');
    await driver.converge({ ...args, user: "svc", adopt: true });
    expect(await yarn.named(name)).toHaveLength(1);
    await driver.destroy();
  });

  test("is not launched again while the command of a killed deployment is still at work", async () => {
    const [name, proxy] = [unique("slow"), await proxied(cluster, "yarn", { retries: 0 })];
    const driver = service(proxy.cluster);
    const args = launched(name, {
      command: `touch ${name}.began; until [ -f ${name}.go ]; do sleep 0.2; done; sandbox-submit ${name}`,
    });
    proxy.intercept = () => (onEdgeNode("ls").includes(`${name}.began`) ? "drop request" : undefined);
    await driver.interrupted(() => driver.up(args));
    proxy.reset().intercept = () => void (proxy.seen.length === 4 && onEdgeNode(`touch ${name}.go`));
    await driver.converge(args);
    expect(await yarn.named(name)).toHaveLength(1);
    await driver.destroy();
    proxy.close();
  });

  test("whose command hangs has it ended when the program is corrected", async () => {
    const [name, driver] = [unique("hung"), service()];
    const isRunning = () => execFileSync("ps", ["-eo", "args"], { encoding: "utf8" }).includes(`hang_${name}`);
    const hanging = launched(
      name,
      { command: `echo connecting; sh -c 'sleep 600; :' hang_${name}` },
      { timeout: "8s" },
    );
    await expect(driver.up(hanging)).rejects.toThrow(
      /gave up after 8s while waiting for the command.*printed: connecting/s,
    );
    expect(isRunning()).toBe(true);
    await driver.converge(launched(name));
    await eventually(() => expect(isRunning()).toBe(false));
    await driver.destroy();
  });

  test("is not taken for stopped when a standby answers, and follows it to the active server", async () => {
    const [name, proxy] = [unique("standby"), await proxied(cluster, "yarn", { retries: 0 })];
    const driver = service(proxy.cluster);
    proxy.intercept = ({ url }) => ({ status: 307, headers: { location: cluster.yarn.url + url } });
    await driver.converge(submitted(name));
    proxy.intercept = () => ({ status: 200, body: "This is standby RM." });
    await expect(driver.refresh()).rejects.toThrow(/YARN is not serving.*This is standby RM/);
    proxy.reset();
    await driver.destroy();
    proxy.close();
  });
});
