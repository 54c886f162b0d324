import { once } from "node:events";
import { existsSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import net from "node:net";
import path from "node:path";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { down, type SandboxCluster, type ServiceName, status, usage } from "../../../sandbox";
import { identify } from "../../../sandbox/support/process-table";
import { call, LONG, overSsh, PATIENTLY, pulumiHadoop, scratchParent } from "./support";

const parent = scratchParent();
afterAll(() => rmSync(parent, { recursive: true, force: true }));

describe("one sandbox, from up to down", LONG, () => {
  const home = path.join(parent, `it's "my" sandbox, & $more`);
  const sandbox = (...args: string[]) => pulumiHadoop(home, ["sandbox", ...args]);
  let cluster: SandboxCluster;
  afterAll(() => down({ home }), LONG.timeout);

  async function servers() {
    const all = Object.values((await status({ home })).services).flatMap((service) => service.servers);
    return Object.fromEntries(all.map(({ name, pid }) => [name, pid as number]));
  }

  async function crash(service: ServiceName, server: string) {
    process.kill((await servers())[server] as number, "SIGKILL");
    await expect.poll(async () => (await status({ home })).services[service].state, PATIENTLY).toBe("failed");
  }

  const application = async (id: string) => (await call(`${cluster.yarn?.url}/ws/v1/cluster/apps/${id}`)).app;

  test("two ups at once start each server once, and show no progress off a terminal", async () => {
    const results = await Promise.all([sandbox("up", "hdfs", "yarn", "ssh"), sandbox("up", "ssh", "hdfs")]);
    expect(results).toMatchObject(
      Array(2).fill({ code: 0, stderr: "", stdout: expect.stringMatching(/hdfs +running/) }),
    );
    const pids = Object.values(await servers());
    expect(pids).toHaveLength(5);
    await expect.poll(async () => (await usage({ home })).pids.sort(), PATIENTLY).toEqual(pids.sort());
  });

  test("status --json gives the running services and the CLI", async () => {
    const printed = JSON.parse((await sandbox("status", "--json")).stdout);
    expect(Object.keys(printed)).toEqual(["cluster", "pulumi"]);
    expect(Object.keys(printed.cluster)).toEqual(["user", "hdfs", "yarn", "ssh"]);
    expect(existsSync(printed.pulumi)).toBe(true);
    cluster = printed.cluster;
  });

  test("another up changes nothing", async () => {
    const before = await servers();
    expect((await sandbox("up", "hdfs", "yarn", "ssh")).code).toBe(0);
    expect(await servers()).toEqual(before);
  });

  test("a login has a scratch home, and submits an application that reaches RUNNING", async () => {
    const script = 'pwd; HADOOP_USER_NAME=etl sandbox-submit "a stream" --queue etl --tags a,b';
    const [folder, id] = (await overSsh(cluster, script)).stdout.split("\n");
    expect(folder).toMatch(/\/ssh\/home$/);
    await expect
      .poll(() => application(id as string), PATIENTLY)
      .toMatchObject({ state: "RUNNING", name: "a stream", user: "etl", queue: "root.etl", applicationTags: "a,b" });
  });

  test("sandbox-submit fails with the scheduler's reason", async () => {
    const result = await overSsh(cluster, "sandbox-submit lost --queue nowhere");
    expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining("unknown queue: nowhere") });
  });

  test("sandbox-master needs no environment, and succeeds after --exit-after", async () => {
    const apps = `${cluster.yarn?.url}/ws/v1/cluster/apps`;
    const id = (await call(`${apps}/new-application?user.name=bob`, "POST"))["application-id"];
    await call(`${apps}?user.name=bob`, "POST", {
      "application-id": id,
      resource: { memory: 128, vCores: 1 },
      "am-container-spec": { commands: { command: "sandbox-master --exit-after 1" } },
    });
    await expect.poll(() => application(id), PATIENTLY).toMatchObject({ user: "bob", finalStatus: "SUCCEEDED" });
  });

  test("up restarts only a dead server, at its address and with its data", async () => {
    const kept = `${cluster.hdfs?.url}/webhdfs/v1/tmp/kept?user.name=bob`;
    await call(`${kept}&op=MKDIRS`, "PUT");
    const before = await servers();
    await crash("hdfs", "namenode");
    expect(JSON.parse((await sandbox("status", "--json")).stdout).cluster).not.toHaveProperty("hdfs");
    expect((await sandbox("status")).stdout).toMatch(/hdfs +failed +see .*namenode\.log/);

    expect((await sandbox("up", "hdfs")).code).toBe(0);

    expect({ ...(await servers()), namenode: before.namenode }).toEqual(before);
    expect((await call(`${kept}&op=GETFILESTATUS`)).FileStatus.owner).toBe("bob");
  });

  test("a server whose port was taken meanwhile is refused, naming the port", async () => {
    await crash("ssh", "sshd");
    const squatter = net.createServer().listen(cluster.ssh?.port, "127.0.0.1");
    onTestFinished(() => void squatter.close());
    await once(squatter, "listening");
    const reason = `another program listens on its port, ${cluster.ssh?.port}`;
    expect(await sandbox("up", "ssh")).toMatchObject({ code: 1, stderr: expect.stringContaining(reason) });
  });

  test("a server that fails shows the end of its log, and starts once the cause is gone", async () => {
    const hostKey = path.join(path.dirname(cluster.ssh?.knownHosts as string), "server/host_key");
    const sound = readFileSync(hostKey);
    writeFileSync(hostKey, "damaged");
    const told = /Cannot start sshd: it exited.*sshd\.log:.*no hostkeys available/s;
    expect(await sandbox("up", "ssh")).toMatchObject({ code: 1, stderr: expect.stringMatching(told) });
    writeFileSync(hostKey, sound);
    expect((await sandbox("up", "ssh")).code).toBe(0);
  });

  test("down ends the servers, an orphaned container and a login's stray, and removes the data", async () => {
    const stray = Number((await overSsh(cluster, "nohup sleep 600 >/dev/null 2>&1 & echo $!")).stdout);
    const serverPids = Object.values(await servers());
    const { pids } = await usage({ home });
    expect(pids).toContain(stray);
    const isMaster = (pid: number) => identify(pid) && readFileSync(`/proc/${pid}/cmdline`).includes("SandboxMaster");
    expect(pids.filter(isMaster)).not.toEqual([]);
    const data = path.dirname(realpathSync(path.join(home, "bin")));
    await crash("yarn", "nodemanager");

    expect((await sandbox("down")).code).toBe(0);

    expect([...pids, ...serverPids].filter((pid) => identify(pid))).toEqual([]);
    expect([home, data].filter((folder) => existsSync(folder))).toEqual([]);
  });
});

describe("mistakes", LONG, () => {
  const home = path.join(parent, "mistakes");
  afterAll(() => down({ home }));

  test("a missing program is named once, with how to install it", async () => {
    const result = await pulumiHadoop(home, ["sandbox", "up", "oozie", "yarn"], { PATH: parent, JAVA_HOME: "" });
    expect(result.code).toBe(1);
    expect(result.stderr).toMatch(/^Cannot find JDK 17: java is neither .*apt install openjdk-17.*\n$/);
  });

  test("an unknown service is refused with the choices", async () => {
    const result = await pulumiHadoop(home, ["sandbox", "up", "hfds"]);
    expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining("hdfs, yarn, oozie") });
  });

  test.each(["", "sandbox", "sandbox up", "sandbox down", "sandbox status", "sync"])(
    "the help of `pulumi-hadoop %s` has an example",
    async (command) => {
      const { stdout } = await pulumiHadoop(home, `${command} --help`.trim().split(" "));
      expect(stdout).toContain(`Example:\n  $ pulumi-hadoop ${command}`);
    },
  );
});
