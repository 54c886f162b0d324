import { z } from "zod";
import { counted, Refusal } from "../core/errors";
import type { Context, Found, Lifecycle } from "../core/lifecycle";
import { decodeMark, encodeMark, MARK_KEY } from "../core/marks";
import { optional, resourceArgs } from "../core/schema";
import { type Bag, droppedKeys, filterEntries, holdsUnknown, mapValues, same, valueAt } from "../core/values";
import { type Echo, echoOf, hasStaleParameters, mergedFields, observed, obstacles, settingChanges } from "./changes";
import { ElasticsearchClient } from "./client";
import { type Definition, definitionOf, type Parts, parts, partsInText, partsShape } from "./definition";
import { describePlace, type Fields, nestedFields, withoutDefaults } from "./mappings";
import { indexName } from "./names";
import { LOCKS } from "./settings";
import { alike, asTexts } from "./spelling";

const PARTS = ["settings", "mappings", "aliases"] as const;

const schema = resourceArgs({
  name: indexName.describe("The index's name."),
  ...partsShape,
  definition: optional(z.union([z.string(), parts]), "All three in one: JSON text, YAML text or an object."),
})
  .superRefine((args, context) => {
    for (const part of args.definition === undefined ? [] : PARTS.filter((key) => args[key])) {
      context.addIssue({ code: "custom", path: [part], message: "cannot stand beside definition: move it in there" });
    }
  })
  .describe("An Elasticsearch index, with its settings, mapping and aliases.");

type Args = z.infer<typeof schema>;
type Index = Definition & Found;

function declared(args: Args): Definition {
  return definitionOf(typeof args.definition === "string" ? partsInText(args.definition) : (args.definition ?? args));
}

function clientFor({ connection, deadline }: Context<Echo>): ElasticsearchClient {
  return new ElasticsearchClient(connection, deadline);
}

function mappingOf(fields: Fields, meta: Bag): Bag {
  return { ...nestedFields(fields), ...(Object.keys(meta).length > 0 && { _meta: meta }) };
}

function withMark(meta: Bag, context: Context<Echo>): Bag {
  return { ...meta, [MARK_KEY]: encodeMark(context.mark) };
}

async function read(context: Context<Echo>, { name }: Args): Promise<Index | undefined> {
  const state = await clientFor(context).index(name);
  const mark = valueAt(state, ["mappings", "_meta", MARK_KEY]);
  return state && { ...definitionOf(state), mark: decodeMark(mark === undefined ? undefined : String(mark)) };
}

async function rememberEcho(context: Context<Echo>, args: Args): Promise<void> {
  const live = await read(context, args);
  if (live) Object.assign(context.memo, echoOf(declared(args), live));
}

/** The locks that are on and that this resource manages. Others are an operator's, and stay. */
function ownLocks(live: Index, ...definitions: (Definition | undefined)[]): string[] {
  return LOCKS.filter(
    (key) => alike(live.settings[key], true) && definitions.some((one) => one && key in one.settings),
  );
}

function unlocking(locks: string[]): Bag {
  return Object.fromEntries(locks.map((key) => [key, null]));
}

/** An echo speaks for the value that was declared then, not for a new one. */
function echoStillValid(echo: Partial<Echo>, wanted: Definition, before: Definition | undefined): Echo {
  return {
    settings: filterEntries(echo.settings, (_, key) => alike(wanted.settings[key], before?.settings[key])),
    fields: mapValues(echo.fields, (field, place) =>
      filterEntries(field, (_, key) => alike(wanted.fields[place]?.[key], before?.fields[place]?.[key])),
    ),
  };
}

