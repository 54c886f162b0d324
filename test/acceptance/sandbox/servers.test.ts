import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { type SandboxStatus, SERVICE_NAMES, up } from "../../../sandbox";
import { request } from "../../../sandbox/support/http";
import { listProcesses } from "../../../sandbox/support/process-table";
import { call, LONG, PATIENTLY } from "./support";

// 127.0.0.1, ::1 and ::ffff:127.0.0.1, as /proc/net spells them.
const LOOPBACK = ["0100007F", "00000000000000000000000001000000", "0000000000000000FFFF00000100007F"];
const [TCP_LISTENING, UDP_UNCONNECTED] = ["0A", "07"];

function listenersOf(pid: number) {
  const descriptors = readdirSync(`/proc/${pid}/fd`).map((fd) => {
    try {
      return readlinkSync(`/proc/${pid}/fd/${fd}`);
    } catch {
      return "closed meanwhile";
    }
  });
  const tables = readdirSync("/proc/net").filter((name) => /^(tcp|udp)6?$/.test(name));
  return tables.flatMap((table) =>
    readFileSync(`/proc/net/${table}`, "utf8")
      .split("\n")
      .map((line) => line.trim().split(/\s+/))
      .filter((fields) => fields[3] === (table.startsWith("tcp") ? TCP_LISTENING : UDP_UNCONNECTED))
      .filter((fields) => descriptors.includes(`socket:[${fields[9]}]`))
      .map((fields) => fields[1] as string),
  );
}

// The shared sandbox, which other tests use too: it is left running.
describe("all services", LONG, () => {
  let sandbox: SandboxStatus;
  beforeAll(async () => {
    sandbox = await up(SERVICE_NAMES);
  }, LONG.timeout);

  test("every server listens, and on loopback only", () => {
    const servers = Object.values(sandbox.services).flatMap((service) => service.servers);
    expect(servers).toHaveLength(17);
    for (const { name, pid } of servers) {
      // Elasticsearch 8 is a child of its launcher.
      const children = name === "elasticsearch8" ? listProcesses().filter(({ parent }) => parent === pid) : [];
      const listeners = [{ pid }, ...children].flatMap((one) => listenersOf(one.pid as number));
      expect(listeners, name).not.toEqual([]);
      expect(
        listeners.filter((address) => !LOOPBACK.includes(address.split(":")[0] as string)),
        name,
      ).toEqual([]);
    }
  });

  test("Oozie runs fs, shell and ssh actions for a user with no account, and serves the job's log", async () => {
    const { hdfs, oozie, ssh } = sandbox.cluster;
    const folder = `/tmp/sandbox-${randomUUID()}`;
    const webHdfs = (file: string, query: string) => `${hdfs?.url}/webhdfs/v1${folder}${file}?user.name=zoe&${query}`;
    onTestFinished(() => call(webHdfs("", "op=DELETE&recursive=true"), "DELETE"));
    const action = (name: string, body: string, next: string) =>
      `<action name="${name}">${body}<ok to="${next}"/><error to="failed"/></action>`;
    const workflow = `<workflow-app xmlns="uri:oozie:workflow:1.0" name="sandbox-actions"><start to="fs"/>
      ${action("fs", `<fs><mkdir path="${folder}/made"/></fs>`, "shell")}
      ${action("shell", '<shell xmlns="uri:oozie:shell-action:1.0"><exec>true</exec></shell>', "ssh")}
      ${action("ssh", `<ssh xmlns="uri:oozie:ssh-action:0.1"><host>${ssh?.user}@${ssh?.host}</host><command>true</command></ssh>`, "end")}
      <kill name="failed"><message>failed</message></kill><end name="end"/></workflow-app>`;
    const { Location } = await call(webHdfs("/workflow.xml", "op=CREATE&noredirect=true"), "PUT");
    await request(Location, { method: "PUT", body: Buffer.from(workflow) });

    const property = (name: string, value: string) =>
      `<property><name>${name}</name><value>${value}</value></property>`;
    const application = `hdfs://${sandbox.services.hdfs.addresses.rpc}${folder}`;
    const submission = await fetch(`${oozie?.url}/v2/jobs?action=start`, {
      method: "POST",
      headers: { "content-type": "application/xml" },
      body: `<configuration>${property("user.name", "zoe")}${property("oozie.wf.application.path", application)}</configuration>`,
    });
    const job = `${oozie?.url}/v2/job/${((await submission.json()) as { id: string }).id}`;

    await expect.poll(async () => (await call(job)).status, PATIENTLY).toBe("SUCCEEDED");
    expect((await call(webHdfs("/made", "op=GETFILESTATUS"))).FileStatus.owner).toBe("zoe");
    expect(await request(`${job}?show=log`)).toContain("APP[sandbox-actions]");
  });

  test("Elasticsearch has the analysis and reindex modules", async () => {
    const { url } = sandbox.cluster.elasticsearch as { url: string };
    const { tokens } = await call(`${url}/_analyze`, "POST", { analyzer: "english", text: "running" });
    expect(tokens).toMatchObject([{ token: "run" }]);

    const [source, copy] = [randomUUID(), randomUUID()];
    onTestFinished(() => call(`${url}/${source},${copy}?ignore_unavailable=true`, "DELETE"));
    await call(`${url}/${source}/_doc?refresh=true`, "POST", { page: "/" });
    expect((await call(`${url}/_reindex`, "POST", { source: { index: source }, dest: { index: copy } })).created).toBe(
      1,
    );
  });
});
