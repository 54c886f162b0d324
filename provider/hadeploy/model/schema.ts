import { z } from "zod";
import type { Bag } from "../../core/values";
import { dataKeys } from "./data-keys";
import { listOf, str, strings, yes } from "./fields";
import { hostKeys } from "./host-keys";
import { policyKeys } from "./policy-keys";
import { processKeys } from "./process-keys";

const BUILT_IN_PLUGINS =
  "header inventory ansible_inventories users ansible files hdfs hbase hive kafka ranger systemd supervisor storm elastic yarn".split(
    " ",
  );

const NO_PLUGINS =
  "is a Python plugin, which cannot run here. Use hadoop.Description in a TypeScript program, and declare the plugin's work beside it as resources";

export const descriptionSchema = z.strictObject({
  vars: z.record(str, z.unknown()),
  encrypted_vars: z.record(str, str.startsWith("$ANSIBLE_VAULT", 'must start with "$ANSIBLE_VAULT"')).default({}),
  /** The reader has consumed it. It stands here to be suggested. */
  include: z.union([str, strings]).optional(),
  included_scopes: listOf(str),
  excluded_scopes: listOf(str),
  plugins: z.array(str.refine((name) => BUILT_IN_PLUGINS.includes(name), NO_PLUGINS)).optional(),
  plugins_paths: listOf(str),
  exit_on_fail: yes,
  /** Part of a `hadoop:cluster` value, laid over what the relays give. */
  cluster: z.record(str, z.unknown()).default({}),
  ...hostKeys,
  ...dataKeys,
  ...policyKeys,
  ...processKeys,
});

export type Model = z.infer<typeof descriptionSchema>;

export type ListKey = {
  [Key in keyof Model]-?: Model[Key] extends { when?: boolean; [key: string]: unknown }[] ? Key : never;
}[keyof Model];
export type ItemOf<Key extends ListKey> = Model[Key][number];

/** `vars` are those of an inventory. */
export type Host = ItemOf<"hosts"> & { vars?: Bag };
