import { Command, InvalidArgumentError } from "commander";
import type { Input } from "../../provider/hadeploy/model/load";
import { epilogue } from "../conventions";
import { manifest } from "../new/own-package";

const listed = (text: string, before: string[] = []): string[] => [
  ...before,
  ...text
    .split(",")
    .map((name) => name.trim())
    .filter(Boolean),
];

/** `--src` and `--var` count in the order in which they are given, so both fill one list. */
export function sourceCommand(name: string, description: string): Command {
  const inputs: Input[] = [];
  const variable = (text: string): number => {
    const [, key, value] = /^([^=\s]+)=(.*)$/s.exec(text) ?? [];
    if (!key) throw new InvalidArgumentError("Write it as name=value.");
    return inputs.push({ vars: { [key]: value }, label: "--var" });
  };
  return new Command(name)
    .description(description)
    .setOptionValue("inputs", inputs)
    .requiredOption("--src <file>", "a description; repeat it for more", (src) => inputs.push({ src }))
    .option("--var <name=value>", "a variable, set at this point among the files", variable)
    .option("--scope <names>", "only these parts, such as hdfs,hive", listed)
    .option("--noScope <names>", "not these parts", listed)
    .option("--askVaultPassword", "ask for the password of encrypted_vars")
    .option("--vaultPasswordFile <file>", "read that password from a file")
    .option("--stack <name>", "the stack that holds the state (default: named after the files and the first relay)");
}

export function hadeployCommand(): Command {
  const examples = ["preview", "deploy"].map((action) => `hadeploy --src prod.yml --src app.yml --action ${action}`);
  return sourceCommand("hadeploy", "Run HADeploy's descriptions, with HADeploy's flags")
    .requiredOption(
      "--action <action>",
      "deploy, preview, remove, start, stop, status, none, dumpvars, or a playbook's for_action",
    )
    .option("--yes", "delete without asking")
    .option("--prune", "also delete what the stack has and the description no longer does")
    .option("--unlock", "first clear the lock that a killed run has left")
    .option("--workingFolder <folder>", "keep the generated files in hadeploy-work there")
    .option("--loggingConf <file>", "accepted, and not used")
    .option("--v", "show each change in full")
    .option("--vv", "and make Ansible say more")
    .option("--vvv", "and more still")
    .version(manifest.version, "--version")
    .addHelpText(
      "after",
      epilogue("State goes to your Pulumi backend if you have one, else to a local folder.", ...examples),
    )
    .action((options) => (require("./action") as typeof import("./action")).hadeploy(options));
}
