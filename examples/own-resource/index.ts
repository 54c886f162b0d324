import * as pulumi from "@pulumi/pulumi";
import * as hadoop from "pulumi-hadoop";
import { SearchDocument } from "./search-document";

const config = new pulumi.Config();

const settings = new hadoop.ElasticsearchIndex("settings", {
  name: `settings_${pulumi.getStack()}`,
  mappings: { dynamic: false },
});

const limits = new SearchDocument("limits", {
  index: settings.name,
  key: "limits/web",
  fields: { perMinute: config.getNumber("perMinute") ?? 60, token: config.getSecret("token") ?? "none" },
});

export const version = limits.version;
