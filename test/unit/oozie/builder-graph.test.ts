import fc from "fast-check";
import { expect, test } from "vitest";
import * as oozie from "../../../dist/sdk/oozie/index.js";
import { models, nodesOf, simulate, touch, xmlOf } from "./builder-graphs";

const SEED = { seed: 5, numRuns: 120 };
const dice = fc.array(fc.nat(9999), { minLength: 31, maxLength: 31 }).map((rolls) => {
  let thrown = 0;
  return (sides) => rolls[thrown++ % rolls.length] % sides;
});
const flat = (needs) => Object.entries(needs).map(([name, dependsOn]) => touch(name, { dependsOn }));
const build = (actions, more) => nodesOf(oozie.workflow("w", { actions, ...more }).xml);
const starts = ({ runs }) => Object.fromEntries([...runs].map(([name, { start }]) => [name, start]));

/** What the model says of a run: which steps had to run, and when each was over, with its branch or handler. */
function judge(steps, runs, over, due) {
  for (const step of steps) {
    const run = runs.get(step.name);
    due.push(step.name);
    if (!run) continue;
    for (const need of step.needs) {
      if (!(over.get(need) <= run.start)) throw new Error(`${step.name} did not wait for ${need}`);
    }
    const inner = step.branches?.[run.choice] ?? (run.choice ? step.handler : []);
    judge(inner, runs, over, due);
    if (inner.some(({ name }) => runs.get(name)?.start < run.end)) throw new Error(`${step.name} was overtaken`);
    const stops = step.branches ? step.fails && run.choice === 0 : run.choice && !step.continues;
    over.set(step.name, stops ? Infinity : Math.max(run.end, ...inner.map(({ name }) => over.get(name) ?? Infinity)));
  }
}

test("random graphs keep every dependency, and run each action of the chosen branches once", () => {
  const endings = { end: 0, kill: 0 };
  const property = fc.property(models, dice, (model, roll) => {
    const nodes = nodesOf(xmlOf(model));
    for (const failing of [false, false, true, true]) {
      const choose = (_, count, kind) => (kind === "decision" ? roll(count) : Number(failing && roll(5) === 0));
      const { kind, runs } = simulate(nodes, choose, () => 1 + roll(20));
      const [over, due] = [new Map(), []];
      judge(model.actions, runs, over, due);
      endings[kind]++;
      expect(kind).toBe([...over.values()].includes(Infinity) ? "kill" : "end");
      if (kind === "end") expect([...runs.keys()].sort()).toEqual(due.sort());
      const handling = new Set(JSON.stringify(model.onError).match(/n\d+/g));
      const strays = [...runs.keys()].filter((name) => !due.includes(name) && !handling.has(name.split("-")[0]));
      expect(strays).toEqual([]);
    }
  });
  fc.assert(property, SEED);
  expect(Math.min(endings.end, endings.kill)).toBeGreaterThan(100);
});

test("with actions of equal length, a random graph takes as long as its longest chain", () => {
  const graphs = fc.array(fc.array(fc.nat(999), { maxLength: 3 }), { minLength: 1, maxLength: 30, size: "max" });
  const property = fc.property(graphs, (picks) => {
    const needs = picks.map((own, index) => (index ? own.map((pick) => pick % index) : []));
    const chains = [];
    for (const own of needs) chains.push(1 + Math.max(0, ...own.map((need) => chains[need])));
    const actions = needs.map((own, index) => touch(`n${index}`, { dependsOn: own.map((need) => `n${need}`) }));
    expect(simulate(build(actions)).time).toBe(Math.max(...chains));
  });
  fc.assert(property, { ...SEED, numRuns: 60 });
});

