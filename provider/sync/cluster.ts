import { writeFileSync } from "node:fs";
import { posix } from "node:path";
import { Connection } from "../connection/connection";
import type { HadoopConf } from "../connection/hadoop-conf";
import { isServiceUrl, URL_RULE } from "../connection/rules";
import type { ClusterSettings } from "../connection/settings";
import { Deadline } from "../core/deadline";
import { HadoopError, reasonOf } from "../core/errors";
import { redact } from "../core/secrets";
import { type FileStatus, HdfsClient } from "../hdfs/transfer";
import type { SyncOptions } from "./types";

/** The longest that a timer can run. A silent server is caught by each request's own timeout. */
const LONGEST_RUN = "24d";
const HDFS_PATH = /^((?:s?web)?hdfs:\/\/[^/]*)?(.*)$/s;
const SENSITIVE = /secret|password|credential|token|\.key$/i;

/** The HDFS folder of a run. */
export interface Target {
  connection: Connection;
  hdfs: HdfsClient;
  root: string;
  status: FileStatus;
}

export function writeOutput(path: string, flag: string, text: string): void {
  try {
    writeFileSync(path, text);
  } catch (error) {
    throw new HadoopError(`${flag} ${path} cannot be written (${reasonOf(error)}). Check its folder.`);
  }
}

function dumpOf(conf: HadoopConf): string {
  const lines = conf.names().map((name) => `${name}=${SENSITIVE.test(name) ? "<redacted>" : conf.get(name)}\n`);
  return lines.join("");
}

function confOf({ configFile, dumpConfigFile }: SyncOptions): HadoopConf {
  // The XML parser loads only for a run that needs it.
  const { HadoopConf } = require("../connection/hadoop-conf") as typeof import("../connection/hadoop-conf");
  const conf = HadoopConf.load(configFile, "--configFile");
  if (dumpConfigFile) writeOutput(dumpConfigFile, "--dumpConfigFile", dumpOf(conf));
  return conf;
}

function discovered(conf: HadoopConf, fileSystem: string | undefined): ClusterSettings["hdfs"] {
  const { wantsKerberos, webHdfsUrls } = require("../connection/discovery") as typeof import("../connection/discovery");
  const url = webHdfsUrls(conf, fileSystem);
  if (url) return { url, auth: wantsKerberos(conf) ? { kerberos: {} } : undefined };
  const reason = conf.files.length
    ? `fs.defaultFS is not set in ${conf.files.join(", ")}`
    : "no core-site.xml was found";
  throw new HadoopError(
    `cannot tell where HDFS is: ${reason}. Set HADOOP_CONF_DIR, or pass --configFile or --url http://namenode:9870.`,
  );
}

/** Flags win over `--cluster`, and that over Hadoop's configuration. */
function settingsOf(options: SyncOptions, fileSystem: string | undefined): ClusterSettings {
  const { url, cluster, principal, keytab, user } = options;
  if (!url.every(isServiceUrl)) throw new HadoopError(`--url ${URL_RULE}.`);
  const given = cluster
    ? (require("../connection/settings-file") as typeof import("../connection/settings-file")).readSettingsFile(
        cluster,
        "--cluster",
      )
    : {};
  const isPlaced = url.length > 0 || (given.hdfs?.url ?? given.knox) !== undefined;
  const conf = !isPlaced || options.configFile.length || options.dumpConfigFile ? confOf(options) : undefined;
  const found = conf && !isPlaced ? discovered(conf, fileSystem) : undefined;
  const kerberos = (principal ?? keytab) !== undefined && { principal, keytab: keytab ? { file: keytab } : undefined };
  const auth = kerberos ? { kerberos } : (given.auth ?? found?.auth);
  const flags = { ...(url.length > 0 && { url }), ...(user && { user }), ...(kerberos && { auth }) };
  return { ...given, auth, hdfs: { url: found?.url, ...given.hdfs, ...flags } };
}

export function openConnection(options: SyncOptions): Connection {
  const [, fileSystem, path = ""] = HDFS_PATH.exec(options.hdfsPath) ?? [];
  if (fileSystem || path.startsWith("/")) return Connection.lean(settingsOf(options, fileSystem));
  throw new HadoopError(`--hdfsPath ${options.hdfsPath} is not absolute. Start it with / or hdfs://.`);
}

export async function openTarget(connection: Connection, hdfsPath: string): Promise<Target> {
  const root = posix.resolve("/", HDFS_PATH.exec(hdfsPath)?.[2] ?? "");
  const hdfs = new HdfsClient(connection, new Deadline(LONGEST_RUN));
  const status = await hdfs.status(root);
  if (status?.type === "DIRECTORY") return { connection, hdfs, root, status };
  throw new HadoopError(
    status
      ? `--hdfsPath ${root} is a file. Name a folder.`
      : `--hdfsPath ${root} does not exist. Create it first: hdfs dfs -mkdir -p ${root}`,
  );
}

/** A reason in this command's terms. The layers below speak to the user of a Pulumi stack. */
export function explained(error: unknown, { cluster }: SyncOptions, connection: Connection | undefined): string {
  const secrets = [...(connection?.revealedCredentials ?? [])];
  const reason = redact(reasonOf(error), secrets).replace(/Run pulumi up/g, "Run the command");
  if (cluster) return reason.replaceAll("in hadoop:cluster", `in ${cluster}`);
  return reason
    .replace("set tls.ca in hadoop:cluster", "name it in NODE_EXTRA_CA_CERTS")
    .replace(/(set )?auth\.kerberos\.(keytab|principal)( in hadoop:cluster)?/g, "$1--$2")
    .replace(/hadoop:cluster\.hdfs\.url(\[\d+\])?/g, "--url")
    .replace(/user in hadoop:cluster/g, "user in --user or HADOOP_USER_NAME")
    .replace(/in hadoop:cluster/g, "in a file for --cluster");
}
