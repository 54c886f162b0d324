// `mvn package` builds the archive, and `mvn deploy` publishes it. A stack with a `version` takes the published one,
// so an upgrade or a rollback is `pulumi config set version ...` and `pulumi up`.
import * as pulumi from "@pulumi/pulumi";
import * as hadoop from "pulumi-hadoop";

const config = new pulumi.Config();
const stack: string = pulumi.getStack();
const version: string | undefined = config.get("version");

const source: hadoop.Source = version
  ? {
      maven: `org.example:sales:${version}`,
      classifier: "oozie",
      extension: "zip",
      repository: config.get("repository"),
    }
  : "./target/sales-1.0.0-oozie.zip";

const data = new hadoop.HdfsFolder("data", {
  path: `/data/sales_${stack}`,
  forceDestroy: config.getBoolean("disposable"),
});

const application = new hadoop.OozieApplication("sales", {
  path: `/apps/sales_${stack}`,
  source,
  properties: { stack, data: data.uri, start: config.require("start") },
});

export const dataPath = data.path;
export const jobIds = application.jobIds;
