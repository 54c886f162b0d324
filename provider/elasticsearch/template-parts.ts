import { z } from "zod";
import { Refusal } from "../core/errors";
import { MARK_KEY } from "../core/marks";
import { optional } from "../core/schema";
import { type Bag, filterEntries, isBag } from "../core/values";
import type { ElasticsearchClient } from "./client";
import { definitionOf, type Parts, partsShape } from "./definition";
import type { Content } from "./document";
import { typeName, USUAL_TYPE, untyped } from "./mappings";
import { asTexts } from "./spelling";

// What index templates and component templates share.

export const anyObject = z.record(z.string(), z.unknown());

export const templateShape = {
  settings: partsShape.settings.describe("The settings of new indices, flat or nested, with or without `index.`."),
  mappings: partsShape.mappings.describe("The mapping of new indices."),
  aliases: partsShape.aliases.describe("The aliases of new indices, by name."),
  version: optional(z.int(), "A number of your own, which the server only keeps."),
  meta: optional(anyObject, "Notes of your own, kept as `_meta`."),
};

export function partsIn({ settings, mappings, aliases }: Bag = {}): Parts {
  return { settings, mappings, aliases } as Parts;
}

export function normalParts(content: Content): Bag {
  const { settings, fields, meta, aliases, type = USUAL_TYPE } = definitionOf(partsIn(content));
  return {
    settings: asTexts(filterEntries(settings, (value) => value !== null)),
    mappings: asTexts({ fields, meta, type }),
    aliases,
    version: content.version,
    meta: content.meta ?? {},
  };
}

/** The parts as this server wants them. */
export async function partsToSend(client: ElasticsearchClient, content: Content): Promise<Parts> {
  const { mappings, ...rest } = partsIn(content);
  const { settings, aliases } = definitionOf(rest);
  return {
    settings: filterEntries(settings, (value) => value !== null),
    mappings: mappings && (await client.shaped(untyped(mappings), typeName(mappings))),
    aliases,
  };
}

/** Takes the mark out of a content's `meta`. */
export function unmarked(content: Content): { content: Content; mark: unknown } {
  const { [MARK_KEY]: mark, ...meta } = isBag(content.meta) ? content.meta : {};
  return { content: { ...content, meta }, mark };
}

export async function markedContent(client: ElasticsearchClient, content: Content, mark: string): Promise<Content> {
  return { ...content, ...(await partsToSend(client, content)), meta: { ...(content.meta as Bag), [MARK_KEY]: mark } };
}

/** An old server would take the path of a composable template for that of a document. */
export async function requireComposable(client: ElasticsearchClient): Promise<void> {
  if (!(await client.features()).typed) return;
  throw new Refusal("this server is older than 7.8, and has only legacy templates. Declare one with legacy: true.");
}
