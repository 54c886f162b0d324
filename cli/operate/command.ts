import type { Command } from "commander";
import { epilogue, exitFatally, stackCommand } from "../conventions";

const NAMES = "resources or components, such as an OozieApplication (default: all)";
const TIMES =
  "A time is a day (2027-01-31), a moment (2027-01-31T04:00Z) or an age (12h), in UTC unless it has an offset.";

function actions(): typeof import("./actions") {
  return require("./actions");
}

function statusCommand(): Command {
  const exits = "The exit code is 0 if all is healthy, 1 if something is not, and 2 if that could not be told.";
  return stackCommand("status", "Show a stack's coordinators, workflows and services", "1m")
    .argument("[name...]", NAMES)
    .option("--since <time>", "count only the runs that failed from then on, such as 24h")
    .option("--json", "print the rows as JSON")
    .addHelpText("after", epilogue(exits, "status --stack prod --since 24h"))
    .exitOverride(exitFatally)
    .action((names, options) => actions().showStatus(names, options));
}

function switchCommand(direction: "stop" | "start", description: string): Command {
  const note = "Where the program declares another state, the next pulumi up that refreshes puts that back.";
  return stackCommand(direction, description, "each resource's timeout")
    .argument("[name...]", NAMES)
    .addHelpText("after", epilogue(note, `${direction} hourly stream --stack prod`))
    .action((names, options) => actions().switchStack(direction, names, options));
}

function logsCommand(): Command {
  const examples = ["logs hourly --run failed", "logs 0000012-270131040000000-oozie-oozi-W"];
  return stackCommand("logs", "Print the log of a job, of one of its runs, or of a YARN service", "10m")
    .argument("<name>", "a resource, a component, or the id of an Oozie job or action or of a YARN application")
    .option("--run <which>", 'a coordinator\'s run with its workflow: "last", "failed" (the latest such), or a time')
    .addHelpText("after", epilogue(TIMES, ...examples))
    .action((name, options) => actions().showLogs(name, options));
}

function rerunCommand(): Command {
  const examples = ["rerun hourly --failed --wait", "rerun hourly --from 2027-01-30 --to 2027-01-31 --dry-run"];
  return stackCommand("rerun", "Repeat a coordinator's runs: those in a range, or the failed ones", "its timeout")
    .argument("<name>", "a coordinator, a bundle, <bundle>/<coordinator>, or a component")
    .option("--failed", "only the runs that are FAILED, KILLED or TIMEDOUT")
    .option("--from <time>", "the first nominal time")
    .option("--to <time>", "the last nominal time (default: now)")
    .option("--cleanup", "let Oozie delete each run's output-events folders first, past the trash")
    .option("--refresh", "look up coord:latest and coord:future inputs again")
    .option("--wait", "wait for the runs, and fail if one does")
    .option("--dry-run", "only list the runs")
    .addHelpText("after", epilogue(TIMES, ...examples))
    .action((name, options) => actions().rerunActions(name, options));
}

export function operateCommands(): Command[] {
  return [
    statusCommand(),
    switchCommand("stop", "Suspend coordinators and bundles, and stop services"),
    switchCommand("start", "Resume coordinators and bundles, and start services"),
    logsCommand(),
    rerunCommand(),
  ];
}
