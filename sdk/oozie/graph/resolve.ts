// Turns what steps say of each other into an order for each list of steps: the workflow's, a branch's or a handler's.
import { Action, Decision, type Step } from "../step";
import { didYouMean, MAX_ENTRIES } from "../writing/input";
import { ordered } from "./order";

const MAX_NESTING = 20;
const MAX_DEPENDENCIES = 200_000;
const LONGEST_CYCLE_SHOWN = 12;

export type Steps = readonly Step[];

export interface Block {
  steps: Step[];
  needs: Map<Step, Set<Step>>;
}

/** The way to a step: the decisions around it, outermost first, then the step, each with the list that holds it. */
type Address = { list: Steps; step: Step }[];

/** The workflow's actions or a handler, with all their branches. Dependencies do not leave it. */
interface Region {
  isHandler: boolean;
  addresses: Map<string, Address>;
  lists: Steps[];
}

export class Graph {
  readonly steps = new Map<string, Step>();
  private readonly regions = new Map<Steps, Region>();
  private readonly blocks = new Map<Steps, Block>();
  private count = 0;
  private dependencies = 0;

  constructor(
    readonly fail: (reason: string) => never,
    actions: Steps,
    onError: Steps,
  ) {
    this.addRegion(actions, false, 0);
    this.addRegion(onError, true, 0);
    for (const region of this.regions.values()) this.resolve(region);
  }

  block(list: Steps): Block {
    return this.blocks.get(list) ?? { steps: [], needs: new Map() };
  }

  /** The steps of the workflow's actions or of a handler, with those in branches. */
  namesIn(list: Steps): string[] {
    return [...(this.regions.get(list)?.addresses.keys() ?? [])];
  }

  private addRegion(list: Steps, isHandler: boolean, nesting: number): void {
    if (!list.length || this.regions.has(list)) return;
    const region: Region = { isHandler, addresses: new Map(), lists: [] };
    this.regions.set(list, region);
    this.addList(list, region, [], nesting);
  }

  private addList(list: Steps, region: Region, around: Address, nesting: number): void {
    region.lists.push(list);
    for (const step of list) {
      const { name } = step;
      if (nesting > MAX_NESTING) this.fail(`"${name}" is inside over ${MAX_NESTING} decisions and handlers. Nest less`);
      if (++this.count > MAX_ENTRIES) this.fail(`it has over ${MAX_ENTRIES} actions. Move some to a sub-workflow`);
      if ((this.steps.get(name) ?? step) !== step) this.fail(`two actions are named "${name}". Rename one`);
      if (region.addresses.has(name)) {
        this.fail(`"${name}" is listed twice. List it once; to run it after any branch, let it depend on the decision`);
      }
      const address = [...around, { list, step }];
      this.steps.set(name, step);
      region.addresses.set(name, address);
      if (step instanceof Action) this.addRegion(step.parts.onError, true, nesting + 1);
      else for (const { steps } of step.branches) this.addList(steps, region, address, nesting + 1);
    }
  }

  private find(step: Step, verb: string, target: Step | string): Step {
    const name = typeof target === "string" ? target : target.name;
    const found = this.steps.get(name);
    if (found && (found === target || typeof target === "string")) return found;
    const guess = typeof target === "string" && didYouMean(name, [...this.steps.keys()]);
    const what = found ? "another action than the workflow's of that name" : "not in the workflow";
    return this.fail(`"${step.name}" ${verb} "${name}", which is ${what}. ${guess || "Add it to actions"}`);
  }

  private resolve({ isHandler, addresses, lists }: Region): void {
    const needs = new Map<Step, Set<Step>>();
    const link = (from: Address, to: Address, mayBeSkipped: boolean): void => {
      const [one, other] = this.peers(from, to, mayBeSkipped) ?? [];
      if (++this.dependencies > MAX_DEPENDENCIES) this.fail(`it has over ${MAX_DEPENDENCIES} dependencies. Split it`);
      if (one && other) needs.set(one, (needs.get(one) ?? new Set<Step>()).add(other));
    };
    for (const [name, address] of addresses) {
      const step = this.steps.get(name) as Step;
      for (const target of step.parts.dependsOn) {
        const found = this.find(step, "depends on", target).name;
        const reason = isHandler ? "is not in the same onError" : "runs only on an error";
        const to = addresses.get(found) ?? this.fail(`"${name}" depends on "${found}", which ${reason}. Remove that`);
        link(address, to, false);
      }
      for (const read of step.parts.reads) {
        const source = this.find(step, "reads the output of", read);
        if (source instanceof Decision || !source.parts.hasOutput) {
          this.fail(`"${name}" reads the output of "${read}", which keeps none. Set captureOutput: true there`);
        }
        const to = addresses.get(read);
        if (to) link(address, to, true);
      }
    }
    for (const list of lists) {
      this.blocks.set(list, { steps: ordered(list, needs, (cycle) => this.refuseCycle(cycle)), needs });
    }
  }

  /** The two steps of one list that must be in order for `from` to follow `to`. None, if it does anyway. */
  private peers(from: Address, to: Address, mayBeSkipped: boolean): [Step, Step] | undefined {
    const [step, target] = [from, to].map((address) => address.at(-1)?.step) as [Step, Step];
    const level = from.findIndex((part, index) => part.step !== to[index]?.step);
    if (level < 0) return this.refuseCycle([step, ...(step === target ? [] : [target]), step]);
    const [own, other] = [from[level] as Address[number], to[level]];
    if (!other) return undefined;
    const claim = `"${step.name}" depends on "${target.name}", which`;
    if (own.list !== other.list) {
      this.fail(`${claim} is in another branch of "${from[level - 1]?.step.name}", so never runs with it. Remove that`);
    }
    if (other.step !== target && !mayBeSkipped) {
      const fix = `Move "${step.name}" into that branch, or let it depend on "${other.step.name}"`;
      this.fail(`${claim} runs only in one branch of "${other.step.name}". ${fix}`);
    }
    return [own.step, other.step];
  }

  private refuseCycle(cycle: Step[]): never {
    const names = cycle.map(({ name }) => `"${name}"`);
    if (names.length > LONGEST_CYCLE_SHOWN) names.splice(LONGEST_CYCLE_SHOWN - 2, Infinity, "…", names[0] as string);
    const hint = cycle.some((step) => step instanceof Decision)
      ? " A decision waits for all that its branches need."
      : "";
    return this.fail(
      `there is a cycle, in which each waits for the next: ${names.join(" → ")}.${hint} Remove one link`,
    );
  }
}
