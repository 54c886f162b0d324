import path from "node:path";
import { quote } from "../../provider/connection/shell";
import { findPulumi, pulumiEnvironment, SandboxError, status } from "../../sandbox";

/** The state lies in the sandbox, so that it goes when the objects that it describes do. */
export async function sandboxExports(): Promise<string> {
  const [{ home, cluster, services }, cli] = [await status(), findPulumi()];
  if (!cli || !Object.values(services).some(({ state }) => state === "running")) {
    throw new SandboxError("The sandbox is not ready. Run `pulumi-hadoop sandbox up`.");
  }
  const variables = { ...pulumiEnvironment(cli, path.join(home, "stacks")), SANDBOX_CLUSTER: JSON.stringify(cluster) };
  return Object.entries(variables)
    .map(([name, value]) => `export ${name}=${quote(value)}`)
    .join("\n");
}
