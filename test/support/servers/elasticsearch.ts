import { cluster } from "../sandbox";
import { http, ok } from "./http";

const ask = (method, path, body) => http(method, cluster.elasticsearch.url + path, body);

export const elasticsearch = {
  must: async (method, path, body) => ok(await ask(method, path, body)).json(),
  async index(name) {
    const reply = await ask("GET", `/${encodeURIComponent(name)}?flat_settings=true`);
    return reply.status === 404 ? undefined : ok(reply).json()[name];
  },
  put: (name, id, document) => elasticsearch.must("PUT", `/${name}/_doc/${id}`, document),
  get: async (name, id) => (await elasticsearch.must("GET", `/${name}/_doc/${id}`))._source,
};
