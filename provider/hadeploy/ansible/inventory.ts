// An Ansible inventory: a file or a folder of them, with the group_vars and host_vars beside it.

import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { defineScalarTag, load, YAML11_SCHEMA, YAMLException } from "js-yaml";
import { HadoopError } from "../../core/errors";
import { expandHome, readTextFile } from "../../core/text-file";
import { beyondLimits, MAX_DEPTH } from "../../core/validate";
import { type Bag, filterEntries, isBag, textsIn } from "../../core/values";
import { notYaml } from "../language/places";
import { typed } from "../language/scalars";
import type { Host } from "../model/schema";
import { type Group, hostsIn, parseIni } from "./ini";
import { decrypt, isVault } from "./vault";

export interface Inventory {
  hosts: Host[];
  groups: Map<string, string[]>;
}

export interface Keyring {
  password(): string;
  /** Takes each value that was encrypted. */
  secrets: Set<string>;
}

/** Our key, then Ansible's names for it without `ansible_`, the strongest last. */
const CONNECTION_KEYS = [
  ["ssh_host", "host", "ssh_host"],
  ["ssh_user", "user", "ssh_user"],
  ["ssh_port", "port", "ssh_port"],
  ["ssh_password", "password", "ssh_pass", "ssh_password"],
  ["ssh_private_key_file", "private_key_file", "ssh_private_key_file"],
  ["become_pass", "sudo_pass", "become_password", "become_pass"],
  ...[
    "ssh_extra_args",
    "ssh_common_args",
    "become",
    "become_method",
    "become_user",
    "become_exe",
    "become_flags",
    "python_interpreter",
  ].map((key) => [key, key]),
];
const NO_INVENTORY = /^(\.|group_vars$|host_vars$)|(~|\.(orig|bak|cfg|retry|md|txt|rst|pyc))$/;

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

class InventoryReader {
  private readonly hosts = new Map<string, Bag>();
  private readonly groups = new Map<string, { hosts: Set<string>; vars: Bag; children: Set<string> }>();

  constructor(
    private readonly folder: string,
    private readonly keyring: Keyring,
  ) {}

  readFile(file: string): void {
    const text = this.textOf(file);
    if (text.startsWith("#!"))
      throw new HadoopError(`${file} is a dynamic inventory. Save it with: ansible-inventory -i ${file} --list --yaml`);
    const isYaml = /\.(ya?ml|json)$/.test(file) || (!file.endsWith(".ini") && /^(---|[\w-]+:\s*$)/m.test(text));
    for (const [name, group] of Object.entries(isYaml ? this.yaml(file, text) : parseIni(text, file)))
      this.add(name, group, file);
  }

  result(): Inventory {
    const depths = new Map([["all", -1]]);
    const groups = new Map<string, string[]>();
    const visit = (name: string, depth: number): string[] => {
      if (depth > MAX_DEPTH) throw new HadoopError(`the inventory's group ${name} is its own child. Break the loop.`);
      if ((depths.get(name) ?? -1) >= depth && groups.has(name)) return groups.get(name) as string[];
      depths.set(name, depth);
      const { hosts = [], children = [] } = this.groups.get(name) ?? {};
      groups.set(name, [...new Set([...hosts, ...[...children].flatMap((child) => visit(child, depth + 1))])]);
      return groups.get(name) as string[];
    };
    for (const name of this.groups.keys()) if (name !== "all" && name !== "ungrouped") visit(name, 0);
    // Parents before children, then by name; and what files say wins over the inventory's own group variables.
    const order = [...depths].sort(([a, x], [b, y]) => x - y || (a < b ? -1 : 1)).map(([name]) => name);
    const layers = order.map((name) => ({
      members: name === "all" ? undefined : new Set(groups.get(name)),
      own: this.groups.get(name)?.vars,
      filed: this.varsIn("group_vars", name),
    }));
    const hosts = [...this.hosts].map(([name, own]) => {
      const around = layers.filter(({ members }) => members?.has(name) ?? true);
      return this.host(
        name,
        Object.assign(
          {},
          ...around.map((layer) => layer.own),
          ...around.map((layer) => layer.filed),
          own,
          this.varsIn("host_vars", name),
        ),
      );
    });
    return { hosts, groups };
  }

