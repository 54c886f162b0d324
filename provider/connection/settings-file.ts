import { HadoopError } from "../core/errors";
import { readTextFile } from "../core/text-file";
import { isBag, valueAt } from "../core/values";
import { CLUSTER_KEY } from "../core/wire";
import { parseYaml } from "../core/yaml";
import { type ClusterSettings, parseSettings } from "./settings";

/** Reads a `hadoop:cluster` value: by itself, in a stack's config file, or as `sandbox status --json` prints it. */
export function readSettingsFile(path: string, flag: string): ClusterSettings {
  const content = parseYaml(readTextFile(path, flag), path);
  const value = valueAt(content, ["config", CLUSTER_KEY]) ?? valueAt(content, ["cluster"]) ?? content;
  if (!isBag(value)) throw new HadoopError(`${path} holds no ${CLUSTER_KEY} value. Write one, as YAML or JSON.`);
  const json = JSON.stringify(value);
  if (!json.includes('{"secure":')) return parseSettings(json);
  throw new HadoopError(`${path} holds a Pulumi secret, which only Pulumi can open. Use { env } or { file } for it.`);
}
