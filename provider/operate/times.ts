import { DateTime } from "luxon";
import { HadoopError } from "../core/errors";
import { milliseconds } from "../core/units";

const DAY = /^\d{4}-\d\d-\d\d$/;
const MOMENT = /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d(:?\d\d)?)?$/;

/** Nominal times in milliseconds, both included. */
export interface Period {
  from: number;
  to: number;
}

/** A day, a moment, or the moment some time ago. Without an offset it is in UTC, as all that we print is. */
export function periodOf(text: string, flag: string, now: number = Date.now()): Period {
  const ago = milliseconds(text);
  if (ago >= 0) return { from: now - ago, to: now - ago };
  const spelled = text.trim().toUpperCase().replace(" ", "T");
  const time = DateTime.fromISO(spelled, { zone: "utc" });
  if (time.isValid && DAY.test(spelled)) return { from: time.toMillis(), to: time.endOf("day").toMillis() };
  if (time.isValid && MOMENT.test(spelled)) return { from: time.toMillis(), to: time.toMillis() };
  throw new HadoopError(
    `${flag} is "${text}", which is no time. Give a day (2027-01-31), a time (2027-01-31T04:00Z) or an age (12h).`,
  );
}

export function rangeOf(from: string | undefined, to: string | undefined): Period {
  const range = {
    from: from === undefined ? Number.NEGATIVE_INFINITY : periodOf(from, "--from").from,
    to: to === undefined ? Number.POSITIVE_INFINITY : periodOf(to, "--to").to,
  };
  if (range.from > range.to) throw new HadoopError(`--from ${from} is later than --to ${to}. Swap them.`);
  return range;
}
