import { holdsExpression, template } from "./expression";
import type { Reader } from "./fields";
import type { Input } from "./input";
import { units } from "./shared";

const MINUTE = 60_000;
const TIME = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d(Z|[+-]\d{4})$/;
const CRON = /^[\w*?,/#-]+( +[\w*?,/#-]+){4}$/;
const PERIODS: Record<string, [name: string, factor: number]> = {
  m: ["minutes", 1],
  h: ["hours", 1],
  d: ["days", 1],
  w: ["days", 7],
  mo: ["months", 1],
};

/** Leaves a value that holds an expression for Oozie to judge. */
export function orExpression(read: Reader): Reader {
  return (input) => (holdsExpression(input) ? template(input) : read(input));
}

export function count(least: number): Reader {
  return orExpression((input) => String(input.integer(least)));
}

export const minutes = orExpression((input) => {
  const found = typeof input.value === "string" ? units().milliseconds(input.scalar()) / MINUTE : Number.NaN;
  const isWhole = Number.isInteger(found) && found < 2 ** 31;
  return isWhole ? String(found) : input.expected('whole minutes with a unit, such as "10m" or "2h"');
});

export function megabytes(input: Input): string {
  const found = Math.ceil((typeof input.value === "string" ? units().bytes(input.scalar()) : 0) / 2 ** 20);
  return found > 1 && found < 2 ** 31 ? String(found) : input.expected('a size such as "512MB" or "2GB"');
}

export const time = orExpression((input) => {
  const { value } = input;
  const what = 'a time in whole minutes, such as "2030-01-31T04:05Z"';
  const text = value instanceof Date && +value % MINUTE === 0 ? value.toISOString().replace(":00.000", "") : value;
  const [whole = "", day = ""] = (typeof text === "string" && TIME.exec(text)) || [];
  // Date would take 30 February for a day in March.
  const exists = !Number.isNaN(Date.parse(whole)) && new Date(day).toISOString().startsWith(day);
  return exists ? whole : input.expected(what);
});

export const timezone = orExpression((input) => {
  const what = 'a time zone such as "UTC" or "Europe/Paris"';
  const zone = input.matching(/^[A-Z]/, what);
  if (/^(UTC|GMT[+-]\d\d:\d\d)$/.test(zone)) return zone;
  try {
    new Intl.DateTimeFormat("en", { timeZone: zone });
    return zone;
  } catch {
    return input.expected(what);
  }
});

function period(input: Input, what: string): string {
  const text = input.matching(/^[1-9]\d{0,6} ?(m|h|d|w|mo)$/, what);
  const [name, factor] = PERIODS[text.replace(/[\d ]/g, "")] as [string, number];
  return `\${coord:${name}(${Number.parseInt(text, 10) * factor})}`;
}

const A_PERIOD = 'a period such as "15m", "1h", "1d", "1w" or "1mo"';

export const datasetFrequency = orExpression((input) => period(input, A_PERIOD));

export const frequency = orExpression((input) =>
  typeof input.value === "string" && CRON.test(input.scalar())
    ? input.value
    : period(input, `${A_PERIOD}, or five cron fields`),
);
