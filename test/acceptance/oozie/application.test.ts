import { chmodSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { coordinatorOf, propertiesText, recordingWorkflow } from "../../support/application";
import { killTree, Project } from "../../support/engine";
import { proxied } from "../../support/proxy";
import { cluster, eventually, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";
import { hdfs } from "../../support/servers/hdfs";
import { http } from "../../support/servers/http";
import { startRepository } from "../../support/servers/maven";
import { MINUTE, oozie, stamp, thisMinute } from "../../support/servers/oozie";
import { zipOf } from "../../support/zip";

const scratch = scratchFolder();
// The sandbox's sshd may run under another account.
chmodSync(scratch.path, 0o777);
const minutes = (from, to) => Array.from({ length: (to - from) / MINUTE }, (_, index) => from + index * MINUTE);
const outputsOf = async (stack) => JSON.parse((await stack.must("stack", "output", "--json")).stdout);
const timesIn = async (folder) => (await oozie.runs(folder)).map(({ time }) => time);

function projectNamed(name) {
  const project = new Project(inject("pulumi"), scratch.path, name);
  project.env.XDG_CACHE_HOME = join(project.folder, "cache");
  return project;
}

/** Gives the schedules an end just ahead, and waits until they have reached it. */
async function runOut(deploy, ...names) {
  const end = thisMinute() + (Date.now() % MINUTE < 30_000 ? 1 : 2) * MINUTE;
  await deploy(stamp(end));
  await eventually(async () => expect((await Promise.all(names.map(oozie.alive))).flat()).toEqual([]), 300_000);
  return end;
}

describe.concurrent("an application", () => {
  test("comes from Maven, is upgraded under a running workflow and rolled back, and runs each time once", async () => {
    const [id, project, repository] = [unique("app"), projectNamed("shop"), await startRepository()];
    const [path, data, start] = [`/tmp/${id}/app`, `/tmp/${id}_data`, thisMinute() - 2 * MINUTE];
    const [reached, gate] = [join(scratch.path, "reached"), join(scratch.path, "gate")];
    const waiter = scratch.write("wait.sh", `touch ${reached}; until [ -e ${gate} ]; do sleep 1; done`);
    // As an install script would have it: with a cluster and a folder of its own.
    const job = (name, workflow, rest) =>
      propertiesText({
        nameNode: "hdfs://elsewhere:8020",
        home: "${nameNode}/user/etl/shop",
        "oozie.coord.application.path": `\${home}/coordinators/${workflow}.xml`,
        workflow: `\${home}/workflows/${workflow}`,
        runs: `\${data}/${name}/runs`,
        start,
        ...rest,
      });
    const filesOf = (version) => ({
      "properties/fr.properties": job("fr", "count"),
      "properties/de.properties": job("de", "count"),
      "properties/report.properties": job("report", "report"),
      "coordinators/count.xml": coordinatorOf(id),
      "coordinators/report.xml": coordinatorOf(`${id}_report`, 600),
      "workflows/count/workflow.xml": recordingWorkflow(version),
      "workflows/report/workflow.xml": recordingWorkflow(
        "${wf:actionData('step1')['version']}-${wf:actionData('step1')['library']}",
        `<ssh xmlns="uri:oozie:ssh-action:0.2"><host>\${edge}</host><command>sh</command><arg>${waiter}</arg></ssh>`,
        `<shell xmlns="uri:oozie:shell-action:1.0"><resource-manager>\${resourceManager}</resource-manager>
          <name-node>\${nameNode}</name-node><exec>sh</exec><argument>tell.sh</argument><file>tell.sh</file><capture-output/></shell>`,
      ),
      "workflows/report/tell.sh": `echo version=${version}; echo library=$(cat words.txt)`,
      "lib/words.txt": version,
    });
    const publish = async (version, files) => {
      const inTopFolder = Object.entries(files).map(([name, text]) => [`shop-${version}/${name}`, text]);
      repository.deploy(`org.example:shop:${version}`, await zipOf(Object.fromEntries(inTopFolder)), {
        extension: "zip",
      });
    };
    await publish("1.0", filesOf("one"));
    await publish("2.0", filesOf("two"));
    const { "properties/de.properties": _, ...rest } = filesOf("one");
    await publish("1.1", { ...rest, "properties/it.properties": job("it", "count") });

    const stack = await project.stack("dev", cluster);
    const deploy = (version, end = stamp(start + 60 * MINUTE)) => {
      const source = { maven: `org.example:shop:${version}`, extension: "zip", repository: repository.url };
      const properties = { data, end, edge: `${cluster.ssh.user}@${cluster.ssh.host}` };
      project.write(`const app = new hadoop.OozieApplication("shop", ${JSON.stringify({ path, source, properties })});
        exports.path = app.applicationPath; exports.jobs = app.jobIds;`);
      return stack.must("up");
    };
    await deploy("1.0");
    const first = await outputsOf(stack);
    await eventually(() => expect(existsSync(reached)).toBe(true));

    const upgrade = await deploy("2.0");
    expect(upgrade.changes).toEqual({
      shop: "replace",
      "shop-fr": "update",
      "shop-de": "update",
      "shop-report": "update",
    });
    expect(upgrade.text).toMatch(/stays for .*-W/);
    const second = await outputsOf(stack);
    expect([second.jobs, (await hdfs.list(`${path}/releases`)).length]).toEqual([first.jobs, 2]);
    writeFileSync(gate, "");
    await eventually(async () =>
      expect(await oozie.runs(`${data}/report`)).toEqual([{ time: start, label: "one-one" }]),
    );
    await eventually(async () => expect((await oozie.runs(`${data}/fr`)).at(-1).label).toBe("two"));

    const { fileId } = await hdfs.status(`${first.path}/lib/words.txt`);
    await deploy("1.0");
    expect([await outputsOf(stack), (await hdfs.status(`${first.path}/lib/words.txt`)).fileId]).toEqual([
      first,
      fileId,
    ]);
    expect((await stack.must("preview", "--refresh")).changes).toEqual({});

    const german = await timesIn(`${data}/de`);
    expect(german).toEqual(minutes(start, start + german.length * MINUTE));
    expect((await deploy("1.1")).changes).toEqual({ "shop-it": "create", "shop-de": "delete" });
    await eventually(async () => expect((await oozie.runs(`${data}/fr`)).at(-1).label).toBe("one"));
    const end = await runOut((time) => deploy("1.1", time), id, `${id}_report`);
    for (const name of ["fr", "it"]) expect(await timesIn(`${data}/${name}`)).toEqual(minutes(start, end));
    expect((await oozie.runs(`${data}/fr`)).map(({ label }) => label).join()).toMatch(/^(one,)+(two,)+one(,one)*$/);
    expect(await timesIn(`${data}/report`)).toEqual([start]);

    await stack.must("destroy");
    expect(await hdfs.status(`/tmp/${id}`)).toBeUndefined();
    repository.close();
  }, 900_000);

  test("runs each time once when pulumi is killed before and after each write of a hand-over", async () => {
    const [id, project, proxy] = [unique("cut"), projectNamed("cut"), await proxied(cluster, "oozie")];
    const start = thisMinute() - MINUTE;
    // Each job is held up at one of the two writes, which has or has not reached Oozie.
    const steps = { a: [1, false], b: [1, true], c: [2, false], d: [2, true] };
    const names = Object.keys(steps);
    const write = (version, end = stamp(start + 60 * MINUTE)) => {
      const job = (name) =>
        propertiesText({ name, start, workflow: "${applicationPath}/workflows/w", runs: `/tmp/${id}_${name}/runs` });
      const files = {
        ...Object.fromEntries(names.map((name) => [`properties/${name}.properties`, job(name)])),
        "coordinators/c.xml": coordinatorOf(`${id}_\${name}_${version}`),
        "workflows/w/workflow.xml": recordingWorkflow(version),
      };
      const args = JSON.stringify({ path: `/tmp/${id}`, files, properties: { end } });
      project.write(`exports.jobs = new hadoop.OozieApplication("app", ${args}).jobIds;`);
    };
    const stack = await project.stack("dev", proxy.cluster);
    write("one");
    await stack.must("up");
    const { jobs } = await outputsOf(stack);

    write("two");
    const { child, done } = stack.start("up");
    const [writes, held] = [{}, new Set()];
    proxy.intercept = async ({ write: isWrite, method, url, body, headers }) => {
      const name = isWrite && names.find((one) => url.includes(jobs[one]) || body.includes(`/tmp/${id}_${one}/runs`));
      if (!name) return undefined;
      writes[name] = (writes[name] ?? 0) + 1;
      if (writes[name] < steps[name][0]) return undefined;
      if (steps[name][1])
        await http(method, new URL(url, cluster.oozie.url).href, body, { "content-type": headers["content-type"] });
      if (held.add(name).size === names.length) killTree(child.pid);
      return "stall";
    };
    expect((await done).code).toBeNull();
    proxy.reset();
    await stack.must("cancel", "--yes");
    await stack.must("up");
    for (const name of names) expect(await oozie.named(`${id}_${name}_two`)).toHaveLength(1);

    const lastRuns = () =>
      Promise.all(names.map(async (name) => (await oozie.runs(`/tmp/${id}_${name}`)).at(-1).label));
    await eventually(async () => expect(await lastRuns()).toEqual(names.map(() => "two")));
    const deploy = (time) => {
      write("two", time);
      return stack.must("up");
    };
    const end = await runOut(deploy, ...names.flatMap((name) => [`${id}_${name}_one`, `${id}_${name}_two`]));
    for (const name of names) expect(await timesIn(`/tmp/${id}_${name}`)).toEqual(minutes(start, end));
    await stack.must("destroy");
    expect(await hdfs.status(`/tmp/${id}`)).toBeUndefined();
    proxy.close();
  }, 900_000);

  test("is checked in preview, takes unknown and secret values, and lends a workflow for a one-off run", async () => {
    const [id, project, secret] = [unique("flat"), projectNamed("flat"), "hunter2-hunter2"];
    const stack = await project.stack("dev", cluster);
    const write = (workflow) => {
      const files = {
        "job.properties.j2": `start=2040-01-01T00:00Z\nend=2041-01-01T00:00Z\nworkflow=\${applicationPath}\nlogin=etl:{{ password }}`,
        "migrate.properties": "oozie.wf.application.path=${applicationPath}\ntime=2030-01-01T00-00",
        "coordinator.xml": coordinatorOf(id, "${coord:days(1)}"),
        "workflow.xml": workflow,
      };
      project.write(`const data = new hadoop.HdfsFolder("data", { path: "/tmp/${id}_data", forceDestroy: true });
        const app = new hadoop.OozieApplication("app", { path: "/tmp/${id}", files: ${JSON.stringify(files)},
          vars: { password: pulumi.secret("${secret}") }, properties: { runs: data.id.apply((path) => path + "/runs") } });
        const { migrate } = app.workflows;
        new hadoop.OozieWorkflow("migrate", { appPath: migrate.appPath, properties: migrate.properties });
        exports.jobs = app.jobIds;`);
    };
    write(recordingWorkflow("${lable}").replace('<ok to="end"/>', '<ok to="nowhere"/>'));
    const refused = await stack.run("preview");
    expect(refused.code).not.toBe(0);
    expect(refused.text).toMatch(/files\["workflow.xml"\]:3: .*nowhere/);
    expect(refused.text).not.toMatch(/\n\s+at .*\.js/);

    write(recordingWorkflow("one"));
    const preview = await stack.must("preview", "--diff");
    expect(preview.changes).toEqual({ data: "create", app: "create", "app-job": "create", migrate: "create" });
    expect(preview.text).toContain("runs next at 2040-01-01T00:00Z, 2040-01-02T00:00Z");
    const up = await stack.must("up", "--diff");
    expect((await oozie.job((await outputsOf(stack)).jobs.job)).conf.login).toBe(`etl:${secret}`);
    expect(preview.text + up.text + (await stack.must("stack", "export")).stdout).not.toContain(secret);

    write(recordingWorkflow("two"));
    expect((await stack.must("up")).changes).toEqual({ app: "replace", "app-job": "update", migrate: "update" });
    expect((await oozie.runs(`/tmp/${id}_data`)).map(({ label }) => label)).toEqual(["one"]);
    expect(await hdfs.list(`/tmp/${id}/releases`)).toHaveLength(1);
    await stack.must("preview", "--refresh", "--expect-no-changes");
    await stack.must("destroy");
    expect([await hdfs.status(`/tmp/${id}`), await oozie.alive(id)]).toEqual([undefined, []]);
  });
});
