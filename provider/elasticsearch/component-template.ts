import { z } from "zod";
import { optional, resourceArgs } from "../core/schema";
import type { Bag } from "../core/values";
import { besideDefinition, parts } from "./definition";
import { type Content, documentLifecycle } from "./document";
import { indexName } from "./names";
import {
  anyObject,
  markedContent,
  normalParts,
  partsIn,
  requireComposable,
  templateShape,
  unmarked,
} from "./template-parts";

const definition = z.strictObject({ template: parts, version: z.int().optional(), _meta: anyObject.optional() });

const schema = resourceArgs({
  name: indexName.describe("The component template's name."),
  ...templateShape,
  definition: optional(
    z.union([z.string(), anyObject.pipe(definition)]),
    "The server's own form, in place of the above: JSON text, YAML text or an object.",
  ),
})
  .superRefine(besideDefinition(Object.keys(templateShape)))
  .describe("A building block of Elasticsearch index templates.");

function contentOf(body: Bag): Content {
  return { ...partsIn(body.template as Bag), version: body.version, meta: body._meta };
}

function bodyOf(content: Content): Bag {
  return { template: partsIn(content), version: content.version, _meta: content.meta };
}

export const lifecycle = documentLifecycle<z.infer<typeof schema>>({
  noun: "Elasticsearch component template",
  schema,
  identity: ["name"],
  folder: () => "_component_template",
  definitionSchema: () => definition,
  contentOf,
  bodyOf,
  normal: normalParts,

  async read(client, call) {
    await requireComposable(client);
    const [found] = (await client.find<{ component_templates?: Bag[] }>(call))?.component_templates ?? [];
    return found && unmarked(contentOf(found.component_template as Bag));
  },

  marked: async (client, content, mark) => bodyOf(await markedContent(client, content, mark)),
});
