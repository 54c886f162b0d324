// Random workflows, and a reading of their XML that shares no code with the builder.
import { DOMParser } from "@xmldom/xmldom";
import fc from "fast-check";
import * as oozie from "../../../dist/sdk/oozie/index.js";

export const touch = (name, more = {}) => oozie.fs(name, { operations: [{ mkdir: `/tmp/${name}` }], ...more });

const shapes = (depth, most) =>
  fc.array(
    fc.record({
      picks: fc.array(fc.nat(999), { maxLength: 3 }),
      rank: fc.nat(99),
      continues: fc.nat(5).map((n) => n === 1),
      ...(depth && {
        inner: fc.oneof(
          { weight: 5, arbitrary: fc.constant({}) },
          fc.record({ handler: shapes(depth - 1, 3) }),
          fc.record({ branches: fc.array(shapes(depth - 1, 4), { minLength: 2, maxLength: 3 }), fails: fc.boolean() }),
        ),
      }),
    }),
    { maxLength: most, size: "max" },
  );

/** Names the steps, and lets each depend on earlier ones of its own list or of those around it. */
function modelOf(shape, visible, counter) {
  const steps = [];
  for (const { picks, rank, continues, inner = {} } of shape) {
    const earlier = [...visible, ...steps.map(({ name }) => name)];
    steps.push({
      name: `n${counter.next++}`,
      rank,
      needs: earlier.length ? picks.map((pick) => earlier[pick % earlier.length]) : [],
      continues,
      fails: inner.fails,
      handler: modelOf(inner.handler ?? [], [], counter),
      branches: inner.branches?.map((branch) => modelOf(branch, earlier, counter)),
    });
  }
  return steps;
}

export const models = fc
  .tuple(
    shapes(2, 12).filter((shape) => shape.length > 0),
    shapes(1, 3),
  )
  .map(([actions, onError]) => {
    const counter = { next: 0 };
    return { actions: modelOf(actions, [], counter), onError: modelOf(onError, [], counter) };
  });

function declared(steps) {
  return steps
    .toSorted((one, other) => one.rank - other.rank)
    .map(({ name, needs: dependsOn, branches, fails, handler, continues }) => {
      if (!branches) return touch(name, { dependsOn, onError: declared(handler), continueOnError: continues });
      const cases = branches.slice(0, -1).map((branch, index) => ({
        when: `\${${index} > 0}`,
        actions: declared(branch),
        fail: fails && index === 0 ? "refused" : undefined,
      }));
      return oozie.decision(name, { dependsOn, cases, otherwise: declared(branches.at(-1)) });
    });
}

export const xmlOf = ({ actions, onError }) =>
  oozie.workflow("random", { actions: declared(actions), onError: declared(onError) }).xml;

const childrenOf = (node) => [...node.childNodes].filter((child) => child.nodeType === 1);

/** Each node's kind and transitions, by name. The start's name is "". */
export function nodesOf(xml) {
  const nodes = new Map();
  for (const node of childrenOf(new DOMParser().parseFromString(xml, "text/xml").documentElement)) {
    if (node.tagName === "global") continue;
    const name = node.getAttribute("name") ?? "";
    if (nodes.has(name)) throw new Error(`two nodes are named ${name}`);
    const parts = [node, ...childrenOf(node.tagName === "decision" ? childrenOf(node)[0] : node)];
    const next = parts.map((part) => part.getAttribute("to") ?? part.getAttribute("start")).filter(Boolean);
    nodes.set(name, { kind: node.tagName, next });
  }
  return nodes;
}

/**
 * Runs a workflow as Oozie does. `choose(name, count)` picks an action's or a decision's transition, and `duration`
 * says how long it takes. Gives the node that ended the job, and each action and decision that began.
 */
export function simulate(nodes, choose = () => 0, duration = () => 1) {
  const [runs, entered, running] = [new Map(), new Set(), []];
  const arriving = [{ name: "" }];
  for (let now = 0; ; ) {
    while (arriving.length) {
      const { name, fork } = arriving.pop();
      const { kind, next } = nodes.get(name);
      if (kind === "join") {
        fork.join ??= name;
        if (fork.join !== name) throw new Error(`one fork leads to ${fork.join} and ${name}`);
        if (--fork.open) continue;
      }
      if (entered.has(name)) throw new Error(`${name} is entered twice`);
      entered.add(name);
      if (kind === "end" && fork) throw new Error("the end is inside a fork");
      if (kind === "end" || kind === "kill") return { kind, runs, time: now };
      if (kind === "fork") {
        const inner = { open: next.length, outer: fork };
        for (const path of next) arriving.push({ name: path, fork: inner });
      } else if (kind === "join" || kind === "start") arriving.push({ name: next[0], fork: fork?.outer });
      else {
        const run = { start: now, end: now + duration(name), choice: choose(name, next.length, kind) };
        runs.set(name, run);
        running.push({ end: run.end, name: next[run.choice], fork });
      }
    }
    if (!running.length) throw new Error("the job hangs");
    const first = running.reduce((best, run, index) => (run.end < running[best].end ? index : best), 0);
    arriving.push(...running.splice(first, 1));
    now = arriving[0].end;
  }
}
