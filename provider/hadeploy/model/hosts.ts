// The hosts and groups of a description, after its inventories and overrides.

import { didYouMean } from "../../core/validate";
import { type Bag, filterEntries } from "../../core/values";
import type { Inventory } from "../ansible/inventory";
import { mistake } from "../language/places";
import { isWanted } from "./load";
import type { Host, ItemOf, Model } from "./schema";

export function undeclared(item: object, key: string, noun: string, name: string, known: Iterable<string>): Error {
  return mistake(
    item,
    key,
    `no ${noun} "${name}" is declared. ${didYouMean(name, [...known]) ?? "Declare it, or correct the name."}`,
  );
}

export class Hosts {
  readonly byName = new Map<string, Host>();
  readonly groups = new Map<string, string[]>();

  constructor(model: Model, inventories: Inventory[]) {
    for (const host of model.hosts.filter(isWanted)) this.byName.set(host.name, { ...host });
    for (const host of inventories.flatMap(({ hosts }) => hosts))
      if (!this.byName.has(host.name)) this.byName.set(host.name, host);
    this.addGroups(model.host_groups.filter(isWanted), inventories);
    for (const override of model.host_overrides.filter(isWanted).sort((a, b) => a.priority - b.priority)) {
      const { name: _, priority: __, when: ___, ...changes } = override;
      for (const name of this.overridden(override, this.byName, "host")) {
        const host = this.byName.get(name) as Host & Bag;
        Object.assign(
          host,
          filterEntries(changes, (value) => value !== undefined),
        );
        for (const key of Object.keys(changes)) if (host[key] === "") delete host[key];
      }
    }
    for (const override of model.host_group_overrides.filter(isWanted)) {
      for (const host of override.hosts ?? []) this.host(override, "hosts", host);
      for (const name of this.overridden(override, this.groups, "host group"))
        if (override.hosts) this.groups.set(name, override.hosts);
    }
  }

  host(item: object, key: string, name: string): Host {
    const host = this.byName.get(name);
    if (host) return host;
    throw undeclared(item, key, "host", name, this.byName.keys());
  }

  /** The names that a `scope` stands for. As in Ansible, a part may start with "&" or "!". */
  inScope(item: object, scope: string): string[] {
    const named = (part: string): string[] => {
      if (part === "all") return [...this.byName.keys()];
      const found = this.groups.get(part) ?? (this.byName.has(part) ? [part] : undefined);
      if (found) return found;
      throw undeclared(item, "scope", "host or group", part, [
        ...this.byName.keys(),
        ...this.groups.keys(),
        "all",
        "hdfs",
      ]);
    };
    const parts = scope.split(/[:,]/).map((part) => part.trim());
    const sets = (sign: string): Set<string>[] =>
      parts.filter((part) => part[0] === sign).map((part) => new Set(named(part.slice(1))));
    const [needed, barred] = [sets("&"), sets("!")];
    const all = new Set(parts.filter((part) => !/^[&!]/.test(part)).flatMap(named));
    return [...all].filter((name) => needed.every((set) => set.has(name)) && !barred.some((set) => set.has(name)));
  }

  private overridden(override: { name: string }, known: Map<string, unknown>, noun: string): string[] {
    if (["all", "*"].includes(override.name)) return [...known.keys()];
    if (known.has(override.name)) return [override.name];
    throw undeclared(override, "name", noun, override.name, known.keys());
  }

  private addGroups(declared: ItemOf<"host_groups">[], inventories: Inventory[]): void {
    const byName = new Map(declared.map((group) => [group.name, group]));
    for (const [name, members] of inventories.flatMap(({ groups }) => [...groups])) {
      if (!byName.has(name) && !this.groups.has(name)) this.groups.set(name, members);
    }
    const flatten = (group: ItemOf<"host_groups">, around: string[]): string[] => {
      if (around.includes(group.name))
        throw mistake(group, "groups", `the groups form a loop: ${[...around, group.name].join(" > ")}.`);
      const inner = group.groups.flatMap((name) => {
        const nested = byName.get(name);
        if (!nested && !this.groups.has(name)) throw undeclared(group, "groups", "host group", name, byName.keys());
        return this.groups.get(name) ?? flatten(nested as typeof group, [...around, group.name]);
      });
      const members = [...new Set([...group.hosts.map((name) => this.host(group, "hosts", name).name), ...inner])];
      this.groups.set(group.name, members);
      return members;
    };
    for (const group of byName.values()) flatten(group, []);
  }
}
