import fc from "fast-check";
import { expect, test } from "vitest";
import { formatTime, MINUTE, parseTime, windowsFrom } from "../../../provider/oozie/schedule";

const timesIn = ({ start, end }, step) =>
  Array.from({ length: Math.ceil((end - start) / step) }, (_, index) => start + index * step);

test("the windows after any cut hold exactly the remaining times of a schedule in minutes", () => {
  const minute = (max) => fc.integer({ min: 1, max }).map((count) => count * MINUTE);
  const property = fc.property(minute(500), minute(500), minute(90), minute(1200), (start, length, step, cut) => {
    const schedule = {
      start,
      end: start + length,
      frequency: `${step / MINUTE}`,
      unit: "MINUTE",
      atTurn: false,
      zone: "UTC",
    };
    const remaining = timesIn(schedule, step).filter((time) => time >= cut);
    expect(windowsFrom(schedule, cut).flatMap((window) => timesIn(window, step))).toEqual(remaining);
  });
  fc.assert(property, { seed: 5, numRuns: 500 });
});

test("a month's bent run gets a window of its own, in a zone that is an offset", () => {
  const schedule = {
    start: parseTime("2025-01-31T10:00Z"),
    end: parseTime("2026-01-01T00:00Z"),
    frequency: "1",
    unit: "MONTH",
    atTurn: false,
    zone: "GMT+05:30",
  };
  const starts = windowsFrom(schedule, parseTime("2025-02-01T00:00Z")).map(({ start }) =>
    formatTime(start, "2025-01-01T00:00Z"),
  );
  expect(starts).toEqual(["2025-02-28T10:00Z", "2025-03-31T10:00Z"]);
});

test("times are written in the server's own offset", () => {
  expect(formatTime(parseTime("2025-01-01T00:00Z"), "2020-06-01T12:00+0530")).toBe("2025-01-01T05:30+0530");
});
