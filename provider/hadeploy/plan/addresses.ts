// Where a service is, as the configuration on its relay tells.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parse } from "dot-properties";
import { resourceManagerUrls, webHdfsUrls } from "../../connection/discovery";
import { HadoopConf } from "../../connection/hadoop-conf";
import { decodeText } from "../../core/text-file";
import type { Bag } from "../../core/values";
import { word } from "../../host/host";
import type { Host } from "../model/schema";
import type { Remote } from "./remote";

export type Discoverable = "hdfs" | "yarn" | "hbase" | "hive" | "kafka";

/** The relay itself, since the address is opened from there. */
const RELAY = "localhost";
const hostIn = (address: string | undefined): string | undefined =>
  address && address !== "0.0.0.0" ? address : undefined;

async function siteFiles(remote: Remote, host: Host, folder: string, names: string[]): Promise<HadoopConf> {
  const files = await remote.readAll(host, folder, "*.xml");
  // On the disk, since they may include each other.
  const copy = mkdtempSync(join(tmpdir(), "pulumi-hadoop-conf-"));
  try {
    for (const [name, bytes] of files) writeFileSync(join(copy, name), bytes);
    const present = names.map((name) => `${name}-site.xml`).filter((name) => files.has(name));
    return HadoopConf.of(
      present.map((name) => join(copy, name)),
      `the configuration of ${host.name}`,
    );
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}

function hbaseEntry(conf: HadoopConf): Bag | undefined {
  const urlOf = (server: string, host: string | undefined, port: string | undefined): string | undefined =>
    port &&
    `${conf.get(`hbase.${server}.ssl.enabled`) === "true" ? "https" : "http"}://${hostIn(host) ?? RELAY}:${port}`;
  const url = urlOf("rest", conf.get("hbase.rest.host"), conf.get("hbase.rest.port"));
  const isHttp = conf.get("hbase.regionserver.thrift.http") === "true";
  const thriftUrl = isHttp
    ? urlOf("thrift", conf.get("hbase.regionserver.thrift.ipaddress"), conf.get("hbase.regionserver.thrift.port"))
    : undefined;
  return url || thriftUrl ? { url, thriftUrl } : undefined;
}

function hiveEntry(conf: HadoopConf): Bag | undefined {
  const setting = (key: string): string | undefined => conf.get(`hive.server2.${key}`);
  if (!conf.names().some((name) => name.startsWith("hive.server2."))) return undefined;
  // Most clusters run HiveServer2 beside a metastore.
  const host =
    hostIn(setting("thrift.bind.host")) ?? /\/\/([^:,]+)/.exec(conf.get("hive.metastore.uris") ?? "")?.[1] ?? RELAY;
  const isSecure = setting("use.SSL") === "true";
  if (setting("transport.mode") !== "http")
    return { url: `jdbc:hive2://${host}:${setting("thrift.port") ?? 10000}${isSecure ? "/;ssl=true" : ""}` };
  return {
    url: `${isSecure ? "https" : "http"}://${host}:${setting("thrift.http.port") ?? 10001}/${setting("thrift.http.path") ?? "cliservice"}`,
  };
}

async function kafkaEntry(remote: Remote, host: Host): Promise<Bag | undefined> {
  const [file] = (
    await remote.readAll(
      host,
      "/",
      "etc/kafka/conf/server.properties etc/kafka/server.properties opt/kafka/config/server.properties",
    )
  ).values();
  const settings = parse(decodeText(file ?? Buffer.alloc(0))) as Record<string, string | undefined>;
  const listeners =
    settings["advertised.listeners"] ?? settings.listeners ?? (file && `PLAINTEXT://:${settings.port ?? 9092}`);
  const [, name, port] = /PLAINTEXT:\/\/([^,]*):(\d+)/.exec(listeners ?? "") ?? [];
  return port ? { brokers: `${hostIn(name) ?? RELAY}:${port}` } : undefined;
}

export async function discover(
  remote: Remote,
  host: Host,
  service: Discoverable,
  hadoopFolder = "/etc/hadoop/conf",
): Promise<Bag | undefined> {
  if (service === "kafka") return kafkaEntry(remote, host);
  if (service === "hbase")
    return hbaseEntry(await siteFiles(remote, host, '"${HBASE_CONF_DIR:-/etc/hbase/conf}"', [service]));
  if (service === "hive")
    return hiveEntry(await siteFiles(remote, host, '"${HIVE_CONF_DIR:-/etc/hive/conf}"', [service]));
  const conf = await siteFiles(remote, host, word(hadoopFolder), ["core", service]);
  const url = service === "hdfs" ? webHdfsUrls(conf) : resourceManagerUrls(conf);
  return url && { url };
}
