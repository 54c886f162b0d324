// A coordinator's datasets, and the events that use them.
import { DIALECTS } from "./dialects";
import { didYouMean } from "./evaluation";
import { addressOf, fileAt, isKnown, isMissing, locate } from "./files";
import { checkFrequency, dateComplaint, dateOf, zoneComplaint } from "./times";
import { all, descendants, type Element, first } from "./tree";
import { type Complaint, missingFile, Visit } from "./visit";

const MAX_INCLUDED = 1000;
const INSTANCE_KINDS = ["current", "latest", "future", "offset", "absolute", "endOf"];

interface Datasets {
  names: Set<string>;
  /** Some are in a file that we cannot see. */
  isOpen: boolean;
  included: number;
}

/** The names that `coord:dataIn` and `coord:dataOut` take. */
export type Events = Record<"data-in" | "data-out", string[]>;

function initialComplaint(text: string): Complaint | undefined {
  const isEarly = (dateOf(text)?.toMillis() ?? 0) < 0;
  return isEarly
    ? `initial-instance is "${text}", but must not be before 1970.`
    : dateComplaint("initial-instance", text);
}

export function checkDataset(visit: Visit, dataset: Element): void {
  checkFrequency(visit, dataset, "dataset");
  visit.checked(dataset.attributes.get("initial-instance"), DIALECTS.initialInstance, initialComplaint);
  visit.checked(dataset.attributes.get("timezone"), DIALECTS.coordinator, zoneComplaint);
  for (const { content } of dataset.children) visit.text(content, DIALECTS.coordinator);
}

async function include(visit: Visit, address: string, line: number, found: Datasets, chain: string[]): Promise<void> {
  const location = locate(address, visit.inspection.sites);
  if (location && isMissing(location)) visit.complain(line, missingFile("<include>", location));
  const isCircular = location && chain.includes(addressOf(location));
  if (isCircular) visit.complain(line, "this <include> leads back to its own file. Remove it.");
  if (!location || !fileAt(location) || isCircular || ++found.included > MAX_INCLUDED) {
    found.isOpen = true;
    return;
  }
  const inner = new Visit(visit, location);
  const { root, findings } = await visit.inspection.xml(location, "definition");
  inner.reportAll(findings);
  found.isOpen ||= !root;
  for (const dataset of all(root, "dataset")) {
    const name = dataset.attributes.get("name")?.text ?? "";
    if (dataset.namespace) {
      inner.complain(dataset.line, {
        warning: "Oozie overlooks an included dataset that has a namespace. Remove the xmlns.",
      });
      continue;
    }
    const lacking = ["name", "frequency", "initial-instance", "timezone"].find((key) => !dataset.attributes.has(key));
    if (lacking || !first(dataset, "uri-template")) {
      inner.complain(dataset.line, `<dataset> has no ${lacking ?? "<uri-template>"}. Add it.`);
    }
    if (found.names.has(name)) inner.complain(dataset.line, `the dataset ${name} is included twice. Remove one.`);
    found.names.add(name);
    checkDataset(inner, dataset);
  }
  for (const nested of all(root, "include")) {
    await include(inner, nested.content.text.trim(), nested.line, found, [...chain, addressOf(location)]);
  }
}

async function datasetsOf(visit: Visit, root: Element): Promise<Datasets> {
  const found: Datasets = { names: new Set(), isOpen: false, included: 0 };
  for (const { content, line } of all(root, "datasets/include")) {
    await include(visit, visit.text(content, DIALECTS.coordinator), line, found, []);
  }
  for (const dataset of all(root, "datasets/dataset")) {
    found.names.add(dataset.attributes.get("name")?.text ?? "");
    checkDataset(visit, dataset);
  }
  return found;
}

function checkInstances(visit: Visit, event: Element, isFirst: boolean): void {
  for (const { name, content, line } of event.children) {
    visit.text(content, DIALECTS.instance);
    // Oozie refuses these in the first event only.
    const here = visit.onlyIf(isFirst);
    if (!content.text.trim()) here.complain(line, `<${name}> is empty. Write one such as \${coord:current(0)}.`);
    if (content.text.replace(/\$\{[^}]*\}/g, "").includes(",")) {
      here.complain(line, `<${name}> holds several instances. Give each an <instance> of its own.`);
    }
  }
  const [start, end] = ["start-instance", "end-instance"].map((tag) => {
    const text = first(event, tag)?.content.text ?? "";
    const kinds = INSTANCE_KINDS.filter((kind) => text.includes(`coord:${kind}`));
    return kinds.length === 1 ? kinds[0] : undefined;
  });
  const allowed = start === "absolute" || start === "endOf" ? "current" : start;
  if (start && end && end !== start && end !== allowed) {
    visit.complain(
      event.line,
      `a range that starts with coord:${start} must end with coord:${allowed}, not coord:${end}.`,
    );
  }
}

export async function checkEvents(visit: Visit, root: Element): Promise<Events> {
  const datasets = await datasetsOf(visit, root);
  const events: Events = { "data-in": [], "data-out": [] };
  for (const [tag, holder] of [
    ["data-in", "input-events"],
    ["data-out", "output-events"],
  ] as const) {
    all(root, `${holder}/${tag}`).forEach((event, index) => {
      const name = event.attributes.get("name")?.text ?? "";
      if (events[tag].includes(name)) visit.complain(event.line, `another <${tag}> is named ${name} too. Rename one.`);
      events[tag].push(name);
      visit.checked(event.attributes.get("dataset"), DIALECTS.instance, (dataset) => {
        if (datasets.isOpen || datasets.names.has(dataset)) return undefined;
        return `there is no dataset named ${dataset}.${didYouMean(dataset, datasets.names)}`;
      });
      checkInstances(visit, event, index === 0);
    });
  }
  for (const { attributes } of all(root, "input-logic").flatMap((logic) => descendants(logic))) {
    visit.text(attributes.get("dataset"), DIALECTS.instance);
    if (attributes.has("name")) events["data-in"].push(visit.text(attributes.get("name"), DIALECTS.instance));
  }
  return events;
}

/** What is wrong with a call such as `coord:dataIn('name')`. */
export function eventComplaint(events: Events, call: string, name: string): string | undefined {
  const [, direction] = /^coord:(?:data|database|table)(In|Out)/.exec(call) ?? [];
  if (!direction || !isKnown(name)) return undefined;
  const tag = direction === "In" ? "data-in" : "data-out";
  if (events[tag].some((known) => known === name || !isKnown(known))) return undefined;
  return `${call}() names ${name}, but no <${tag}> has that name.${didYouMean(name, events[tag])}`;
}