test("in a graph that forks can express, every action starts as soon as it may", () => {
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof({ maxDepth: 5 }, fc.integer({ min: 1, max: 50 }), tie("pair"), tie("pair"), tie("pair")),
    pair: fc.tuple(fc.boolean(), tie("tree"), tie("tree")),
  }));
  const property = fc.property(tree, (root) => {
    const [needs, lengths, earliest] = [{}, {}, {}];
    const add = (part, after) => {
      if (Array.isArray(part)) {
        const first = add(part[1], after);
        return part[0] ? add(part[2], first) : [...first, ...add(part[2], after)];
      }
      const name = `n${Object.keys(needs).length}`;
      [needs[name], lengths[name]] = [after, part];
      earliest[name] = Math.max(0, ...after.map((need) => earliest[need] + lengths[need]));
      return [name];
    };
    add(root, []);
    expect(starts(simulate(build(flat(needs).reverse()), undefined, (name) => lengths[name]))).toEqual(earliest);
  });
  fc.assert(property, { ...SEED, numRuns: 60 });
});

test("actions that fail together each reach a handler, and those in a row share one", () => {
  const nodes = build(flat({ a: [], b: [], c: ["a", "b"] }), { onError: touch("alert") });
  const run = simulate(nodes, (name) => Number(name.length === 1));
  expect([run.kind, starts(run)]).toEqual(["kill", { a: 0, b: 0, alert: 1, "alert-2": 1 }]);
  expect(nodes.get("c").next).toEqual(["end", "alert"]);
});

test("a copy of a handler reads its own output", () => {
  const ask = oozie.ssh("ask", { host: "h", command: "c", captureOutput: true });
  const tell = oozie.email("tell", { to: ask.output("who"), subject: "s", body: "wf:actionData('ask')" });
  const { xml } = oozie.workflow("w", { actions: flat({ a: [], b: [] }), onError: [tell, ask] });
  expect(xml.match(/(?<=wf:actionData\(')[\w-]+/g)).toEqual(["ask", "ask", "ask-2", "ask"]);
});

test("reading an output is a dependency, on the decision if the action is in a branch", () => {
  const ask = oozie.shell("ask", { exec: "x", captureOutput: true });
  const inner = oozie.java("inner", { mainClass: "M", captureOutput: true });
  const pick = oozie.decision("pick", { cases: [{ when: `\${${ask.outputTerm("n")} > 1}`, actions: [inner] }] });
  const last = oozie.shell("last", { exec: "x", args: [inner.output("k")] });
  expect(starts(simulate(build([last, pick, ask])))).toEqual({ ask: 0, pick: 1, inner: 2, last: 3 });
});

test("made-up names give way to the user's", () => {
  const nodes = build(flat({ end: [], fail: [], "fork-1": [], "join-1": [], "end-2": [] }));
  const { kind, runs } = simulate(nodes);
  expect([kind, runs.size]).toEqual(["end", 5]);
});

test("a chain of 10,000 builds, and one more is refused", () => {
  const chain = [];
  for (let index = 0; index < 10_000; index++) chain.push(touch(`n${index}`, { dependsOn: chain.at(-1) }));
  const { xml } = oozie.workflow("w", { actions: chain.toReversed() });
  expect(xml.match(/(?<=<ok to="n)\d+/g).join()).toBe([...chain.keys()].slice(1).join());
  expect(() => oozie.workflow("w", { actions: chain, onError: touch("x") })).toThrow("over 10000 actions");
});

test.each([1, 120])("forks nest no deeper than Oozie can record, with names of %i characters and a number", (size) => {
  const name = (index) => "n".repeat(size) + index;
  const comb = Array.from({ length: 200 }, (_, index) => [name(index), index ? [name((index - 1) & ~1)] : []]);
  const nodes = build(flat(Object.fromEntries(comb)));
  const longestPath = (at, path) => {
    const { kind, next } = nodes.get(at);
    if (kind === "join" || kind === "end") return path.length;
    if (kind !== "fork") return longestPath(next[0], path);
    return Math.max(...next.map((start) => longestPath(start, `${path}${start}/`)));
  };
  expect(longestPath("", "/")).toBeLessThanOrEqual(1024);
  const { runs, time } = simulate(nodes);
  expect([runs.size, time]).toEqual([200, 101]);
});
