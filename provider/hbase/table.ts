import { z } from "zod";
import { Refusal } from "../core/errors";
import type { Context, Found, Lifecycle } from "../core/lifecycle";
import { decodeMark, encodeMark, MARK_KEY } from "../core/marks";
import { optional, resourceArgs } from "../core/schema";
import type { Problem } from "../core/validate";
import { driftedEntries, droppedKeys, entry, filterEntries, mapValues, same } from "../core/values";
import { type Alteration, type Attributes, type Changes, type Descriptor, fullName, type TableName } from "./admin";
import { adminFor, hasThrift } from "./client";
import { coprocessorAttributes, coprocessors, driftedCoprocessors, normalCoprocessor } from "./coprocessors";
import { namespaceName } from "./namespace";
import { keyText, splitKeys, splits } from "./row-keys";
import {
  encodeFamily,
  encodeTableAttributes,
  family,
  familyDefault,
  normalFamily,
  observeFamily,
  tableAttributes,
} from "./settings";

const MAX_FAMILIES = 1000;

const familyName = z
  .string()
  .regex(
    /^(?!\.|recovered\.edits$)[^:/\\\p{Cc}]{1,127}$/u,
    'must have 1 to 127 characters, no ":", "/" or "\\", and no leading dot',
  );

const schema = resourceArgs({
  namespace: optional(namespaceName, "The namespace, which must exist.", '`"default"`'),
  name: z
    .string()
    .regex(
      /^\w[\w.-]{0,199}$/,
      'must be letters, digits, "_", "-" and ".", not starting with the last two; a namespace goes in namespace',
    )
    .describe("The table's name, without its namespace."),
  families: z
    .record(familyName, family)
    .refine((all) => Object.keys(all).length > 0, "needs a family, such as { d: {} }")
    .refine((all) => Object.keys(all).length <= MAX_FAMILIES, `may have ${MAX_FAMILIES} families at most`)
    .describe("The column families, by name. Families and settings that were never declared are left alone."),
  attributes: optional(tableAttributes, 'Table attributes, by HBase\'s own keys: `{ MAX_FILESIZE: "10GB" }`.'),
  coprocessors: optional(coprocessors, "The coprocessors to load. Others on the table are left alone."),
  splits: optional(
    splits,
    "Where the first regions begin: keys (`\\xHH` for any byte), or a range to divide. Needs `hbase.thriftUrl`.",
    "one region",
  ),
}).describe("An HBase table, with its column families and first regions.");

type Args = z.infer<typeof schema>;
type Table = Descriptor & Found;

function nameOf({ namespace = "default", name }: Args): TableName {
  return { namespace, name };
}

function descriptorOf(args: Args): Descriptor {
  return { attributes: encodeTableAttributes(args.attributes), families: mapValues(args.families, encodeFamily) };
}

/** With the coprocessors, whose keys depend on those that the table has. */
function wholeDescriptor(args: Args, live: Attributes = {}): Descriptor {
  const { attributes, families } = descriptorOf(args);
  const loaded = coprocessorAttributes(args.coprocessors, { ...live, ...attributes });
  return { attributes: { ...attributes, ...loaded }, families };
}

function markedDescriptor(args: Args, context: Context, live?: Attributes): Descriptor {
  const { attributes, families } = wholeDescriptor(args, live);
  return { attributes: { ...attributes, [MARK_KEY]: encodeMark(context.mark) }, families };
}

function resplits(before: Args | undefined, after: Args): boolean {
  const keys = splitKeys(after.splits).map(keyText);
  return keys.length > 0 && !same(keys, splitKeys(before?.splits).map(keyText));
}

/** What differs from the live attributes, and what the program declared before and is to go back to its default. */
function changes(
  live: Attributes,
  wanted: Attributes,
  before: Attributes | undefined,
  defaultOf: (key: string) => string | undefined,
): Changes {
  const stale = droppedKeys(before, wanted).filter((key) => entry(live, key) !== defaultOf(key));
  return {
    ...Object.fromEntries(stale.map((key) => [key, defaultOf(key) ?? null])),
    ...filterEntries(wanted, (value, key) => entry(live, key) !== value),
  };
}

function alterationOf(live: Table, wanted: Descriptor, before: Descriptor | undefined): Alteration {
  const dropped = droppedKeys(before?.families, wanted.families).filter((name) => entry(live.families, name));
  const changed = Object.entries(wanted.families).flatMap(([name, values]): [string, Changes][] => {
    const stored = entry(live.families, name);
    const needed = stored
      ? changes(normalFamily(stored), values, entry(before?.families, name), familyDefault)
      : values;
    return stored && same(needed, {}) ? [] : [[name, needed]];
  });
  return {
    attributes: changes(encodeTableAttributes(live.attributes), wanted.attributes, before?.attributes, () => undefined),
    families: Object.fromEntries([...changed, ...dropped.map((name) => [name, null])]),
  };
}

