import * as pulumi from "@pulumi/pulumi";
import * as hadoop from "pulumi-hadoop";

const config = new pulumi.Config();

new hadoop.OozieApplication("%name%", {
  path: config.require("path"),
  source: "./app",
  // These win over the files in app/properties.
  properties: { stack: pulumi.getStack(), ...config.requireObject<Record<string, string>>("properties") },
});
