// What settings fall back to and must be. It stands apart from their schema, which is slow to load.
export const DEFAULT_REQUEST_TIMEOUT = "60s";
export const DEFAULT_RETRIES = 6;
export const DEFAULT_OWNERS_TOPIC = "_pulumi-hadoop-owners";

export const URL_RULE = 'must be an http or https address, such as "http://host:9870", with no password or query';

export function isServiceUrl(value: string): boolean {
  const url = URL.parse(value.trim());
  return url !== null && /^https?:$/.test(url.protocol) && !url.username && !url.password && !url.search && !url.hash;
}

export const SERVICES = [
  "hdfs",
  "yarn",
  "oozie",
  "hbase",
  "elasticsearch",
  "hive",
  "kafka",
  "ranger",
  "storm",
] as const;
export type ServiceName = (typeof SERVICES)[number];
