import { UNKNOWN } from "../../core/values";
import type { Place } from "../declaration";

const REFERENCE = /\$\{([^}$ ]+)\}/;
/** Oozie's default is 20, and a server can raise it. A value that takes this many is circular. */
const MAX_SUBSTITUTIONS = 200;
/** Longer text is no date, name or path, and values that repeat each other would grow without bound. */
export const MAX_VALUE_LENGTH = 64 * 1024;

export interface Definition {
  value: string;
  place?: Place;
}

export type Definitions = Iterable<readonly [string, Definition]>;

/** A job's configuration at one level of bundle, coordinator and workflow. */
export class Variables {
  private constructor(
    readonly definitions: ReadonlyMap<string, Definition>,
    /** Something that we cannot see may define more. */
    readonly isOpen: boolean,
    /** Names that were given an empty value, which Oozie drops. */
    readonly dropped: ReadonlySet<string>,
  ) {}

  static readonly NONE = new Variables(new Map([["user.name", { value: UNKNOWN }]]), false, new Set());

  opened(): Variables {
    return new Variables(this.definitions, true, this.dropped);
  }

  /** As they are once the job is submitted. A parameter's empty default lasts only until then. */
  stored(): Variables {
    return new Variables(new Map(), this.isOpen, this.dropped).with(this.definitions);
  }

  /** With these on top. One whose name is not known could be any. */
  with(added: Definitions, { keepEmpty = false } = {}): Variables {
    const [definitions, dropped] = [new Map(this.definitions), new Set(this.dropped)];
    let { isOpen } = this;
    for (const [name, { value, place }] of added) {
      if (name.includes(UNKNOWN)) isOpen = true;
      else if (keepEmpty || value.trim()) definitions.set(name, { value: value.trim(), place });
      else dropped.add(name);
    }
    return new Variables(definitions, isOpen, dropped);
  }

  /** With these underneath. If we cannot see all that is on top, their values may not be the ones used. */
  withDefaults(defaults: Definitions, options?: { keepEmpty: boolean }): Variables {
    const missing = [...defaults].filter(([name]) => !this.definitions.has(name));
    return this.with(this.isOpen ? missing.map(([name]) => [name, { value: UNKNOWN }]) : missing, options);
  }

  /** The value with other properties put in as Oozie does, which stops at the first name that it does not know. */
  private expand(value: string): string | undefined {
    let text = value;
    for (let round = 0; round < MAX_SUBSTITUTIONS; round++) {
      if (text.length > MAX_VALUE_LENGTH) return UNKNOWN;
      const [reference, name = ""] = REFERENCE.exec(text) ?? [];
      const inner = this.definitions.get(name)?.value ?? (this.isOpen ? UNKNOWN : undefined);
      if (!reference || inner === undefined) return text;
      text = text.replace(reference, () => inner);
    }
    return undefined;
  }

  get(name: string): string | undefined {
    const definition = this.definitions.get(name);
    if (!definition) return this.isOpen ? UNKNOWN : undefined;
    return this.expand(definition.value) ?? UNKNOWN;
  }

  /** The names whose values lead back to themselves. */
  circular(): string[] {
    const referred = (name: string): string[] =>
      (this.definitions.get(name)?.value.match(/\$\{[^}$ ]+\}/g) ?? []).map((reference) => reference.slice(2, -1));
    return [...this.definitions]
      .filter(([name, { value }]) => {
        if (this.expand(value) !== undefined) return false;
        const reached = new Set(referred(name));
        for (const next of reached)
          if (reached.size < MAX_SUBSTITUTIONS) for (const one of referred(next)) reached.add(one);
        return reached.has(name);
      })
      .map(([name]) => name);
  }

  /** The first name in a value that stays as it is, for want of a definition. */
  unresolvedIn(name: string): string | undefined {
    return REFERENCE.exec(this.get(name) ?? "")?.[1];
  }

  /** Where a value is written, past any properties that only pass it on. */
  placeOf(name: string): Place | undefined {
    let definition = this.definitions.get(name);
    for (let round = 0; round < MAX_SUBSTITUTIONS; round++) {
      const inner = this.definitions.get(soleName(definition?.value ?? "") ?? "");
      if (!inner) break;
      definition = inner;
    }
    return definition?.place;
  }
}

/** The name in text that is `${name}` and no more. */
export function soleName(text: string): string | undefined {
  return /^\$\{\s*([\w.-]+)\s*\}$/.exec(text.trim())?.[1];
}
