import { Connection } from "../../provider/connection/connection";
import { readSettingsFile } from "../../provider/connection/settings-file";
import { HadoopError } from "../../provider/core/errors";
import { doctor, type Finding } from "../../provider/doctor";
import { clusterOfStack, type StackOptions } from "../operate/stack";

const USUAL_TIMEOUT = "20s";

type Options = StackOptions & { cluster?: string; json?: boolean; timeout?: string };

function describe(findings: Finding[]): string {
  const width = (key: "service" | "address"): number => Math.max(...findings.map((one) => one[key]?.length ?? 0)) + 2;
  const lines = findings.flatMap(({ service, address = "", state, version, user, problems }) => {
    const facts = [version && `version ${version}`, user && `as ${user}`].filter(Boolean).join(", ");
    const head = service.padEnd(width("service")) + state.padEnd(9) + address.padEnd(width("address")) + facts;
    return [head.trimEnd(), ...problems.map((problem) => `  ${problem}`)];
  });
  return lines.join("\n");
}

export async function runDoctor({ cluster, json, timeout = USUAL_TIMEOUT, ...stack }: Options): Promise<void> {
  const settings = cluster ? JSON.stringify(readSettingsFile(cluster, "--cluster")) : await clusterOfStack(stack);
  const connection = new Connection(settings);
  // A mistake in the settings is told once, not for each service.
  void connection.settings;
  const findings = await doctor(connection, timeout);
  if (!findings.length) {
    throw new HadoopError("No service is configured. Set hadoop:cluster in the stack, HADOOP_CONF_DIR, or --cluster.");
  }
  console.log(json ? JSON.stringify(findings, null, 2) : describe(findings));
  process.exitCode = findings.some(({ state }) => state === "failed") ? 1 : 0;
}
