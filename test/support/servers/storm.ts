import { expect } from "vitest";
import { cluster, eventually } from "../sandbox";
import { http, ok } from "./http";

const ask = async (method, path) => ok(await http(method, cluster.storm.url + path)).json();
const submitPath = (name, jar) => `/nimbus/${encodeURIComponent(name)}/${jar}`;

export const storm = {
  named: async (name) => (await ask("GET", "/api/v1/topology/summary")).topologies.find((one) => one.name === name),
  history: (name) => ask("GET", `/nimbus/${encodeURIComponent(name)}`),
  submit: (name, jar) => ask("POST", submitPath(name, jar)),
  /** In the place of `storm jar`. */
  command: (name, jar) => `curl -fsS --noproxy '*' -X POST '${cluster.storm.url}${submitPath(name, jar)}'`,
  deactivate: async (name) => ask("POST", `/api/v1/topology/${(await storm.named(name)).encodedId}/deactivate`),
  async kill(name) {
    await ask("POST", `/api/v1/topology/${(await storm.named(name)).encodedId}/kill/0`);
    await eventually(async () => expect(await storm.named(name)).toBeUndefined());
  },
};
