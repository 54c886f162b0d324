// Notices that the settings lead to another cluster than the one that a resource was deployed to.
import type { Connection } from "../connection/connection";
import { Refusal } from "./errors";
import type { Lifecycle } from "./lifecycle";
import type { ProbeScope } from "./probe";
import { type Bag, fingerprint } from "./values";

/** Where a resource lives. It is kept in state as digests, since settings may be secret. */
export interface Site {
  addresses: string[];
  id?: string;
}

function digest(value: unknown): string {
  return fingerprint(value).slice(0, 12);
}

export class Siting {
  private readonly host: string | undefined;

  constructor(
    private readonly lifecycle: Lifecycle,
    private readonly connection: Connection,
    args: Bag,
  ) {
    this.host = lifecycle.hostsOf && String(args.host);
  }

  /** Whether the settings name none of the addresses that they did. Makes no request. */
  hasMoved({ addresses }: Site): boolean {
    return !this.addresses().some((address) => addresses.includes(address));
  }

  async current(scope: ProbeScope): Promise<Site> {
    const { service, identify } = this.lifecycle;
    if (this.host) return { addresses: this.addresses() };
    const known = this.connection.keep(`site:${service}`, (): { site?: Site } => ({}));
    const find = async (): Promise<Site> => {
      if (known.site) return known.site;
      const id = await identify?.(scope);
      known.site = { addresses: this.addresses(), id: id && digest(id) };
      return known.site;
    };
    return known.site ?? this.connection.inTurn(service, scope.deadline, find);
  }

  /**
   * The clusters' ids decide. Without both, it is the same cluster if an address has stayed, or if it has the object
   * of this resource or of one beside it.
   */
  async confirm(recorded: Site | undefined, scope: ProbeScope, hasObject: () => Promise<boolean>): Promise<Site> {
    const { service } = this.lifecycle;
    const site = await this.current(scope);
    if (!recorded || this.connection.settings.allowClusterChange) return site;
    const refusal = (reason: string): Refusal =>
      new Refusal(
        `hadoop:cluster leads to another cluster than the one that it was deployed to: ${reason}. Nothing was changed. ` +
          "Correct the settings or, if that is meant, set hadoop:cluster.allowClusterChange for one pulumi up --refresh --run-program.",
      );
    if (recorded.id && site.id) {
      if (recorded.id !== site.id) throw refusal(`its ${service} has another id`);
      return site;
    }
    const proven = this.connection.keep(`site:${service}:proven`, () => new Set<string>());
    if (this.hasMoved(recorded) && !recorded.addresses.some((address) => proven.has(address))) {
      if (!(await hasObject()))
        throw refusal(`every address of ${this.host ?? service} is new, and the object is not there`);
      for (const address of recorded.addresses) proven.add(address);
    }
    return { ...site, id: site.id ?? recorded.id };
  }

  private addresses(): string[] {
    const { service } = this.lifecycle;
    if (service === "host") return [digest(this.connection.hostAddress(this.host as string))];
    return this.connection.whereabouts(service).map(digest);
  }
}
