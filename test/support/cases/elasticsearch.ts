import { expect } from "vitest";
import { elasticsearch } from "../servers/elasticsearch";

export const elasticsearchCases = [
  {
    name: "index",
    kind: "ElasticsearchIndex",
    service: "elasticsearch",
    arrange(id) {
      const url = { type: "keyword" };
      const initial = {
        name: id,
        settings: { number_of_shards: 1, refresh_interval: "5s" },
        mappings: { properties: { url } },
        aliases: { [`${id}_old`]: {} },
      };
      const updated = {
        name: id,
        settings: { number_of_shards: 1, refresh_interval: "10s" },
        mappings: { properties: { url, hits: { type: "long" } } },
        aliases: { [`${id}_new`]: {} },
      };
      return {
        initial,
        updated,
        replaced: { ...updated, settings: { ...updated.settings, number_of_shards: 2 } },
        replacesInPlace: true,
        async verify({ name, settings, mappings, aliases }) {
          const live = await elasticsearch.index(name);
          expect(live.settings["index.number_of_shards"]).toBe(`${settings.number_of_shards}`);
          expect(live.settings["index.refresh_interval"]).toBe(settings.refresh_interval);
          expect(live.mappings).toMatchObject(mappings);
          expect(live.aliases).toEqual(aliases);
        },
        verifyGone: async ({ name }) => expect(await elasticsearch.index(name)).toBeUndefined(),
        identity: async ({ name }) => (await elasticsearch.index(name)).settings["index.uuid"],
        tamper: ({ name }) => elasticsearch.must("PUT", `/${name}/_settings`, { refresh_interval: "1m" }),
        remove: ({ name }) => elasticsearch.must("DELETE", `/${name}`),
        plant: ({ name }) => elasticsearch.must("PUT", `/${name}`, { mappings: initial.mappings }),
        fill: ({ name }) => elasticsearch.put(name, 1, { url: "/precious" }),
        verifyFilled: async ({ name }) => expect(await elasticsearch.get(name, 1)).toEqual({ url: "/precious" }),
      };
    },
  },
];
