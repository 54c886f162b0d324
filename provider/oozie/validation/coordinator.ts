import { enter, findDefinition, passedDown } from "./configuration";
import { checkEvents, type Events, eventComplaint } from "./datasets";
import { DIALECTS } from "./dialects";
import { asText, type Environment } from "./evaluation";
import type { Location } from "./files";
import { runsFrom, type Timetable } from "./runs";
import {
  checkFrequency,
  checkSla,
  dateComplaint,
  dateOf,
  integerComplaint,
  spanFunctions,
  zoneComplaint,
  zoneOf,
} from "./times";
import { all, type Element, first, type Value } from "./tree";
import type { Circumstances, Visit } from "./visit";
import { type Call, checkWorkflow } from "./workflow";

const EXECUTIONS = ["FIFO", "LIFO", "LAST_ONLY", "NONE"];
const OFFSET_UNITS = ["MINUTE", "HOUR", "DAY", "WEEK", "MONTH", "YEAR"];

/** Returns the order of execution. */
function checkControls(visit: Visit, root: Element): string {
  const control = (name: string): Value | undefined => first(root, `controls/${name}`)?.content;
  const timeout = control("timeout");
  visit.checked(
    timeout,
    DIALECTS.timeout,
    (text) => integerComplaint("<timeout>", text),
    spanFunctions(visit, timeout),
  );
  for (const name of ["concurrency", "throttle"]) {
    visit.checked(control(name), DIALECTS.coordinator, (text) => integerComplaint(`<${name}>`, text));
  }
  const judge = (text: string): string | undefined =>
    !text || EXECUTIONS.includes(text)
      ? undefined
      : `<execution> is "${text}", but must be one of ${EXECUTIONS.join(", ")}.`;
  return visit.checked(control("execution"), DIALECTS.coordinator, judge) || "FIFO";
}

function timetableOf(visit: Visit, root: Element): Timetable | undefined {
  const { attributes } = root;
  const [written = "", until = ""] = ["start", "end"].map((name) =>
    visit.checked(attributes.get(name), DIALECTS.coordinator, (text) => dateComplaint(name, text)),
  );
  const zone = zoneOf(visit.checked(attributes.get("timezone"), DIALECTS.coordinator, zoneComplaint) ?? "");
  const frequency = checkFrequency(visit, root, "coordinator");
  const execution = checkControls(visit, root);
  const [start, end] = [dateOf(written), dateOf(until)];
  if (!start || !end) return undefined;
  if (start >= end) {
    visit.reject(attributes.get("end") as Value, `end is ${until}, but must be after the start, ${written}.`);
    return undefined;
  }
  if (!zone || !frequency) return undefined;
  const timetable = { ...frequency, start: +start, end: +end, zone, written, offsetMinutes: start.offset, execution };
  if (frequency.unit === "CRON" && !runsFrom(timetable, +start, 1).times.length) {
    const message = `frequency is "${frequency.frequency}", which gives no time from ${written} to ${until}.`;
    visit.reject(attributes.get("frequency") as Value, message);
  }
  return timetable;
}

function actionFunctions(visit: Visit, events: Events, line: number): Environment["call"] {
  return (name, operands) => {
    const complaint = eventComplaint(events, name, asText(operands[0]));
    if (complaint) visit.complain(line, complaint);
    const unit = asText(operands[2]);
    if (
      name === "coord:dateOffset" &&
      /^\w+$/.test(unit) &&
      !OFFSET_UNITS.includes(unit) &&
      !unit.startsWith("END_OF_")
    ) {
      visit.complain(
        line,
        `the unit of coord:dateOffset() is "${unit}", but must be one of ${OFFSET_UNITS.join(", ")}.`,
      );
    }
    return undefined;
  };
}

/** In a bundle, `name` replaces the coordinator's own. */
export async function checkCoordinator(
  outer: Circumstances,
  location: Location,
  { name, forksMayBeFree }: Pick<Call, "forksMayBeFree"> & { name?: string },
): Promise<void> {
  const [visit, root] = (await enter(outer, "coordinator", location)) ?? [];
  if (!visit || !root) return;
  const ownName = visit.onlyIf(name === undefined).text(root.attributes.get("name"), DIALECTS.name);
  visit.inspection.coordinators.push({ name: name ?? ownName, timetable: timetableOf(visit, root) });
  const events = await checkEvents(visit, root);
  const [action, workflow] = [first(root, "action"), first(root, "action/workflow")];
  checkSla(visit, action, DIALECTS.coordinatorSla, actionFunctions(visit, events, first(action, "info")?.line ?? 0));
  const running = visit.with({ variables: visit.variables.stored() });
  for (const { content, line } of all(workflow, "configuration/property/value")) {
    running.text(content, DIALECTS.action, actionFunctions(visit, events, line));
  }
  const variables = running.variables.with(passedDown(visit, workflow, DIALECTS.action));
  const path = first(workflow, "app-path");
  if (!path) return;
  const address = visit.text(path.content, DIALECTS.coordinator);
  const place = visit.originOf(path.content) ?? visit.placeAt(path.line);
  const found = findDefinition(visit, "workflow", address, { what: "<app-path>", place });
  if (found) await checkWorkflow({ ...visit, variables }, found, { address, forksMayBeFree });
}
