import { Argument, Command } from "commander";
import { SERVICE_NAMES, type ServiceName } from "../../sandbox/recipe";

const ENVIRONMENT = `
Environment:
  PULUMI_HADOOP_SANDBOX  the sandbox's folder; each folder is a separate sandbox
  PULUMI_HADOOP_CACHE    where downloads are kept`;

export function sandboxCommand(): Command {
  const sandbox = new Command("sandbox")
    .description("Run real Hadoop servers on loopback, with no Docker and no root")
    .addHelpText("after", `${ENVIRONMENT}\n${example("up")}`);

  sandbox
    .command("up")
    .description("Start the services that are not running, and what they need")
    .addArgument(new Argument("[service...]", "by default, the first six").choices(SERVICE_NAMES))
    .addHelpText("after", example("up hdfs oozie"))
    .action(async (services: ServiceName[]) => (await actions()).startSandbox(services));

  sandbox
    .command("down")
    .description("Stop every server and remove the sandbox's data")
    .addHelpText("after", example("down"))
    .action(async () => (await actions()).stopSandbox());

  sandbox
    .command("status")
    .description("Show each service's state and address")
    .option("--json", 'print { "cluster": <a hadoop:cluster value>, "pulumi": <path of the CLI> }')
    .addHelpText("after", example("status --json"))
    .action(async (options: { json?: boolean }) => (await actions()).showSandbox(options));

  return sandbox;
}

function actions(): Promise<typeof import("./actions")> {
  return import("./actions.js");
}

function example(args: string): string {
  return `\nExample:\n  $ pulumi-hadoop sandbox ${args}`;
}
