// The keys for Ranger.
import { z } from "zod";
import { bool, item, listOf, no, rule, str, strings, yes } from "./fields";

export const POLICY_TYPES = ["hdfs", "hbase", "hive", "kafka", "yarn", "storm"] as const;
export const USUAL_DECORATOR = "HAD[{0}]";

const permission = z.strictObject({
  users: listOf(str),
  groups: listOf(str),
  accesses: strings.min(1),
  delegate_admin: no,
});
const namesSomeone = rule<{ users: string[]; groups: string[] }>(
  "users",
  "is needed unless groups is set",
  ({ users, groups }) => users.length + groups.length,
);
const body = { audit: yes, enabled: yes, permissions: listOf(permission.check(namesSomeone)) };
const kafkaBody = {
  ...body,
  permissions: listOf(permission.extend({ ip_addresses: listOf(str) }).check(namesSomeone)),
};
const policy = { name: str, no_remove: no, ...body };
const everything = strings.default(["*"]);

export const inlinePolicy = z.strictObject({ name: str.optional(), ...body }).optional();
export const inlineHdfsPolicy = z
  .strictObject({ name: str.optional(), ...body, recursive: bool.optional() })
  .optional();
export const inlineKafkaPolicy = z.strictObject({ name: str.optional(), ...kafkaBody }).optional();

export const policyKeys = {
  hdfs_ranger_policies: listOf(item({ ...policy, paths: strings, recursive: yes })),
  hbase_ranger_policies: listOf(item({ ...policy, tables: strings, column_families: everything, columns: everything })),
  hive_ranger_policies: listOf(
    item({
      ...policy,
      databases: strings,
      tables: strings.optional(),
      columns: strings.optional(),
      udfs: strings.optional(),
    }).check(
      rule(
        "udfs",
        "cannot stand beside tables or columns",
        ({ udfs, tables, columns }) => !udfs?.length || !(tables?.length || columns?.length),
      ),
    ),
  ),
  kafka_ranger_policies: listOf(item({ ...policy, ...kafkaBody, topics: strings })),
  yarn_ranger_policies: listOf(item({ ...policy, queues: strings, recursive: yes })),
  storm_ranger_policies: listOf(item({ ...policy, topologies: strings })),
};
