import { closest, distance } from "fastest-levenshtein";
import type { z } from "zod";
import { HIDDEN } from "./secrets";
import { holdsUnknown, type Path, UNKNOWN, valueAt } from "./values";

export const MAX_DEPTH = 100;
export const MAX_VALUES = 500_000;
const LONGEST_SHOWN = 120;

/** Something wrong with an input. The message continues "<property> is <value>, but it ...". */
export interface Problem {
  path: Path;
  message: string;
}

type Issue = z.core.$ZodIssue;

const KINDS: Record<string, string> = {
  array: "a list",
  boolean: "true or false",
  int: "a whole number",
  number: "a number",
  object: "an object",
  record: "an object",
  string: "text",
};

/** The nearest known word if it is near, and the first that holds the word or is held by it. */
export function suggestions(word: string, known: readonly string[]): string[] {
  const lowered = known.map((name) => name.toLowerCase());
  const wanted = word.toLowerCase();
  const nearest = closest(wanted, lowered) ?? "";
  const near = distance(wanted, nearest) <= Math.max(2, Math.floor(wanted.length / 3));
  const related = lowered.find((name) => wanted.length > 2 && (name.includes(wanted) || wanted.includes(name)));
  return [...new Set([near ? nearest : undefined, related])].flatMap(
    (name) => known[lowered.indexOf(name ?? "")] ?? [],
  );
}

export function didYouMean(word: string, known: readonly string[]): string | undefined {
  const meant = suggestions(word, known);
  return meant.length ? `Did you mean "${meant.join('" or "')}"?` : undefined;
}

function wording(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case "invalid_type":
      return `must be ${KINDS[issue.expected] ?? issue.expected}`;
    case "invalid_value":
      return `must be one of ${issue.values.map((value) => JSON.stringify(value)).join(", ")}`;
    case "too_small":
      return issue.origin === "array" ? `needs ${issue.minimum} or more entries` : `must be at least ${issue.minimum}`;
    case "too_big":
      return issue.origin === "array"
        ? `may have ${issue.maximum} entries at most`
        : `must be at most ${issue.maximum}`;
    case "unrecognized_keys":
      // Only here is the object's schema at hand; `flatten` reads the names back.
      return Object.keys((issue.inst as z.ZodObject).shape).join(", ");
    default:
      return undefined;
  }
}

interface Finding extends Problem {
  /** The fault is in the key, so it stands whatever the value turns out to be. */
  inKey?: boolean;
}

function flatten(issue: Issue, base: Path): Finding[] {
  const path = [...base, ...(issue.path as Path)];
  switch (issue.code) {
    case "unrecognized_keys":
      return issue.keys.map((key) => {
        const help = didYouMean(key, issue.message.split(", ")) ?? `The known keys are ${issue.message}.`;
        return { path: [...path, key], message: `is not a known key. ${help}`, inKey: true };
      });
    case "invalid_key":
      return issue.issues.map(({ message }) => ({ path, message: `has a bad name: it ${message}.`, inKey: true }));
    case "invalid_union": {
      const wrongKind = (branch: Issue[]): boolean => branch[0]?.code === "invalid_type" && !branch[0].path.length;
      const [meant] = issue.errors.filter((branch) => !wrongKind(branch)).sort((a, b) => a.length - b.length);
      if (meant) return meant.flatMap((inner) => flatten(inner, path));
      const kinds = new Set(issue.errors.map((branch) => branch[0]?.message.replace("must be ", "")));
      return [{ path, message: `must be ${[...kinds].join(", or ")}` }];
    }
    default:
      return [{ path, message: issue.message }];
  }
}

function pathName(path: Path): string {
  const step = (key: string | number, index: number): string =>
    typeof key === "string" && /^[A-Za-z_][\w:]*$/.test(key) ? `${index ? "." : ""}${key}` : `[${JSON.stringify(key)}]`;
  return path.map(step).join("");
}

/** Why a value is too deep or too large to look into, if it is. Counts a shared part each time that it is used. */
export function beyondLimits(root: unknown): string | undefined {
  const pending: [unknown, number][] = [[root, 0]];
  for (let seen = 1, next = pending.pop(); next; next = pending.pop()) {
    const [value, depth] = next;
    if (depth > MAX_DEPTH) return `is nested more than ${MAX_DEPTH} levels deep`;
    if (typeof value !== "object" || value === null) continue;
    for (const part of Object.values(value)) {
      if (++seen > MAX_VALUES) return `holds more than ${MAX_VALUES} values`;
      pending.push([part, depth + 1]);
    }
  }
  return undefined;
}

/** One sentence on a problem: the property, its value unless that is secret, and the fix. */
export function explain(problem: Finding, root: unknown, secrets: readonly Path[] | "all", prefix: Path = []): string {
  const { path, message } = problem;
  const name = pathName([...prefix, ...path]);
  if (problem.inKey) return `${name} ${message}`;
  const claim = `${message}${message.includes("did you mean") ? "?" : "."}`;
  const value = valueAt(root, path);
  if (value === undefined) return `${name} is missing: it ${claim}`;
  if (secrets === "all") return `${name} ${claim}`;
  const hidden = secrets.some((secret) =>
    secret.every((key, i) => i >= path.length || String(key) === String(path[i])),
  );
  const json = JSON.stringify(value);
  const shown = hidden ? HIDDEN : json.length > LONGEST_SHOWN ? `${json.slice(0, LONGEST_SHOWN)}…` : json;
  return `${name} is ${shown}, but it ${claim}`;
}

/** What is wrong with a value, passing over the parts that a preview does not know yet. */
export function problemsIn(schema: z.ZodType, root: unknown): Finding[] {
  const issues = schema.safeParse(root, { error: wording }).error?.issues ?? [];
  const undecided = ({ path, inKey }: Finding): boolean =>
    path.some((_, length) => valueAt(root, path.slice(0, length)) === UNKNOWN) ||
    (!inKey && holdsUnknown(valueAt(root, path)));
  return issues.flatMap((issue) => flatten(issue, [])).filter((finding) => !undecided(finding));
}
