import { closest, distance } from "fastest-levenshtein";
import { counted } from "../../core/errors";
import { suggestions } from "../../core/validate";
import { UNKNOWN } from "../../core/values";
import { ARITIES, CONSTANTS, type Dialect } from "./dialects";
import type { Embedded, Expression, Literal } from "./expression";
import { isKnown } from "./files";
import type { Variables } from "./variables";

const SPELLED = new Map(Object.entries({ "<": "lt", ">": "gt", "<=": "le", ">=": "ge", "&&": "and" }));
/** Comparing against more names than this would take long, and find a chance likeness. */
const MAX_CANDIDATES = 2000;

export interface Environment {
  dialect: Dialect;
  variables: Variables;
  /** How messages name the job whose variables these are. */
  job: string;
  /** Sees each call of one of Oozie's functions, and gives its result if it knows it. */
  call?(name: string, operands: Literal[]): Literal | undefined;
  /** `isSure` is false if it may not matter, for the branch taken or for what the server has added. */
  complain(message: string, isSure: boolean): void;
}

export function didYouMean(word: string, known: Iterable<string>): string {
  const candidates = [...known].filter((name) => name !== word).slice(0, MAX_CANDIDATES);
  const [near] = candidates.length && word.length < 200 ? suggestions(word, candidates) : [];
  return near ? ` Did you mean ${near}?` : "";
}

/** Why a variable may be undefined, if there is a sign of that. */
export function likelyCause(name: string, { dropped, definitions }: Variables): string {
  if (dropped.has(name)) return " Its value is empty, and Oozie drops empty properties.";
  return didYouMean(
    name,
    [...definitions.keys()].filter((other) => !/^(oozie\.|user\.name$)/.test(other)),
  );
}

export function undefinedVariable(name: string, variables: Variables, job: string): string {
  const advice = likelyCause(name, variables) || " Add it to the job's properties, or give it a default.";
  return `nothing defines the variable ${name} for ${job}.${advice}`;
}

const known = (value: Literal): boolean => typeof value !== "string" || isKnown(value);
const truthOf = (value: Literal): boolean | undefined => (known(value) ? /^true$/i.test(String(value)) : undefined);
export const asText = (value: Literal | undefined): string => String(value ?? "");

function arithmetic(operator: string, values: Literal[]): Literal {
  if (!values.every((value) => /^-?\d{1,9}$/.test(String(value)))) return UNKNOWN;
  const [a = 0, b] = values.map(Number);
  if (b === undefined) return -a;
  return operator === "+" ? a + b : operator === "-" ? a - b : a * b;
}

function operate(operator: string, values: Literal[]): Literal {
  const [a = null, b = null] = values;
  if (operator === "+=") return asText(a) + asText(b);
  if (!values.every(known)) return UNKNOWN;
  if (operator === "not") return !truthOf(a);
  if (operator === "empty") return a === null || a === "";
  if ((operator === "eq" || operator === "ne") && typeof a === typeof b) return (a === b) === (operator === "eq");
  return ["+", "-", "*"].includes(operator) ? arithmetic(operator, values) : UNKNOWN;
}

/** Computes as much of one expression as can be known before it runs. */
class Evaluation {
  constructor(private readonly environment: Environment) {}

  /** Oozie looks every function up first, also those in a branch that is not taken. */
  checkFunctions(expression: Expression): void {
    if (!("operands" in expression)) return;
    for (const operand of expression.operands) this.checkFunctions(operand);
    if (expression.kind !== "call") return;
    const { dialect, complain } = this.environment;
    const { name, operands } = expression;
    const arity = ARITIES.get(name);
    if (arity === undefined) {
      const nearest = closest(name, [...ARITIES.keys()]);
      const near = distance(nearest, name) <= (name.length > 6 ? 2 : 1) && nearest;
      const advice = near ? `Did you mean ${near}?` : "The server must have it added.";
      complain(`${name}() is not one of Oozie's functions. ${advice}`, Boolean(near));
    } else if (!dialect.functions.has(name)) {
      complain(`${name}() cannot be used in ${dialect.where}.`, true);
    } else if (arity !== operands.length) {
      complain(`${name}() takes ${counted(arity, "argument")}, not ${operands.length}.`, true);
    }
  }

