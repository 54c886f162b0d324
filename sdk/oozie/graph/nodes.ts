// Writes a graph as Oozie's nodes and transitions.
import { Action, type Decision, type Step } from "../step";
import { renameReads } from "../writing/expression";
import { MAX_NAME_LENGTH } from "../writing/input";
import { type Attributes, type Element, element, serialize, type Xml } from "../writing/xml";
import { arrange, type Plan } from "./arrange";
import type { Graph, Steps } from "./resolve";

const MAX_NODES = 50_000;
const MAX_FORK_DEPTH = 20;
/** Oozie stores the first name of each fork path around a running node in a column of this size. */
const EXECUTION_PATH_LENGTH = 1024;
/** Room for the number of a copy and a separator, or for the name of a fork. */
const NAME_MARGIN = 12;
const FAILURE = "${wf:lastErrorNode()} failed: ${wf:errorMessage(wf:lastErrorNode())}";

/** Transitions that lead to whichever node is written next. */
type Exits = ((node: string) => void)[];

interface Context {
  /** The node of each step, which differs from its name in a copy. */
  nodeOf(step: string): string;
  /** How much deeper forks may nest. */
  depth: number;
  /** Nodes that can run at the same time are in different lanes. */
  lane: number;
  /** Takes the transitions of a failure. */
  failed(lane: number, exits: Exits): void;
}

interface Written {
  exits: Exits;
  lanes: number;
}

function transition(tag: string, key = "to", text = ""): [Element, Exits] {
  const node = element(tag, text);
  return [node, [(name) => Object.assign(node.attributes, { [key]: name })]];
}

export class Nodes {
  private readonly nodes: Xml[] = [];
  private readonly claimed = new Set<string>();
  private readonly counters = new Map<string, number>();
  private forks = 0;

  constructor(
    private readonly graph: Graph,
    private readonly nameNode: string,
  ) {}

  write(actions: Steps, onError: Steps): Xml[] {
    const longest = [...this.graph.steps.keys()].reduce((most, name) => Math.max(most, name.length), 0);
    // One level is kept for the workflow's handler, which starts inside the forks of the action that failed.
    const depth = Math.min(MAX_FORK_DEPTH, Math.floor(EXECUTION_PATH_LENGTH / (longest + NAME_MARGIN)) - 1);
    const [start, entry] = transition("start");
    const failures: Exits[] = [];
    const failed: Context["failed"] = (lane, exits) => {
      failures[lane] ??= [];
      for (const exit of exits) failures[lane].push(exit);
    };
    const { exits } = this.region(actions, entry, { nodeOf: (step) => step, depth, lane: 0, failed });

    // Oozie fails a job that enters a node twice, so actions that can fail together each get a copy of the handler.
    const fatal: Exits[] = [];
    const last: Context = { nodeOf: (step) => step, depth: 1, lane: 0, failed: (_, found) => fatal.push(found) };
    for (const lane of failures.filter(Boolean)) fatal.push(this.region(onError, lane, last).exits);
    if (fatal.length) this.add("kill", this.fresh("fail"), fatal.flat(), [element("message", FAILURE)]);
    this.add("end", this.fresh("end"), exits);
    return [start, ...this.nodes];
  }

  /** A name that no step has. */
  private fresh(stem: string): string {
    for (let number = this.counters.get(stem) ?? 1; ; number++) {
      const suffix = number > 1 ? `-${number}` : "";
      const name = stem.slice(0, MAX_NAME_LENGTH - suffix.length) + suffix;
      if (this.claimed.has(name) || this.graph.steps.has(name)) continue;
      this.counters.set(stem, number);
      this.claimed.add(name);
      return name;
    }
  }

  private add(tag: string, name: string, entry: Exits, content: Xml[] = [], attributes: Attributes = {}): Element {
    if (this.nodes.length >= MAX_NODES) {
      this.graph.fail(`with the copies of its handlers, it has over ${MAX_NODES} nodes. Make each a sub-workflow`);
    }
    for (const lead of entry) lead(name);
    const node = element(tag, content, { name, ...attributes });
    this.nodes.push(node);
    return node;
  }

  private region(list: Steps, entry: Exits, context: Context): Written {
    const names = new Map<string, string>();
    for (const name of this.graph.namesIn(list)) {
      names.set(name, this.claimed.has(name) ? this.fresh(name) : name);
      this.claimed.add(name);
    }
    return this.list(list, entry, { ...context, nodeOf: (step) => names.get(step) ?? context.nodeOf(step) });
  }

  private list(list: Steps, entry: Exits, context: Context): Written {
    const { steps, needs } = this.graph.block(list);
    return this.sequence(arrange(steps, needs, context.depth), entry, context);
  }

  private sequence(plan: Plan<Step>, entry: Exits, context: Context): Written {
    let [exits, lanes] = [entry, 1];
    for (const stage of plan) {
      let written: Written;
      if (Array.isArray(stage)) written = this.fork(stage, exits, context);
      else if (stage instanceof Action) written = this.action(stage, exits, context);
      else written = this.decision(stage, exits, context);
      [exits, lanes] = [written.exits, Math.max(lanes, written.lanes)];
    }
    return { exits, lanes };
  }

  private fork(plans: Plan<Step>[], entry: Exits, context: Context): Written {
    const number = ++this.forks;
    const paths: Xml[] = [];
    this.add("fork", this.fresh(`fork-${number}`), entry, paths);
    let lanes = 0;
    const ends = plans.flatMap((plan) => {
      const [path, start] = transition("path", "start");
      const written = this.sequence(plan, start, { ...context, depth: context.depth - 1, lane: context.lane + lanes });
      paths.push(path);
      lanes += written.lanes;
      return written.exits;
    });
    const join = this.add("join", this.fresh(`join-${number}`), ends);
    return { exits: [(to) => Object.assign(join.attributes, { to })], lanes };
  }

  private action({ name, parts }: Action, entry: Exits, context: Context): Written {
    const [[ok, succeeded], [error, failed]] = [transition("ok"), transition("error")];
    const body = parts.body(this.nameNode);
    const readsCopy = parts.reads.some((read) => context.nodeOf(read) !== read);
    const own = readsCopy ? renameReads(serialize(body), context.nodeOf).trimEnd() : body;
    this.add("action", context.nodeOf(name), entry, [own, ok, error, ...parts.sla], parts.attributes);
    const { exits, lanes } = this.region(parts.onError, failed, context);
    if (parts.continueOnError) return { exits: [...succeeded, ...exits], lanes };
    context.failed(context.lane, exits);
    return { exits: succeeded, lanes };
  }

  private decision({ name, branches }: Decision, entry: Exits, context: Context): Written {
    const cases: Xml[] = [];
    this.add("decision", context.nodeOf(name), entry, [element("switch", cases)]);
    let lanes = 1;
    const exits = branches.flatMap(({ when, steps, fail }) => {
      const [choice, chosen] = transition(when ? "case" : "default", "to", renameReads(when ?? "", context.nodeOf));
      const written = this.list(steps, chosen, context);
      cases.push(choice);
      lanes = Math.max(lanes, written.lanes);
      if (!fail) return written.exits;
      const message = element("message", renameReads(fail, context.nodeOf));
      this.add("kill", this.fresh(`${name}-fail`), written.exits, [message]);
      return [];
    });
    return { exits, lanes };
  }
}
