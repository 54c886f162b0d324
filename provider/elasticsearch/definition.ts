import { z } from "zod";
import { HadoopError } from "../core/errors";
import { MARK_KEY } from "../core/marks";
import { optional } from "../core/schema";
import { beyondLimits, explain, type Problem, problemsIn } from "../core/validate";
import { type Bag, filterEntries, isBag, mapValues } from "../core/values";
import { type Fields, flatFields, mappingProblems, ROOT } from "./mappings";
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
}

function checkedBy(problemsOf: (value: Bag) => Problem[]): z.ZodType<Bag> {
  return z.record(z.string(), z.unknown()).superRefine((value, context) => {
    for (const { path, message } of problemsOf(value)) context.addIssue({ code: "custom", path: [...path], message });
  });
}

const routing = z.union([z.string(), z.number()]);
const flag = z.union([z.boolean(), z.enum(["true", "false"])]);

const alias = z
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
  aliases: optional(z.record(aliasName, alias), "Aliases, by name. Others on the index are left alone."),
};

export const parts = z.strictObject(partsShape).meta({ title: "ElasticsearchIndexDefinition" });

export type Parts = z.infer<typeof parts>;

/** JSON is YAML too, so one parser serves both and gives line numbers. */
function parseText(text: string): unknown {
  if (text.length > MAX_TEXT_LENGTH) throw new HadoopError("definition is over the limit of 8 MiB.");
  if (text.includes("\0")) throw new HadoopError("definition holds UTF-16 that was read as UTF-8. Save it as UTF-8.");
  if (text.includes("\uFFFD"))
    throw new HadoopError("definition has characters that were lost in decoding. Save it as UTF-8.");
  const yaml = require("js-yaml") as typeof import("js-yaml");
  try {
    return yaml.load(text, { schema: yaml.CORE_SCHEMA.withTags(yaml.mergeTag) });
  } catch (error) {
    // Not its message, which quotes the text, and that may be secret.
    const { reason, mark } = error as InstanceType<typeof yaml.YAMLException>;
    const place = mark ? ` at line ${mark.line + 1}, column ${mark.column + 1}` : "";
    throw new HadoopError(`definition is neither JSON nor YAML: ${reason}${place}. Correct it there.`);
  }
}

/** The parts that a definition text holds, checked like those given as arguments. */
export function partsInText(text: string): Parts {
  const value = parseText(text);
  const tooMuch = beyondLimits(value);
  if (tooMuch) throw new HadoopError(`definition ${tooMuch}, which is over the limit.`);
  const problems = problemsIn(parts, value).map((problem) => explain(problem, value, "all", ["definition"]));
  if (problems.length) throw new HadoopError(problems.join(" "));
  return value as Parts;
}

/** When it creates an index, the server silently drops a routing that is not text, and a flag that is. */
function normalAlias({ routing: both, ...rest }: Bag): Bag {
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
  };
}
