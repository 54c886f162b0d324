import { homedir } from "node:os";
import { join, resolve } from "node:path";

/** The root of the per-user cache. */
export function cacheFolder(): string {
  const { PULUMI_HADOOP_CACHE, XDG_CACHE_HOME } = process.env;
  if (PULUMI_HADOOP_CACHE) return resolve(PULUMI_HADOOP_CACHE);
  return resolve(XDG_CACHE_HOME || join(homedir(), ".cache"), "pulumi-hadoop");
}
