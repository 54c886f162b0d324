import type { Mark } from "../core/marks";
import { fingerprint } from "../core/values";
import type { App } from "./client";

export const TAG_PREFIX = "pulumi-hadoop.";
export const MAX_TAG_LENGTH = 100;
/** YARN allows ten, and the mark takes three. */
export const MAX_USER_TAGS = 7;

/** Whose an application is, and which arguments started it. */
export interface Stamp {
  mark: Mark;
  revision: string | undefined;
}

function stackPrint({ project, stack }: Mark): string {
  return fingerprint([project, stack]).slice(0, 16);
}

/** YARN lower-cases and limits tags, so the names are for people, and their fingerprint decides. */
export function tagsFor({ mark, revision }: Stamp): string[] {
  const readable = (key: "project" | "stack"): string =>
    `${TAG_PREFIX}${key}:${mark[key].toLowerCase().replace(/[^\w.-]/g, "_")}`.slice(0, MAX_TAG_LENGTH);
  return [readable("project"), readable("stack"), `${TAG_PREFIX}owner:${stackPrint(mark)}:${mark.token}:${revision}`];
}

/** `ours` supplies the true spelling of this stack's names. */
export function stampIn({ applicationTags = "" }: App, ours: Mark): Stamp | undefined {
  const tag = (key: string): string[] | undefined =>
    applicationTags
      .split(",")
      .find((text) => text.startsWith(`${TAG_PREFIX}${key}:`))
      ?.split(":")
      .slice(1);
  const [print, token, revision] = tag("owner") ?? [];
  if (!token) return undefined;
  if (print === stackPrint(ours)) return { mark: { ...ours, token }, revision };
  const [project = "?", stack = "?"] = [tag("project")?.[0], tag("stack")?.[0]];
  const lookalike = project === ours.project && stack === ours.stack;
  return {
    mark: { project, stack: lookalike ? `${stack} (in other letter case)` : stack, resource: "", token },
    revision,
  };
}
