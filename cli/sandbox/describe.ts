import { type SandboxStatus, SERVICE_NAMES, type ServiceName } from "../../sandbox";

/** A line for each service, then where things are. */
export function describeSandbox(sandbox: SandboxStatus, pulumi: string | undefined): string {
  const width = Math.max(...SERVICE_NAMES.map((name) => name.length)) + 2;
  const row = (label: string, text: string): string => (label.padEnd(width) + text).trimEnd();
  return [
    ...SERVICE_NAMES.map((name) => row(name, sandbox.services[name].state.padEnd(10) + detailOf(sandbox, name))),
    "",
    row("user", sandbox.cluster.user),
    row("home", sandbox.home),
    row("pulumi", pulumi ?? "not found; `pulumi-hadoop sandbox up` gets it"),
  ].join("\n");
}

function detailOf({ cluster, services }: SandboxStatus, name: ServiceName): string {
  if (services[name].state === "failed") {
    const logs = services[name].servers.filter(({ pid }) => pid === undefined).map(({ log }) => `see ${log}; `);
    return `${logs.join("")}\`pulumi-hadoop sandbox up ${name}\` starts it again`;
  }
  if (name === "kafka") return services.kafka.addresses.broker ?? "";
  const connection = cluster[name];
  if (!connection) return "";
  if ("host" in connection) {
    return `${connection.user}@${connection.host}:${connection.port}  key ${connection.privateKey.file}`;
  }
  return "thriftUrl" in connection ? `${connection.url}  Thrift ${connection.thriftUrl}` : connection.url;
}
