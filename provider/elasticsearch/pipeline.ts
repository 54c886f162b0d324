import { z } from "zod";
import { MARK_KEY } from "../core/marks";
import { optional, resourceArgs } from "../core/schema";
import { type Bag, entry } from "../core/values";
import { besideDefinition } from "./definition";
import { type Content, documentLifecycle } from "./document";
import { aliasName } from "./names";
import { anyObject } from "./template-parts";

/** Only the newest servers keep a `_meta` on a pipeline, so the mark is the last line of its description. */
const MARK_LINE = `${MARK_KEY}: `;

const processors = z.array(
  z
    .record(z.string(), anyObject)
    .refine((one) => Object.keys(one).length === 1, "must name one processor, such as { set: { field, value } }"),
);

const contentShape = {
  description: optional(z.string(), "What it is for."),
  processors: optional(processors, "Its steps, in order, as the server takes them."),
  onFailure: optional(processors.min(1), "The steps to run when one of those fails."),
  version: optional(z.int(), "A number of your own, which the server only keeps."),
  meta: optional(anyObject, "Notes of your own, kept as `_meta`. Needs Elasticsearch 7.15."),
};

const definition = z.strictObject({
  description: contentShape.description,
  processors,
  on_failure: contentShape.onFailure,
  version: contentShape.version,
  _meta: contentShape.meta,
});

const schema = resourceArgs({
  name: aliasName.describe("The pipeline's id."),
  ...contentShape,
  definition: optional(
    z.union([z.string(), anyObject.pipe(definition)]),
    "The server's own form, in place of the above: JSON text, YAML text or an object.",
  ),
})
  .superRefine(besideDefinition(Object.keys(contentShape)))
  .refine((args) => args.processors ?? args.definition, {
    path: ["processors"],
    message: "is needed without definition",
  })
  .describe("An Elasticsearch ingest pipeline.");

function contentOf({ description, processors: steps, on_failure: onFailure, version, _meta: meta }: Bag): Content {
  return { description, processors: steps, onFailure, version, meta };
}

function bodyOf({ description, processors: steps, onFailure, version, meta }: Content): Bag {
  return { description, processors: steps, on_failure: onFailure, version, _meta: meta };
}

export const lifecycle = documentLifecycle<z.infer<typeof schema>>({
  noun: "Elasticsearch pipeline",
  schema,
  identity: ["name"],
  folder: () => "_ingest/pipeline",
  definitionSchema: () => definition,
  contentOf,
  bodyOf,
  normal: (content) => ({ ...contentOf(bodyOf(content)), description: content.description ?? "" }),

  async read(client, call, { name }) {
    const body = entry(await client.find<Record<string, Bag>>(call), name);
    if (!body) return undefined;
    const lines = String(body.description ?? "").split("\n");
    const mark = lines.at(-1)?.startsWith(MARK_LINE) ? lines.pop()?.slice(MARK_LINE.length) : undefined;
    return { content: contentOf({ ...body, description: lines.join("\n") }), mark };
  },

  async marked(_, content, mark) {
    const description = [content.description || [], MARK_LINE + mark].flat().join("\n");
    return bodyOf({ ...content, description });
  },
});
