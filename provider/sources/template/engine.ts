import type { Environment } from "minijinja-js";
import type { Vars } from "../schema";
import { call } from "./filters";
import { ValueFault } from "./values";

/** The engine cannot be interrupted, so a runaway loop is ended by counting its steps. */
const MAX_STEPS = 5_000_000;
const MESSAGE = /^(?<kind>[^:(\n]+)(?:: (?<detail>.*?))? \(in (?<path>[^\0]*)\0:(?<line>\d+)\)/s;
/** Details that name types only. Others may quote a value. */
const HARMLESS =
  /^(tried to use \S+ operator on unsupported types [a-z ]+|recursion limit exceeded|[a-z ]+ is not iterable)$/;
const UNKNOWN_NAME = /^(?:(?:filter |test )?(\w+) is unknown|[a-z ]+ has no method named (\w+))$/;

interface Place {
  path?: string;
  line?: number;
}

/** Why a rendering failed, in words that hold no value of a variable. */
export interface Failure extends Place {
  reason: string;
  /** The expression that had no value, if that was the fault. */
  undefinedName?: string;
}

export interface Job {
  path: string;
  /** Translated templates, by path. */
  templates: ReadonlyMap<string, string>;
  vars: Vars;
  /** The path of the first of the names that the template at `from` can load. */
  locate(names: string[], from: string): string | undefined;
}

/** The engine escapes output by a name's extension, and Jinja2 does not. No path holds a NUL. */
const engineName = (path: string): string => `${path}\0`;

function failureOf({ message }: Error, { templates }: Job, lastInPart: Place): Failure {
  const { kind = "the engine failed", detail = "", path = "", line } = MESSAGE.exec(message)?.groups ?? {};
  const source = templates.get(path);
  if (source === undefined) return { reason: "the engine cannot use this template or its vars" };
  if (kind.startsWith("could not render")) {
    return { reason: "an expression failed, or includes nest without end", path, line: Number(line), ...lastInPart };
  }
  const name = UNKNOWN_NAME.exec(detail)?.slice(1).find(Boolean);
  const shown = kind === "syntax error" || HARMLESS.test(detail) || (name !== undefined && source.includes(name));
  const reason = kind.includes("fuel") ? `it takes over ${MAX_STEPS} steps, which is the limit` : kind;
  return { reason: shown ? `${reason}: ${detail}` : reason, path, line: Number(line) };
}

function newEnvironment(): Environment {
  const environment = new (require("minijinja-js") as typeof import("minijinja-js")).Environment();
  environment.enablePyCompat();
  environment.undefinedBehavior = "strict";
  environment.keepTrailingNewline = true;
  environment.debug = false;
  environment.fuel = MAX_STEPS;
  return environment;
}

/** Gives the engine the functions that `hostCall` reaches, and returns the list of their failures. */
function addFunctions(environment: Environment, job: Job): Failure[] {
  const failures: Failure[] = [];
  const fail = (failure: Failure): undefined => void failures.push(failure);
  environment.addGlobal("__fail", (reason: string) => fail({ reason }));
  environment.addGlobal("__undefined", (name: string) => fail({ reason: `${name} is undefined`, undefinedName: name }));
  environment.addGlobal("__call", (name: string, printedArguments: string) => {
    try {
      return [[call(name, printedArguments)]];
    } catch (error) {
      const reason = error instanceof ValueFault ? error.message : "a value is out of range";
      return fail({ reason: name === "string" ? reason : `${name} failed: ${reason}` });
    }
  });
  environment.addGlobal("__template", (names: unknown, from: string, written: string, optional: boolean) => {
    const path = job.locate([names].flat().map(String), from);
    if (path !== undefined || optional) return [[engineName(path ?? "")]];
    return fail({ reason: `the template ${written} is not found inside the source` });
  });
  return failures;
}

export function run(job: Job): string | Failure {
  const environment = newEnvironment();
  const failures = addFunctions(environment, job);
  const lastInPart: Place = {};
  environment.addGlobal("__at", (path: string, line: number) => void Object.assign(lastInPart, { path, line }));
  try {
    for (const [path, text] of job.templates) environment.addTemplate(engineName(path), text);
    const output = environment.renderTemplate(engineName(job.path), job.vars);
    environment.free();
    return failures[0] ?? output;
  } catch (error) {
    if (error instanceof Error && error.name === "Error") {
      environment.free();
      return { ...failureOf(error, job, lastInPart), ...failures[0] };
    }
    // After a trap the engine's memory is unsound, so the next template gets a new instance.
    delete require.cache[require.resolve("minijinja-js")];
    return { reason: "it needs more memory or nesting than the engine has" };
  }
}