  private host(name: string, vars: Bag): Host {
    const settings = CONNECTION_KEYS.map(([key, ...names]) => [
      key,
      names.map((one) => vars[`ansible_${one}`]).findLast((value) => value != null),
    ]);
    const host: Bag = { name, ssh_host: name };
    for (const [key, value] of settings as [string, unknown][]) {
      if (value !== undefined)
        host[key] = key === "become" || key === "ssh_port" ? typed(String(value)) : String(value);
    }
    const key = host.ssh_private_key_file as string | undefined;
    if (key && !key.startsWith("{{"))
      host.ssh_private_key_file = key.startsWith("~") ? expandHome(key) : resolve(this.folder, key);
    return { ...host, vars: filterEntries(vars, (_, one) => !one.startsWith("ansible_")) } as Host;
  }

  private add(name: string, group: unknown, file: string): void {
    const parts = group ?? {};
    if (
      !isBag(parts) ||
      Object.entries(parts).some(([key, part]) => !/^(hosts|vars|children)$/.test(key) || !isBag(part ?? {}))
    ) {
      throw new HadoopError(`${file}: the group ${name} must be a map of the maps hosts, vars and children.`);
    }
    const { hosts, vars, children } = parts as Group;
    const known = this.groups.get(name) ?? { hosts: new Set(), vars: {}, children: new Set() };
    this.groups.set(name, known);
    Object.assign(known.vars, vars);
    for (const [written, own] of Object.entries(hosts ?? {})) {
      const [, pattern = written, port] = /^((?:[^:[]|\[[^\]]*\])+):(\d+)$/.exec(written) ?? [];
      for (const host of hostsIn(pattern)) {
        known.hosts.add(host);
        this.hosts.set(host, { ...this.hosts.get(host), ...(port && { ansible_port: port }), ...own });
      }
    }
    for (const [child, inner] of Object.entries(children ?? {})) {
      known.children.add(child);
      this.add(child, inner, file);
    }
  }

  private varsIn(kind: string, name: string): Bag {
    const base = join(this.folder, kind, name);
    const files = isFolder(base)
      ? readdirSync(base)
          .sort()
          .filter((file) => /^[^.]+(\.(ya?ml|json))?$|^[^.].*\.(ya?ml|json)$/.test(file))
          .map((file) => join(base, file))
      : ["", ".yml", ".yaml", ".json"].map((suffix) => base + suffix).filter(existsSync);
    return Object.assign(
      {},
      ...files.filter((file) => !isFolder(file)).map((file) => this.yaml(file, this.textOf(file))),
    );
  }

  private textOf(file: string): string {
    const text = readTextFile(file, "the inventory");
    return isVault(text) ? decrypt(text, this.keyring.password(), file) : text;
  }

  private yaml(file: string, text: string): Bag {
    const { secrets } = this.keyring;
    const open = (source: string): string => {
      const plain = decrypt(source, this.keyring.password(), `a value in ${file}`);
      secrets.add(plain);
      return plain;
    };
    let value: unknown;
    try {
      const schema = YAML11_SCHEMA.withTags(defineScalarTag("!vault", { resolve: open, identify: () => false }));
      value = /^\s*[^\s#]/m.test(text) ? (load(text, { schema, json: true }) ?? {}) : {};
    } catch (error) {
      throw error instanceof YAMLException ? notYaml(file, text, error) : error;
    }
    const flaw = isBag(value) ? beyondLimits(value) : "is not a map";
    if (flaw) throw new HadoopError(`${file} ${flaw}. Correct it.`);
    if (isVault(readTextFile(file, "the inventory")) && file.includes("_vars/"))
      for (const secret of textsIn(value)) secrets.add(secret);
    return value as Bag;
  }
}

export function readInventory(path: string, keyring: Keyring): Inventory {
  const reader = new InventoryReader(isFolder(path) ? path : dirname(path), keyring);
  const files = isFolder(path)
    ? readdirSync(path)
        .sort()
        .filter((name) => !NO_INVENTORY.test(name))
        .map((name) => join(path, name))
    : [path];
  for (const file of files) reader.readFile(file);
  return reader.result();
}
