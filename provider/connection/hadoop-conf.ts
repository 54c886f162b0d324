import { existsSync } from "node:fs";
import { userInfo } from "node:os";
import { dirname, join, resolve } from "node:path";
import type { Element } from "@xmldom/xmldom";
import { HadoopError, reasonOf } from "../core/errors";
import { expandHome, readTextFile } from "../core/text-file";
import { parseXml } from "../core/xml";

const USUAL_FOLDER = "/etc/hadoop/conf";
const HDFS_SITE_FILES = ["core-site.xml", "hdfs-site.xml"];
const REFERENCE = /\$\{([^}$ ]+)\}/g;
const MAX_REFERENCE_ROUNDS = 20;
const MAX_VALUE_LENGTH = 1024 * 1024;
const MAX_INCLUDE_DEPTH = 10;
const MAX_FILES = 1000;
const WEB_PORTS = { http: 9870, https: 9871 };

function childrenOf(element: Element): Element[] {
  return [...element.childNodes].filter((node): node is Element => node.nodeType === node.ELEMENT_NODE);
}

function fieldOf(property: Element, name: string): string | undefined {
  const child = childrenOf(property).find(({ localName }) => localName === name);
  return (child?.textContent ?? property.getAttribute(name))?.trim() || undefined;
}

function rootOf(path: string, namedBy: string): Element {
  const text = readTextFile(path, namedBy).trim();
  try {
    return parseXml(text);
  } catch (error) {
    throw new HadoopError(`${path}: ${reasonOf(error)}`);
  }
}

/** Hadoop's `*-site.xml` files, merged as Hadoop merges them: the last value wins, unless an earlier one is final. */
export class HadoopConf {
  readonly files: string[] = [];
  private readonly values = new Map<string, string>();
  private readonly finals = new Set<string>();

  /** The site files of `HADOOP_CONF_DIR`, then the `extra` ones. `namedBy` says where those came from, for errors. */
  static load(extra: readonly string[], namedBy: string, siteFiles: readonly string[] = HDFS_SITE_FILES): HadoopConf {
    const conf = new HadoopConf();
    const folder = process.env.HADOOP_CONF_DIR || USUAL_FOLDER;
    for (const path of siteFiles.map((name) => join(expandHome(folder), name)).filter(existsSync)) {
      conf.read(path, "HADOOP_CONF_DIR", 0);
    }
    for (const path of extra) conf.read(expandHome(path), namedBy, 0);
    return conf;
  }

  names(): string[] {
    return [...this.values.keys()].sort();
  }

  /** With its references filled in. An unknown one stays as it is written. */
  get(name: string): string | undefined {
    let value = this.values.get(name);
    for (let round = 0; value !== undefined; round++) {
      const filled: string = value.replace(REFERENCE, (whole, key: string) => this.referent(key) ?? whole);
      if (filled === value) break;
      if (round >= MAX_REFERENCE_ROUNDS || filled.length > MAX_VALUE_LENGTH) {
        throw new HadoopError(`${name} in Hadoop's configuration has references that never end. Break their loop.`);
      }
      value = filled;
    }
    return value;
  }

  list(name: string): string[] {
    return (this.get(name) ?? "").split(/[\s,]+/).filter(Boolean);
  }

  private referent(key: string): string | undefined {
    const [, variable, operator, fallback] = /^env\.([^:-]+)(?:(:?-)(.*))?$/.exec(key) ?? [];
    if (variable) return operator === ":-" ? process.env[variable] || fallback : (process.env[variable] ?? fallback);
    return key === "user.name" ? userInfo().username : this.values.get(key);
  }

  private read(path: string, namedBy: string, depth: number): void {
    if (depth > MAX_INCLUDE_DEPTH || this.files.push(path) > MAX_FILES) {
      throw new HadoopError(
        `${path} is past the limit of ${MAX_INCLUDE_DEPTH} levels of includes, or ${MAX_FILES} files. Look for a loop.`,
      );
    }
    const root = rootOf(path, namedBy);
    if (root.localName !== "configuration" && !depth) {
      throw new HadoopError(`${path} holds <${root.tagName}>, not a <configuration>. Name a Hadoop site file.`);
    }
    this.take(root, path, depth);
  }

  private take(element: Element, path: string, depth: number): void {
    if (element.localName === "property") {
      const [name, value] = [fieldOf(element, "name"), fieldOf(element, "value")];
      if (!name || this.finals.has(name)) return;
      if (value !== undefined) this.values.set(name, value);
      if (fieldOf(element, "final") === "true") this.finals.add(name);
      return;
    }
    const children = childrenOf(element);
    if (element.localName === "include") {
      const target = resolve(dirname(path), (element.getAttribute("href") ?? "").replace(/^file:(\/\/)?/, ""));
      // Its only child is a fallback.
      if (existsSync(target) || !children.length) {
        this.read(target, `an include in ${path}`, depth + 1);
        return;
      }
    }
    for (const child of children) this.take(child, path, depth);
  }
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
    return `${scheme}://${address.replace(/^(0\.0\.0\.0|\[::\])(?=:)/, () => hostOf(rpc))}`;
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
  const broken = urls.find((url) => url.includes("${") || !URL.canParse(url));
  if (!broken) return urls;
  throw new HadoopError(`Hadoop's configuration gives ${uri} the address ${broken}, which is not valid. Correct it.`);
}
