import type { Command } from "commander";
import { epilogue } from "../conventions";
import { sourceCommand } from "../hadeploy/command";

export function convertCommand(): Command {
  const note = "With the flags that deployed it, the program goes on with the description's stack.";
  return sourceCommand("convert", "Turn HADeploy's descriptions into a TypeScript program")
    .requiredOption("--dir <folder>", "the new project's folder")
    .addHelpText("after", epilogue(note, "convert --src prod.yml --src app.yml --dir ../app"))
    .action((options) => (require("./action") as typeof import("./action")).convert(options));
}
