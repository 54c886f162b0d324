// Jinja2 in one scalar, under any of HADeploy's delimiters.
import { HadoopError } from "../../core/errors";
import { didYouMean } from "../../core/validate";
import { type Bag, valueAt } from "../../core/values";
import { run } from "../../sources/template/engine";
import { type Delimiters, respell } from "../../sources/template/respell";
import { SyntaxFault } from "../../sources/template/tags";
import { translate } from "../../sources/template/translate";

export const DOLLAR: Delimiters = { output: ["${", "}"], statement: ["%{", "}"], comment: ["#{", "}"] };
export const ANGLES: Delimiters = { output: ["<<", ">>"], statement: ["%<", ">>"], comment: ["#<", ">>"] };
export const TRIPLE: Delimiters = { output: ["{{{", "}}}"], statement: ["{{%", "%}}"], comment: ["{{#", "#}}"] };

const MAX_RESULT_LENGTH = 16 * 1024 * 1024;
const NAME = /[A-Za-z_]\w*/g;

export function namesIn(text: string): string[] {
  return [...new Set(text.match(NAME))];
}

export function holdsTags(text: string, { output, statement, comment }: Delimiters): boolean {
  return [output, statement, comment].some(([opening]) => text.includes(opening));
}

/** Most scalars only name variables, and starting the engine for each would cost a hundred times as much. */
function withPlainNames(text: string, vars: Bag, delimiters: Delimiters): string | undefined {
  const [opening, closing] = delimiters.output;
  const [first = "", ...parts] = text.split(opening);
  let result = holdsTags(first, delimiters) ? undefined : first;
  for (const part of parts) {
    const end = part.indexOf(closing);
    const [path, rest] = [part.slice(0, end).trim(), part.slice(end + closing.length)];
    const value = end > 0 && /^[A-Za-z_]\w*(\.[A-Za-z_]\w*)*$/.test(path) && valueAt(vars, path.split("."));
    const isPlain = typeof value === "string" || Number.isInteger(value);
    if (result === undefined || !isPlain || holdsTags(rest, delimiters)) return undefined;
    result += value + rest;
    if (result.length > MAX_RESULT_LENGTH) break;
  }
  return result;
}

function withEngine(text: string, vars: Bag, delimiters: Delimiters, floats: ReadonlySet<string>): string {
  const used = namesIn(text).filter((name) => Object.hasOwn(vars, name));
  const prelude = used.flatMap((name) => (floats.has(name) ? `{% set ${name} = ${name} | float %}` : [])).join("");
  const templates = new Map<string, string>();
  const raw = `${delimiters.statement[0]} raw ${delimiters.statement[1]}`;
  try {
    templates.set("", translate(prelude + respell(text, delimiters), "", false));
  } catch (error) {
    if (!(error instanceof SyntaxFault)) throw error;
    throw new HadoopError(`syntax error: ${error.message}. Correct it, or put text that is no expression in ${raw}.`);
  }
  const result = run({
    path: "",
    templates,
    vars: Object.fromEntries(used.map((name) => [name, vars[name]])),
    locate: () => undefined,
  });
  if (typeof result === "string") return result;
  if (!result.undefinedName) throw new HadoopError(`${result.reason}. Correct the expression.`);
  const advice =
    didYouMean(result.undefinedName, Object.keys(vars)) ??
    `Define it in vars before its use, or put this text in ${raw}.`;
  throw new HadoopError(`${result.reason}. ${advice}`);
}

/** `floats` names the variables whose text, such as "1.0", is a number. */
export function expand(
  text: string,
  vars: Bag,
  delimiters: Delimiters,
  floats: ReadonlySet<string> = new Set(),
): string {
  if (!holdsTags(text, delimiters)) return text;
  const result = withPlainNames(text, vars, delimiters) ?? withEngine(text, vars, delimiters, floats);
  if (result.length <= MAX_RESULT_LENGTH) return result;
  throw new HadoopError(
    "this value grows to over 16 MiB, which is the limit. Look for variables that repeat each other.",
  );
}
