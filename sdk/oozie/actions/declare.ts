// What every kind of action has.
import type { Definition } from "../definition";
import { type Duration, type Properties, type Sla, sla } from "../settings";
import { Action, CapturingAction, dependenciesIn, type Step, type StepArgs, stepsIn } from "../step";
import { readsIn } from "../writing/expression";
import { choice, configuration, type Field, type Fields, optional, repeated, write } from "../writing/fields";
import type { Input } from "../writing/input";
import { count, minutes } from "../writing/quantities";
import { type Attributes, type Element, element, serialize, type Xml } from "../writing/xml";

export interface Retry {
  /** The server caps this, at 3 by default. */
  max: number | string;
  interval?: Duration;
  policy?: "periodic" | "exponential";
}

export interface ActionArgs extends StepArgs {
  retry?: Retry;
  /** Names from the workflow's `credentials`. */
  credentials?: readonly string[];
  /** What runs if this action fails, before the workflow's own `onError`. */
  onError?: Step | readonly Step[];
  /** After a failure, and after `onError`, go on as if the action had succeeded. */
  continueOnError?: boolean;
  sla?: Sla;
}

export interface HadoopSettings {
  nameNode?: string;
  /** Files of further Hadoop settings. */
  jobXml?: readonly string[];
  configuration?: Properties;
}

export const hadoopSettings: Fields<HadoopSettings> = {
  nameNode: optional("name-node"),
  jobXml: repeated("job-xml"),
  configuration,
};

/** The fields of what an action adds to `ActionArgs`. */
export type OwnFields<Args> = Fields<Omit<Args, keyof ActionArgs>>;

/** A function whose action has `output()` only if it captures its output. */
export interface Capturing<Args> {
  (name: string, args: Args & { captureOutput: true }): CapturingAction;
  (name: string, args: Args): Action;
}

interface Traits {
  hasOutput?: boolean;
  needsSharelib?: boolean;
  uses?: Definition[];
}

export const COMMON_KEYS = ["dependsOn", "retry", "credentials", "onError", "continueOnError", "sla"];

function retryAttributes(input: Input): Attributes {
  input.only(["max", "interval", "policy"]);
  return {
    "retry-max": count(0)(input.at("max")),
    "retry-interval": input.at("interval").ifGiven(minutes),
    "retry-policy": input.at("policy").ifGiven(choice("periodic", "exponential")),
  };
}

/** `version` is that of the action's own schema. The workflow's schema holds the others. */
export function bodyOf(tag: string, input: Input, fields: Record<string, Field>, version?: string): Element {
  return element(tag, write(input, fields, COMMON_KEYS), { xmlns: version && `uri:oozie:${tag}-action:${version}` });
}

export function declare(
  name: string,
  input: Input,
  xml: Xml | ((nameNode: string) => Xml),
  traits: Traits = {},
): Action {
  const body = typeof xml === "function" ? xml : (): Xml => xml;
  const { hasOutput = input.at("captureOutput").flag(), needsSharelib = false, uses = [] } = traits;
  const credentials = input
    .at("credentials")
    .list()
    .map((item) => item.name());
  return new (hasOutput ? CapturingAction : Action)(name, {
    body,
    dependsOn: dependenciesIn(input.at("dependsOn")),
    reads: readsIn(serialize(body(""))),
    attributes: { cred: credentials.join(",") || undefined, ...input.at("retry").ifGiven(retryAttributes) },
    sla: sla(input.at("sla")),
    credentials,
    onError: stepsIn(input.at("onError")),
    continueOnError: input.at("continueOnError").flag(),
    hasOutput,
    needsSharelib,
    uses,
  });
}
