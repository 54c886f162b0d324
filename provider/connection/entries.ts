// Where each service is: its own entry says, or else Knox, or else what Hadoop's clients would find.
import { filterEntries } from "../core/values";
import type { SharedSettings } from "./access-settings";
import type { Discovered } from "./discovery";
import type { ServiceName } from "./rules";
import type { ClusterSettings } from "./settings";

export type AddressKey = "url" | "thriftUrl" | "brokers";

export type ServiceEntry = SharedSettings & { [Key in AddressKey]?: string | string[] } & {
  defaultFs?: string;
  /** Its address is the gateway's. */
  isBehindKnox?: boolean;
};

/** What follows the topology in each service's address. WebHDFS's own paths start with its name. */
const KNOX_PATHS: Partial<Record<ServiceName, string>> = {
  hdfs: "",
  yarn: "/resourcemanager",
  oozie: "/oozie",
  hbase: "/hbase",
  hive: "/hive",
  elasticsearch: "/elasticsearch",
  ranger: "/ranger",
  storm: "/storm",
};

export function addressList(addresses: string | string[] = []): string[] {
  return [addresses].flat().map((address) => address.trim().replace(/\/+$/, ""));
}

function discovered(service: ServiceName, { defaultFs }: ServiceEntry): Discovered | undefined {
  if (service === "oozie") return process.env.OOZIE_URL ? { url: [process.env.OOZIE_URL] } : undefined;
  if (service !== "hdfs" && service !== "yarn") return undefined;
  return (require("./discovery") as typeof import("./discovery")).discover(service, defaultFs);
}

function layered(...layers: (object | undefined)[]): ServiceEntry {
  return Object.assign({}, ...layers.map((layer) => filterEntries({ ...layer }, (value) => value != null)));
}

/** A service's entry over the cluster-wide settings. Nothing if it has no address. */
export function entryOf(settings: ClusterSettings, service: ServiceName): ServiceEntry | undefined {
  const own: ServiceEntry = settings[service] ?? {};
  if (own.url ?? own.thriftUrl ?? own.brokers) return layered(settings, own);
  const { knox } = settings;
  if (knox && service in KNOX_PATHS) {
    const url = addressList(knox.url).map((gateway) => gateway + KNOX_PATHS[service]);
    return layered(settings, knox, own, { url, isBehindKnox: true });
  }
  const found = discovered(service, own);
  return found && layered(found, settings, own);
}
