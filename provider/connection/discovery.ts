// Where Hadoop's own clients would find a cluster, given its configuration.
import { HadoopError } from "../core/errors";
import { HadoopConf } from "./hadoop-conf";

const WEB_PORTS = { http: 9870, https: 9871 };
const YARN_PORTS = { http: 8088, https: 8090 };
const EVERY_INTERFACE = /^(0\.0\.0\.0|\[::\])(?=:|$)/;

export interface Discovered {
  url: string[];
  defaultFs?: string;
  auth?: { kerberos: object };
}

function defaultFileSystem(conf: HadoopConf): string | undefined {
  const value = conf.get("fs.defaultFS") ?? conf.get("fs.default.name");
  return value && !value.includes(":/") ? `hdfs://${value}` : value;
}

function hostOf(address: string): string {
  return address.replace(/:\d+$/, "");
}

function authorityOf(uri: string | undefined): string {
  return /^[a-z]+:\/\/([^/]*)/i.exec(uri ?? "")?.[1] ?? "";
}

/** The endings of the keys that describe each NameNode of a name service. */
function nameNodeSuffixes(conf: HadoopConf, service: string): string[] {
  const nodes = conf.list(`dfs.ha.namenodes.${service}`);
  return nodes.length ? nodes.map((node) => `.${service}.${node}`) : [`.${service}`];
}

function nameNodeUrls(conf: HadoopConf, authority: string, scheme: keyof typeof WEB_PORTS): string[] {
  const [webKey, rpcKey] = [`dfs.namenode.${scheme}-address`, "dfs.namenode.rpc-address"];
  const urlOf = (web: string | undefined, rpc: string): string => {
    const address = web ?? `0.0.0.0:${WEB_PORTS[scheme]}`;
    // The address at which a server listens on every interface says nothing of where it is.
    return `${scheme}://${address.replace(EVERY_INTERFACE, () => hostOf(rpc))}`;
  };
  const urlAt = (suffix: string): string => {
    const [web, rpc] = [conf.get(webKey + suffix), conf.get(rpcKey + suffix)];
    if (rpc ?? web)
      return urlOf(web ?? `0.0.0.0:${conf.get(webKey)?.split(":").at(-1) ?? WEB_PORTS[scheme]}`, rpc ?? "");
    throw new HadoopError(
      `Hadoop's configuration has no ${webKey}${suffix}. Add it, or the hdfs-site.xml that has it.`,
    );
  };
  const services = conf.list("dfs.nameservices");
  if (services.includes(authority) || conf.get(`dfs.ha.namenodes.${authority}`)) {
    return nameNodeSuffixes(conf, authority).map(urlAt);
  }
  const isNamed = (address: string | undefined): boolean =>
    address !== undefined && (address === authority || hostOf(address) === authority || address === hostOf(authority));
  const member = services
    .flatMap((service) => nameNodeSuffixes(conf, service))
    .find((suffix) => isNamed(conf.get(rpcKey + suffix)));
  if (member) return [urlAt(member)];
  const web = conf.get(webKey);
  // The plain key describes this cluster's NameNode, and must not lead another cluster's path here.
  const ours = [authorityOf(defaultFileSystem(conf)), conf.get(rpcKey), web && hostOf(web)].some(isNamed);
  return [urlOf(ours ? web : undefined, authority)];
}

/** The WebHDFS addresses of a file system such as `hdfs://nameservice`, by default the configuration's own. */
export function webHdfsUrls(conf: HadoopConf, fileSystem?: string): string[] | undefined {
  const uri = authorityOf(fileSystem) ? fileSystem : defaultFileSystem(conf);
  if (uri === undefined) return undefined;
  const [scheme, authority] = [uri.split(":")[0]?.toLowerCase(), authorityOf(uri)];
  if (!authority || !/^(s?web)?hdfs$/.test(scheme ?? "")) {
    throw new HadoopError(`the file system ${uri} is not HDFS. Name one such as hdfs://nameservice.`);
  }
  const secure =
    scheme === "hdfs" ? conf.get("dfs.http.policy")?.toUpperCase() === "HTTPS_ONLY" : scheme === "swebhdfs";
  const web = secure ? "https" : "http";
  const urls =
    scheme !== "hdfs" && /:\d+$/.test(authority) ? [`${web}://${authority}`] : nameNodeUrls(conf, authority, web);
  return valid(urls, uri);
}

function valid(urls: string[], subject: string): string[] {
  const broken = urls.find((url) => url.includes("${") || !URL.canParse(url));
  if (!broken) return urls;
  throw new HadoopError(
    `Hadoop's configuration gives ${subject} the address ${broken}, which is not valid. Correct it.`,
  );
}

export function resourceManagerUrls(conf: HadoopConf): string[] | undefined {
  const scheme = conf.get("yarn.http.policy")?.toUpperCase() === "HTTPS_ONLY" ? "https" : "http";
  const webKey = scheme === "https" ? "webapp.https.address" : "webapp.address";
  const setting = (key: string): string | undefined => conf.get(`yarn.resourcemanager.${key}`);
  const urlAt = (suffix: string): string | undefined => {
    const host = setting(`hostname${suffix}`) ?? hostOf(setting(`address${suffix}`) ?? "");
    const address = (setting(webKey + suffix) ?? host).replace(EVERY_INTERFACE, () => host);
    if (!address || address.startsWith(":") || EVERY_INTERFACE.test(address)) return undefined;
    return `${scheme}://${/:\d+$/.test(address) ? address : `${address}:${YARN_PORTS[scheme]}`}`;
  };
  const ids = setting("ha.enabled")?.toLowerCase() === "true" ? conf.list("yarn.resourcemanager.ha.rm-ids") : [];
  if (!ids.length) {
    const only = urlAt("");
    return only ? valid([only], "YARN") : undefined;
  }
  const lacking = ids.find((id) => !urlAt(`.${id}`));
  if (!lacking)
    return valid(
      ids.flatMap((id) => urlAt(`.${id}`) ?? []),
      "YARN",
    );
  throw new HadoopError(
    `Hadoop's configuration has no yarn.resourcemanager.hostname.${lacking}. Add it to yarn-site.xml.`,
  );
}

export function wantsKerberos(conf: HadoopConf): boolean {
  return conf.get("hadoop.security.authentication")?.toLowerCase() === "kerberos";
}

/** What `HADOOP_CONF_DIR` says of a service. `fileSystem` picks one of several name services. */
export function discover(service: "hdfs" | "yarn", fileSystem?: string): Discovered | undefined {
  const conf = HadoopConf.load([], "", service);
  if (!conf.files.length) return undefined;
  const auth = wantsKerberos(conf) ? { kerberos: {} } : undefined;
  if (service === "yarn") {
    const url = resourceManagerUrls(conf);
    return url && { url, auth };
  }
  const uri = fileSystem ?? defaultFileSystem(conf) ?? "";
  const url = /^(s?web)?hdfs:/i.test(uri) ? webHdfsUrls(conf, uri) : undefined;
  return url && { url, auth, defaultFs: /^hdfs:\/\/[^/]+/.exec(uri)?.[0] };
}
