import { z } from "zod";
import { optional, resourceArgs } from "../core/schema";
import { problemsIn } from "../core/validate";
import { type Bag, entry, filterEntries, isBag } from "../core/values";
import { besideDefinition, parts, partsShape } from "./definition";
import { type Content, documentLifecycle } from "./document";
import { withLegacyMark, withoutLegacyMark } from "./legacy-mark";
import { indexName } from "./names";
import {
  anyObject,
  markedContent,
  normalParts,
  partsIn,
  partsToSend,
  requireComposable,
  templateShape,
  unmarked,
} from "./template-parts";

const pattern = z.string().regex(/^[^_\s\\/?"<>|,#][^\s\\/?"<>|,#]*$/, 'must be an index name with "*" in it at most');
const patterns = z.array(pattern).min(1);
const priority = z.int().min(0);

const common = { index_patterns: z.union([pattern, patterns]), version: z.int().optional() };
const legacyDefinition = z.strictObject({ ...common, ...partsShape, order: z.int().optional() });
const composableDefinition = z.strictObject({
  ...common,
  template: parts.optional(),
  priority: priority.optional(),
  composed_of: z.array(indexName).optional(),
  data_stream: anyObject.optional(),
  allow_auto_create: z.boolean().optional(),
  _meta: anyObject.optional(),
});

const contentShape = {
  indexPatterns: optional(patterns, 'The names of the indices that it shapes, such as `"logs-*"`.'),
  priority: optional(priority, "Of the templates that match an index, only the highest applies.", "`0`"),
  order: optional(z.int(), "With `legacy`: all templates that match are merged, the highest last.", "`0`"),
  composedOf: optional(z.array(indexName), "The component templates that are merged in first, in this order."),
  dataStream: optional(z.union([z.boolean(), anyObject]), "Make data streams, with these options.", "`false`"),
  allowAutoCreate: optional(z.boolean(), "Whether a write may create a matching index.", "the cluster's setting"),
  ...templateShape,
};
const COMPOSABLE_ONLY = ["priority", "composedOf", "dataStream", "allowAutoCreate", "meta"] as const;

const schema = resourceArgs({
  name: indexName.describe("The template's name."),
  legacy: optional(z.boolean(), "Use `_template`, the only kind before 7.8, in place of `_index_template`.", "`false`"),
  ...contentShape,
  definition: optional(
    z.union([z.string(), anyObject]),
    "The server's own form, in place of all but `name` and `legacy`: JSON text, YAML text or an object.",
  ),
})
  .superRefine(besideDefinition(Object.keys(contentShape)))
  .superRefine((args, context) => {
    const report = (key: string, message: string): void => context.addIssue({ code: "custom", path: [key], message });
    if (!args.indexPatterns && args.definition === undefined) report("indexPatterns", "is needed without definition");
    if (!args.legacy && args.order !== undefined) report("order", "is for legacy templates: use priority");
    for (const key of COMPOSABLE_ONLY.filter((one) => args.legacy && args[one] !== undefined)) {
      report(key, `is not for legacy templates: ${key === "priority" ? "use order" : "leave it out"}`);
    }
  })
  .describe("An Elasticsearch index template, which shapes the indices that are created after it.");

type Args = z.infer<typeof schema>;

const definitionSchema = ({ legacy }: Args): z.ZodType<Bag> => (legacy ? legacyDefinition : composableDefinition);

function contentOf(body: Bag, { legacy }: Args): Content {
  return {
    ...partsIn(legacy ? body : (body.template as Bag)),
    indexPatterns: [body.index_patterns].flat(),
    priority: body.priority,
    order: body.order,
    composedOf: body.composed_of,
    dataStream: body.data_stream,
    allowAutoCreate: body.allow_auto_create,
    version: body.version,
    meta: body._meta,
  };
}

function bodyOf(content: Content, { legacy }: Args): Bag {
  const { indexPatterns, version, dataStream } = content;
  if (legacy) return { index_patterns: indexPatterns, version, order: content.order, ...partsIn(content) };
  return {
    index_patterns: indexPatterns,
    version,
    priority: content.priority,
    composed_of: content.composedOf,
    data_stream: dataStream === true ? {} : dataStream || undefined,
    allow_auto_create: content.allowAutoCreate,
    template: partsIn(content),
    _meta: content.meta,
  };
}

/** Without the defaults that servers spell out. */
function normalStream(stream: unknown): Bag | undefined {
  if (!isBag(stream)) return stream ? {} : undefined;
  return filterEntries(stream, (value) => value !== false && !(isBag(value) && value.name === "@timestamp"));
}

export const lifecycle = documentLifecycle<Args>({
  noun: "Elasticsearch template",
  schema,
  identity: ["name", "legacy"],
  folder: ({ legacy }) => (legacy ? "_template" : "_index_template"),
  definitionSchema,
  contentOf,
  bodyOf,

  check(args, content) {
    const { legacy, definition } = args;
    const problems = isBag(definition) ? problemsIn(definitionSchema(args), definition) : [];
    if (problems.length) return problems.map((problem) => ({ ...problem, path: ["definition", ...problem.path] }));
    const flags = Object.values(partsIn(content()).aliases ?? {}).flatMap((options) => Object.keys(options));
    const dropped = flags.find((key) => key.startsWith("is_"));
    const message = `cannot go with ${dropped} on an alias, which servers drop from such a template: leave that out`;
    return legacy && dropped ? [{ path: ["legacy"], message }] : [];
  },

  normal: (content) => ({
    ...normalParts(content),
    indexPatterns: [...new Set([content.indexPatterns].flat())].sort(),
    priority: content.priority ?? 0,
    order: content.order ?? 0,
    composedOf: content.composedOf ?? [],
    dataStream: normalStream(content.dataStream),
    allowAutoCreate: content.allowAutoCreate,
  }),

  async read(client, call, args) {
    if (args.legacy) {
      const body = entry(await client.find<Record<string, Bag>>(call), args.name);
      return body && withoutLegacyMark(contentOf(body, args));
    }
    await requireComposable(client);
    const [found] = (await client.find<{ index_templates?: Bag[] }>(call))?.index_templates ?? [];
    return found && unmarked(contentOf(found.index_template as Bag, args));
  },

  async marked(client, content, mark, args) {
    if (!args.legacy) return bodyOf(await markedContent(client, content, mark), args);
    const bearing = withLegacyMark(content, mark, (await client.features()).typed);
    return bodyOf({ ...bearing, ...(await partsToSend(client, bearing)) }, args);
  },
});
