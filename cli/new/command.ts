import { Command } from "commander";
import { example } from "../conventions";

export function newCommand(): Command {
  return new Command("new")
    .description("Create an Oozie application project, with dev and prod stacks and a test")
    .argument("<name>", "the project's name, such as clicks")
    .option("--dir <folder>", "a new or empty folder for it (default: ./<name>)")
    .addHelpText("after", example("new clicks"))
    .action(async (name: string, { dir = name }: { dir?: string }) => {
      const { createProject, nextSteps } = require("./project") as typeof import("./project");
      await createProject(name, dir);
      console.log(nextSteps(name, dir));
    });
}
