import { cluster, services } from "../sandbox";
import { http, ok } from "./http";

function engine(label, service) {
  const url = `http://${services[service].addresses.http}`;
  const ask = (method, path, body, headers = {}) => http(method, url + path, body, headers);
  const must = async (method, path, body) => ok(await ask(method, path, body)).json();
  const find = async (path) => {
    const reply = await ask("GET", path);
    return reply.status === 404 ? undefined : ok(reply).json();
  };
  const resolve = async (name) => (await find(`/${encodeURIComponent(name)}?flat_settings=true`)) ?? {};
  return {
    label,
    cluster: { user: cluster.user, elasticsearch: { url } },
    ask,
    must,
    find,
    /** The index of that name, or those that an alias or a wildcard leads to. */
    resolve,
    index: async (name) => (await resolve(name))[name],
    /** Every index whose name starts so, hidden ones too. */
    names: async (prefix) => Object.keys(await must("GET", `/${prefix}*/_alias?expand_wildcards=all`)).sort(),
    put: (name, id, document) => must("PUT", `/${name}/_doc/${id}`, document),
    get: async (name, id) => (await must("GET", `/${name}/_doc/${id}`))._source,
    async load(name, documents) {
      const lines = Object.entries(documents).flatMap(([_id, document]) => [{ index: { _id } }, document]);
      const body = lines.map((line) => `${JSON.stringify(line)}\n`).join("");
      const path = `/${name}${service === "elasticsearch6" ? "/_doc" : ""}/_bulk?refresh=true`;
      if (ok(await ask("POST", path, body, { "content-type": "application/x-ndjson" })).json().errors) {
        throw new Error(`${name} refused a document`);
      }
    },
    async documents(name) {
      await must("POST", `/${name}/_refresh`);
      const { hits } = await must("POST", `/${name}/_search`, { size: 10_000 });
      return Object.fromEntries(hits.hits.map(({ _id, _source }) => [_id, _source]));
    },
  };
}

export const elasticsearch = engine("Elasticsearch 7.10", "elasticsearch");
export const opensearch = engine("OpenSearch 2.19", "opensearch");
export const elasticsearch6 = engine("Elasticsearch 6.8", "elasticsearch6");
export const elasticsearch8 = engine("Elasticsearch 8.19", "elasticsearch8");

export const MAIN_ENGINES = [elasticsearch, opensearch];
export const ALL_ENGINES = [...MAIN_ENGINES, elasticsearch6, elasticsearch8];
