import { DateTime } from "luxon";
import { Refusal } from "../core/errors";

export const MINUTE = 60_000;

/** When a coordinator runs, as a dry run reports it. Times are in milliseconds, and the end is exclusive. */
export interface Schedule {
  start: number;
  end: number;
  frequency: string;
  /** MINUTE, DAY, WEEK, MONTH or CRON. */
  unit: string;
  /** Runs at the turn of each day, week or month, as `coord:endOfDays` asks. */
  atTurn: boolean;
  zone: string;
}

export interface Window {
  start: number;
  end: number;
}

const UNITS = { HOUR: "hour", DAY: "day", WEEK: "week", MONTH: "month" } as const;

type Unit = (typeof UNITS)[keyof typeof UNITS];

export function parseTime(text: string): number {
  return DateTime.fromISO(text).toMillis();
}

/** In the offset of `like`, because a server reads times in its own offset only. */
export function formatTime(time: number, like: string): string {
  const { zone } = DateTime.fromISO(like, { setZone: true });
  return DateTime.fromMillis(time, { zone }).toFormat(
    like.endsWith("Z") ? "yyyy-MM-dd'T'HH:mm'Z'" : "yyyy-MM-dd'T'HH:mmZZZ",
  );
}

export function nextMinute(time: number): number {
  return (Math.floor(time / MINUTE) + 1) * MINUTE;
}

/** Of a local time that the clocks show twice, Java means the second. */
function asJavaReads(time: DateTime): DateTime {
  return DateTime.max(time, ...time.getPossibleOffsets());
}

function firstRun({ start, zone, atTurn }: Schedule, unit: Unit): DateTime {
  const local = DateTime.fromMillis(start, { zone: zone.replace(/^GMT(?=[+-])/, "UTC") });
  if (!local.isValid) throw new Refusal(`the time zone ${zone} is unknown here. Use a name such as Europe/Paris.`);
  if (!atTurn) return local;
  // Oozie's weeks begin on Sunday.
  if (unit === "week") return asJavaReads(local.plus({ days: 7 - (local.weekday % 7) }).startOf("day"));
  return asJavaReads(local.plus({ [unit]: 1 }).startOf(unit));
}

/** Adds days as Java's calendar does, which matters on the day that the clocks change. */
function runAfter(first: DateTime, unit: Unit, count: number): DateTime {
  if (unit === "hour" || !count) return first.plus({ hours: count });
  if (unit === "month") return asJavaReads(first.plus({ months: count }));
  const rough = first.plus({ hours: count * (unit === "week" ? 7 * 24 : 24) });
  const exact = rough.plus({ minutes: first.offset - rough.offset });
  return exact.weekday === first.plus({ [unit]: count }).weekday ? exact : rough;
}

/** The nominal time of a run, counted from 0, for any frequency but cron. */
export function runAt(schedule: Schedule, index: number): number {
  const count = index * Number(schedule.frequency);
  if (schedule.unit === "MINUTE") return schedule.start + count * MINUTE;
  const unit = UNITS[schedule.unit as keyof typeof UNITS];
  return runAfter(firstRun(schedule, unit), unit, count).toMillis();
}

function calendarWindows(schedule: Schedule, from: number): Window[] {
  const unit = UNITS[schedule.unit as keyof typeof UNITS];
  const step = Number(schedule.frequency);
  const first = firstRun(schedule, unit);
  const elapsed = DateTime.fromMillis(from, { zone: first.zone }).diff(first, unit).as(unit);
  const windows: Window[] = [];
  for (let index = Math.max(0, Math.floor(elapsed / step) - 1); ; index++) {
    const run = runAfter(first, unit, index * step);
    const start = run.toMillis();
    if (start >= schedule.end) return windows;
    if (start < from) continue;
    // Such a coordinator first runs at the turn after its start.
    if (schedule.atTurn) return [{ start: start - MINUTE, end: schedule.end }];
    const bent =
      (unit === "month" && run.day !== first.day) || (unit !== "hour" && run.toFormat("T") !== first.toFormat("T"));
    if (!bent) return [...windows, { start, end: schedule.end }];
    windows.push({ start, end: start + MINUTE });
  }
}

/**
 * The start and end of the coordinators that together run exactly the schedule's times from `from` on. Oozie counts
 * from the start, so that must be one of those times. One that a short month or a clock change has bent (28 February,
 * for the 31st) would bend all later ones, so it gets a window of its own.
 */
export function windowsFrom(schedule: Schedule, from: number): Window[] {
  const { start, end, unit, frequency } = schedule;
  if (from <= start && !schedule.atTurn) return start < end ? [{ start, end }] : [];
  if (unit !== "CRON" && unit !== "MINUTE") return calendarWindows(schedule, from);
  const step = unit === "CRON" ? MINUTE : Number(frequency) * MINUTE;
  const next = start + Math.ceil((from - start) / step) * step;
  return next < end ? [{ start: next, end }] : [];
}