export const lifecycle: Lifecycle<Args, Table> = {
  noun: "HBase table",
  service: "hbase",
  schema,
  outputs: {
    fullName: {
      description: "`namespace:name`, as clients write it.",
      from: ["namespace", "name"],
      derive: (args) => fullName(nameOf(args)),
    },
  },
  identity: ["namespace", "name"],
  name: (args) => fullName(nameOf(args)),
  meaning: (args) => [
    descriptorOf(args),
    splitKeys(args.splits).map(keyText),
    (args.coprocessors ?? []).map(normalCoprocessor),
  ],

  check(args, before, connection) {
    if (hasThrift(connection)) return [];
    const needsThrift = (lack: string, ...path: string[]): Problem => ({
      path,
      message: `needs hbase.thriftUrl in hadoop:cluster: the REST server cannot ${lack}`,
    });
    const isSplit = args.splits && !same(args.splits, []) && !same(args.splits, before?.splits);
    const configured = Object.keys(filterEntries(args.families, (one) => !same(one.configuration ?? {}, {})));
    return [
      ...(isSplit ? [needsThrift("pre-split", "splits")] : []),
      ...configured.map((name) => needsThrift("set it", "families", name, "configuration")),
    ];
  },

  diff(before, after, _, connection) {
    if (!before) return {};
    if (resplits(before, after)) {
      return { replace: [{ property: "splits", reason: "a table is pre-split only when it is created" }] };
    }
    const notes = droppedKeys(before.families, after.families).map(
      (name) => `loses the family ${name}${after.forceDestroy ? " with all its cells" : ", if that is empty"}.`,
    );
    if (!hasThrift(connection) && !same(wholeDescriptor(before), wholeDescriptor(after))) {
      notes.push("will go offline while it changes. Set hbase.thriftUrl to change tables online.");
    }
    return { notes };
  },

  async read(context, args) {
    const descriptor = await adminFor(context).table(nameOf(args));
    return descriptor && { ...descriptor, mark: decodeMark(descriptor.attributes[MARK_KEY]) };
  },

  drift(live, args) {
    const present = filterEntries(args.families, (_, name) => entry(live.families, name) !== undefined);
    const families = mapValues(present, (declared, name) => observeFamily(declared, live.families[name] as Attributes));
    const unchanged = same(mapValues(families, encodeFamily), descriptorOf(args).families);
    const attributes = driftedEntries(descriptorOf(args).attributes, encodeTableAttributes(live.attributes));
    const loaded = driftedCoprocessors(args.coprocessors, live.attributes);
    return { args: { families: unchanged ? undefined : families, attributes, coprocessors: loaded } };
  },

  create: (context, args) =>
    adminFor(context).createTable(nameOf(args), markedDescriptor(args, context), splitKeys(args.splits)),

  async update(context, live, args, before) {
    const admin = adminFor(context);
    const table = nameOf(args);
    if (resplits(before, args)) {
      const starts = new Set((await admin.regionStarts(table)).map(keyText));
      const missing = splitKeys(args.splits)
        .map(keyText)
        .find((key) => !starts.has(key));
      if (missing) throw new Refusal(`it exists, and no region of it starts at "${missing}". Leave out splits.`);
    }
    const alteration = alterationOf(
      live,
      markedDescriptor(args, context, live.attributes),
      before && wholeDescriptor(before, live.attributes),
    );
    for (const [name, needed] of Object.entries(alteration.families)) {
      const row = needed === null && !args.forceDestroy && (await admin.firstRow(table, name));
      if (!row) continue;
      throw new Refusal(
        `the family ${name} is no longer declared, but holds data, starting with the row "${keyText(row)}". ` +
          "Declare it again, or set forceDestroy: true to drop it with its cells.",
      );
    }
    if (!same(alteration, { attributes: {}, families: {} })) await admin.alterTable(table, alteration);
  },

  async contents(context, _, args) {
    const row = !args.forceDestroy && (await adminFor(context).firstRow(nameOf(args)));
    return { data: row ? [`rows, starting with "${keyText(row)}"`] : [] };
  },

  delete: (context, _, args) => adminFor(context).dropTable(nameOf(args)),
};