  value(expression: Expression, isSure: boolean): Literal {
    if (expression.kind === "literal") return expression.value;
    if (expression.kind === "variable") return this.variable(expression.name, isSure);
    if (expression.kind === "operation" && ["?", "and", "or"].includes(expression.operator)) {
      return this.branch(expression.operator, expression.operands, isSure);
    }
    const values = expression.operands.map((operand) => this.value(operand, isSure));
    return expression.kind === "call" ? this.call(expression.name, values) : operate(expression.operator, values);
  }

  private branch(operator: string, [condition, ...branches]: Expression[], isSure: boolean): Literal {
    const truth = truthOf(this.value(condition as Expression, isSure));
    if (truth === undefined) {
      for (const branch of branches) this.value(branch, false);
      return UNKNOWN;
    }
    if (operator === "?") return this.value(branches[truth ? 0 : 1] as Expression, isSure);
    if (truth === (operator === "or")) return truth;
    return truthOf(this.value(branches[0] as Expression, isSure)) ?? UNKNOWN;
  }

  private variable(name: string, isSure: boolean): Literal {
    const { dialect, variables, job, complain } = this.environment;
    const value = dialect.constants.get(name) ?? (CONSTANTS.has(name) ? undefined : variables.get(name));
    if (value !== undefined) return value;
    if (CONSTANTS.has(name)) complain(`the constant ${name} cannot be used in ${dialect.where}.`, isSure);
    else complain(undefinedVariable(name, variables, job), isSure);
    return UNKNOWN;
  }

  private call(name: string, values: Literal[]): Literal {
    const { dialect, variables, call } = this.environment;
    if (!dialect.functions.has(name) || ARITIES.get(name) !== values.length) return UNKNOWN;
    const [a, b] = [asText(values[0]), asText(values[1])];
    if (name === dialect.reader) {
      // Oozie sets some properties itself.
      return variables.get(a) ?? (isKnown(a) && !/^(oozie|mapreduce|group)\./.test(a) ? null : UNKNOWN);
    }
    if (name === "concat") return a + b;
    if (name === "trim") return a.trim();
    return call?.(name, values) ?? UNKNOWN;
  }
}

function syntaxFlaw({ tokens, flaw }: Embedded, { isSerialized }: Dialect, form: string): string | undefined {
  if (flaw || !isSerialized || form === "cdata") return flaw;
  const sign = tokens.find((token) => SPELLED.has(token));
  if (tokens.includes("->")) return "Oozie sees -> escaped for XML. Put the text in a CDATA section";
  if (sign) return `Oozie sees ${sign} escaped for XML. Write ${SPELLED.get(sign)} instead`;
  const isQuoted = form === "attribute" && tokens.some((token) => token.startsWith('"'));
  return isQuoted ? "Oozie sees \" escaped for XML. Write ' instead" : undefined;
}

/** The text that one `${...}` gives, or `UNKNOWN`. `form` says how it is written in the XML. */
export function evaluate(embedded: Embedded, form: string, environment: Environment): string {
  const { dialect, variables, complain } = environment;
  const { source, expression } = embedded;
  const inner = source.slice(2, -1).trim();
  if (/[.-]/.test(inner) && variables.definitions.has(inner)) {
    const advice = dialect.reader ? `Write \${${dialect.reader}('${inner}')}` : "Rename the property";
    complain(`${source} does not read the property ${inner}, because of the dot or dash in its name. ${advice}.`, true);
    return UNKNOWN;
  }
  const flaw = syntaxFlaw(embedded, dialect, form);
  if (flaw) complain(`the expression ${source.replace(/\s+/g, " ").trim().slice(0, 80)} is not valid: ${flaw}.`, true);
  if (flaw || !expression) return UNKNOWN;
  const evaluation = new Evaluation(environment);
  evaluation.checkFunctions(expression);
  return asText(evaluation.value(expression, true));
}
