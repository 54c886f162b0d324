import { writeFileSync } from "node:fs";
import { posix } from "node:path";
import { Connection } from "../connection/connection";
import type { HadoopConf } from "../connection/hadoop-conf";
import { isServiceUrl, URL_RULE } from "../connection/rules";
import { Deadline } from "../core/deadline";
import { HadoopError, reasonOf } from "../core/errors";
import { type FileStatus, HdfsClient } from "../hdfs/transfer";
import type { SyncOptions } from "./types";

/** The longest that a timer can run. A silent server is caught by each request's own timeout. */
const LONGEST_RUN = "24d";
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

function addressesOf({ url, configFile, dumpConfigFile }: SyncOptions, fileSystem: string | undefined): string[] {
  if (url.length && !dumpConfigFile && !configFile.length) return url;
  // The XML parser loads only for a run that needs it.
  const { HadoopConf, webHdfsUrls } =
    require("../connection/hadoop-conf") as typeof import("../connection/hadoop-conf");
  const conf = HadoopConf.load(configFile, "--configFile");
  if (dumpConfigFile) writeOutput(dumpConfigFile, "--dumpConfigFile", dumpOf(conf));
  const urls = url.length ? url : webHdfsUrls(conf, fileSystem);
  if (urls) return urls;
  const reason = conf.files.length
    ? `fs.defaultFS is not set in ${conf.files.join(", ")}`
    : "no core-site.xml was found";
  throw new HadoopError(
    `cannot tell where HDFS is: ${reason}. Set HADOOP_CONF_DIR, or pass --configFile or --url http://namenode:9870.`,
  );
}

export async function openTarget(options: SyncOptions): Promise<Target> {
  const [, fileSystem, path = ""] = /^((?:s?web)?hdfs:\/\/[^/]*)?(.*)$/s.exec(options.hdfsPath) ?? [];
  if (!fileSystem && !path.startsWith("/")) {
    throw new HadoopError(`--hdfsPath ${options.hdfsPath} is not absolute. Start it with / or hdfs://.`);
  }
  const root = posix.resolve("/", path);
  const urls = addressesOf(options, fileSystem);
  if (!urls.every(isServiceUrl)) throw new HadoopError(`--url ${URL_RULE}.`);
  const connection = Connection.lean({ user: options.user || undefined, hdfs: { url: urls } });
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
export function explained(error: unknown): string {
  return reasonOf(error)
    .replace("Check user and auth in hadoop:cluster", "The server wants a login, such as Kerberos, which sync lacks")
    .replace("tls.ca in hadoop:cluster", "name its certificate authority in NODE_EXTRA_CA_CERTS")
    .replace(/hadoop:cluster\.hdfs\.url(\[\d+\])?/g, "--url")
    .replace(/in hadoop:cluster/g, "in --user or HADOOP_USER_NAME")
    .replace(/Run pulumi up/g, "Run the command");
}
