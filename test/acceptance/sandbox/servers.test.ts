import { randomUUID } from "node:crypto";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { type SandboxStatus, SERVICE_NAMES, up } from "../../../sandbox";
import { request } from "../../../sandbox/support/http";
import { expectLoopbackOnly } from "../../support/listeners";
import { call, LONG, PATIENTLY } from "./support";

// The shared sandbox, which other tests use too: it is left running.
describe("all services", LONG, () => {
  let sandbox: SandboxStatus;
  beforeAll(async () => {
    sandbox = await up(SERVICE_NAMES.filter((name) => name !== "kdc"));
  }, LONG.timeout);

  test("every server listens, and on loopback only", () => expectLoopbackOnly(sandbox, 20));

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
