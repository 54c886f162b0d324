// What the commands have in common.
import { Command, type CommanderError, InvalidArgumentError } from "commander";
import { milliseconds } from "../provider/core/units";

/** For a command whose code 1 is a verdict: it could give none, or its command line was wrong. */
export const FATAL_EXIT_CODE = 2;

/** For `exitOverride`. */
export function exitFatally({ exitCode }: CommanderError): never {
  process.exit(exitCode && FATAL_EXIT_CODE);
}

export function example(...lines: string[]): string {
  return `\nExample:${lines.map((line) => `\n  $ pulumi-hadoop ${line}`).join("")}`;
}

export function epilogue(text: string, ...examples: string[]): string {
  return `\n${text}\n${example(...examples)}`;
}

function duration(text: string): string {
  if (milliseconds(text) > 0 && milliseconds(text) <= milliseconds("24d")) return text;
  throw new InvalidArgumentError("Give a duration with a unit, such as 90s or 10m, of at most 24 days.");
}

export function stackCommand(name: string, description: string, timeout: string): Command {
  return new Command(name)
    .description(description)
    .option("-s, --stack <name>", "the stack (default: the selected one)")
    .option("-C, --cwd <folder>", "the Pulumi project (default: the one around the current folder)")
    .option("--timeout <duration>", `the longest to wait for the cluster (default: ${timeout})`, duration);
}
