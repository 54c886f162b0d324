// Relays and servers, as `hadoop:cluster` values. A relay becomes a tunnel through its host.

import { userBecome } from "../../connection/inventory";
import { clusterSchema } from "../../connection/settings";
import { HadoopError } from "../../core/errors";
import { CREDENTIAL_KEYS } from "../../core/secrets";
import { explain, problemsIn } from "../../core/validate";
import { type Bag, entry, filterEntries, isBag, mapValues } from "../../core/values";
import { located, Mistake, placeAt, placed, placeOf } from "../language/places";
import { RELAYED } from "../model/host-keys";
import { isWanted } from "../model/load";
import type { Host, ItemOf, Model } from "../model/schema";
import { type Discoverable, discover } from "./addresses";
import { serverCluster } from "./elasticsearch";
import type { Planning } from "./planning";
import { becomeOf, labelOf, sshEntry } from "./ssh";
import { MAIN_CLUSTER } from "./types";

type Service = (typeof RELAYED)[number];

/** The keys of all relays together. */
type Relay = { host: string } & Partial<
  { [Key in Service]: NonNullable<Model[`${Key}_relay`]> }[Service] extends infer Each ? Merged<Each> : never
>;
type Merged<Union> = (Union extends unknown ? (one: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

const EXAMPLES: Record<Discoverable, string> = {
  hdfs: "url: http://namenode:9870",
  yarn: "url: http://resourcemanager:8088",
  hbase: "thriftUrl: http://thrift-server:9090",
  hive: 'url: "jdbc:hive2://hiveserver:10000"',
  kafka: "brokers: [broker1:9092]",
};

function layered(under: unknown, over: unknown): unknown {
  if (!isBag(under) || !isBag(over) || "file" in over || "env" in over) return over ?? under;
  return mapValues({ ...under, ...over }, (_, key) =>
    key === "auth" ? (over.auth ?? under.auth) : layered(entry(under, key), entry(over, key)),
  );
}

const hasAddress = (settings: unknown): boolean =>
  isBag(settings) && Boolean(settings.url ?? settings.thriftUrl ?? settings.brokers);
const urlsIn = (endpoints: string | undefined): string[] | undefined =>
  endpoints?.split(",").map((one) => one.trim().replace(/^(?!https?:)/, "http://"));

export class Clusters {
  private readonly hosts: Bag;
  private readonly overlay: Bag;

  /** `given` lies under the description's own `cluster`. `deployed` is what the stack has from earlier runs. */
  constructor(
    private readonly planning: Planning,
    given: Bag,
    private readonly deployed: Record<string, Bag>,
  ) {
    const { variables, model, hosts, notices } = planning;
    this.overlay = layered(given, variables.expanded(model.cluster, undefined)) as Bag;
    const entryOf = ({ vars: _, ...written }: Host, host: Host): Bag => {
      try {
        return sshEntry(variables.expanded(written, host), (text) => notices.add(text));
      } catch (error) {
        throw placed(error, placeOf(host));
      }
    };
    const entries = [...hosts.byName].map(([name, host]) => [labelOf(name), entryOf(host, host)]);
    this.hosts = layered(Object.fromEntries(entries), this.overlay.hosts) as Bag;
    planning.remote?.use((this.checked({ hosts: this.hosts }) as { hosts: Bag }).hosts);
  }

  /** `needed` names the services and search servers that active items use. */
  async settings(needed: Set<string>): Promise<Record<string, Bag>> {
    const { model, usedGroups } = this.planning;
    const shared = filterEntries(this.overlay, (_, key) => ![...RELAYED, "elasticsearch"].includes(key));
    const before = entry(this.deployed, MAIN_CLUSTER) ?? {};
    const main: Bag = {
      ...shared,
      hosts: this.hosts,
      hostGroups: layered(Object.fromEntries(usedGroups), shared.hostGroups),
    };
    // One that is out of this run keeps its address, for what the stack has there.
    for (const service of RELAYED) {
      main[service] = needed.has(service)
        ? await this.service(service)
        : (before[service] ?? (await this.service(service).catch(() => undefined)));
    }
    const clusters: Record<string, Bag> = { [MAIN_CLUSTER]: main };
    for (const server of model.elasticsearch_servers) {
      const name = serverCluster(server.name);
      if (needed.has(name) && isWanted(server)) clusters[name] = await this.server(server, shared);
      else clusters[name] ??= entry(this.deployed, name) ?? (await this.server(server, shared).catch(() => ({})));
    }
    return mapValues(clusters, (settings) => this.checked(settings));
  }

  private async service(service: Service): Promise<Bag | undefined> {
    const { model, remote } = this.planning;
    const [written, own] = [model[`${service}_relay`] as Relay | undefined, this.overlay[service] as Bag | undefined];
    const host = this.planning.relayHost(written);
    if (!written || !host || this.overlay.knox) {
      if (hasAddress(own) || this.overlay.knox) return own;
      throw new HadoopError(
        `The description needs ${service}_relay, or that service's address under cluster.${service}.`,
      );
    }
    try {
      const { item: relay } = await this.planning.seenFrom(host, written);
      const url =
        urlsIn(relay.webhdfs_endpoint ?? relay.rm_endpoint) ??
        relay.ranger_url ??
        relay.storm_ui_url ??
        relay.oozie_url;
      if (!url && !hasAddress(own) && !remote) return undefined;
      const address = hasAddress(own)
        ? {}
        : url
          ? { url }
          : await discover(remote as NonNullable<typeof remote>, host, service as Discoverable, relay.hadoop_conf_dir);
      if (!address) {
        throw new HadoopError(
          `the configuration on ${host.name} does not tell where ${service} is. Add to the description: cluster: { ${service}: { ${EXAMPLES[service as Discoverable]} } }`,
        );
      }
      const access = await this.access(host, {
        ...relay,
        username: relay.ranger_username,
        password: relay.ranger_password,
      });
      return layered({ ...address, ...access, user: this.userFor(service, relay, host) }, own) as Bag;
    } catch (error) {
      throw placed(error, placeOf(written));
    }
  }

  private userFor(service: Service, relay: Relay, host: Host): string | undefined {
    if (relay.principal || this.overlay.user || ["kafka", "ranger", "storm"].includes(service)) return undefined;
    const login = (this.hosts[labelOf(host.name)] as { user?: string }).user;
    if (service === "hdfs") return relay.user ?? (login === "root" ? "hdfs" : login);
    return relay.user ?? relay.become_user ?? userBecome(becomeOf(host)) ?? login;
  }

  private async server(written: ItemOf<"elasticsearch_servers">, shared: Bag): Promise<Bag> {
    const host = this.planning.hosts.host(written, "relay_host", written.relay_host);
    const { item } = await this.planning.seenFrom(host, written);
    const elasticsearch = layered({ url: item.url, ...(await this.access(host, item)) }, this.overlay.elasticsearch);
    return {
      ...filterEntries(shared, (_, key) => key !== "hostGroups"),
      hosts: { [labelOf(host.name)]: this.hosts[labelOf(host.name)] },
      elasticsearch,
    };
  }

  private async access(
    host: Host,
    relay: Omit<Partial<Relay>, "host"> & { username?: string; password?: string },
  ): Promise<Bag> {
    const { principal, username, password, validate_certs } = relay;
    const fileOrRelays = async (
      local: string | undefined,
      there: string | undefined,
      encoding: BufferEncoding,
    ): Promise<unknown> =>
      local
        ? { file: local }
        : there && ((await this.planning.remote?.read(host, there))?.toString(encoding) ?? "unread");
    const keytab = await fileOrRelays(relay.local_keytab_path, relay.relay_keytab_path, "base64");
    const ca = await fileOrRelays(relay.ca_bundle_local_file, relay.ca_bundle_relay_file, "utf8");
    return {
      via: "via" in this.overlay ? undefined : labelOf(host.name),
      auth: principal ? { kerberos: { principal, keytab } } : username && { username, password },
      tls: ca || validate_certs === false ? { ca, verify: validate_certs && undefined } : undefined,
    };
  }

  private checked(settings: Bag): Bag {
    const plain = JSON.parse(JSON.stringify(settings), (key, value) =>
      CREDENTIAL_KEYS.includes(key) && typeof value === "string" ? this.planning.secret(value) : value,
    );
    const [problem] = problemsIn(clusterSchema, plain);
    if (!problem) return plain;
    const { model } = this.planning;
    const [first, second] = problem.path;
    const item = first === "hosts" ? this.planning.hosts.byName.get(String(second)) : (model as Bag)[`${first}_relay`];
    const message = explain(problem, plain, "all", ["cluster"]);
    throw new Mistake(
      undefined,
      located(Object.hasOwn(this.overlay, first ?? "") ? placeAt(model, ["cluster"]) : placeOf(item), message),
    );
  }
}
