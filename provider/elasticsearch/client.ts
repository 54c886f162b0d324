import { Refusal } from "../core/errors";
import { type Bag, entry, filterEntries } from "../core/values";
import { ElasticsearchApi, Rejection } from "./api";
import { USUAL_TYPE } from "./mappings";

export interface IndexState {
  settings: Bag;
  mappings: Bag;
  aliases: Record<string, Bag>;
}

interface Counted {
  count?: number;
  _shards: Record<string, number>;
}

/** The part of the API that deals with indices and aliases. */
export class ElasticsearchClient extends ElasticsearchApi {
  /** The index of that name or, if it is an alias, those behind it. */
  async resolve(name: string): Promise<Record<string, IndexState>> {
    const query = { flat_settings: true };
    return (await this.find({ method: "GET", path: [name], query, action: "to describe it" })) ?? {};
  }

  async index(name: string): Promise<IndexState | undefined> {
    return entry(await this.resolve(name), name);
  }

  /** Closed and hidden ones too. */
  async indicesStartingWith(prefix: string): Promise<string[]> {
    const query = { expand_wildcards: "all" };
    const path = [`${prefix}*`, "_alias"];
    return Object.keys((await this.find({ method: "GET", path, query, action: "to list indices" })) ?? {});
  }

  /** A mapping in the shape that this server wants. */
  async shaped(mapping: Bag, type: string | undefined): Promise<Bag> {
    if ((await this.features()).typed) return { [type ?? USUAL_TYPE]: mapping };
    if (type === undefined || type === USUAL_TYPE) return mapping;
    throw new Refusal(
      `its mapping stands under the type "${type}", and this server has no types. ` +
        "Remove that level or, if it is a field, put it inside properties.",
    );
  }

  async createIndex(name: string, { settings, mappings, aliases }: IndexState, type?: string): Promise<void> {
    const given = filterEntries(settings, (value) => value !== null);
    const body = { settings: given, mappings: await this.shaped(mappings, type), aliases };
    await this.call({ method: "PUT", path: [name], body, action: "to create it" });
  }

  async putSettings(name: string, body: Bag): Promise<void> {
    if (!Object.keys(body).length) return;
    await this.call({ method: "PUT", repeatable: true, path: [name, "_settings"], body, action: "the settings" });
  }

  async putMapping(name: string, body: Bag, type: string | undefined): Promise<void> {
    const level = type ?? ((await this.features()).typed ? USUAL_TYPE : []);
    const path = [name, "_mapping", level].flat();
    await this.call({ method: "PUT", repeatable: true, path, body, action: "the mapping" });
  }

  /** All actions take effect at once. */
  async changeAliases(actions: Bag[]): Promise<void> {
    if (actions.length)
      await this.call({ method: "POST", path: ["_aliases"], body: { actions }, action: "the aliases" });
  }

  async close(name: string): Promise<void> {
    await this.call({ method: "POST", repeatable: true, path: [name, "_close"], action: "to close it" });
  }

  /** Returns when its primary shards serve again. */
  async open(name: string): Promise<void> {
    const query = { wait_for_active_shards: 1 };
    await this.call({ method: "POST", repeatable: true, path: [name, "_open"], query, action: "to open it" });
  }

  async deleteIndex(name: string): Promise<void> {
    await this.find({ method: "DELETE", path: [name], action: "to delete it" });
  }

  /** Includes documents that searches do not see yet. Fails rather than count a part. */
  async countDocuments(name: string, advice = "Bring the index online"): Promise<number> {
    const ask = async (method: "GET" | "POST", step: string): Promise<number> => {
      const call = { method, repeatable: true, path: [name, step], action: "to count its documents" };
      const { count = 0, _shards: shards } = await this.call<Counted>(call).catch((error: unknown) => {
        throw error instanceof Rejection ? new Refusal(`${error.message} ${advice}.`) : error;
      });
      const partial = shards.failed || (step === "_count" && shards.successful !== shards.total);
      if (partial) throw new Refusal(`some shards of ${name} do not answer, so it cannot be counted. ${advice}.`);
      return count;
    };
    await ask("POST", "_refresh");
    return ask("GET", "_count");
  }
}
