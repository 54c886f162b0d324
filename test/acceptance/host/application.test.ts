import { expect, inject, test } from "vitest";
import { unitText } from "../../support/cases/host-processes";
import { Project } from "../../support/engine";
import { cluster, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { hdfs } from "../../support/servers/hdfs";
import { files, systemctlCalls } from "../../support/servers/host";
import { storm } from "../../support/servers/storm";
import { command } from "../../support/ways";

const scratch = scratchFolder();
const SECRET = "marker-in-env";

test("a change restarts exactly what lists it, once and after its files; status, stop and start cover every kind", async () => {
  const id = unique("app");
  const project = new Project(inject("pulumi"), scratch.path, "application");
  const stack = await project.stack("dev", cluster);
  const deploy = async (jar, conf) => {
    project.write(`
      const [host, dir] = ["edges", "~/${id}"];
      const jar = new hadoop.HostFile("jar", { host, path: dir + "/jar", content: "${jar}" });
      const script = new hadoop.HostFile("script", { host, path: dir + "/script", content: "${jar}" });
      const conf = new hadoop.HdfsFile("conf", { path: "/tmp/${id}/conf", content: "${conf}" });
      new hadoop.HdfsFile("copy", { path: "/tmp/${id}/jar", source: { host: "edge1", path: jar.path, sha256: jar.digest } });
      const supervisor = new hadoop.Supervisor("supervisor", { host, path: dir + "/s" }).configFile;
      const program = (name, triggers, state) => new hadoop.SupervisorProgram(name, {
        host, supervisor, name, dir, triggers, state, env: { TOKEN: pulumi.secret("${SECRET}") }, options: { startsecs: 0 },
        command: "cat jar script >>" + name + ".log 2>/dev/null; echo >>" + name + ".log; exec sleep 999",
      });
      program("api", [jar.digest, script.digest]);
      program("idle", [jar.digest], "stopped");
      new hadoop.SupervisorGroup("team", { host, supervisor, name: "team", programs: [program("worker", [conf.digest]).name] });
      new hadoop.SystemdUnit("unit", { host: "machine", name: "${id}", content: ${JSON.stringify(unitText("/bin/sleep 999"))}, settle: "50ms", triggers: [conf.digest] });
      new hadoop.StormTopology("topology", { name: "${id}", launch: { host: "edge2", command: ${JSON.stringify(storm.command(id, "jar"))} }, drain: "0s", triggers: [jar.digest] });`);
    return stack.must("up");
  };
  const logs = (name) => Promise.all(["edge1", "edge2"].map((host) => files.text(host, `~/${id}/${name}.log`)));
  const run = (...args) => command([...args, "--stack", "dev"], { cwd: project.folder, env: project.env });
  const states = async () => {
    const { code, stdout } = await run("status", "--json");
    return { code, ...Object.fromEntries(JSON.parse(stdout).rows.map(({ name, state }) => [name, state])) };
  };

  await deploy("a", "x");
  const { changes, text } = await deploy("b", "x");
  expect(Object.keys(changes).sort()).toEqual(["api", "copy", "idle", "jar", "script", "topology"]);
  expect([await logs("api"), await hdfs.text(`/tmp/${id}/jar`)]).toEqual([["aa\nbb\n", "aa\nbb\n"], "b"]);
  expect(await files.stat("edge1", `~/${id}/idle.log`)).toBeUndefined();
  expect(Object.keys((await deploy("b", "y")).changes).sort()).toEqual(["conf", "unit", "worker"]);
  expect([await systemctlCalls(id), await storm.history(id)]).toEqual([
    ["enable", "restart", "restart"],
    ["submit jar", "kill 0", "submit jar"],
  ]);
  expect(text + (await stack.must("stack", "export")).text).not.toContain(SECRET);

  const healthy = {
    code: 0,
    "api@edge1": "RUNNING",
    "api@edge2": "RUNNING",
    "team@edge2": "RUNNING",
    "supervisor@edge1": "RUNNING",
    "unit@machine": "active (running)",
    topology: "ACTIVE",
  };
  expect(await states()).toMatchObject({ ...healthy, "idle@edge1": "STOPPED" });
  expect(await run("stop", "team")).toMatchObject({
    code: 0,
    text: expect.stringContaining("stopped on edge1, edge2"),
  });
  expect(await states()).toMatchObject({ code: 1, "worker@edge1": "STOPPED", "api@edge1": "RUNNING" });
  expect(await run("stop")).toMatchObject({ code: 0 });
  expect(await states()).toMatchObject({
    code: 1,
    "supervisor@edge2": "STOPPED",
    "unit@machine": "inactive (dead)",
    topology: "STOPPED",
  });
  expect(await run("start")).toMatchObject({ code: 0 });
  expect(await states()).toMatchObject({ ...healthy, code: 1, "idle@edge1": "RUNNING" });
  expect((await stack.must("up", "--refresh")).changes).toEqual({ idle: "update" });
  expect(await states()).toMatchObject(healthy);

  await stack.must("destroy");
  expect([await files.list("edge2", `~/${id}`), await storm.named(id)]).toEqual([
    ["api.log", "idle.log", "worker.log"],
    undefined,
  ]);
});
