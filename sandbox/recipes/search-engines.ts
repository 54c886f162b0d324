import { artifact, EVERY_DEPENDENCY, type JarSet } from "../install/maven";
import type { Settings } from "../support/text";

export interface EngineModule {
  name: string;
  classname: string;
  jars: JarSet;
}

/** One release of Elasticsearch or OpenSearch. */
export interface Engine {
  product: "elasticsearch" | "opensearch";
  version: string;
  zip: JarSet;
  /** What is added to it. Most distributions that Maven serves are the bare server. */
  modules: EngineModule[];
  /** Modules that only slow its start. */
  unwanted?: RegExp;
  /** It starts only through its own launcher, which hands the server its arguments. */
  needsLauncher?: boolean;
  settings?: Settings;
}

function single(name: string, coordinates: string, exclusions = EVERY_DEPENDENCY): JarSet {
  return { name, dependencies: [artifact(coordinates, exclusions)] };
}

// A second copy of one of the server's own jars stops it from starting, hence each module's exclusions.

export const ELASTICSEARCH_7: Engine = {
  product: "elasticsearch",
  version: "7.10.2",
  zip: single("elasticsearch", "org.elasticsearch.distribution.integ-test-zip:elasticsearch:7.10.2:zip"),
  modules: [
    {
      name: "reindex",
      classname: "org.elasticsearch.index.reindex.ReindexPlugin",
      jars: single("elasticsearch-reindex", "org.elasticsearch.plugin:reindex-client:7.10.2", [
        "org.elasticsearch:elasticsearch-core",
      ]),
    },
    {
      name: "analysis-common",
      classname: "org.elasticsearch.analysis.common.CommonAnalysisPlugin",
      jars: single("elasticsearch-analysis", "org.codelibs.elasticsearch.module:analysis-common:7.10.2"),
    },
    {
      name: "ingest-common",
      classname: "org.elasticsearch.ingest.common.IngestCommonPlugin",
      jars: single("elasticsearch-ingest", "org.codelibs.elasticsearch.module:ingest-common:7.10.2", []),
    },
  ],
};

export const OPENSEARCH: Engine = {
  product: "opensearch",
  version: "2.19.6",
  zip: single("opensearch", "org.opensearch.distribution.integ-test-zip:opensearch:2.19.6:zip"),
  modules: [
    {
      name: "reindex",
      classname: "org.opensearch.index.reindex.ReindexPlugin",
      jars: single("opensearch-reindex", "org.opensearch.plugin:reindex-client:2.19.6", [
        "org.opensearch:opensearch-common",
        "io.projectreactor:reactor-core",
        "org.reactivestreams:reactive-streams",
      ]),
    },
    {
      name: "analysis-common",
      classname: "org.opensearch.analysis.common.CommonAnalysisPlugin",
      jars: single("opensearch-analysis", "org.opensearch.plugin:analysis-common:2.19.6"),
    },
    {
      name: "ingest-common",
      classname: "org.opensearch.ingest.common.IngestCommonPlugin",
      jars: single("opensearch-ingest", "org.opensearch.plugin:ingest-common:2.19.6", []),
    },
  ],
};

export const ELASTICSEARCH_6: Engine = {
  product: "elasticsearch",
  version: "6.8.23",
  zip: single("elasticsearch6", "org.elasticsearch.distribution.zip:elasticsearch:6.8.23:zip"),
  modules: [],
  unwanted: /^(x-pack|ingest-geoip|tribe)/,
};

export const ELASTICSEARCH_8: Engine = {
  product: "elasticsearch",
  version: "8.19.21",
  zip: single("elasticsearch8", "org.elasticsearch.distribution.integ-test-zip:elasticsearch:8.19.21:zip"),
  modules: [],
  settings: { "xpack.security.enabled": false },
  needsLauncher: true,
};
