import { Refusal } from "../../core/errors";
import { type Bag, droppedKeys, filterEntries, isBag, mapValues, same } from "../../core/values";
import type { Definition } from "../definition";
import { type Fields, ROOT, USUAL_TYPE } from "../mappings";
import { isPortableSetting, LOCKS } from "../settings";
import { alike } from "../spelling";
import type { Comparison } from "./in-place";

function without<Value>(map: Record<string, Value> | undefined, keys: string[]): Record<string, Value> {
  return filterEntries(map, (_, key) => !keys.includes(key));
}

/** Fields that documents or people added keep their types, unless the program now says otherwise. */
function successorFields({ live, wanted, before }: Comparison): Fields {
  const retyped = Object.keys(wanted.fields).filter(
    (place) => live.fields[place] && !alike(live.fields[place].type, wanted.fields[place]?.type),
  );
  const gone = [...droppedKeys(before?.fields, wanted.fields), ...retyped];
  const templatesOf = (one: Definition | undefined): unknown => one?.fields[ROOT]?.dynamic_templates;
  const retemplated = !alike(templatesOf(before), templatesOf(wanted));
  const inherited = filterEntries(
    live.fields,
    (_, place) => !retemplated && !gone.some((one) => place === one || place.startsWith(`${one.slice(0, -1)},`)),
  );
  const root = without(live.fields[ROOT], droppedKeys(before?.fields[ROOT], wanted.fields[ROOT]));
  return { ...inherited, ...wanted.fields, [ROOT]: { ...root, ...wanted.fields[ROOT] } };
}

/** The declaration, with what the old index has besides and the program never declared. It has no aliases yet. */
export function successorOf(comparison: Comparison): Definition {
  const { live, wanted, before } = comparison;
  const dropped = droppedKeys(before?.settings, wanted.settings).filter((key) => key !== "index.number_of_shards");
  const inherited = filterEntries(without(live.settings, dropped), (_, key) => isPortableSetting(key));
  // Where a server shows it, it is a multiple of the old number of shards.
  const settings = { ...without(inherited, ["index.number_of_routing_shards"]), ...wanted.settings };
  return {
    settings,
    fields: successorFields(comparison),
    meta: { ...without(live.meta, droppedKeys(before?.meta, wanted.meta)), ...wanted.meta },
    aliases: {},
    type: wanted.type === USUAL_TYPE ? (live.type ?? wanted.type) : (wanted.type ?? live.type),
  };
}

/** Refuses an index that cannot be copied whole, or not be let go of afterwards. */
export function checkCopyable(live: Definition): void {
  const source = live.fields[ROOT]?._source;
  const kept: Bag = isBag(source) ? source : {};
  const lists = mapValues({ includes: kept.includes, excludes: kept.excludes }, (list) => list ?? []);
  if (alike(kept.enabled, false) || !same(lists, { includes: [], excludes: [] })) {
    throw new Refusal(
      "it does not keep the whole _source of its documents, so a copy would lose data. " +
        "Give the new definition a new name, and load it from where the documents came.",
    );
  }
  const lock = LOCKS.find((key) => alike(live.settings[key], true));
  if (lock)
    throw new Refusal(`${lock} is on, so no alias could move away from it. Lift that first, in a run of its own.`);
}
