// Oozie's rules for forks and joins, which it applies unless oozie.wf.validate.ForkJoin is false.
import type { Exit, Node } from "./graph";

type Flaw = [line: number, message: string];

/** How a node is come to. */
interface Arrival {
  exit: Exit;
  /** The innermost fork that is not joined yet. */
  fork?: Node;
  /** The first decision on the way. Routes that part there exclude each other. */
  decision?: Node;
  afterError: boolean;
}

/** A fork's paths have all been walked, and the walk goes on from its join. */
interface Closing {
  closes: Node;
  arrival: Arrival;
}

const kindOf = (node: Node): string => node.element.name;

class ForkWalk {
  private readonly steps: (Arrival | Closing)[] = [];
  private readonly forkOf = new Map<Node, Node>();
  private readonly joinOf = new Map<Node, Node>();
  private readonly firstArrivals = new Map<Node, Arrival>();
  private readonly walked = new Set<string>();

  /** The first flaw only, because others follow from it. */
  run(start: Node): Flaw | undefined {
    this.leave(start, { afterError: false });
    for (let step = this.steps.pop(); step; step = this.steps.pop()) {
      const flaw = "closes" in step ? this.close(step) : this.arrive(step);
      if (flaw) return flaw;
    }
    return undefined;
  }

  private leave({ exits }: Node, state: Omit<Arrival, "exit">): void {
    for (const exit of exits.toReversed())
      this.steps.push({ ...state, exit, afterError: state.afterError || exit.isError });
  }

  private close({ closes, arrival }: Closing): Flaw | undefined {
    const join = this.joinOf.get(closes);
    if (!join) return [closes.element.line, `the fork ${closes.name} has no join. Lead all its paths to one.`];
    this.leave(join, arrival);
    return undefined;
  }

  private join({ exit: { from, to, line }, fork }: Arrival): Flaw | undefined {
    if (!fork) return [line, `${from.name} leads to the join ${to.name}, but is not on a path of a fork.`];
    const [owner = fork, join = to] = [this.forkOf.get(to), this.joinOf.get(fork)];
    if (owner !== fork) {
      return [line, `the forks ${owner.name} and ${fork.name} both lead to the join ${to.name}. Give each its own.`];
    }
    if (join !== to) {
      return [
        line,
        `the fork ${fork.name} leads to two joins, ${join.name} and ${to.name}. Lead all its paths to one.`,
      ];
    }
    this.forkOf.set(to, fork);
    this.joinOf.set(fork, to);
    return undefined;
  }

  private arrive(arrival: Arrival): Flaw | undefined {
    const { exit, fork, decision, afterError } = arrival;
    const { from, to: node, line } = exit;
    if (kindOf(node) === "join") return this.join(arrival);
    if (kindOf(node) === "end" && fork) {
      return [line, `${from.name} leads to the end from inside the fork ${fork.name}. Lead it to the fork's join.`];
    }
    if (!node.exits.length) return undefined;
    if (!afterError) {
      const earlier = this.firstArrivals.get(node);
      if (earlier && (!decision || earlier.decision !== decision)) {
        const { line: other } = earlier.exit;
        return [line, `${node.name} could run twice, because line ${other} leads to it too. Put a join before it.`];
      }
      this.firstArrivals.set(node, earlier ?? arrival);
    }
    // Oozie walks every route, which takes exponential time and finds nothing more.
    const state = JSON.stringify([node.name, fork?.name, afterError]);
    if (this.walked.has(state)) return undefined;
    this.walked.add(state);
    if (kindOf(node) !== "fork") {
      this.leave(node, { ...arrival, decision: decision ?? (kindOf(node) === "decision" ? node : undefined) });
      return undefined;
    }
    const paths = new Set<Node>();
    for (const path of node.exits.filter(({ to }) => !["join", "kill"].includes(kindOf(to)))) {
      if (paths.has(path.to))
        return [path.line, `the fork ${node.name} starts ${path.to.name} twice. Remove one path.`];
      paths.add(path.to);
    }
    this.steps.push({ closes: node, arrival });
    this.leave(node, { ...arrival, fork: node });
    return undefined;
  }
}

/** For a graph with no cycle and no dangling transition. */
export function forkFlaw(start: Node): Flaw | undefined {
  return new ForkWalk().run(start);
}
