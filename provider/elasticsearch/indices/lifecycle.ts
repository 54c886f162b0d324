import { counted } from "../../core/errors";
import type { Context, Difference, Lifecycle } from "../../core/lifecycle";
import { droppedKeys, holdsUnknown, same } from "../../core/values";
import { ElasticsearchClient } from "../client";
import { mappingOf, type Parts } from "../definition";
import { describePlace } from "../mappings";
import { isStaticSetting } from "../settings";
import { type Args, declared, meaningOf, schema } from "./args";
import { type Echo, echoOf, observed, obstacles } from "./changes";
import { ownLocks, resetting, withMark } from "./in-place";
import { discard, retireSource } from "./leftovers";
import { definitionId } from "./migration";
import { locate, nextVersionName, orphanedDrafts, type Site, VERSION_KEY } from "./site";
import { repairsOf, strangersRefusal, updateIndex } from "./update";

async function rememberEcho(context: Context<Echo>, args: Args): Promise<void> {
  const live = await locate(context, args);
  if (live) Object.assign(context.memo, echoOf(declared(args), live));
}

function diff(earlier: Args | undefined, args: Args, echo: Partial<Echo>): Difference {
  if (!earlier) return {};
  const [before, after] = [declared(earlier), declared(args)];
  const all = obstacles(before, after, echo);
  const resets = droppedKeys(before.settings, after.settings).filter(isStaticSetting);
  const hard = all.filter(({ whenClosed }) => !(whenClosed && args.reopen));
  if (args.migration) {
    const reasons = [
      ...(earlier.migration ? [] : ["its name becomes an alias"]),
      ...hard.map(({ reason }) => reason),
      ...(args.reopen ? [] : resets.map((key) => `${key} is no longer declared`)),
    ];
    const note = `will be copied into a new index, and refuse writes for the last of that: ${reasons.join(", and ")}.`;
    if (reasons.length) return { notes: [note] };
  }
  const closes = args.reopen && all.length + resets.length > 0;
  return {
    replace: hard.map(({ part, reason, whenClosed }) => ({
      property: args.definition === undefined ? part : "definition",
      reason: `${reason}. To keep the documents, set migration: "reindex"${whenClosed ? " or reopen: true" : ""}`,
    })),
    notes: [
      ...(closes
        ? ["will be closed for a moment, to change static settings. Its documents are not indexed anew."]
        : []),
      ...droppedKeys(before.fields, after.fields).map(
        (place) => `keeps ${describePlace(place)}, which is no longer declared: a mapping cannot lose a field.`,
      ),
    ],
  };
}

export const lifecycle: Lifecycle<Args, Site, Echo> = {
  noun: "Elasticsearch index",
  service: "elasticsearch",
  schema,
  outputs: {
    indexName: {
      description: "The name of the index that holds the documents. With `migration`, that is `<name>-v<number>`.",
      from: ["name"],
      derive: (args) => args.name,
      derivedIf: (args) => !args.migration,
    },
  },
  identity: ["name"],
  name: (args) => args.name,

  check(args) {
    const known = !holdsUnknown([args.definition, args.aliases]);
    const clashes = known && Object.hasOwn(declared(args).aliases, args.name);
    return clashes ? [{ path: ["name"], message: "is also one of its aliases: rename one of the two" }] : [];
  },

  meaning: (args) => [meaningOf(declared(args)), args.migration, args.reopen ?? false],
  diff,
  read: locate,

  drift(live, args, { memo }) {
    const wanted = declared(args);
    const seen = observed(wanted, live, memo);
    const mapping = mappingOf(seen.fields, seen.meta);
    const whole = {
      settings: seen.settings,
      mappings: wanted.type && live.type ? { [live.type]: mapping } : mapping,
      aliases: seen.aliases,
    };
    const differing: Parts = {
      settings: same(seen.settings, wanted.settings) ? undefined : whole.settings,
      mappings: same([seen.fields, seen.meta], [wanted.fields, wanted.meta]) ? undefined : whole.mappings,
      aliases: same(seen.aliases, wanted.aliases) ? undefined : whole.aliases,
    };
    const inParts = args.definition === undefined || same(differing, {});
    return { args: inParts ? differing : { definition: whole }, repairs: repairsOf(live, args) };
  },

  report: async (live, args) => (args.migration ? { indexName: live.index } : {}),

  async create(context, args) {
    const client = new ElasticsearchClient(context);
    const wanted = declared(args);
    let [index, { meta, aliases }] = [args.name, wanted];
    if (args.migration) {
      const strangers = Object.keys(await client.resolve(args.name));
      if (strangers.length) throw strangersRefusal(strangers);
      for (const draft of await orphanedDrafts(context, args.name)) await discard(context, draft);
      index = await nextVersionName(client, args.name);
      meta = { ...meta, [VERSION_KEY]: JSON.stringify({ of: args.name, definition: definitionId(wanted) }) };
      aliases = { ...aliases, [args.name]: {} };
    }
    const mappings = mappingOf(wanted.fields, withMark(meta, context));
    await client.createIndex(index, { settings: wanted.settings, mappings, aliases }, wanted.type);
    await rememberEcho(context, args);
  },

  async update(context, live, args, before) {
    await updateIndex(context, live, args, before);
    await rememberEcho(context, args);
  },

  async contents(context, { index }, { forceDestroy }) {
    const advice = "To delete it unseen, set forceDestroy: true";
    const count = forceDestroy ? 0 : await new ElasticsearchClient(context).countDocuments(index, advice);
    return { data: count ? [counted(count, "document")] : [] };
  },

  async delete(context, live, args) {
    const client = new ElasticsearchClient(context);
    await client.putSettings(live.index, resetting(ownLocks(live, declared(args))));
    for (const draft of live.drafts) await discard(context, draft);
    if (live.version) await retireSource(context, live.index, live.version);
    await client.deleteIndex(live.index);
  },

  async sweep(context, args) {
    for (const draft of await orphanedDrafts(context, args.name)) await discard(context, draft);
  },
};
