import type { Probe } from "../core/probe";
import { ElasticsearchApi } from "./api";

export const probe: Probe = {
  usualPort: "9200",

  async identify(scope) {
    const { cluster_uuid: id } = await new ElasticsearchApi(scope).welcome();
    // Until a cluster has formed.
    return id === "_na_" ? undefined : id;
  },

  async examine(scope) {
    const api = new ElasticsearchApi(scope);
    const { status } = await api.call({ method: "GET", path: ["_cluster", "health"], action: "to show its health" });
    const red = "the cluster's health is red, so some indices do not answer. See GET /_cluster/allocation/explain.";
    return { version: (await api.welcome()).version?.number, problems: status === "red" ? [red] : [] };
  },
};
