import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { unique } from "../../support/sandbox";
import { elasticsearch } from "../../support/servers/elasticsearch";
import { hbase } from "../../support/servers/hbase";
import { hdfs } from "../../support/servers/hdfs";
import { oozie } from "../../support/servers/oozie";
import { yarn } from "../../support/servers/yarn";

test("the demo deploys examples/clickstream, shows that it lives, and leaves nothing", async () => {
  const stack = unique("demo");
  const app = `clicks_${stack}`;
  const env = { ...process.env, DEMO_STACK: stack };
  const { stdout } = await promisify(execFile)(process.execPath, ["dist/scripts/demo/main.js"], { env });
  expect(stdout).toMatch(/10 created.*: SUCCEEDED.*: RUNNING.*10 unchanged.*10 deleted/s);

  expect(await hdfs.list(hdfs.trashed(`/apps/${app}/reports`))).toContainEqual(expect.stringMatching(/^hour=/));
  expect([
    await hdfs.status(`/apps/${app}`),
    await hbase.namespace(app),
    await elasticsearch.index(`${app}_pages`),
  ]).toEqual([undefined, undefined, undefined]);
  expect([await oozie.named(`${app}_hourly`), await yarn.named(`${app}_stream`)]).toMatchObject([
    [{ status: "KILLED" }],
    [{ state: "KILLED" }],
  ]);
});
