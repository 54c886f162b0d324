import { randomBytes } from "node:crypto";
import { type Bag, isBag, mapValues } from "./values";

/** Who an object belongs to. Stored on the cluster, so later releases must go on reading this shape. */
export interface Mark {
  project: string;
  stack: string;
  /** The resource's name in the program. */
  resource: string;
  /** Made anew at each create. */
  token: string;
}

/** The key of the mark in a service's own map of attributes. */
export const MARK_KEY = "pulumi-hadoop.owner";

/** Starts every other key that we keep on an object. */
export const OWN_PREFIX = "pulumi-hadoop.";

export function newToken(): string {
  return randomBytes(12).toString("hex");
}

export function markFor(urn: string, token: string): Mark {
  const [stack = "", project = "", , ...name] = urn.replace(/^urn:pulumi:/, "").split("::");
  return { project, stack, resource: name.join("::"), token };
}

export function encodeMark({ project, stack, resource, token }: Mark): string {
  return JSON.stringify({ project, stack, resource, token });
}

/** A service's own map of attributes, as text, with the mark among them. */
export function withMark(attributes: Readonly<Bag> | undefined, mark: Mark): Record<string, string> {
  return { ...mapValues(attributes, String), [MARK_KEY]: encodeMark(mark) };
}

/** A damaged mark counts as a stranger's, never as no mark. */
export function decodeMark(text: string | undefined): Mark | undefined {
  if (text === undefined) return undefined;
  let stored: unknown;
  try {
    stored = JSON.parse(text);
  } catch {
    stored = undefined;
  }
  const field = (key: keyof Mark): string => (isBag(stored) && typeof stored[key] === "string" ? stored[key] : "?");
  return { project: field("project"), stack: field("stack"), resource: field("resource"), token: field("token") };
}

export function sameStack(a: Mark | undefined, b: Mark): boolean {
  return a?.project === b.project && a.stack === b.stack;
}

export function ownerOf(mark: Mark): string {
  return `stack "${mark.stack}" of project "${mark.project}"`;
}

/** The token of a folder that exists only because something was put inside it. It goes when it is empty. */
export const IMPLIED = "implied";

export function impliedMark(mark: Mark): Mark {
  return { ...mark, resource: "", token: IMPLIED };
}

export function isImplied(mark: Mark | undefined): boolean {
  return mark?.token === IMPLIED;
}
