import type { Deployed } from "./state";
import type { Spared } from "./wire";

/**
 * What one Pulumi run has shown us of the program. The engine asks about one resource at a time, and the answers to
 * "is this object declared twice?" or "does another resource still want it?" need all of them.
 */
export class Ledger {
  private readonly checked = new Set<string>();
  private readonly declarers = new Map<string, string>();
  private readonly holders = new Map<string, Set<string>>();
  private readonly kept = new Map<string, unknown>();
  /** Every secret argument so far. One resource's message may quote a file that another one rendered. */
  readonly secrets = new Set<string>();
  /** By the URN of a resource that is being replaced: its state until now. */
  readonly replacing = new Map<string, Deployed>();
  /** By token: today's `forceDestroy`, which the state of a replaced object does not have. */
  readonly consent = new Map<string, boolean>();
  spared: Spared = { stems: [] };

  /** Records a declaration, and returns the URN of another resource that declares the same object. */
  declare(urn: string, keys: string[]): string | undefined {
    this.checked.add(urn);
    for (const key of keys) this.declarers.set(key, this.declarers.get(key) ?? urn);
    return keys.map((key) => this.declarers.get(key)).find((first) => first !== urn);
  }

  /** False during a refresh or a destroy, which diff resources without running the program. */
  isInProgram(urn: string): boolean {
    return this.checked.has(urn);
  }

  hold(key: string, token: string): void {
    this.holders.set(key, (this.holders.get(key) ?? new Set<string>()).add(token));
  }

  /** Ends one resource's hold on an object, and says whether another resource still holds it. */
  letGo(key: string, token: string): boolean {
    const tokens = this.holders.get(key);
    tokens?.delete(token);
    if (tokens?.size) return true;
    this.holders.delete(key);
    return false;
  }

  /** The names of a service's objects that some resource holds. */
  held(service: string): string[] {
    const keys = [...this.holders.keys()].filter((key) => key.startsWith(`${service}:`));
    return keys.map((key) => key.slice(service.length + 1));
  }

  keep<Value>(key: string, make: () => Value): Value {
    if (!this.kept.has(key)) this.kept.set(key, make());
    return this.kept.get(key) as Value;
  }
}
