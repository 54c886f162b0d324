// A workflow's nodes and transitions.
import { didYouMean } from "./evaluation";
import { all, type Element } from "./tree";
import type { Complaint } from "./visit";

const MAX_NODES = 5000;
const MAX_NAME_LENGTH = 128;
const NODES = ["action", "decision", "fork", "join", "kill", "end"];

export interface Node {
  name: string;
  element: Element;
  /** An action has its `ok` first. */
  exits: Exit[];
}

export interface Exit {
  from: Node;
  to: Node;
  line: number;
  isError: boolean;
}

export type Flaw = [line: number, complaint: Complaint];

export interface Graph {
  flaws: Flaw[];
  /** Absent if the transitions are broken, so that routes cannot be followed. */
  start?: Node;
  /** The nodes that can be reached, each before those that lead to it. */
  reached: Node[];
}

function targetsOf(element: Element): Element[] {
  if (element.name === "action") return [...all(element, "ok"), ...all(element, "error")];
  if (element.name === "decision") return [...all(element, "switch/case"), ...all(element, "switch/default")];
  return element.name === "fork" ? all(element, "path") : [element];
}

function nodesOf(root: Element, flaws: Flaw[]): Map<string, Node> {
  const nodes = new Map<string, Node>();
  for (const element of root.children.filter(({ name }) => NODES.includes(name))) {
    const name = element.attributes.get("name")?.text;
    const earlier = name === undefined ? undefined : nodes.get(name);
    if (earlier)
      flaws.push([element.line, `the name ${name} is taken by the node on line ${earlier.element.line}. Rename one.`]);
    else if (name !== undefined) nodes.set(name, { name, element, exits: [] });
  }
  return nodes;
}

/** Gives a node its exits, and returns those that lead nowhere. */
function link(node: Node, nodes: ReadonlyMap<string, Node>, flaws: Flaw[]): [number, string][] {
  const dangling: [number, string][] = [];
  for (const { name, attributes } of targetsOf(node.element)) {
    const { text, line = 0 } = attributes.get(name === "path" ? "start" : "to") ?? {};
    if (text === undefined) continue;
    const to = nodes.get(text);
    if (to === node) flaws.push([line, `${node.name} leads to itself, and a workflow cannot have a cycle.`]);
    else if (to) node.exits.push({ from: node, to, line, isError: name === "error" });
    else dangling.push([line, text]);
  }
  return dangling;
}

/** Depth first, without recursion, since a chain of nodes may be long. */
function walk(start: Node, flaws: Flaw[]): Node[] {
  const done = new Set<Node>();
  const route = [start];
  const taken = new Map([[start, 0]]);
  for (let node = route.at(-1); node; node = route.at(-1)) {
    const index = taken.get(node) as number;
    const exit = node.exits[index];
    taken.set(node, index + 1);
    if (!exit) done.add(route.pop() as Node);
    else if (!taken.has(exit.to)) {
      taken.set(exit.to, 0);
      route.push(exit.to);
    } else if (!done.has(exit.to)) {
      const names = route.slice(route.indexOf(exit.to)).map(({ name }) => name);
      const shown = names.length > 12 ? [...names.slice(0, 6), "...", ...names.slice(-5)] : names;
      flaws.push([exit.line, `a workflow cannot have a cycle: ${[...shown, exit.to.name].join(" -> ")}.`]);
    }
  }
  return [...done];
}

export function graphOf(root: Element): Graph {
  if (root.children.length > MAX_NODES) {
    return { reached: [], flaws: [[root.line, `it has over ${MAX_NODES} nodes, which is the limit. Split it.`]] };
  }
  const flaws: Flaw[] = [];
  const nodes = nodesOf(root, flaws);
  const [element] = all(root, "start");
  if (!element) return { reached: [], flaws: [...flaws, [root.line, "the workflow has no <start>. Add one."]] };
  const start: Node = { name: "start", element, exits: [] };
  const dangling = new Map([start, ...nodes.values()].map((node) => [node, link(node, nodes, flaws)]));
  const reached = walk(start, flaws);
  const isReached = new Set(reached);
  for (const [node, exits] of dangling) {
    for (const [line, name] of exits) {
      const advice = flaws.length < 100 ? didYouMean(name, nodes.keys()) : "";
      const message = `${node.name} leads to ${name}, but no node has that name.${advice}`;
      // Oozie looks only at what can be reached.
      flaws.push([line, isReached.has(node) ? message : { warning: message }]);
    }
  }
  const isBroken = flaws.some(([, complaint]) => typeof complaint === "string");
  for (const node of nodes.values()) {
    const { name, line } = node.element;
    if (isReached.has(node) && node.name.length > MAX_NAME_LENGTH) {
      flaws.push([line, `a node's name may have ${MAX_NAME_LENGTH} characters at most. Shorten it.`]);
    } else if (!isReached.has(node) && !isBroken && name !== "kill" && name !== "end") {
      flaws.push([line, { warning: `nothing leads from the start to ${node.name}, so it never runs.` }]);
    }
  }
  return { flaws, reached, start: isBroken ? undefined : start };
}

/** The nodes on every route to the end, when the actions succeed. */
export function unavoidable({ start, reached }: Graph): Set<Element> {
  if (!start) return new Set();
  // Each set of nodes is a bit mask. A branch that can only be killed is no way round anything.
  const ahead = new Map<Node, { mask: bigint; ends: boolean }>();
  reached.forEach((node, index) => {
    const next = node.exits.filter(({ isError }) => !isError).flatMap(({ to }) => ahead.get(to) ?? []);
    const ending = next.filter(({ ends }) => ends);
    const isChoice = node.element.name === "decision";
    const masks = (isChoice && ending.length ? ending : next).map(({ mask }) => mask);
    const after = masks.length ? masks.reduce((a, b) => (isChoice ? a & b : a | b)) : 0n;
    ahead.set(node, { mask: after | (1n << BigInt(index)), ends: node.element.name === "end" || ending.length > 0 });
  });
  const mask = ahead.get(start)?.mask ?? 0n;
  return new Set(reached.filter((_, index) => (mask >> BigInt(index)) & 1n).map(({ element }) => element));
}
