import { Command } from "commander";

export function newCommand(): Command {
  return new Command("new")
    .description("Create an Oozie application project, with dev and prod stacks and a test")
    .argument("<name>", "the project's name, such as clicks")
    .option("--dir <folder>", "a new or empty folder for it (default: ./<name>)")
    .addHelpText("after", "\nExample:\n  $ pulumi-hadoop new clicks")
    .action(async (name: string, { dir = name }: { dir?: string }) => {
      const { createProject, nextSteps } = require("./project") as typeof import("./project");
      await createProject(name, dir);
      console.log(nextSteps(name, dir));
    });
}

/** Belongs under `sandbox`. A new project's `sandbox.sh` is built on it. */
export function sandboxEnvCommand(): Command {
  return new Command("env")
    .description("Print shell commands that point Pulumi at the sandbox, which then keeps the stacks' state")
    .addHelpText("after", '\nExample:\n  $ eval "$(pulumi-hadoop sandbox env)"')
    .action(async () => {
      const { sandboxExports } = require("./sandbox-env") as typeof import("./sandbox-env");
      console.log(await sandboxExports());
    });
}
