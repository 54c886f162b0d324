import { setTimeout as sleep } from "node:timers/promises";
import { expect, inject, test } from "vitest";
import { Project, programOf } from "../../support/engine";
import { through } from "../../support/proxy";
import { cluster, unique } from "../../support/sandbox";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();

/** For each service: the most requests at once, and one of its resources. */
const SERVICES = {
  hdfs: [16, "HdfsFolder", (name) => ({ path: `/tmp/${name}` })],
  hbase: [16, "HbaseNamespace", (name) => ({ name })],
  elasticsearch: [16, "ElasticsearchComponentTemplate", (name) => ({ name, settings: { number_of_shards: 1 } })],
  kafka: [16, "KafkaTopic", (name) => ({ name, partitions: 1 })],
  hive: [4, "HiveDatabase", (name) => ({ name })],
};

test("requests to each server stay bounded under --parallel 1000", async () => {
  const [settings, resources, peaks] = [{ ...cluster }, {}, {}];
  let command;
  for (const [service, [most, kind, args]] of Object.entries(SERVICES)) {
    const proxy = await through(cluster, service);
    settings[service] = proxy.cluster[service];
    let held = 0;
    // Held, so that all the requests that the provider allows itself meet here.
    proxy.intercept = async () => {
      peaks[service] = Math.max(peaks[service] ?? 0, ++held);
      await sleep(command === "refresh" && service !== "hive" ? 150 : 5);
      held--;
    };
    for (let count = 0; count < 2 * most; count++) resources[service + count] = { kind, args: args(unique("many")) };
  }
  const project = new Project(inject("pulumi"), scratch.path, "parallel");
  project.write(programOf(resources));
  project.env.PULUMI_SKIP_CHECKPOINTS = "true";
  const stack = await project.stack("dev", settings);
  for (command of ["up", "refresh", "destroy"]) await stack.must(command, "--parallel", "1000");
  for (const [service, [most]] of Object.entries(SERVICES)) {
    expect(peaks[service], service).toBeLessThanOrEqual(most);
    expect(peaks[service], service).toBeGreaterThan(most / 2);
  }
});
