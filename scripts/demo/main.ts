import { withProgress } from "../../cli/progress";
import { describeSandbox } from "../../cli/sandbox/describe";
import { Connection } from "../../provider/connection/connection";
import { quote } from "../../provider/connection/shell";
import { Deadline } from "../../provider/core/deadline";
import { HadoopError, reasonOf } from "../../provider/core/errors";
import { type Action, OozieClient } from "../../provider/oozie/client";
import { YarnClient } from "../../provider/yarn/client";
import { down, ensurePulumi, SandboxError, type SandboxStatus, status, up } from "../../sandbox";
import { DemoStack } from "./pulumi";

const USAGE =
  "Deploys examples/clickstream to a sandbox, shows that it runs, and removes both.\n\nUsage: npm run demo [-- --keep]";

function heading(text: string): void {
  console.log(`\n== ${text}\n`);
}

async function showLife({ cluster }: SandboxStatus, outputs: Record<string, string>): Promise<void> {
  const connection = new Connection(JSON.stringify(cluster));
  const deadline = new Deadline("5m");
  const { coordinatorId = "", applicationId = "" } = outputs;
  const due = await deadline.until("the coordinator's first runs", async () => {
    const runs: Action[] = [];
    for await (const action of new OozieClient(connection, deadline).actions(coordinatorId)) {
      if (action.nominal <= Date.now()) runs.unshift(action);
    }
    return runs.length > 0 && runs.every((run) => /SUCCEEDED|FAILED|KILLED|TIMEDOUT/.test(run.status)) && runs;
  });
  for (const run of due)
    console.log(`Coordinator ${coordinatorId}, run of ${new Date(run.nominal).toISOString()}: ${run.status}`);
  const app = await new YarnClient(connection, deadline).app(applicationId);
  console.log(`Service ${app?.name}, ${applicationId}: ${app?.state}`);
  if (app?.state !== "RUNNING" || due.some((run) => run.status !== "SUCCEEDED")) {
    throw new SandboxError("The application is not healthy. Run the demo with --keep to look at the servers' logs.");
  }
}

function showNextSteps(sandbox: SandboxStatus, cli: string, stack: DemoStack): void {
  heading("The application is still running");
  console.log(describeSandbox(sandbox, cli));
  console.log(`
Edit examples/clickstream/index.ts, then:
  . ${quote(stack.writeShellProfile())}
  pulumi up
When you are done:
  pulumi destroy
  npx pulumi-hadoop sandbox down`);
}

async function demo(keep: boolean): Promise<void> {
  const borrowed = Object.values((await status()).services).some(({ state }) => state === "running");
  let stack: DemoStack | undefined;
  try {
    heading("Getting the Pulumi CLI and starting the sandbox (the first time takes many minutes)");
    const cli = await withProgress((progress) => ensurePulumi({ progress }));
    const sandbox = await withProgress((progress) => up(undefined, { progress }));
    stack = new DemoStack(cli, sandbox);
    await stack.open();

    heading("pulumi up");
    await stack.run(["up", "--yes", "--skip-preview"]);
    heading("What the servers say");
    await showLife(sandbox, await stack.outputs());
    heading("pulumi preview: nothing is left to do");
    await stack.run(["preview", "--expect-no-changes"]);
    if (keep) return showNextSteps(sandbox, cli, stack);
    heading("pulumi destroy");
    await stack.run(["destroy", "--yes", "--skip-preview"]);
  } finally {
    if (!keep) {
      stack?.close();
      heading(borrowed ? "The sandbox was running before, and stays up" : "Stopping the sandbox");
      if (!borrowed) await down();
    }
  }
}

const flags = process.argv.slice(2);
if (flags.some((flag) => flag !== "--keep")) {
  console.log(USAGE);
  process.exitCode = flags.includes("--help") ? 0 : 2;
} else {
  // Ctrl-C ends Pulumi, which fails the demo and so stops the servers. A second one ends this process too.
  process.once("SIGINT", () => console.error("\nStopping after this step. Press Ctrl-C again to leave at once."));
  demo(flags.includes("--keep")).catch((error: unknown) => {
    console.error(error instanceof SandboxError || error instanceof HadoopError ? reasonOf(error) : error);
    process.exitCode = 1;
  });
}
