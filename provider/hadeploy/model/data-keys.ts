// The keys for files and data stores.
import { z } from "zod";
import {
  apart,
  bool,
  http,
  int,
  item,
  listOf,
  mode,
  no,
  optionals,
  rule,
  scalars,
  str,
  strings,
  together,
} from "./fields";
import { inlineHdfsPolicy, inlineKafkaPolicy, inlinePolicy } from "./policy-keys";

const placed = { scope: str, owner: str, group: str, no_remove: no, ranger_policy: inlineHdfsPolicy };
const onHdfsOnly = rule<{ scope: string; ranger_policy?: object }>(
  "ranger_policy",
  "needs the scope hdfs",
  (one) => !one.ranger_policy || one.scope === "hdfs",
);
const stored = { name: str, no_remove: no, ranger_policy: inlinePolicy, properties: scalars.optional() };
const absolute = str.regex(/^(\/|\{\{)/, 'must start with "/"');
const columns = z.array(z.strictObject({ name: str, type: str, comment: str.optional() }));
const definition = { server: str, name: str, definition: z.union([str, z.record(str, z.unknown())]), no_remove: no };

const hiveTable = item({
  ...stored,
  database: str,
  external: no,
  alterable: no,
  ...optionals({
    droppable: bool,
    fields: columns,
    partitions: columns,
    comment: str,
    location: absolute,
    stored_as: str,
    input_format: str,
    output_format: str,
    serde: str,
    serde_properties: scalars,
    storage_handler: str,
    delimited: z.strictObject(
      optionals({
        fields_terminated_by: str,
        fields_escaped_by: str,
        collection_items_terminated_by: str,
        map_keys_terminated_by: str,
        lines_terminated_by: str,
        null_defined_as: str,
      }),
    ),
    clustered_by: z.strictObject({
      columns: listOf(str),
      nbr_buckets: int,
      sorted_by: z
        .array(z.strictObject({ column: str, direction: z.enum(["ASC", "DESC", "asc", "desc"]).optional() }))
        .optional(),
    }),
    skewed_by: z.strictObject({
      columns: listOf(str),
      values: listOf(z.array(scalars.valueType)),
      stored_as_directories: bool.optional(),
    }),
  }),
}).check(together("input_format", "output_format"), apart("stored_as", "input_format"), apart("serde", "delimited"));

export const dataKeys = {
  folders: listOf(item({ ...placed, path: str, mode }).check(onHdfsOnly)),
  files: listOf(
    item({
      ...placed,
      src: str,
      dest_folder: str,
      mode,
      ...http,
      ...optionals({ dest_name: str, notify: strings }),
    }).check(onHdfsOnly),
  ),
  trees: listOf(item({ ...placed, src: str, dest_folder: str, file_mode: mode, folder_mode: mode }).check(onHdfsOnly)),
  local_files_folders: listOf(str),
  local_templates_folders: listOf(str),
  maven_repositories: listOf(
    item({
      name: str,
      ...optionals({
        url: str,
        releases_url: str,
        snapshots_url: str,
        latest_url: str,
        username: str,
        password: str,
        timeout: int,
        validate_certs: bool,
      }),
    }),
  ),

  hbase_namespaces: listOf(
    item({ name: str, managed: bool.default(true), no_remove: no, ranger_policy: inlinePolicy }).check(
      rule(
        "name",
        "needs managed: no and no_remove: yes",
        (one) => one.name !== "default" || (!one.managed && one.no_remove),
      ),
    ),
  ),
  hbase_tables: listOf(
    item({
      ...stored,
      namespace: str,
      column_families: z.array(z.strictObject({ name: str, properties: scalars.optional() })).min(1),
      presplit: z
        .strictObject(optionals({ splits: strings, start_key: str, end_key: str, num_region: int.min(2) }))
        .check(together("start_key", "end_key"), together("start_key", "num_region"), apart("splits", "start_key"))
        .optional(),
    }),
  ),
  hbase_datasets: listOf(
    item({
      namespace: str,
      table: str,
      src: str,
      ...http,
      dontAddRow: no,
      dontAddValue: no,
      updValues: no,
      delValues: no,
      delRows: no,
      no_remove: no,
    }),
  ),

  hive_databases: listOf(
    item({
      ...stored,
      name: str.refine((name) => name !== "default", "must be another name: that database is Hive's own"),
      ...optionals({
        comment: str,
        location: absolute,
        owner: str,
        owner_type: z.enum(["USER", "GROUP", "ROLE", "user", "group", "role"]),
      }),
    }).check(together("owner", "owner_type")),
  ),
  hive_tables: listOf(hiveTable),

  kafka_topics: listOf(
    item({
      ...stored,
      ranger_policy: inlineKafkaPolicy,
      ...optionals({
        partition_factor: int,
        replication_factor: int,
        assignments: z.record(str, z.array(z.union([int, str]))),
      }),
    }).check(
      together("partition_factor", "replication_factor"),
      apart("assignments", "partition_factor"),
      rule("partition_factor", "is needed unless assignments is set", (one) => one.partition_factor ?? one.assignments),
      rule("assignments", "must number its partitions from 0, without gaps", ({ assignments = {} }) =>
        Object.keys(assignments).every((key, index) => key === String(index)),
      ),
    ),
  ),

  elasticsearch_indices: listOf(item({ ...definition, recreate: no })),
  elasticsearch_templates: listOf(item(definition)),
};
