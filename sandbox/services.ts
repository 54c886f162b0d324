import { type Recipe, SERVICE_NAMES, type ServiceName } from "./recipe";
import { edges } from "./recipes/edges";
import { elasticsearch, elasticsearch6, elasticsearch8, opensearch } from "./recipes/elasticsearch";
import { hbase } from "./recipes/hbase";
import { hdfs } from "./recipes/hdfs";
import { hive } from "./recipes/hive";
import { kafka, kafkaBrokers } from "./recipes/kafka";
import { kdc } from "./recipes/kdc";
import { knox } from "./recipes/knox";
import { oozie } from "./recipes/oozie";
import { ssh } from "./recipes/ssh";
import { yarn } from "./recipes/yarn";
import { SandboxError } from "./support/errors";

export const RECIPES: Record<ServiceName, Recipe> = {
  hdfs,
  yarn,
  oozie,
  hbase,
  elasticsearch,
  ssh,
  edges,
  hive,
  kafka,
  "kafka-brokers": kafkaBrokers,
  opensearch,
  elasticsearch6,
  elasticsearch8,
  knox,
  kdc,
};

/** The named services and all that they need, each after its needs. No name at all means the usual ones. */
export function withDependencies(names: readonly string[]): ServiceName[] {
  const ordered = new Set<ServiceName>();
  const add = (service: ServiceName): void => {
    for (const need of RECIPES[service].needs ?? []) add(need);
    ordered.add(service);
  };
  const usual = SERVICE_NAMES.filter((service) => !RECIPES[service].onlyWhenNamed);
  for (const name of names.length > 0 ? names : usual) add(serviceNamed(name));
  return [...ordered];
}

function serviceNamed(name: string): ServiceName {
  const service = SERVICE_NAMES.find((known) => known === name);
  if (service) return service;
  throw new SandboxError(`The sandbox has no service "${name}". Choose among: ${SERVICE_NAMES.join(", ")}.`);
}
