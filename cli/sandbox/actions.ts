import { down, ensurePulumi, failOver, findPulumi, type Mode, type ServiceName, status, up } from "../../sandbox";
import { withProgress } from "../progress";
import { describeSandbox } from "./describe";

export async function startSandbox(services: ServiceName[], mode: Partial<Mode>): Promise<void> {
  // One after the other: building Pulumi would starve the servers while they start.
  const sandbox = await withProgress((progress) => up(services, { ...mode, progress }));
  const pulumi = await withProgress((progress) => ensurePulumi({ progress }));
  console.log(describeSandbox(sandbox, pulumi));
}

export async function switchMaster(service: ServiceName): Promise<void> {
  console.log(`${await failOver(service)} is active now.`);
}

export async function stopSandbox(): Promise<void> {
  const existed = await withProgress((progress) => down({ progress }));
  console.log(existed ? "The sandbox is stopped and its data is removed." : "There is no sandbox to stop.");
}

export async function showSandbox({ json }: { json?: boolean }): Promise<void> {
  const [sandbox, pulumi] = [await status(), findPulumi()];
  if (json) console.log(JSON.stringify({ cluster: sandbox.cluster, pulumi: pulumi ?? null }, null, 2));
  else console.log(describeSandbox(sandbox, pulumi));
}
