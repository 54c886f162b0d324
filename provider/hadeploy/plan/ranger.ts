// The six lists of Ranger policies.
import type { Bag } from "../../core/values";
import { POLICY_TYPES } from "../model/policy-keys";
import type { ItemOf } from "../model/schema";
import { type Outline, type Planner, stem } from "./planning";

type Type = (typeof POLICY_TYPES)[number];
type Policy<Of extends Type> = ItemOf<`${Of}_ranger_policies`>;

const RESOURCES: { [Of in Type]: (policy: Policy<Of>) => Bag } = {
  hdfs: ({ paths, recursive }) => ({ resources: { path: paths }, recursive }),
  hbase: ({ tables, column_families, columns }) => ({
    resources: { table: tables, columnFamily: column_families, column: columns },
  }),
  hive: ({ databases, tables, columns, udfs }) => ({
    resources: { database: databases, ...(udfs?.length ? { udf: udfs } : { table: tables, column: columns }) },
  }),
  kafka: ({ topics }) => ({ resources: { topic: topics } }),
  yarn: ({ queues, recursive }) => ({ resources: { queue: queues }, recursive }),
  storm: ({ topologies }) => ({ resources: { topology: topologies } }),
};

const some = (list: string[] | undefined): string[] | undefined => (list?.length ? list : undefined);

export const planRanger: Planner = (planning) => {
  const { model } = planning;
  const outline = (type: Type, written: Policy<Type>): Outline => ({
    stem: stem(`${type} policy`, written.name),
    phase: "ranger",
    item: written,
    async declare() {
      const policy = await planning.atRelay("ranger", written);
      const service = model.ranger_relay?.[`${type}_service_name`];
      const allow = policy.permissions.map((permission) => {
        const addresses = some((permission as { ip_addresses?: string[] }).ip_addresses);
        const { users, groups, accesses, delegate_admin } = permission;
        return {
          users: some(users),
          groups: some(groups),
          accesses,
          conditions: addresses && { "ip-range": addresses },
          delegateAdmin: delegate_admin || undefined,
        };
      });
      const switches = { enabled: policy.enabled ? undefined : false, audit: policy.audit ? undefined : false };
      return [
        {
          kind: "RangerPolicy",
          args: {
            name: policy.name,
            type,
            service,
            ...(RESOURCES[type] as (policy: unknown) => Bag)(policy),
            allow,
            ...switches,
          },
        },
      ];
    },
  });
  return POLICY_TYPES.flatMap((type) => model[`${type}_ranger_policies`].map((policy) => outline(type, policy)));
};
