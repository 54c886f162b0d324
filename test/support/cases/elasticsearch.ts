import { expect } from "vitest";
import { elasticsearch, opensearch } from "../servers/elasticsearch";

const url = { type: "keyword" };

function indexArgs(id) {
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
  return { initial, updated, resharded: { ...updated, settings: { ...updated.settings, number_of_shards: 2 } } };
}

function indexChecks(server, id) {
  const serving = async (name) => Object.values(await server.resolve(name))[0];
  return {
    async verify({ name, settings, mappings, aliases, migration }) {
      const live = await serving(name);
      expect(live.settings["index.number_of_shards"]).toBe(`${settings.number_of_shards}`);
      expect(live.settings["index.refresh_interval"]).toBe(settings.refresh_interval);
      expect(live.settings["index.blocks.write"]).toBeUndefined();
      expect(live.mappings).toMatchObject(mappings);
      expect(live.aliases).toEqual({ ...aliases, ...(migration && { [name]: {} }) });
      expect(await server.names(id)).toHaveLength(1);
    },
    verifyGone: async () => expect(await server.names(id)).toEqual([]),
    identity: async ({ name }) => (await serving(name)).settings["index.uuid"],
    tamper: ({ name }) => server.must("PUT", `/${name}/_settings`, { refresh_interval: "1m" }),
    remove: async () => server.must("DELETE", `/${await server.names(id)}`),
    fill: ({ name }) => server.put(name, 1, { url: "/precious" }),
    verifyFilled: async ({ name }) => expect(await server.get(name, 1)).toEqual({ url: "/precious" }),
  };
}

function arrangeIndex(server, id) {
  const { initial, updated, resharded } = indexArgs(id);
  return {
    initial,
    updated,
    replaced: resharded,
    replacesInPlace: true,
    ...indexChecks(server, id),
    plant: ({ name }) => server.must("PUT", `/${name}`, { mappings: initial.mappings }),
  };
}

function arrangeVersionedIndex(server, id) {
  const { initial, updated, resharded } = indexArgs(id);
  const migration = "reindex";
  return {
    initial: { ...initial, migration },
    updated: { ...updated, migration },
    replaced: { ...resharded, migration },
    replacement: "update",
    replacesInPlace: true,
    ...indexChecks(server, id),
  };
}

async function arrangeAlias(server, id) {
  const [first, second] = [`${id}_1`, `${id}_2`];
  for (const index of [first, second]) await server.must("PUT", `/${index}`, { mappings: { properties: { url } } });
  const updated = { name: id, indices: [second], filter: { term: { url: "/" } } };
  const act = (...actions) => server.must("POST", "/_aliases", { actions });
  return {
    initial: { name: id, indices: [first] },
    updated,
    replaced: { ...updated, name: `${id}_b` },
    async verify({ name, indices, filter }) {
      const live = Object.entries(await server.resolve(name));
      expect(live.map(([index, { aliases }]) => [index, aliases[name].filter])).toEqual([[indices[0], filter]]);
    },
    async verifyGone({ name }) {
      expect(await server.resolve(name)).toEqual({});
      expect(JSON.stringify(await server.resolve(`${id}_*`))).not.toContain(`alias.${name}"`);
    },
    // It has nothing of its own to tell one from another.
    identity: ({ name }) => name,
    tamper: ({ name }) => act({ add: { index: first, alias: name } }),
    remove: ({ name }) => act({ remove: { index: second, alias: name } }),
    plant: ({ name }) => act({ add: { index: second, alias: name } }),
  };
}

/** A template or a pipeline. Each tells its state by `version`; `probe` checks what it is for. */
function arrangeDocument({ folder, bodyIn, content, planted, probe }) {
  return (server, id) => {
    const path = ({ name }) => `/${folder}/${name}`;
    const stored = async (args) => bodyIn(await server.find(path(args)), args.name);
    const version = (name, number) => ({ name, version: number, ...content(name, number) });
    return {
      initial: version(id, 1),
      updated: version(id, 2),
      replaced: version(`${id}_b`, 2),
      async verify(args) {
        expect((await stored(args)).version).toBe(args.version);
        await probe(server, args, await stored(args));
      },
      verifyGone: async (args) => expect(await stored(args)).toBeUndefined(),
      identity: ({ name }) => name,
      async tamper(args) {
        await server.must("PUT", path(args), { ...(await stored(args)), version: 99 });
      },
      remove: (args) => server.must("DELETE", path(args)),
      plant: (args) => server.must("PUT", path(args), planted(args.name)),
    };
  };
}

const shaping = (name, number) => ({ indexPatterns: [`${name}-*`], settings: { refresh_interval: `${number}s` } });
const matching = (name) => ({ index_patterns: [`${name}-*`] });

async function probeTemplate(server, { name, version }) {
  await server.must("PUT", `/${name}-probe`);
  const { settings } = await server.index(`${name}-probe`);
  await server.must("DELETE", `/${name}-probe`);
  expect(settings["index.refresh_interval"]).toBe(`${version}s`);
}

const ARRANGERS = {
  index: ["ElasticsearchIndex", arrangeIndex],
  versioned: ["ElasticsearchIndex", arrangeVersionedIndex],
  alias: ["ElasticsearchAlias", arrangeAlias],
  template: [
    "ElasticsearchTemplate",
    arrangeDocument({
      folder: "_index_template",
      bodyIn: (reply) => reply?.index_templates[0].index_template,
      content: shaping,
      planted: matching,
      probe: probeTemplate,
    }),
  ],
  legacy: [
    "ElasticsearchTemplate",
    arrangeDocument({
      folder: "_template",
      bodyIn: (reply, name) => reply?.[name],
      content: (name, number) => ({ ...shaping(name, number), legacy: true }),
      planted: matching,
      probe: probeTemplate,
    }),
  ],
  component: [
    "ElasticsearchComponentTemplate",
    arrangeDocument({
      folder: "_component_template",
      bodyIn: (reply) => reply?.component_templates[0].component_template,
      content: (_, number) => ({ mappings: { properties: { [`f${number}`]: url } } }),
      planted: () => ({ template: {} }),
      probe: (_, { mappings }, { template }) => expect(template.mappings).toEqual(mappings),
    }),
  ],
  pipeline: [
    "ElasticsearchPipeline",
    arrangeDocument({
      folder: "_ingest/pipeline",
      bodyIn: (reply, name) => reply?.[name],
      content: (_, value) => ({ processors: [{ set: { field: "release", value } }] }),
      planted: () => ({ processors: [] }),
      async probe(server, { name, version }) {
        const { docs } = await server.must("POST", `/_ingest/pipeline/${name}/_simulate`, { docs: [{ _source: {} }] });
        expect(docs[0].doc._source).toEqual({ release: version });
      },
    }),
  ],
};

export const elasticsearchCases = Object.entries(ARRANGERS).flatMap(([name, [kind, arrange]]) => [
  { name, kind, service: "elasticsearch", arrange: (id) => arrange(elasticsearch, id) },
  {
    name: `${name}_os`,
    kind,
    service: "elasticsearch",
    cluster: opensearch.cluster,
    arrange: (id) => arrange(opensearch, id),
  },
]);
