// What the policies of each kind of service can name and grant, as Ranger 2.6 defines them.

export const TYPES = ["hdfs", "hbase", "hive", "kafka", "yarn", "storm"] as const;
export type ServiceType = (typeof TYPES)[number];

/** Ranger's name for each level of a resource. */
export const LEVELS = {
  path: "path",
  database: "database",
  table: "table",
  columnFamily: "column-family",
  column: "column",
  udf: "udf",
  url: "url",
  topic: "topic",
  consumerGroup: "consumergroup",
  transactionalId: "transactionalid",
  cluster: "cluster",
  delegationToken: "delegationtoken",
  queue: "queue",
  topology: "topology",
} as const;
export type Level = keyof typeof LEVELS;

/** These can cover what lies below them. Only the others can be turned into exclusions. */
export const RECURSIVE: Level[] = ["path", "url", "queue"];

/** A policy names the levels of one of these, from the top. */
export const HIERARCHIES: Record<ServiceType, Level[][]> = {
  hdfs: [["path"]],
  hbase: [["table", "columnFamily", "column"]],
  hive: [["database", "table", "column"], ["database", "udf"], ["url"]],
  kafka: [["topic"], ["consumerGroup"], ["transactionalId"], ["cluster"], ["delegationToken"]],
  yarn: [["queue"]],
  storm: [["topology"]],
};

const ACCESSES: Record<ServiceType, string> = {
  hdfs: "read write execute",
  hbase: "read write create admin execute",
  hive: "select update create drop alter index lock all read write repladmin serviceadmin tempudfadmin refresh",
  kafka:
    "publish consume configure describe create delete alter describe_configs alter_configs idempotent_write cluster_action kafka_admin",
  yarn: "submit-app admin-queue",
  storm:
    "submitTopology fileUpload fileDownload killTopology rebalance activate deactivate getTopologyConf getTopology " +
    "getUserTopology getTopologyInfo uploadNewCredentials",
};

export function accessesOf(type: ServiceType): string[] {
  return ACCESSES[type].split(" ");
}

/** An access as the service spells it. */
export function knownAccess(type: ServiceType, access: string): string | undefined {
  return accessesOf(type).find((known) => known.toLowerCase() === access.toLowerCase());
}

export function hierarchyFor(type: ServiceType, levels: string[]): Level[] | undefined {
  const fits = (hierarchy: string[]): boolean =>
    levels.includes(hierarchy[0] as string) && levels.every((level) => hierarchy.includes(level));
  return HIERARCHIES[type].find(fits);
}
