import { z } from "zod";
import { HadoopError } from "../core/errors";
import { MARK_KEY } from "../core/marks";
import { optional } from "../core/schema";
import { explain, type Problem, problemsIn } from "../core/validate";
import { type Bag, filterEntries, isBag, mapValues } from "../core/values";
import { parseYaml } from "../core/yaml";
import { type Fields, flatFields, mappingProblems, nestedFields, ROOT, typeName } from "./mappings";
import { aliasName } from "./names";
import { flatSettings, type Settings, settingProblems } from "./settings";

const MAX_TEXT_LENGTH = 8 * 1024 * 1024;

/** An index in one spelling, whether it was declared or read from the server. */
export interface Definition {
  settings: Settings;
  fields: Fields;
  /** `_meta`, without the owner mark. */
  meta: Bag;
  aliases: Record<string, Bag>;
  /** The mapping's type, which only servers before 7 have. */
  type?: string;
}

function checkedBy(problemsOf: (value: Bag) => Problem[]): z.ZodType<Bag> {
  return z.record(z.string(), z.unknown()).superRefine((value, context) => {
    for (const { path, message } of problemsOf(value)) context.addIssue({ code: "custom", path: [...path], message });
  });
}

const routing = z.union([z.string(), z.number()]);
const flag = z.union([z.boolean(), z.enum(["true", "false"])]);

export const aliasOptions = z
  .strictObject({
    filter: optional(z.record(z.string(), z.unknown()), "A query that limits what the alias shows."),
    routing: optional(routing, "Both routings at once."),
    index_routing: optional(routing, "The routing of writes."),
    search_routing: optional(routing, "The routing of searches."),
    is_write_index: optional(flag, "Whether writes to the alias go to this index."),
    is_hidden: optional(flag, "Whether wildcards pass over the alias."),
  })
  .meta({ title: "ElasticsearchIndexAlias" });

export const partsShape = {
  settings: optional(checkedBy(settingProblems), "Index settings, flat or nested, with or without `index.`."),
  mappings: optional(checkedBy(mappingProblems), "The mapping. Fields that documents add are left alone."),
  aliases: optional(z.record(aliasName, aliasOptions), "Aliases, by name. Others on the index are left alone."),
};

export const parts = z.strictObject(partsShape).meta({ title: "ElasticsearchIndexDefinition" });

export type Parts = z.infer<typeof parts>;

/** What a definition text holds, checked like the same thing given as arguments. */
export function parseDefinition<Shape>(text: string, schema: z.ZodType<Shape>): Shape {
  if (text.length > MAX_TEXT_LENGTH)
    throw new HadoopError("definition is over the limit of 8 MiB. Move parts of it into templates.");
  const value = parseYaml(text, "definition");
  const problems = problemsIn(schema, value).map((problem) => explain(problem, value, "all", ["definition"]));
  if (problems.length) throw new HadoopError(problems.join(" "));
  return value as Shape;
}

/** Reports each of these arguments that is given beside `definition`. */
export function besideDefinition(keys: readonly string[]): (args: Bag, context: z.RefinementCtx) => void {
  return (args, context) => {
    for (const key of args.definition === undefined ? [] : keys.filter((one) => args[one] !== undefined)) {
      context.addIssue({ code: "custom", path: [key], message: "cannot stand beside definition: move it in there" });
    }
  };
}

/** When it creates an index, the server silently drops a routing that is not text, and a flag that is. */
export function normalAlias({ routing: both, ...rest }: Bag): Bag {
  const given = filterEntries({ index_routing: both, search_routing: both, ...rest }, (part) => part !== undefined);
  return mapValues(given, (part, key) =>
    key.endsWith("routing") ? String(part) : key.startsWith("is_") ? String(part) === "true" : part,
  );
}

export function definitionOf({ settings, mappings, aliases }: Parts): Definition {
  const fields = flatFields(mappings);
  const { _meta: meta, ...root } = fields[ROOT] as Bag;
  return {
    settings: flatSettings(settings),
    fields: { ...fields, [ROOT]: root },
    meta: filterEntries(isBag(meta) ? meta : {}, (_, key) => key !== MARK_KEY),
    aliases: mapValues(aliases, normalAlias),
    type: typeName(mappings),
  };
}

export function mappingOf(fields: Fields, meta: Bag): Bag {
  return { ...nestedFields(fields), ...(Object.keys(meta).length > 0 && { _meta: meta }) };
}
