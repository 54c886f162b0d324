// The defaults that follow from other values, and the policies that are written inside other items.
import { posix } from "node:path";
import { PLACES, type Placed } from "../language/places";
import { POLICY_TYPES, USUAL_DECORATOR } from "./policy-keys";
import type { ItemOf, Model } from "./schema";

export interface Artifact {
  repository: string;
  group: string;
  artifact: string;
  version: string;
  classifier: string | undefined;
  extension: string;
}

export function artifactIn(src: string): Artifact | undefined {
  const [, repository, group, artifact, version, classifier, extension = "jar"] =
    /^mvn:\/\/([^/]+)\/([^/]+)\/([^/]+)\/([^/]+)(?:\/([^/]*)(?:\/([^/]+))?)?$/.exec(src) ?? [];
  return version
    ? ({ repository, group, artifact, version, classifier: classifier || undefined, extension } as Artifact)
    : undefined;
}

function nameOfSource(src: string): string {
  const found = artifactIn(src);
  if (!found) return posix.basename(src);
  return `${[found.artifact, found.version, found.classifier].filter(Boolean).join("-")}.${found.extension}`;
}

export function pathOfFile({ dest_folder, dest_name = "" }: ItemOf<"files">): string {
  return `${dest_folder.replace(/\/+$/, "")}/${dest_name}`;
}

interface Guarded {
  ranger_policy?: { name?: string };
  no_remove: boolean;
  when?: boolean;
}

function liftPolicies(model: Model): void {
  const lift = <Item extends Guarded>(
    items: Item[],
    into: object[],
    covered: (item: Item) => [name: string, resources: object],
  ): void => {
    for (const item of items.filter(({ ranger_policy }) => ranger_policy)) {
      const [name, resources] = covered(item);
      const { no_remove, when } = item;
      into.push({
        name: `_${name}_`,
        ...resources,
        ...item.ranger_policy,
        no_remove,
        when,
        [PLACES]: (item as Placed)[PLACES],
      });
    }
  };
  const onPath = (path: string, recursive: boolean): [string, object] => [path, { paths: [path], recursive }];
  const onTable = (name: string, table: string): [string, object] => [
    name,
    { tables: [table], column_families: ["*"], columns: ["*"] },
  ];
  lift(model.folders, model.hdfs_ranger_policies, ({ path }) => onPath(path, true));
  lift(model.trees, model.hdfs_ranger_policies, ({ dest_folder }) => onPath(dest_folder, true));
  lift(model.files, model.hdfs_ranger_policies, (file) => onPath(pathOfFile(file), false));
  lift(model.hbase_namespaces, model.hbase_ranger_policies, ({ name }) => onTable(name, `${name}:*`));
  lift(model.hbase_tables, model.hbase_ranger_policies, ({ namespace, name }) =>
    onTable(`${namespace}:${name}`, `${namespace}:${name}`),
  );
  lift(model.hive_databases, model.hive_ranger_policies, ({ name }) => [name, { databases: [name] }]);
  lift(model.hive_tables, model.hive_ranger_policies, ({ database, name }) => [
    `${database}.${name}`,
    { databases: [database], tables: [name] },
  ]);
  lift(model.kafka_topics, model.kafka_ranger_policies, ({ name }) => [name, { topics: [name] }]);
  lift(model.storm_topologies, model.storm_ranger_policies, ({ name }) => [name, { topologies: [name] }]);
}

export function withDefaults(model: Model): Model {
  for (const file of model.files) file.dest_name ??= nameOfSource(file.src);
  for (const user of model.users.filter(({ managed }) => managed)) {
    user.system ??= false;
    user.create_home ??= true;
  }
  for (const table of model.hive_tables) table.droppable ??= table.external;
  for (const service of model.yarn_services) service.timeout_secs ??= model.yarn_relay?.default_timeout_secs;
  for (const topology of model.storm_topologies) topology.timeout_secs ??= model.storm_relay?.default_timeout_secs;
  for (const one of model.supervisors) {
    one.conf_file_dst ??= `/etc/supervisord_${one.name}.conf`;
    one.include_dir ??= `/etc/supervisord_${one.name}.d`;
    one.logs_dir ??= `/var/log/supervisor_${one.name}`;
    one.pid_dir ??= `/var/run/supervisor_${one.name}`;
    one.socks_dir ??= `/var/run/supervisor_${one.name}`;
    one.supervisorctl ??= `/usr/bin/supervisorctl_${one.name}`;
    if (one.http_server?.password !== undefined) one.http_server.username ??= one.user;
  }
  for (const program of model.supervisor_programs) {
    program.autostart ??= program.state === "started";
    program.scope ??= model.supervisors.findLast(
      ({ name, when }) => name === program.supervisor && when !== false,
    )?.scope;
  }
  liftPolicies(model);
  const decorator = model.ranger_relay?.policy_name_decorator ?? USUAL_DECORATOR;
  for (const policy of POLICY_TYPES.flatMap((type): { name: string }[] => model[`${type}_ranger_policies`])) {
    policy.name = decorator.replace(/\{0?\}/g, () => policy.name);
  }
  for (const policy of model.hive_ranger_policies.filter(({ udfs }) => !udfs?.length)) {
    policy.tables = policy.tables?.length ? policy.tables : ["*"];
    policy.columns = policy.columns?.length ? policy.columns : ["*"];
  }
  return model;
}
