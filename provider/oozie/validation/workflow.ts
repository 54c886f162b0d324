import { fingerprint, UNKNOWN } from "../../core/values";
import { checkExpressions, checkFiles, overridden, takesGlobal } from "./actions";
import { enter, findDefinition, passedDown } from "./configuration";
import { DIALECTS } from "./dialects";
import { didYouMean, type Environment } from "./evaluation";
import { addressOf, fileAt, isKnown, type Location } from "./files";
import { forkFlaw } from "./forks";
import { graphOf, unavoidable } from "./graph";
import { checkSla } from "./times";
import { all, type Element, first } from "./tree";
import { type Definitions, Variables } from "./variables";
import type { Circumstances, Visit } from "./visit";

/** The default of oozie.service.WorkflowAppService.WorkflowDefinitionMaxLength. */
const USUAL_MAX_BYTES = 100_000;
/** Oozie's default. */
const MAX_DEPTH = 50;
const MAX_VISITS = 1000;
export const CHECKS_FORKS = "oozie.wf.validate.ForkJoin";

/** How a workflow is called. */
export interface Call {
  /** Its application path, as `wf:appPath()` gives it. */
  address?: string;
  /** A job that we cannot see may switch the rules for forks off. */
  forksMayBeFree?: boolean;
  callers?: string[];
  /** The global configuration of the callers. */
  inherited?: Definitions;
  /** The sub-workflows that this job has been followed into, each with its variables. */
  seen?: Set<string>;
}

/** Reports what is wrong with the transitions, and returns the nodes that every run passes. */
function checkGraph(visit: Visit, root: Element, { forksMayBeFree }: Call): Set<Element> {
  const { flaws, fork, sure } = visit.inspection.keep("graph", visit.location, () => {
    const graph = graphOf(root);
    return { flaws: graph.flaws, fork: graph.start && forkFlaw(graph.start), sure: unavoidable(graph) };
  });
  for (const [line, complaint] of flaws) visit.complain(line, complaint);
  const { variables } = visit;
  const setting = variables.definitions.has(CHECKS_FORKS) ? (variables.get(CHECKS_FORKS) as string) : undefined;
  const isSure = setting === undefined ? !(variables.isOpen && forksMayBeFree) : isKnown(setting);
  if (fork && setting?.toLowerCase() !== "false") visit.onlyIf(isSure).complain(...fork);
  return sure;
}

async function followSubWorkflow(
  visit: Visit,
  body: Element,
  call: Required<Call>,
  functions: Environment["call"],
): Promise<void> {
  const path = first(body, "app-path")?.content;
  if (!path) return;
  const address = visit.text(path, DIALECTS.workflow, functions);
  const { definitions, isOpen } = visit.variables;
  const propagates = Boolean(first(body, "propagate-configuration"));
  const own = Variables.NONE.with([...definitions].filter(([name]) => name.startsWith("oozie.")));
  const variables = (propagates ? visit.variables : own)
    .with(call.inherited)
    .with(passedDown(visit.onlyIf(false), body, DIALECTS.workflow, functions));
  const location = findDefinition(visit, "workflow", address, { what: "<app-path>", place: visit.placeAt(path.line) });
  // A workflow may call itself until a decision says otherwise.
  if (!location || call.callers.includes(addressOf(location))) return;
  const state = fingerprint([addressOf(location), visit.isSure, variables.isOpen, [...variables.definitions]]);
  if (call.seen.has(state)) return;
  if (call.callers.length > MAX_DEPTH || call.seen.size >= MAX_VISITS) {
    const warning = `this sub-workflow was not checked: the limits are ${MAX_DEPTH} levels and ${MAX_VISITS} calls for a job.`;
    return visit.complain(path.line, { warning });
  }
  call.seen.add(state);
  // The setting reaches a sub-workflow even when no other property does.
  const free = isOpen && call.forksMayBeFree && !definitions.has(CHECKS_FORKS);
  const given = free ? variables.with([[CHECKS_FORKS, { value: UNKNOWN }]]) : variables;
  await checkWorkflow({ ...visit, variables: given }, location, { ...call, address });
}

function checkCredentials(visit: Visit, root: Element, action: Element): void {
  const { text = "", line = 0 } = action.attributes.get("cred") ?? {};
  const declared = all(root, "credentials/credential").map(({ attributes }) => attributes.get("name")?.text ?? "");
  for (const name of text.split(",").map((part) => part.trim())) {
    if (!name || name === "null" || name.includes("${") || declared.includes(name)) continue;
    visit.complain(line, { warning: `<credentials> has none named ${name}.${didYouMean(name, declared)}` });
  }
}

/** Oozie copies each global setting into the actions that lack it, and evaluates it only there. */
async function checkGlobal(
  visit: Visit,
  global: Element,
  sureBodies: Element[],
  functions: Environment["call"],
): Promise<void> {
  for (const child of global.children) {
    const idle = overridden(child);
    for (const setting of child.name === "configuration" ? child.children : [child]) {
      const here = visit.onlyIf(!idle.has(setting) && sureBodies.some((body) => takesGlobal(body, setting)));
      checkExpressions(here, setting, functions);
      await checkFiles(here, { ...global, children: [setting] }, functions);
    }
  }
}

export async function checkWorkflow(outer: Circumstances, location: Location, given: Call): Promise<void> {
  if (!outer.inspection.scope) return;
  const [visit, root] = (await enter(outer, "workflow", location)) ?? [];
  if (!visit || !root) return;
  if ((fileAt(location)?.size ?? 0) > USUAL_MAX_BYTES) {
    const warning = `it is over ${USUAL_MAX_BYTES} bytes, which Oozie refuses unless its WorkflowDefinitionMaxLength is raised.`;
    visit.complain(root.line, { warning });
  }
  const { address = UNKNOWN, forksMayBeFree = false, callers = [], inherited = [], seen = new Set<string>() } = given;
  const functions = (name: string): string | undefined => (name === "wf:appPath" ? address : undefined);
  const sure = checkGraph(visit, root, given);
  const global = first(root, "global");
  const call = {
    address,
    forksMayBeFree,
    seen,
    callers: [...callers, addressOf(location)],
    inherited: [...inherited, ...passedDown(visit.onlyIf(false), global, DIALECTS.workflow, functions)],
  };
  visit.text(root.attributes.get("name"), DIALECTS.name);
  checkSla(visit, root, DIALECTS.workflowSla);
  const running = visit.with({ variables: visit.variables.stored() });
  const sureBodies: Element[] = [];
  for (const node of root.children) {
    const here = running.onlyIf(sure.has(node));
    if (["decision", "kill", "credentials"].includes(node.name)) {
      for (const child of node.children) here.evaluateAll(child, DIALECTS.workflow, functions);
    }
    if (node.name !== "action") continue;
    for (const [name, value] of node.attributes) if (name.startsWith("retry-")) visit.text(value, DIALECTS.name);
    checkSla(visit, node, DIALECTS.workflowSla);
    checkCredentials(visit, root, node);
    const body = node.children.find(({ name }) => !["ok", "error", "info"].includes(name));
    if (!body) continue;
    if (sure.has(node)) sureBodies.push(body);
    checkExpressions(here, body, functions);
    await checkFiles(here, body, functions);
    if (body.name === "sub-workflow") await followSubWorkflow(here, body, call, functions);
  }
  if (global) await checkGlobal(running, global, sureBodies, functions);
}
