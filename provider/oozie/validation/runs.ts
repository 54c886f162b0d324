// When a coordinator runs.
import { MINUTE, runAt, type Schedule } from "../schedule";
import { type Cron, cronDays, parseCron } from "./cron";

/** Quartz looks no further ahead, and knows no time before 1970. */
const CRON_HORIZON = 100 * 366 * 24 * 60 * MINUTE;

export interface Timetable extends Schedule {
  /** The start as it is written. Its offset is the server's, in which cron is read. */
  written: string;
  offsetMinutes: number;
  execution: string;
}

/** The times from `from` on, and how many came before. */
interface Runs {
  times: number[];
  before: number;
}

function cronRuns({ start, end, frequency, offsetMinutes }: Timetable, from: number, count: number): Runs {
  const cron = parseCron(frequency) as Cron;
  const offset = offsetMinutes * MINUTE;
  const horizon = Math.min(end, Math.max(from, start) + CRON_HORIZON);
  const runs: Runs = { times: [], before: 0 };
  for (const day of cronDays(cron, Math.max(start, 0) + offset, horizon + offset)) {
    const midnight = day - offset;
    if (midnight >= start && midnight + 24 * 60 * MINUTE <= Math.min(from, end)) {
      runs.before += cron.times.length;
      continue;
    }
    for (const time of cron.times.map((minutes) => midnight + minutes * MINUTE)) {
      if (time < start || time >= end) continue;
      if (time < from) runs.before++;
      else if (runs.times.push(time) === count) return runs;
    }
  }
  return runs;
}

function countedRuns(timetable: Timetable, from: number, count: number): Runs {
  const limit = Math.min(from, timetable.end);
  let [low, high] = [0, 1];
  while (runAt(timetable, high) < limit) high *= 2;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (runAt(timetable, middle) < limit) low = middle + 1;
    else high = middle;
  }
  const times = Array.from({ length: count }, (_, index) => runAt(timetable, low + index));
  return { times: times.filter((time) => time < timetable.end), before: low };
}

export function runsFrom(timetable: Timetable, from: number, count: number): Runs {
  return (timetable.unit === "CRON" ? cronRuns : countedRuns)(timetable, from, count);
}
