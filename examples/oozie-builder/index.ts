// A daily report with no XML to write: the builder derives the workflow's forks and joins from the dependencies.
import * as pulumi from "@pulumi/pulumi";
import * as hadoop from "pulumi-hadoop";

const { oozie } = hadoop;
const config = new pulumi.Config();
const app = `report_${pulumi.getStack().toLowerCase().replace(/\W/g, "_")}`;

const data = new hadoop.HdfsFolder("data", {
  path: `/data/${app}`,
  // Lets `pulumi destroy` delete the reports. Leave it off in production.
  forceDestroy: config.getBoolean("disposable") ?? false,
});

// `${report}` is the coordinator's output of that name, and `${data}` a property of the application.
const open = oozie.fs("open", { operations: [{ delete: "${report}" }, { mkdir: "${report}" }] });

const sections = ["visits", "orders"].map((section) =>
  oozie.fs(section, { dependsOn: open, operations: [{ touchz: `\${report}/${section}` }], retry: { max: 2 } }),
);

const corrections = oozie.decision("corrections", {
  dependsOn: open,
  cases: [
    {
      when: "${fs:exists(concat(data, '/corrections'))}",
      actions: [oozie.fs("correct", { operations: [{ touchz: "${report}/corrected" }] })],
    },
  ],
});

const publish = oozie.fs("publish", {
  dependsOn: [...sections, corrections],
  operations: [{ touchz: "${report}/_SUCCESS" }],
});

const build = oozie.workflow("build", {
  actions: [open, ...sections, corrections, publish],
  onError: oozie.fs("flag", { operations: [{ touchz: "${report}/_FAILED" }] }),
});

const reports = oozie.dataset("reports", {
  uri: "${data}/reports/${YEAR}-${MONTH}-${DAY}",
  frequency: "1d",
  initialInstance: "2020-01-01T00:00Z",
});

const daily = oozie.coordinator("daily", {
  appName: `${app}_daily`,
  workflow: build,
  frequency: "1d",
  start: "${start}",
  end: "2100-01-01T00:00Z",
  outputs: { report: { dataset: reports } },
});

const application = new hadoop.OozieApplication("report", {
  path: `/apps/${app}`,
  files: oozie.files([daily]),
  properties: {
    // The XML is plain text, so Pulumi's outputs reach it as properties.
    data: data.uri,
    // A real application sets this once, in its stack's config.
    start: config.get("start") ?? `${new Date().toISOString().slice(0, 10)}T00:00Z`,
  },
});

export const dataPath = data.path;
export const jobIds = application.jobIds;
