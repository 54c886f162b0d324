import { Command, InvalidArgumentError } from "commander";
import { exitFatally } from "../conventions";
import type { ValidateOptions } from "./action";

const EPILOGUE = `
The exit code is 0 if there are only warnings, 1 if there are errors, and 2 for a wrong command line.

Example:
  $ pulumi-hadoop validate target/clicks-1.4.zip -D queue=etl --var env=prod`;

function pair(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value = ""] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!name?.trim()) throw new InvalidArgumentError("Give it as name=value.");
  return { ...earlier, [name.trim()]: value };
}

function another(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export function validateCommand(): Command {
  return new Command("validate")
    .description("Check Oozie XML, properties files and applications, with no cluster")
    .argument("<path...>", "an application's folder or ZIP, a .properties file, or an XML file")
    .option("-D, --property <name=value>", "a property that the stack supplies; repeatable", pair)
    .option("--properties-file <file>", "a file of such properties; repeatable", another)
    .option("--var <name=value>", "a variable for .j2 templates; repeatable", pair)
    .option("--vars-file <file>", "a YAML or JSON file of such variables; repeatable", another)
    .option("--exclude <glob>", "files that are not deployed; repeatable", another)
    .option("--json", "print the findings and the next runs as JSON")
    .addHelpText("after", EPILOGUE)
    .exitOverride(exitFatally)
    .action(async (paths: string[], options: ValidateOptions) => {
      const { runValidate } = require("./action") as typeof import("./action");
      await runValidate(paths, options);
    });
}
