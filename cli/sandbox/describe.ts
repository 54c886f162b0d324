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
  const { state, addresses } = services[name];
  if (state !== "running") return "";
  const { ssh, hbase, hive, knox, auth } = cluster;
  if (name === "kdc" && auth) return `${auth.kerberos.principal}  keytab ${auth.kerberos.keytab.file}`;
  if (name === "knox" && knox) return `${knox.url}  login ${knox.auth.username}, password ${knox.auth.password}`;
  if (name === "ssh" && ssh) return `${ssh.user}@${ssh.host}:${ssh.port}  key ${ssh.privateKey.file}`;
  if (name === "edges") return `edge1 ${addresses.edge1}, edge2 ${addresses.edge2}`;
  if (name === "hbase" && hbase) return `${hbase.url}  Thrift ${hbase.thriftUrl}`;
  if (name === "hive" && hive) return `${hive.url}  HTTP ${auth ? "https" : "http"}://${addresses.http}/cliservice`;
  if (name === "hdfs" || name === "yarn" || name === "oozie") return [cluster[name]?.url].flat().join(", ");
  if (name === "kafka") return `${addresses.broker}  SASL_SSL ${addresses.secure}`;
  return name === "kafka-brokers" ? `${addresses.broker2}, ${addresses.broker3}` : `http://${addresses.http}`;
}
