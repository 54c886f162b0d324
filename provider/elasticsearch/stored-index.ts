import type { Found } from "../core/lifecycle";
import { decodeMark, MARK_KEY } from "../core/marks";
import { type Bag, filterEntries } from "../core/values";
import type { ElasticsearchClient, IndexState } from "./client";
import { type Definition, definitionOf, mappingOf } from "./definition";
import { metaOf, ROOT } from "./mappings";

/** One index as it is on the server. */
export interface StoredIndex extends Definition, Found {
  index: string;
  uuid: string;
}

export function storedIndex(index: string, state: IndexState): StoredIndex {
  const mark = metaOf(state.mappings)[MARK_KEY];
  return {
    ...definitionOf(state),
    index,
    uuid: String(state.settings["index.uuid"]),
    mark: decodeMark(mark === undefined ? undefined : String(mark)),
  };
}

/** Sets or removes one key of an index's `_meta`. The server replaces that whole, so it is read just before. */
export async function putMeta(client: ElasticsearchClient, index: string, key: string, value?: string): Promise<void> {
  const state = await client.index(index);
  if (!state || metaOf(state.mappings)[key] === value) return;
  const { fields, type } = definitionOf(state);
  const meta = filterEntries({ ...metaOf(state.mappings), [key]: value }, (part) => part !== undefined);
  await client.putMapping(index, { ...mappingOf({ [ROOT]: fields[ROOT] as Bag }, {}), _meta: meta }, type);
}
