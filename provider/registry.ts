import type { ServiceName } from "./connection/rules";
import type { Lifecycle } from "./core/lifecycle";
import type { Probe } from "./core/probe";

/** Every resource, by class name. Each loads on first use, so that a stack pays only for what it declares. */
const MODULES = {
  HdfsFolder: "./hdfs/folder",
  HdfsFile: "./hdfs/file",
  HdfsTree: "./hdfs/tree",
  HbaseNamespace: "./hbase/namespace",
  HbaseTable: "./hbase/table",
  HbaseDataset: "./hbase/dataset/lifecycle",
  ElasticsearchIndex: "./elasticsearch/indices/lifecycle",
  ElasticsearchAlias: "./elasticsearch/alias",
  ElasticsearchTemplate: "./elasticsearch/template",
  ElasticsearchComponentTemplate: "./elasticsearch/component-template",
  ElasticsearchPipeline: "./elasticsearch/pipeline",
  HiveDatabase: "./hive/database",
  HiveTable: "./hive/table/lifecycle",
  HiveView: "./hive/view",
  KafkaTopic: "./kafka/topic",
  KafkaAcl: "./kafka/acl",
  OozieCoordinator: "./oozie/coordinator",
  OozieBundle: "./oozie/bundle",
  OozieWorkflow: "./oozie/workflow",
  OozieRelease: "./oozie/release",
  YarnService: "./yarn/service",
  StormTopology: "./storm/topology",
  RangerPolicy: "./ranger/policy",
  HostFolder: "./host/files/folder",
  HostFile: "./host/files/file",
  HostTree: "./host/files/tree",
  HostUser: "./host/accounts/user",
  HostGroup: "./host/accounts/group",
  SystemdUnit: "./host/processes/systemd-unit",
  Supervisor: "./host/processes/supervisor",
  SupervisorProgram: "./host/processes/supervisor-program",
  SupervisorGroup: "./host/processes/supervisor-group",
};

export type Kind = keyof typeof MODULES;
export const KINDS = Object.keys(MODULES) as Kind[];

export function lifecycleOf(kind: Kind): Lifecycle {
  if (!KINDS.includes(kind)) throw new Error(`This release of pulumi-hadoop has no ${kind}. Upgrade the package.`);
  return identifying((require(MODULES[kind]) as { lifecycle: Lifecycle }).lifecycle);
}

export function identifying(lifecycle: Lifecycle): Lifecycle {
  const { service } = lifecycle;
  return service === "host"
    ? lifecycle
    : { ...lifecycle, identify: async (scope) => probeOf(service).identify?.(scope) };
}

export function probeOf(service: ServiceName): Probe {
  return (require(`./${service}/probe`) as { probe: Probe }).probe;
}
