// What `{{ }}` sees: the description's variables, its vault, and what is known of a host.

import { HadoopError } from "../../core/errors";
import { type Bag, entry, mapTexts, textsIn, valueAt } from "../../core/values";
import { JINJA } from "../../sources/template/respell";
import { expand, namesIn } from "../language/expressions";
import type { Hosts } from "../model/hosts";
import type { Host, Model } from "../model/schema";
import { BLANK_FACTS } from "./facts";
import type { Keyring } from "./inventory";
import { decrypt } from "./vault";

const TAG = /\{\{.*?\}\}|\{%.*?%\}/gs;
const ALONE = /^\{\{\s*([A-Za-z_][\w.]*)\s*\}\}$/;

export function namesInTags(texts: string[]): string[] {
  return namesIn(texts.flatMap((text) => (text.includes("{") && text.match(TAG)) || []).join(" "));
}

export class Variables {
  private readonly opened = new Map<string, string>();
  private readonly hostNames: Set<string>;
  /** By host, once they have been gathered. */
  readonly facts = new Map<string, Bag>();

  /** Without a keyring, each encrypted value is a stand-in. */
  constructor(
    private readonly model: Model,
    private readonly hosts: Hosts,
    private readonly secrets: Set<string>,
    private readonly keyring: Pick<Keyring, "password"> | undefined,
  ) {
    this.hostNames = new Set([...hosts.byName.values()].flatMap((host) => Object.keys(this.ofHost(host))));
  }

  /** By value: the name of each encrypted variable that has been used. */
  get openedNames(): Map<string, string> {
    return new Map([...this.opened].map(([name, value]) => [value, name]));
  }

  /** With the names that their values use in turn. */
  closure(names: string[]): Set<string> {
    const all = new Set(names);
    for (const name of all) {
      const values = this.isOwn(name)
        ? [entry(this.model.vars, name)]
        : this.hostNames.has(name)
          ? [...this.hosts.byName.values()].map(({ vars }) => entry(vars, name))
          : [];
      for (const used of namesInTags(textsIn(values))) all.add(used);
    }
    return all;
  }

  needFacts(names: Set<string>): boolean {
    return [...names].some((name) => Object.hasOwn(BLANK_FACTS, name) && !this.isOwn(name));
  }

  differByHost(names: Set<string>): boolean {
    return this.needFacts(names) || [...names].some((name) => this.hostNames.has(name) && !this.isOwn(name));
  }

  /** Those of the names that have a value, each fully expanded. */
  valuesOf(names: string[], host: Host | undefined, around: string[] = []): Bag {
    const values = names.map((name): [string, unknown] => {
      if (around.includes(name)) throw new HadoopError(`the variables form a loop: ${[...around, name].join(" > ")}.`);
      if (Object.hasOwn(this.model.encrypted_vars, name)) return [name, this.secret(name)];
      if (name === "hostvars" && !this.isOwn(name)) {
        const wanted = names.filter((one) => one !== name);
        return [
          name,
          Object.fromEntries(
            [...this.hosts.byName].map(([key, other]) => [key, this.valuesOf(wanted, other, [...around, name])]),
          ),
        ];
      }
      return [name, this.expanded(this.written(name, host), host, [...around, name])];
    });
    return Object.fromEntries(values.filter(([, value]) => value !== undefined));
  }

  /** A value with `{{ }}` filled in, wherever it has them. */
  expanded<Value>(value: Value, host: Host | undefined, around: string[] = []): Value {
    return mapTexts(value, (text) => {
      if (!/\{[{%]/.test(text)) return text;
      const vars = this.valuesOf(namesInTags([text]), host, around);
      const whole = valueAt(vars, ALONE.exec(text)?.[1]?.split(".") ?? [""]);
      if (typeof whole === "object" && around.length) return whole;
      const result = expand(text, vars, JINJA);
      // A filter may have changed the secret beyond recognition.
      if (textsIn(vars).some((used) => this.secrets.has(used))) this.secrets.add(result);
      return result;
    });
  }

  /** The model with all filled in that needs no host and no vault, so that items are known by their real names. */
  settled(): Model {
    const { vars, encrypted_vars, ansible_playbooks, ...items } = this.model;
    const settle = (text: string): string => {
      const names = this.closure(namesInTags([text]));
      const mustWait =
        this.differByHost(names) ||
        [...names].some((name) => name === "hostvars" || Object.hasOwn(encrypted_vars, name));
      try {
        return mustWait ? text : this.expanded(text, undefined);
      } catch (error) {
        // It is told with its place, if the item turns out to be active.
        if (error instanceof HadoopError) return text;
        throw error;
      }
    };
    return {
      ...mapTexts(items, (text) => (text.includes("{") ? settle(text) : text)),
      vars,
      encrypted_vars,
      ansible_playbooks,
    };
  }

  private isOwn(name: string): boolean {
    return Object.hasOwn(this.model.vars, name) || Object.hasOwn(this.model.encrypted_vars, name);
  }

  private written(name: string, host: Host | undefined): unknown {
    if (this.isOwn(name)) return this.model.vars[name];
    if (name === "ansible_managed") return "Ansible managed";
    if (name === "groups") return { ...Object.fromEntries(this.hosts.groups), all: [...this.hosts.byName.keys()] };
    if (!host) return undefined;
    return this.hostNames.has(name) ? entry(this.ofHost(host), name) : entry(this.facts.get(host.name), name);
  }

  private ofHost({ name, ssh_host, ssh_user, ssh_port, vars }: Host): Bag {
    return {
      ...vars,
      inventory_hostname: name,
      inventory_hostname_short: name.split(".")[0],
      group_names: [...this.hosts.groups].flatMap(([group, members]) => (members.includes(name) ? group : [])).sort(),
      ansible_host: ssh_host,
      ansible_ssh_host: ssh_host,
      ansible_user: ssh_user,
      ansible_ssh_user: ssh_user,
      ansible_port: ssh_port,
    };
  }

  private secret(name: string): string {
    if (!this.keyring) return "secret";
    const plain =
      this.opened.get(name) ??
      decrypt(this.model.encrypted_vars[name] as string, this.keyring.password(), `encrypted_vars.${name}`);
    this.opened.set(name, plain);
    this.secrets.add(plain);
    return plain;
  }
}
