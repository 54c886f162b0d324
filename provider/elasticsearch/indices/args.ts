import { z } from "zod";
import { optional, resourceArgs } from "../../core/schema";
import { mapValues } from "../../core/values";
import { besideDefinition, type Definition, definitionOf, parseDefinition, parts, partsShape } from "../definition";
import { USUAL_TYPE, withoutDefaults } from "../mappings";
import { indexName, MAX_NAME_BYTES } from "../names";
import { asTexts } from "../spelling";

/** Leaves room for the version's suffix. */
const LONGEST_VERSIONED_NAME = MAX_NAME_BYTES - "-v99999".length;

export const schema = resourceArgs({
  name: indexName.describe("The index's name. With `migration`, the name of the alias that clients use."),
  ...partsShape,
  definition: optional(z.union([z.string(), parts]), "All three in one: JSON text, YAML text or an object."),
  migration: optional(
    z.enum(["reindex"]),
    "Make a change that needs a new index by copying the documents into one, and moving `name` over to it.",
    "such a change is a replacement",
  ),
  reopen: optional(
    z.boolean(),
    "Change static settings, such as `analysis` and `codec`, by closing the index for a moment.",
    "`false`",
  ),
})
  .superRefine(besideDefinition(Object.keys(partsShape)))
  .refine(({ name, migration }) => !migration || Buffer.byteLength(name) <= LONGEST_VERSIONED_NAME, {
    path: ["name"],
    message: `may be ${LONGEST_VERSIONED_NAME} bytes long at most with migration`,
  })
  .describe("An Elasticsearch or OpenSearch index, with its settings, mapping and aliases.");

export type Args = z.infer<typeof schema>;

export function declared({ definition, ...args }: Args): Definition {
  return definitionOf(typeof definition === "string" ? parseDefinition(definition, parts) : (definition ?? args));
}

export function meaningOf({ settings, fields, meta, aliases, type = USUAL_TYPE }: Definition): unknown {
  return asTexts({ settings, fields: mapValues(fields, withoutDefaults), meta, aliases, type });
}
