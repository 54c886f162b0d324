const MILLISECONDS: Record<string, number> = { ms: 1, s: 1e3, m: 6e4, h: 36e5, d: 864e5, w: 6048e5 };
const DURATION_PART = /(\d+(?:\.\d+)?) ?(ms|s|m|h|d|w)/g;
const DURATION = new RegExp(`^(?:${DURATION_PART.source} ?)+$`);
const SIZE = /^(\d+(?:\.\d+)?) ?(?:([kmgtp])(?:i?b)?|b)?$/i;

/** Milliseconds in "90s" or "1h30m"; NaN for other text. */
export function milliseconds(duration: string): number {
  if (!DURATION.test(duration.trim())) return Number.NaN;
  let total = 0;
  for (const [, count, unit] of duration.matchAll(DURATION_PART)) {
    total += Number(count) * (MILLISECONDS[unit as string] as number);
  }
  return Math.round(total);
}

/** Bytes in 4096, "64KB" or "1.5GiB"; NaN for other text. Units are powers of 1024, as everywhere in Hadoop. */
export function bytes(size: string | number): number {
  if (typeof size === "number") return size;
  const [, count, unit] = SIZE.exec(size.trim()) ?? [];
  return Math.round(Number(count) * 1024 ** (unit ? "kmgtp".indexOf(unit.toLowerCase()) + 1 : 0));
}
