import { type Branch, Decision, dependenciesIn, type Step, type StepArgs, stepsIn } from "./step";
import { condition, filled } from "./writing/expression";
import { argumentsOf, type Input } from "./writing/input";

export interface Case {
  /** An expression, such as `"${fs:dirSize(input) > 10 * GB}"`. */
  when: string;
  actions?: readonly Step[];
  /** Kills the job with this message, after the case's actions. */
  fail?: string;
}

export interface DecisionArgs extends StepArgs {
  /** The first whose condition holds is taken. */
  cases: readonly Case[];
  /** What runs when none holds. Default: nothing. */
  otherwise?: readonly Step[];
}

function branchOf(input: Input): Branch {
  input.only(["when", "actions", "fail"]);
  return {
    when: condition(input.at("when")),
    steps: stepsIn(input.at("actions")),
    fail: input.at("fail").ifGiven(filled),
  };
}

/** Runs one of several branches. They meet again at whatever depends on the decision. */
export function decision(name: string, args: DecisionArgs): Decision {
  const input = argumentsOf("decision", name, args).only(["cases", "otherwise", "dependsOn"]);
  const branches = [...input.at("cases").filledList().map(branchOf), { steps: stepsIn(input.at("otherwise")) }];
  return new Decision(name, dependenciesIn(input.at("dependsOn")), branches);
}
