// Oozie's cron: Quartz's syntax without the seconds, in which Sunday is 1.
import { MINUTE } from "../schedule";

const DAY = 24 * 60 * MINUTE;

interface Field {
  name: string;
  least: number;
  most: number;
  words?: string[];
}

const MINUTES: Field = { name: "minute", least: 0, most: 59 };
const HOURS: Field = { name: "hour", least: 0, most: 23 };
const DATES: Field = { name: "day of the month", least: 1, most: 31 };
const MONTHS: Field = {
  name: "month",
  least: 1,
  most: 12,
  words: "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split(" "),
};
const WEEKDAYS: Field = { name: "day of the week", least: 1, most: 7, words: "SUN MON TUE WED THU FRI SAT".split(" ") };

interface Day {
  date: number;
  weekday: number;
  /** The last date of its month. */
  last: number;
}

export interface Cron {
  /** The minutes of the day, in order. */
  times: number[];
  months: Set<number>;
  matches(day: Day): boolean;
}

class Flaw extends Error {}

function numberIn({ name, least, most, words }: Field, text: string): number {
  const value = /^\d/.test(text) ? Number(text) : (words?.indexOf(text.slice(0, 3)) ?? -2) + 1;
  if (value >= least && value <= most) return value;
  throw new Flaw(
    `the ${name} must be from ${least} to ${most}${words ? ` (${least} is ${words[0]})` : ""}, not ${text}`,
  );
}

/** Quartz ignores whatever follows the part that it understands, such as a step after a name. */
function valuesOfItem(field: Field, item: string): number[] {
  const pattern = /^[A-Z]/.test(item) ? /^([A-Z]{3})(?:-(.{0,3}))?/ : /^(\*|\d+|(?=\/))(?:(?<=\d)-(\d*))?(?:\/(\d*))?/;
  const [, from, to, step] = pattern.exec(item) ?? [];
  if (from === undefined || to === "" || step === "" || (to && /^\d/.test(from) !== /^\d/.test(to))) {
    throw new Flaw(`${item} is no ${field.name}`);
  }
  if (Number(step) > field.most && to === undefined)
    throw new Flaw(`a step in the ${field.name} may be ${field.most} at most`);
  const isAll = from === "*" || from === "";
  const start = isAll ? field.least : numberIn(field, from);
  // A range may end at 0, which lies just before 1.
  const end = to
    ? Number(to) === 0 && field.least
      ? field.most
      : numberIn(field, to)
    : isAll || step
      ? field.most
      : start;
  if (Number(step) === 0 && !isAll) return [start];
  const size = field.most - field.least + 1;
  const stride = Number(step) || 1;
  // A range such as FRI-MON goes round.
  const length = Math.floor(((end - start + size) % size) / stride) + 1;
  return Array.from({ length }, (_, index) => ((start - field.least + index * stride) % size) + field.least);
}

function valuesOf(field: Field, text: string): Set<number> {
  const items = text.split(",").filter((item) => item && item !== "L");
  if (!items.length) throw new Flaw(`the ${field.name} has no value`);
  return new Set(items.flatMap((item) => valuesOfItem(field, item)));
}

/** The weekday nearest to a date, within its month. */
function nearestWeekday(wanted: number, { date, weekday, last }: Day): number {
  const itsWeekday = ((((weekday - 1 + wanted - date) % 7) + 7) % 7) + 1;
  if (itsWeekday === 7) return wanted === 1 ? 3 : wanted - 1;
  if (itsWeekday === 1) return wanted === last ? wanted - 2 : wanted + 1;
  return wanted;
}

function dateRule(text: string): Cron["matches"] {
  if (/L.*,|,.*L/.test(text)) throw new Flaw("L cannot be part of a list");
  const [isLast, back = "0", nearest] = /^L(?:-(\d+))?(W)?$/.exec(text) ?? [];
  if (Number(back) > 30) throw new Flaw("L may go back 30 days at most");
  if (isLast)
    return (day) => day.date === (nearest ? nearestWeekday(day.last - Number(back), day) : day.last - Number(back));
  const dates = valuesOf(DATES, text);
  if (!/\dW/.test(text)) return ({ date }) => dates.has(date);
  return (day) => day.date === nearestWeekday(Math.min(...dates), day);
}

function weekdayRule(text: string): Cron["matches"] {
  if (/L.*,|,.*L/.test(text)) throw new Flaw("L cannot be part of a list");
  const weekdays = valuesOf(WEEKDAYS, text === "L" ? "7" : text);
  const only = Math.min(...weekdays);
  if (/^(\d|[A-Z]{3})L/.test(text)) return ({ weekday, date, last }) => weekday === only && date + 7 > last;
  if (!text.includes("#")) return ({ weekday }) => weekdays.has(weekday);
  const [, nth] = /^[^#]*#([1-5])(,[^#]*)?$/.exec(text) ?? [];
  if (!nth) throw new Flaw("# may stand once, with a number from 1 to 5 after it");
  return ({ weekday, date }) => weekday === only && Math.ceil(date / 7) === Number(nth);
}

/** Where both are given, Oozie runs on the days of either. */
function dayRule(dates: string, weekdays: string): Cron["matches"] {
  if (dates === "?" && weekdays === "?") throw new Flaw("only one of the two day fields may be ?");
  if (weekdays === "?" || (weekdays === "*" && dates !== "?")) return dateRule(dates);
  if (dates === "?" || dates === "*") return weekdayRule(weekdays);
  const rules = [dateRule(dates), weekdayRule(weekdays)];
  return (day) => rules.some((rule) => rule(day));
}

/** The schedule, or what is wrong with it. */
export function parseCron(text: string): Cron | string {
  const fields = text.toUpperCase().split(" ");
  if (fields.length !== 5)
    return "it needs five fields, one space apart: minute, hour, day of the month, month, day of the week";
  const [minute, hour, dates, month, weekdays] = fields as [string, string, string, string, string];
  try {
    const minutes = [...valuesOf(MINUTES, minute)];
    const times = [...valuesOf(HOURS, hour)].flatMap((hours) => minutes.map((rest) => hours * 60 + rest));
    return { times: times.sort((a, b) => a - b), months: valuesOf(MONTHS, month), matches: dayRule(dates, weekdays) };
  } catch (error) {
    if (error instanceof Flaw) return error.message;
    throw error;
  }
}

/** The midnights, in UTC, of the days with runs, from the day of `from` until `to`. */
export function* cronDays({ months, matches }: Cron, from: number, to: number): Generator<number> {
  for (let midnight = Math.floor(from / DAY) * DAY; midnight < to; ) {
    const day = new Date(midnight);
    const month = day.getUTCMonth() + 1;
    const last = new Date(Date.UTC(day.getUTCFullYear(), month, 0)).getUTCDate();
    let weekday = day.getUTCDay() + 1;
    for (let date = day.getUTCDate(); date <= last && midnight < to; date++, midnight += DAY) {
      if (months.has(month) && matches({ date, weekday, last })) yield midnight;
      weekday = (weekday % 7) + 1;
    }
  }
}
