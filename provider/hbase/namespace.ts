import { z } from "zod";
import { contentsByOwner, type Inhabitant } from "../core/contents";
import type { Found, Lifecycle } from "../core/lifecycle";
import { decodeMark, MARK_KEY, withMark } from "../core/marks";
import { optional, resourceArgs } from "../core/schema";
import { driftedEntries, droppedKeys, filterEntries, mapValues, same } from "../core/values";
import type { Attributes } from "./admin";
import { adminFor } from "./client";
import { attributeKey, attributeValue } from "./settings";

export const namespaceName = z
  .string()
  .regex(/^\w{1,200}$/, 'must be letters, digits and "_"')
  .refine((name) => name !== "hbase", "is HBase's own namespace: choose another");

const schema = resourceArgs({
  name: namespaceName
    .refine((name) => name !== "default", "always exists and cannot be managed: leave this resource out")
    .describe("The namespace's name."),
  properties: optional(
    z.record(attributeKey, attributeValue),
    'Such as `{ "hbase.namespace.quota.maxtables": 20 }`. Others on the namespace are left alone.',
  ),
}).describe("An HBase namespace.");

type Args = z.infer<typeof schema>;

interface Namespace extends Found {
  properties: Attributes;
}

export const lifecycle: Lifecycle<Args, Namespace> = {
  noun: "HBase namespace",
  service: "hbase",
  schema,
  outputs: {},
  identity: ["name"],
  name: (args) => args.name,
  encloses: (args, table) => table.startsWith(`${args.name}:`),
  meaning: (args) => mapValues(args.properties, String),

  async read(context, args) {
    const properties = await adminFor(context).namespace(args.name);
    return properties && { properties, mark: decodeMark(properties[MARK_KEY]) };
  },

  drift: (live, args) => ({ args: { properties: driftedEntries(args.properties, live.properties) } }),

  create: (context, args) => adminFor(context).createNamespace(args.name, withMark(args.properties, context.mark)),

  async update(context, live, args, before) {
    const dropped = droppedKeys(before?.properties, args.properties);
    const wanted = {
      ...filterEntries(live.properties, (_, key) => !dropped.includes(key)),
      ...withMark(args.properties, context.mark),
    };
    if (!same(wanted, live.properties)) await adminFor(context).modifyNamespace(args.name, wanted);
  },

  async contents(context, _, args) {
    const admin = adminFor(context);
    const inside: Inhabitant[] = [];
    for (const table of await admin.tablesIn(args.name)) {
      const found = await admin.table(table);
      if (found) inside.push({ label: `the table ${table.name}`, mark: decodeMark(found.attributes[MARK_KEY]) });
    }
    return contentsByOwner(inside, context.mark);
  },

  async delete(context, _, args) {
    const admin = adminFor(context);
    for (const table of args.forceDestroy ? await admin.tablesIn(args.name) : []) await admin.dropTable(table);
    await admin.deleteNamespace(args.name);
  },
};
