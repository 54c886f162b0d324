import * as pulumi from "@pulumi/pulumi";
import { UNKNOWN } from "../provider/core/wire";

export type Path = (string | number)[];

/** Deeper arguments fail their check; this only keeps a circular one from hanging the search. */
const SEARCH_DEPTH = 128;

/** What `apply` hides: during a preview it does not run for an unknown value. */
interface OutputInternals {
  isKnown: Promise<boolean>;
  promise(): Promise<unknown>;
}

function partsOf(input: unknown, path: Path): [string, unknown][] | undefined {
  if (typeof input !== "object" || input === null || pulumi.Resource.isInstance(input)) return undefined;
  if (path.length > SEARCH_DEPTH) throw new Error(`${path[0]} is nested too deeply, or contains itself.`);
  return Object.entries(input);
}

export async function secretPaths(input: unknown, path: Path = []): Promise<Path[]> {
  if (pulumi.Output.isInstance(input)) return (await pulumi.isSecret(input)) ? [path] : [];
  if (input instanceof Promise) return secretPaths(await input, path);
  const parts = partsOf(input, path) ?? [];
  return (await Promise.all(parts.map(([key, part]) => secretPaths(part, [...path, key])))).flat();
}

/** The plain value of an input, with `UNKNOWN` for each part that a preview does not know, as a provider gets it. */
export async function peek(input: unknown, path: Path = []): Promise<unknown> {
  if (pulumi.Output.isInstance(input)) {
    const output = input as unknown as OutputInternals;
    return (await output.isKnown) ? peek(await output.promise(), path) : UNKNOWN;
  }
  if (input instanceof Promise) return peek(await input, path);
  const parts = partsOf(input, path);
  if (!parts) return input;
  const plain = await Promise.all(parts.map(async ([key, part]) => [key, await peek(part, [...path, key])] as const));
  if (Array.isArray(input)) return plain.map(([, value]) => value);
  return Object.fromEntries(plain.filter(([, value]) => value !== undefined && value !== null));
}
