import { HadoopError } from "../provider/core/errors";
import { findPulumi } from "../sandbox/install/pulumi";

export function requirePulumi(): string {
  const cli = findPulumi();
  if (cli) return cli;
  throw new HadoopError("The Pulumi CLI is not on PATH. Install it: https://www.pulumi.com/docs/install/");
}
