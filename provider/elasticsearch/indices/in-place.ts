import { Deadline } from "../../core/deadline";
import type { Context } from "../../core/lifecycle";
import { encodeMark, MARK_KEY } from "../../core/marks";
import { type Bag, droppedKeys, filterEntries, same } from "../../core/values";
import { Rejection } from "../api";
import { ElasticsearchClient } from "../client";
import { type Definition, mappingOf } from "../definition";
import { isStaticSetting, LOCKS, type Settings, sameSetting } from "../settings";
import { alike } from "../spelling";
import { putMeta, type StoredIndex } from "../stored-index";
import { hasStaleParameters, mergedFields, settingChanges } from "./changes";
import { CLOSED_KEY } from "./site";

/** One index beside what the program wants of it. */
export interface Comparison {
  live: StoredIndex;
  wanted: Definition;
  /** `wanted`, with live values where they differ. */
  seen: Definition;
  before: Definition | undefined;
}

export function withMark(meta: Bag, { mark }: Context): Bag {
  return { ...meta, [MARK_KEY]: encodeMark(mark) };
}

/** The locks that are on and that this resource manages. Others are an operator's, and stay. */
export function ownLocks(live: Definition, ...definitions: (Definition | undefined)[]): string[] {
  return LOCKS.filter(
    (key) => alike(live.settings[key], true) && definitions.some((one) => one && key in one.settings),
  );
}

export function resetting(keys: string[]): Settings {
  return Object.fromEntries(keys.map((key) => [key, null]));
}

/** The static settings that differ, with null for those that have left the program. */
export function staticChanges({ live, wanted, seen, before }: Comparison): Settings {
  const all = {
    ...resetting(droppedKeys(before?.settings, wanted.settings)),
    ...filterEntries(wanted.settings, (value, key) => !alike(value, seen.settings[key])),
  };
  return filterEntries(all, (value, key) => isStaticSetting(key) && !sameSetting(key, value, live.settings[key]));
}

/** Opens an index that we closed. */
export async function reopen(client: ElasticsearchClient, index: string): Promise<void> {
  await client.open(index);
  await putMeta(client, index, CLOSED_KEY);
}

async function putWhileClosed(context: Context, index: string, settings: Settings): Promise<void> {
  const client = new ElasticsearchClient(context);
  try {
    // An index that an operator has closed takes them as it is, and stays closed.
    return await client.putSettings(index, settings);
  } catch (error) {
    if (!(error instanceof Rejection && /non dynamic settings/.test(error.message))) throw error;
  }
  await putMeta(client, index, CLOSED_KEY, "true");
  try {
    await client.close(index);
    await client.putSettings(index, settings);
  } catch (error) {
    // Should this fail too, the note stays for the next run.
    await reopen(new ElasticsearchClient({ ...context, deadline: Deadline.brief() }), index).catch(() => undefined);
    throw error;
  }
  await reopen(client, index);
}

/** Makes every change that an existing index can take. `statics` are put while it is closed. */
export async function changeInPlace(context: Context, comparison: Comparison, statics: Settings = {}): Promise<void> {
  const { live, wanted, seen, before } = comparison;
  const { index } = live;
  const client = new ElasticsearchClient(context);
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
      .map((alias) => ({ remove: { index, alias } })),
    ...Object.entries(wanted.aliases)
      .filter(([alias, options]) => !same(options, seen.aliases[alias]))
      .map(([alias, options]) => ({ add: { ...options, index, alias } })),
  ];
  if (!remap && !aliasActions.length && same({ ...settings, ...statics }, {})) return;

  const isLimit = (key: string): boolean => key.startsWith("index.mapping.");
  const lifted = ownLocks(live, wanted, before);
  await client.putSettings(index, resetting(lifted));
  // The mapping is likeliest to be refused, so only what it may depend on goes before it. The locks go back on last.
  if (!same(statics, {})) await putWhileClosed(context, index, statics);
  await client.putSettings(
    index,
    filterEntries(settings, (_, key) => isLimit(key)),
  );
  if (remap) {
    await client.putMapping(index, mappingOf(mergedFields(wanted, live, before), withMark(meta, context)), live.type);
  }
  await client.changeAliases(aliasActions);
  await client.putSettings(index, {
    ...filterEntries(settings, (_, key) => !isLimit(key)),
    ...filterEntries(wanted.settings, (_, key) => lifted.includes(key)),
  });
}
