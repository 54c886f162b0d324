import { Argument, Command } from "commander";
import { type Mode, SERVICE_NAMES, type ServiceName } from "../../sandbox/recipe";
import { example } from "../conventions";

const ENVIRONMENT = `
Environment:
  PULUMI_HADOOP_SANDBOX  the sandbox's folder; each folder is a separate sandbox
  PULUMI_HADOOP_CACHE    where downloads are kept`;

export function sandboxCommand(): Command {
  const sandbox = new Command("sandbox")
    .description("Run real Hadoop servers on loopback, with no Docker and no root")
    .addHelpText("after", `${ENVIRONMENT}\n${example("sandbox up")}`);

  sandbox
    .command("up")
    .description("Start the services that are not running, and what they need")
    .addArgument(new Argument("[service...]", "by default, the first six").choices(SERVICE_NAMES))
    .option("--secure", "in a new sandbox: a KDC, Kerberos logins and HTTPS")
    .option("--ha", "in a new sandbox: two NameNodes and two ResourceManagers")
    .addHelpText("after", example("sandbox up hdfs oozie"))
    .action(async (services: ServiceName[], mode: Partial<Mode>) => (await actions()).startSandbox(services, mode));

  sandbox
    .command("failover")
    .description("Make the standby NameNode or ResourceManager of an --ha sandbox the active one")
    .addArgument(new Argument("<service>").choices(["hdfs", "yarn"]))
    .addHelpText("after", example("sandbox failover hdfs"))
    .action(async (service: ServiceName) => (await actions()).switchMaster(service));

  sandbox
    .command("down")
    .description("Stop every server and remove the sandbox's data")
    .addHelpText("after", example("sandbox down"))
    .action(async () => (await actions()).stopSandbox());

  sandbox
    .command("status")
    .description("Show each service's state and address")
    .option("--json", 'print { "cluster": <a hadoop:cluster value>, "pulumi": <path of the CLI> }')
    .addHelpText("after", example("sandbox status --json"))
    .action(async (options: { json?: boolean }) => (await actions()).showSandbox(options));

  sandbox
    .command("env")
    .description("Print shell commands that point Pulumi at the sandbox, which then keeps the stacks' state")
    .addHelpText("after", '\nExample:\n  $ eval "$(pulumi-hadoop sandbox env)"')
    .action(async () => console.log(await (await import("./environment.js")).sandboxExports()));

  return sandbox;
}

function actions(): Promise<typeof import("./actions")> {
  return import("./actions.js");
}
