import { z } from "zod";
import { listed, Refusal } from "../core/errors";
import type { Context, Found, Lifecycle } from "../core/lifecycle";
import { decodeMark, encodeMark, MARK_KEY } from "../core/marks";
import { optional, resourceArgs } from "../core/schema";
import { type Bag, entry, filterEntries, mapValues, same } from "../core/values";
import { ElasticsearchClient } from "./client";
import { aliasOptions, normalAlias } from "./definition";
import { versionOf } from "./indices/site";
import { aliasName, indexName } from "./names";
import { putMeta, type StoredIndex, storedIndex } from "./stored-index";

const MAX_INDICES = 1000;
const { filter, routing, index_routing: indexRouting, search_routing: searchRouting } = aliasOptions.shape;

const schema = resourceArgs({
  name: aliasName.describe("The alias's name."),
  indices: z.array(indexName).min(1).max(MAX_INDICES).describe("The indices that it leads to, and no others."),
  writeIndex: optional(indexName, "The one of them that takes writes.", "the only one, if there is only one"),
  filter,
  routing,
  indexRouting,
  searchRouting,
  hidden: optional(z.boolean(), "Whether wildcards pass over the alias.", "`false`"),
})
  .refine(({ indices, writeIndex }) => writeIndex === undefined || indices.includes(writeIndex), {
    path: ["writeIndex"],
    message: "must be one of indices",
  })
  .refine(({ name, indices }) => !indices.includes(name), {
    path: ["name"],
    message: "is also one of its indices: rename one of the two",
  })
  .describe("An Elasticsearch alias over one index or several. It moves between them in one step.");

type Args = z.infer<typeof schema>;

interface Alias extends Found {
  members: StoredIndex[];
}

/** An alias can hold nothing, so each of its indices bears the mark in `_meta`. */
function markKey(name: string): string {
  return `${MARK_KEY}.alias.${name}`;
}

/** Each index's options, in the server's spelling. */
function declared(args: Args): Record<string, Bag> {
  const options = (index: string): Bag => ({
    filter: args.filter,
    routing: args.routing,
    ...(args.indexRouting !== undefined && { index_routing: args.indexRouting }),
    ...(args.searchRouting !== undefined && { search_routing: args.searchRouting }),
    is_hidden: args.hidden || undefined,
    is_write_index: index === args.writeIndex || undefined,
  });
  return Object.fromEntries(args.indices.map((index) => [index, normalAlias(options(index))]));
}

function found({ members }: Alias, name: string): Record<string, Bag> {
  const options = Object.fromEntries(members.map(({ index, aliases }) => [index, entry(aliases, name)]));
  return mapValues(options, (one) => filterEntries(one, (value, key) => key !== "is_hidden" || value === true));
}

async function putMarks(context: Context, indices: string[], name: string, mark?: string): Promise<void> {
  const client = new ElasticsearchClient(context);
  for (const index of indices) {
    await context.connection.inTurn(`the index ${index}`, context.deadline, () =>
      putMeta(client, index, markKey(name), mark),
    );
  }
}

async function point(context: Context, live: Alias, args: Args, before?: Args): Promise<void> {
  const client = new ElasticsearchClient(context);
  const { name: alias } = args;
  const migrating = live.members.find((member) => versionOf(member, alias));
  if (migrating)
    throw new Refusal(`it is the name of an ElasticsearchIndex, which ${migrating.index} serves. Choose another.`);
  const [wanted, present] = [declared(args), found(live, alias)];
  const missing: string[] = [];
  for (const index of args.indices) if (!entry(present, index) && !(await client.index(index))) missing.push(index);
  if (missing.length) {
    throw new Refusal(`there is no index called ${listed(missing)}. Declare it, and pass its indexName output.`);
  }
  const leaving = Object.keys(present).filter((index) => !entry(wanted, index));
  await putMarks(context, args.indices, alias, encodeMark(context.mark));
  await client.changeAliases([
    ...leaving.map((index) => ({ remove: { index, alias } })),
    ...Object.entries(wanted)
      .filter(([index, options]) => !same(options, entry(present, index)))
      .map(([index, options]) => ({ add: { ...options, index, alias } })),
  ]);
  const left = [...leaving, ...(before?.indices ?? [])].filter((index) => !entry(wanted, index));
  await putMarks(context, [...new Set(left)], alias);
}

export const lifecycle: Lifecycle<Args, Alias> = {
  noun: "Elasticsearch alias",
  service: "elasticsearch",
  schema,
  outputs: {},
  identity: ["name"],
  name: (args) => args.name,
  meaning: declared,

  async read(context, { name }) {
    const states = Object.entries(await new ElasticsearchClient(context).resolve(name));
    const members = states.filter(([, state]) => entry(state.aliases, name)).map((pair) => storedIndex(...pair));
    const marks = members.flatMap(({ meta }) => decodeMark(entry(meta, markKey(name))?.toString()) ?? []);
    return members.length ? { members, mark: marks[0] } : undefined;
  },

  drift(live, args) {
    const [wanted, present] = [declared(args), found(live, args.name)];
    const indices = Object.keys(present).sort();
    const changed = indices.filter((index) => entry(wanted, index) && !same(wanted[index], present[index]));
    return {
      args: { indices: same(indices, Object.keys(wanted).sort()) ? undefined : indices },
      repairs: changed.map((index) => `its options on ${index} are ${JSON.stringify(present[index])}`),
    };
  },

  create: (context, args) => point(context, { members: [], mark: undefined }, args),
  update: point,

  async delete(context, { members }, { name }) {
    const indices = members.map(({ index }) => index);
    await new ElasticsearchClient(context).changeAliases(indices.map((index) => ({ remove: { index, alias: name } })));
    await putMarks(context, indices, name);
  },

  async sweep(context, { name, indices }) {
    await putMarks(context, indices, name);
  },
};
