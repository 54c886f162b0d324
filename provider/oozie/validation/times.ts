// Dates, time zones and frequencies, as Oozie reads them.
import { DateTime, FixedOffsetZone } from "luxon";
import { parseCron } from "./cron";
import { DIALECTS, type Dialect } from "./dialects";
import { asText, didYouMean, type Environment } from "./evaluation";
import { isKnown } from "./files";
import { all, type Element, type Value } from "./tree";
import type { Complaint, Visit } from "./visit";

/** Java takes any number of digits in each field, and blanks before it. */
const DATE = /^(\d+)-[ \t]*(\d+)-[ \t]*(\d+)T[ \t]*(\d+):[ \t]*(\d+)(?:Z|([+-])(\d\d)([0-5]\d))$/;
const OFFSET_ZONE = /^GMT([+-])([01]\d|2[0-3]):?([0-5]\d)$/;
/** The default of oozie.service.coord.check.maximum.frequency sets this floor. */
const USUAL_LEAST_MINUTES = 5;
const UNITS = new Map(
  Object.entries({ minutes: "MINUTE", hours: "MINUTE", days: "DAY", weeks: "WEEK", months: "MONTH" }),
);

export function dateOf(text: string): DateTime | undefined {
  const [, year, month, day, hour, minute, sign, hours = 0, minutes = 0] = DATE.exec(text) ?? [];
  const fields = [year, month, day, hour, minute].map(Number) as [number, number, number, number, number];
  if (!fields.every(Number.isSafeInteger) || !fields[0] || fields[3] > 23) return undefined;
  const zone = FixedOffsetZone.instance((sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes)));
  const date = DateTime.utc(...fields).setZone(zone, { keepLocalTime: true });
  return date.isValid ? date : undefined;
}

function shown(what: string, text: string): string {
  return `${what} is "${text.length > 80 ? `${text.slice(0, 80)}...` : text}"`;
}

/** Oozie puts a property's value in as it is. */
function leftover(text: string): string {
  return text.includes("${") ? " A property's value is not evaluated: it can only name other properties." : "";
}

export function dateComplaint(what: string, text: string): Complaint | undefined {
  if (dateOf(text)) {
    const warning = `${shown(what, text)}, which Oozie takes only if that offset is its oozie.processing.timezone. Others take UTC, with a Z.`;
    return text.endsWith("Z") ? undefined : { warning };
  }
  if (DATE.test(text)) return `${shown(what, text)}, which is not on the calendar. Correct it.`;
  return `${shown(what, text)}, which is not a time as Oozie writes it: 2030-01-31T04:05Z, with no seconds.${leftover(text)}`;
}

const zones = new Map<string, string | undefined>();

function namedZone(id: string): string | undefined {
  try {
    const { timeZone } = new Intl.DateTimeFormat("en", { timeZone: id }).resolvedOptions();
    // Intl ignores case, and Java does not. Of an alias we see only whether it looks right.
    const isSpelled =
      timeZone.toLowerCase() === id.toLowerCase() ? timeZone === id : /^[A-Z][^/]*(\/[A-Z][^/]*)*$/.test(id);
    return isSpelled ? timeZone : undefined;
  } catch {
    return undefined;
  }
}

/** A Java time zone as luxon names it. */
export function zoneOf(id: string): string | undefined {
  const [, sign, hours, minutes] = OFFSET_ZONE.exec(id) ?? [];
  if (sign) return `UTC${sign}${hours}:${minutes}`;
  if (!/^[A-Z]/.test(id) || /^GMT[+-]/.test(id)) return undefined;
  if (!zones.has(id)) zones.set(id, namedZone(id));
  return zones.get(id);
}

export function zoneComplaint(text: string): Complaint | undefined {
  if (zoneOf(text)) return undefined;
  const advice = didYouMean(text, ["UTC", ...Intl.supportedValuesOf("timeZone")]);
  return `${shown("timezone", text)}, which Java does not know.${advice || " Use a name such as Europe/Paris, or GMT+05:30."}${leftover(text)}`;
}

export function isInteger(text: string): boolean {
  return /^[+-]?\d+$/.test(text) && Math.abs(Number(text)) < 2 ** 31;
}

export function integerComplaint(what: string, text: string): Complaint | undefined {
  return !text || isInteger(text) ? undefined : `${shown(what, text)}, which is not a whole number.${leftover(text)}`;
}

export interface Frequency {
  frequency: string;
  unit: string;
  atTurn: boolean;
}

/** Computes `coord:days(n)` and its like, and notes in `found` the unit that they set. */
export function spanFunctions(
  visit: Visit,
  value: Value | undefined,
  found: Partial<Frequency> = {},
): Environment["call"] {
  return (name, [operand]) => {
    const [, turn, span = ""] = /^coord:(endOf)?(\w+)$/.exec(name) ?? [];
    const [unit, count] = [UNITS.get(span.toLowerCase()), asText(operand)];
    if (!unit || !value || !isKnown(count)) return undefined;
    if (!isInteger(count) || Number(count) < 1) {
      visit.complain(value.line, `${shown(`the argument of ${name}()`, count)}, but must be a whole number above 0.`);
      return undefined;
    }
    Object.assign(found, { unit, atTurn: Boolean(turn) });
    return Number(count) * (span === "hours" ? 60 : 1);
  };
}

function frequencyComplaint(text: string, unit: string, owner: "coordinator" | "dataset"): Complaint | undefined {
  const start = shown("frequency", text);
  if (isInteger(text)) {
    if (Number(text) < 1) return `${start}, but must be above 0.`;
    const isFast = owner === "coordinator" && unit === "MINUTE" && Number(text) < USUAL_LEAST_MINUTES;
    const warning = `${start}, and Oozie refuses under ${USUAL_LEAST_MINUTES} minutes unless its coord.check.maximum.frequency is off. A cron frequency has no such floor.`;
    return isFast ? { warning } : undefined;
  }
  const forms = "minutes, or a function such as ${coord:days(1)}";
  if (owner === "dataset") return `${start}, but a dataset's must be ${forms}.${leftover(text)}`;
  if (!/\s/.test(text)) return `${start}, but must be five cron fields, ${forms}.${leftover(text)}`;
  const cron = parseCron(text);
  return typeof cron === "string" ? `${start}, which is not valid cron: ${cron}.` : undefined;
}

export function checkFrequency(
  visit: Visit,
  element: Element,
  owner: "coordinator" | "dataset",
): Frequency | undefined {
  const value = element.attributes.get("frequency");
  const found = { unit: "MINUTE", atTurn: false };
  const judge = (text: string): Complaint | undefined => frequencyComplaint(text, found.unit, owner);
  const frequency = visit.checked(value, DIALECTS.frequency, judge, spanFunctions(visit, value, found));
  if (frequency === undefined) return undefined;
  return isInteger(frequency) ? { ...found, frequency } : { frequency, unit: "CRON", atTurn: false };
}

/** An element's SLA. Its time matters only to a server that has SLAs switched on. */
export function checkSla(
  visit: Visit,
  holder: Element | undefined,
  dialect: Dialect,
  call?: Environment["call"],
): void {
  for (const sla of all(holder, "info")) {
    visit.evaluateAll(sla, dialect, call);
    for (const { content } of all(sla, "nominal-time")) {
      const judge = (text: string): Complaint | undefined =>
        text.includes("${") ? undefined : dateComplaint("<nominal-time>", text);
      visit.onlyIf(false).checked(content, dialect, judge, call);
    }
  }
}
