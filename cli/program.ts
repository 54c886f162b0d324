import { Command } from "commander";
import { example } from "./conventions";
import { convertCommand } from "./convert/command";
import { doctorCommand } from "./doctor/command";
import { hadeployCommand } from "./hadeploy/command";
import { newCommand } from "./new/command";
import { operateCommands } from "./operate/command";
import { sandboxCommand } from "./sandbox/command";
import { syncCommand } from "./sync/command";
import { validateCommand } from "./validate/command";

export const program = new Command("pulumi-hadoop")
  .description("Tools for deploying Hadoop applications with Pulumi")
  .addHelpText("after", example("sandbox up hdfs"))
  .addCommand(newCommand())
  .addCommand(sandboxCommand())
  .addCommand(doctorCommand())
  .addCommand(validateCommand())
  .addCommand(syncCommand())
  .addCommand(hadeployCommand())
  .addCommand(convertCommand());
for (const command of operateCommands()) program.addCommand(command);
