import { existsSync } from "node:fs";
import { userInfo } from "node:os";
import { dirname, join, resolve } from "node:path";
import type { Element } from "@xmldom/xmldom";
import { HadoopError, reasonOf } from "../core/errors";
import { expandHome, readTextFile } from "../core/text-file";
import { parseXml } from "../core/xml";

const USUAL_FOLDER = "/etc/hadoop/conf";
const SITE_FILES = { hdfs: ["core-site.xml", "hdfs-site.xml"], yarn: ["core-site.xml", "yarn-site.xml"] };
const REFERENCE = /\$\{([^}$ ]+)\}/g;
const MAX_REFERENCE_ROUNDS = 20;
const MAX_VALUE_LENGTH = 1024 * 1024;
const MAX_INCLUDE_DEPTH = 10;
const MAX_FILES = 1000;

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
  static load(extra: readonly string[], namedBy: string, service: keyof typeof SITE_FILES = "hdfs"): HadoopConf {
    const conf = new HadoopConf();
    const folder = process.env.HADOOP_CONF_DIR || USUAL_FOLDER;
    for (const path of SITE_FILES[service].map((name) => join(expandHome(folder), name)).filter(existsSync)) {
      conf.read(path, "HADOOP_CONF_DIR", 0);
    }
    for (const path of extra) conf.read(expandHome(path), namedBy, 0);
    return conf;
  }

  /** These files alone. */
  static of(paths: readonly string[], namedBy: string): HadoopConf {
    const conf = new HadoopConf();
    for (const path of paths) conf.read(path, namedBy, 0);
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
