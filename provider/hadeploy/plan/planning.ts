// What the planners of all kinds share.

import { inParallel } from "../../core/parallel";
import { type Bag, fingerprint, same, textsIn } from "../../core/values";
import { BLANK_FACTS, FACTS_SCRIPT, parseFacts } from "../ansible/facts";
import { namesInTags, type Variables } from "../ansible/variables";
import { located, placeOf } from "../language/places";
import type { RELAYED } from "../model/host-keys";
import type { Hosts } from "../model/hosts";
import { isWanted } from "../model/load";
import type { Host, Model } from "../model/schema";
import type { Remote } from "./remote";
import { becomeOf, labelOf } from "./ssh";
import type { Declaration, Part, Phase } from "./types";

export interface Draft extends Omit<Declaration, "name"> {
  /** Tells it from its part's others. */
  tag?: string;
}

/** A part before it is known to be active. Only `declare` may read files, ask hosts or open the vault. */
export interface Outline extends Partial<Omit<Part, "declarations">> {
  stem: string;
  phase: Phase;
  item: { when?: boolean; no_remove?: boolean };
  /** The `scope` of a file on nodes. */
  attribute?: string;
  declare(): Promise<Draft[]>;
}

export type Planner = (planning: Planning) => Outline[];

/** An item as some of its hosts see it. */
export interface Variant<Item> {
  item: Item;
  hosts: Host[];
  /** `host` and `become`. Empty for HDFS. */
  placement: Bag;
  tag: string | undefined;
  /** Those that the templates use. */
  vars: Bag;
}

/** A resource's name. Pulumi reads "*" in a target as a wildcard, and "::" as the end of a type. */
export function stem(noun: string, ...names: string[]): string {
  const written = `${noun} ${names.join(":")}`;
  const safe = written.replace(/\*|::|:$| @|\p{Cc}/gu, "_");
  return safe === written ? safe : `${safe}-${fingerprint(written).slice(0, 6)}`;
}

export class Planning {
  readonly notices = new Set<string>();
  /** The groups that resources name, with their members. */
  readonly usedGroups = new Map<string, string[]>();

  constructor(
    readonly model: Model,
    readonly hosts: Hosts,
    readonly variables: Variables,
    readonly secrets: Set<string>,
    /** Nothing in a run that asks no host. */
    readonly remote: Remote | undefined,
    /** A text as the file system has it. `convert` marks variables' values. */
    readonly literal: (text: string) => string,
  ) {}

  notice(item: object, key: string, text: string): void {
    this.notices.add(located(placeOf(item, key), text));
  }

  secret<Text extends string | undefined>(text: Text): Text {
    if (text) this.secrets.add(text);
    return text;
  }

  relayHost(relay: { host: string; when?: boolean } | undefined): Host | undefined {
    return relay && isWanted(relay) ? this.hosts.host(relay, "host", relay.host) : undefined;
  }

  /** As one host sees it, which for a service is its relay. */
  async seenFrom<Item>(host: Host | undefined, item: Item, templates: string[] = []): Promise<Variant<Item>> {
    const names = await this.prepare(host ? [host] : [], item, templates);
    return {
      item: this.variables.expanded(item, host),
      hosts: [],
      placement: {},
      tag: undefined,
      vars: this.variables.valuesOf(names, host),
    };
  }

  async atRelay<Item>(service: (typeof RELAYED)[number], item: Item): Promise<Item> {
    return (await this.seenFrom(this.relayHost(this.model[`${service}_relay`]), item)).item;
  }

  /** One variant for the whole scope, unless its hosts see the item differently. */
  async across<Item extends object>(scope: string, item: Item, templates: string[] = []): Promise<Variant<Item>[]> {
    const hosts = this.hosts.inScope(item, scope).map((name) => this.hosts.byName.get(name) as Host);
    if (!hosts.length) this.notice(item, "scope", `The scope ${scope} has no host.`);
    const used = this.variables.closure(namesInTags([...textsIn(item), ...templates]));
    const isAlike =
      !this.variables.differByHost(used) && hosts.every((host) => same(becomeOf(host), becomeOf(hosts[0] as Host)));
    const names = await this.prepare(hosts, item, templates);
    return (isAlike ? hosts.slice(0, 1) : hosts).map((host) => ({
      item: this.variables.expanded(item, host),
      hosts: isAlike ? hosts : [host],
      placement: {
        host: isAlike ? this.labelFor(scope, hosts) : labelOf(host.name),
        become: becomeOf(host) || undefined,
      },
      tag: isAlike ? undefined : host.name,
      vars: this.variables.valuesOf(names, host),
    }));
  }

  /** Gathers the facts that are used, and gives the names that the templates use. */
  private async prepare(hosts: Host[], item: unknown, templates: string[]): Promise<string[]> {
    const names = namesInTags(templates);
    const used = this.variables.closure([...names, ...namesInTags(textsIn(item))]);
    if (!this.variables.needFacts(used)) return names;
    await inParallel(used.has("hostvars") ? [...this.hosts.byName.values()] : hosts, async (host) => {
      this.variables.facts.set(
        host.name,
        this.remote ? parseFacts(await this.remote.ask(host, FACTS_SCRIPT)) : BLANK_FACTS,
      );
    });
    return names;
  }

  private labelFor(scope: string, hosts: Host[]): string {
    if (this.hosts.byName.has(scope) && !this.hosts.groups.has(scope)) return labelOf(scope);
    const label =
      labelOf(scope.replaceAll("!", "not-").replaceAll("&", "in-")) + (this.hosts.byName.has(scope) ? "-group" : "");
    this.usedGroups.set(
      label,
      hosts.map(({ name }) => labelOf(name)),
    );
    return label;
  }
}
