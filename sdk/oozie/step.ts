import type { Definition } from "./definition";
import { asText, quoted, readsIn } from "./writing/expression";
import { Input } from "./writing/input";
import type { Attributes, Xml } from "./writing/xml";

export type Step = Action | Decision;

export interface StepArgs {
  /** What must finish first: actions and decisions, or their names. */
  dependsOn?: Step | string | readonly (Step | string)[];
}

interface StepParts {
  dependsOn: readonly (Step | string)[];
  /** The actions whose output it reads. */
  reads: readonly string[];
}

export interface ActionParts extends StepParts {
  /** The body, given the workflow's name node. */
  body(nameNode: string): Xml;
  attributes: Attributes;
  sla: Xml[];
  credentials: readonly string[];
  onError: readonly Step[];
  continueOnError: boolean;
  hasOutput: boolean;
  needsSharelib: boolean;
  uses: readonly Definition[];
}

export interface Branch {
  /** The last branch has none. */
  when?: string;
  steps: readonly Step[];
  fail?: string;
}

export class Action {
  constructor(
    readonly name: string,
    readonly parts: ActionParts,
  ) {}
}

export class CapturingAction extends Action {
  /** The expression for the value that the action printed as `key=value`. Whatever uses it runs after this action. */
  output(key: string): string {
    return `\${${asText(this.outputTerm(key))}}`;
  }

  /** The same value without `${}`, to use inside an expression such as a decision's. */
  outputTerm(key: string): string {
    const input = new Input(key, `The action "${this.name}"`, "the key of output()");
    const name = input.matching(/^[^\s<>&"]+$/, 'free of spaces, <, >, & and "');
    return `wf:actionData('${this.name}')[${quoted(name)}]`;
  }
}

export class Decision {
  readonly parts: StepParts;

  constructor(
    readonly name: string,
    dependsOn: StepParts["dependsOn"],
    readonly branches: readonly Branch[],
  ) {
    this.parts = { dependsOn, reads: branches.flatMap(({ when, fail }) => readsIn(`${when} ${fail}`)) };
  }
}

const isStep = (value: unknown): value is Step => value instanceof Action || value instanceof Decision;

function oneOrMany(input: Input): Input[] {
  return input.given && !Array.isArray(input.value) ? [input] : input.list();
}

export function stepsIn(input: Input): Step[] {
  return oneOrMany(input).map((item) =>
    isStep(item.value) ? item.value : item.expected("an action or a decision, such as oozie.shell(...)"),
  );
}

export function dependenciesIn(input: Input): (Step | string)[] {
  return oneOrMany(input).map((item) =>
    isStep(item.value) || typeof item.value === "string"
      ? item.value
      : item.expected("an action, a decision or a name"),
  );
}
