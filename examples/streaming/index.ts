// A Spark job that runs for ever. Its jar comes from a Maven repository to the edge node, where two scripts start and
// stop it. `pulumi config set version 1.1` restarts it once, when the new jar is in place.
import * as pulumi from "@pulumi/pulumi";
import * as hadoop from "pulumi-hadoop";

const config = new pulumi.Config();
const name = `clicks_${pulumi.getStack()}`;
const dir = `~/${name}`;
// The edge node's folder of spark-submit and yarn.
const bin = config.get("bin") ?? "/usr/bin";

const output = new hadoop.HdfsFolder("output", {
  path: `/apps/${name}`,
  mode: config.get("outputMode") ?? "0750",
  // Lets `pulumi destroy` delete what the job has written. Leave it off in production.
  forceDestroy: config.getBoolean("disposable") ?? false,
});

const jar = new hadoop.HostFile("jar", {
  path: `${dir}/clicks.jar`,
  source: { maven: `com.example:clicks:${config.require("version")}`, repository: config.get("repository") },
});

const submit = new hadoop.HostFile("submit", {
  path: `${dir}/submit.sh`,
  source: "submit.sh.j2",
  vars: { bin, name, queue: config.get("queue") ?? "default", output: output.path },
  mode: "0750",
});

const kill = new hadoop.HostFile("kill", { path: `${dir}/kill.sh`, source: "kill.sh.j2", vars: { bin }, mode: "0750" });

const job = new hadoop.YarnService(
  "job",
  {
    name,
    launch: { command: "./submit.sh", killCommand: "./kill.sh", dir },
    triggers: [jar.digest, submit.digest],
  },
  // Needed to stop the job, but a change to it is no reason for a restart.
  { dependsOn: kill },
);

export const applicationId = job.applicationId;
