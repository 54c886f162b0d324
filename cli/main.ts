#!/usr/bin/env node
import { Command } from "commander";
import { convertCommand } from "./convert/command";
import { doctorCommand } from "./doctor/command";
import { hadeployCommand } from "./hadeploy/command";
import { newCommand, sandboxEnvCommand } from "./new/command";
import { operateCommands } from "./operate/command";
import { sandboxCommand } from "./sandbox/command";
import { syncCommand } from "./sync/command";
import { validateCommand } from "./validate/command";

const program = new Command("pulumi-hadoop")
  .description("Tools for deploying Hadoop applications with Pulumi")
  .addHelpText("after", "\nExample:\n  $ pulumi-hadoop sandbox up hdfs")
  .addCommand(newCommand())
  .addCommand(sandboxCommand().addCommand(sandboxEnvCommand()))
  .addCommand(doctorCommand())
  .addCommand(validateCommand())
  .addCommand(syncCommand())
  .addCommand(hadeployCommand())
  .addCommand(convertCommand());
for (const command of operateCommands()) program.addCommand(command);

async function main(): Promise<void> {
  await program.parseAsync().catch((error: unknown) => {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  });
  await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write("", done))));
  // An SSH connection would keep the process alive.
  process.exit();
}

void main();
