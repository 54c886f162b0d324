import { HadoopError } from "./errors";
import type { Lifecycle } from "./lifecycle";
import type { CommonArgs } from "./schema";
import type { Site } from "./site";
import { type Bag, filterEntries, type Path } from "./values";
import { ENVELOPE_KEY, type Envelope, PROVIDER_KEY } from "./wire";

/** Raise this, and migrate in `decodeState`, when the meaning of stored state changes. */
const STATE_FORMAT = 1;

/** A resource as the program states it. */
export interface Declared {
  args: CommonArgs & Bag;
  derived: Record<string, string>;
  urn: string;
  secrets: Path[];
  timeouts: NonNullable<Envelope["timeouts"]>;
  retained?: boolean;
}

/** What we remember about a resource besides its declaration. */
interface Tracking {
  token: string;
  /** The token that the object really bears (null: none), where its service cannot rewrite a mark. */
  bears?: string | null;
  /** The token of the object that this one replaced, whose delete may still be pending. */
  supersedes?: string;
  /** Why the next `up` must update even if no argument changes. */
  repairs?: string[];
  memo: object;
  site?: Site;
}

export interface Deployed extends Declared, Tracking {
  reported: Record<string, string | undefined>;
}

/** A resource's part on one host of its group. */
export function onHost<Whole extends Declared>(whole: Whole, host: string): Whole {
  return { ...whole, args: { ...whole.args, host } };
}

export function isDerived(lifecycle: Lifecycle, output: string, args: Bag): boolean {
  const spec = lifecycle.outputs[output];
  return spec?.derive !== undefined && (spec.derivedIf?.(args) ?? true);
}

function outputsIn(lifecycle: Lifecycle, bag: Bag, derived: boolean): Record<string, string> {
  const wanted = (key: string): boolean =>
    Object.hasOwn(lifecycle.outputs, key) && isDerived(lifecycle, key, bag) === derived;
  return filterEntries(bag, (value, key) => wanted(key) && typeof value === "string") as Record<string, string>;
}

export function decodeInputs(lifecycle: Lifecycle, bag: Bag): Declared {
  const { urn = "", secrets = [], timeouts = {}, retained } = (bag[ENVELOPE_KEY] ?? {}) as Partial<Envelope>;
  const isArgument = (value: unknown, key: string): boolean =>
    value !== null && key !== ENVELOPE_KEY && key !== PROVIDER_KEY && !Object.hasOwn(lifecycle.outputs, key);
  const derived = outputsIn(lifecycle, bag, true);
  return { args: filterEntries(bag, isArgument), derived, urn, secrets, timeouts, retained };
}

export function decodeState(lifecycle: Lifecycle, bag: Bag): Deployed {
  const { format, token, bears, supersedes, repairs, memo, site } = bag[ENVELOPE_KEY] as Tracking & { format: number };
  if (format > STATE_FORMAT) {
    throw new HadoopError("This stack was deployed by a newer release of pulumi-hadoop. Upgrade the package.");
  }
  const reported = outputsIn(lifecycle, bag, false);
  return { ...decodeInputs(lifecycle, bag), reported, token, bears, supersedes, repairs, memo, site };
}

/** Pulumi fails on anything but plain JSON, and only after the work is done. */
function plain(bag: Bag): Bag {
  return JSON.parse(JSON.stringify(bag));
}

function envelopeOf({ urn, secrets, timeouts, retained }: Declared): Envelope {
  const timed = Object.keys(timeouts).length > 0;
  return { urn, retained, ...(secrets.length > 0 && { secrets }), ...(timed && { timeouts }) };
}

export function encodeInputs(lifecycle: Lifecycle, declared: Declared): Bag {
  // An output stays secret only while an input of its name is, so those stand-ins must survive a refresh.
  const standIns = Object.entries(lifecycle.outputs)
    .filter(([name]) => !isDerived(lifecycle, name, declared.args))
    .filter(([, { from }]) => declared.secrets.some(([key]) => from?.includes(key as never)))
    .map(([name]) => [name, ""]);
  return plain({
    ...Object.fromEntries(standIns),
    ...declared.args,
    ...declared.derived,
    [ENVELOPE_KEY]: envelopeOf(declared),
  });
}

export function encodeState(deployed: Deployed): Bag {
  const { args, derived, reported, token, bears, supersedes, repairs, memo, site } = deployed;
  const envelope = { format: STATE_FORMAT, ...envelopeOf(deployed), token, bears, supersedes, repairs, memo, site };
  return plain({ ...args, ...derived, ...reported, [ENVELOPE_KEY]: envelope });
}
