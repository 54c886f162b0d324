import { HadoopError } from "./errors";
import { beyondLimits } from "./validate";

/**
 * JSON is YAML too, so one parser serves both and gives line numbers. With `asText`, every scalar but null stays as
 * it is written, so that 007 and 1.10 are not read as numbers.
 */
export function parseYaml(text: string, name: string, asText = false): unknown {
  if (text.includes("\0")) throw new HadoopError(`${name} holds UTF-16 that was read as UTF-8. Save it as UTF-8.`);
  if (text.includes("\uFFFD"))
    throw new HadoopError(`${name} has characters that were lost in decoding. Save it as UTF-8.`);
  const yaml = require("js-yaml") as typeof import("js-yaml");
  let value: unknown;
  try {
    const schema = asText ? yaml.FAILSAFE_SCHEMA.withTags(yaml.nullJsonTag) : yaml.CORE_SCHEMA;
    value = yaml.load(text, { schema: schema.withTags(yaml.mergeTag) });
  } catch (error) {
    // Not its message, which quotes the text, and that may be secret.
    const { reason, mark } = error as InstanceType<typeof yaml.YAMLException>;
    const place = mark ? ` at line ${mark.line + 1}, column ${mark.column + 1}` : "";
    throw new HadoopError(`${name} is neither JSON nor YAML: ${reason}${place}. Correct it there.`);
  }
  const tooMuch = beyondLimits(value);
  if (tooMuch) throw new HadoopError(`${name} ${tooMuch}, which is over the limit. Simplify it.`);
  return value;
}