async function update(context: Context<Echo>, live: Index, args: Args, earlier: Args | undefined): Promise<void> {
  const client = clientFor(context);
  const { name } = args;
  const [wanted, before] = [declared(args), earlier && declared(earlier)];
  const seen = observed(wanted, live, echoStillValid(context.memo, wanted, before));
  const blocking = obstacles(seen, wanted)
    .filter(({ certain }) => certain)
    .map(({ reason }) => reason);
  if (blocking.length) {
    throw new Refusal(
      `on the index as it is, ${blocking.join(", and ")}. Declare what it has, or give the new definition a new name.`,
    );
  }

  const settings = settingChanges(wanted, seen, live, before);
  const droppedMeta = droppedKeys(before?.meta, wanted.meta);
  const meta = { ...filterEntries(live.meta, (_, key) => !droppedMeta.includes(key)), ...wanted.meta };
  const remap =
    !same(live.mark, context.mark) ||
    !same(seen.fields, wanted.fields) ||
    !alike(meta, live.meta) ||
    hasStaleParameters(wanted, live, before);
  const aliasActions = [
    ...droppedKeys(before?.aliases, wanted.aliases)
      .filter((alias) => Object.hasOwn(live.aliases, alias))
      .map((alias) => ({ remove: { index: name, alias } })),
    ...Object.entries(wanted.aliases)
      .filter(([alias, options]) => !same(options, seen.aliases[alias]))
      .map(([alias, options]) => ({ add: { ...options, index: name, alias } })),
  ];

  if (remap || aliasActions.length || !same(settings, {})) {
    const put = async (some: Bag): Promise<void> => {
      if (!same(some, {})) await client.putSettings(name, some);
    };
    const isLimit = (key: string): boolean => key.startsWith("index.mapping.");
    const lifted = ownLocks(live, wanted, before);
    await put(unlocking(lifted));
    // The mapping is likeliest to be refused, so only its limits go before it. The locks go back on last.
    await put(filterEntries(settings, (_, key) => isLimit(key)));
    if (remap) await client.putMapping(name, mappingOf(mergedFields(wanted, live, before), withMark(meta, context)));
    if (aliasActions.length) await client.changeAliases(aliasActions);
    await put({
      ...filterEntries(settings, (_, key) => !isLimit(key)),
      ...filterEntries(wanted.settings, (_, key) => lifted.includes(key)),
    });
  }
  await rememberEcho(context, args);
}

export const lifecycle: Lifecycle<Args, Index, Echo> = {
  noun: "Elasticsearch index",
  service: "elasticsearch",
  schema,
  outputs: {
    indexName: {
      description: "The name of the index that holds the documents.",
      from: ["name"],
      derive: (args) => args.name,
    },
  },
  identity: ["name"],
  name: (args) => args.name,

  check(args) {
    const known = !holdsUnknown([args.definition, args.aliases]);
    const clashes = known && Object.hasOwn(declared(args).aliases, args.name);
    return clashes ? [{ path: ["name"], message: "is also one of its aliases: rename one of the two" }] : [];
  },

  meaning(args) {
    const { settings, fields, meta, aliases } = declared(args);
    return asTexts({ settings, fields: mapValues(fields, withoutDefaults), meta, aliases });
  },

  diff(earlier, args, echo) {
    if (!earlier) return {};
    const [before, after] = [declared(earlier), declared(args)];
    return {
      replace: obstacles(before, after, echo).map(({ part, reason }) => ({
        property: args.definition === undefined ? part : "definition",
        reason,
      })),
      notes: droppedKeys(before.fields, after.fields).map(
        (place) => `keeps ${describePlace(place)}, which is no longer declared: a mapping cannot lose a field.`,
      ),
    };
  },

  read,

  drift(live, args, { memo }) {
    const wanted = declared(args);
    const seen = observed(wanted, live, memo);
    const differing: Parts = {
      settings: same(seen.settings, wanted.settings) ? undefined : seen.settings,
      mappings: same([seen.fields, seen.meta], [wanted.fields, wanted.meta])
        ? undefined
        : mappingOf(seen.fields, seen.meta),
      aliases: same(seen.aliases, wanted.aliases) ? undefined : seen.aliases,
    };
    if (args.definition === undefined || same(differing, {})) return { args: differing };
    const whole = { settings: seen.settings, mappings: mappingOf(seen.fields, seen.meta), aliases: seen.aliases };
    return { args: { definition: whole } };
  },

  async create(context, args) {
    const { settings, fields, meta, aliases } = declared(args);
    await clientFor(context).createIndex(args.name, {
      settings: filterEntries(settings, (value) => value !== null),
      mappings: mappingOf(fields, withMark(meta, context)),
      aliases,
    });
    await rememberEcho(context, args);
  },

  update,

  async contents(context, _, { name, forceDestroy }) {
    const count = forceDestroy ? 0 : await clientFor(context).countDocuments(name);
    return { data: count ? [counted(count, "document")] : [] };
  },

  async delete(context, live, args) {
    const client = clientFor(context);
    const locks = ownLocks(live, declared(args));
    if (locks.length) await client.putSettings(args.name, unlocking(locks));
    await client.deleteIndex(args.name);
  },
};
