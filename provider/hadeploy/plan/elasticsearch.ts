// elasticsearch_indices and elasticsearch_templates. Each server is a cluster of its own.
import { undeclared } from "../model/hosts";
import { isWanted } from "../model/load";
import type { ItemOf } from "../model/schema";
import { type Outline, type Planner, stem } from "./planning";

type Definition = ItemOf<"elasticsearch_templates">;

export const serverCluster = (name: string): string => stem("search", name);

export const planElasticsearch: Planner = (planning) => {
  const { elasticsearch_servers, elasticsearch_templates: templates, elasticsearch_indices: indices } = planning.model;
  const servers = new Map(elasticsearch_servers.filter(isWanted).map((server) => [server.name, server]));
  const templateStem = ({ server, name }: Definition): string => stem("template", server, name);
  const outline = (
    written: Definition,
    kind: "ElasticsearchIndex" | "ElasticsearchTemplate",
  ): Omit<Outline, "stem"> => ({
    phase: "elastic",
    item: written,
    cluster: serverCluster(written.server),
    async declare() {
      const server = servers.get(written.server);
      if (!server) throw undeclared(written, "server", "Elasticsearch server", written.server, servers.keys());
      const { name, definition } = (
        await planning.seenFrom(planning.hosts.host(server, "relay_host", server.relay_host), written)
      ).item;
      return [{ kind, args: { name, legacy: kind === "ElasticsearchTemplate" || undefined, definition } }];
    },
  });
  return [
    ...templates.map((template) => ({ ...outline(template, "ElasticsearchTemplate"), stem: templateStem(template) })),
    ...indices.map((index) => ({
      ...outline(index, "ElasticsearchIndex"),
      stem: stem("index", index.server, index.name),
      after: templates.filter(({ server }) => server === index.server).map(templateStem),
      recreate: index.recreate,
    })),
  ];
};
