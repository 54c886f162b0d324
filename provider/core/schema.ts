import { z } from "zod";
import { Deadline } from "./deadline";
import { bytes, milliseconds } from "./units";
import { UNKNOWN } from "./wire";

/** Node's timers overflow after 24.8 days. */
const LONGEST_WAIT = milliseconds("24d");
export const DEFAULT_TIMEOUT = "10m";

export const text = z.string().min(1, "must not be empty");
export const scalar = z.union([z.string(), z.number(), z.boolean()]);

export const duration = z
  .string()
  .refine(
    (value) => milliseconds(value) > 0 && milliseconds(value) <= LONGEST_WAIT,
    'must be a duration with a unit, such as "90s" or "10m", of at most 24 days',
  );

export function size(least: number, most = Number.MAX_SAFE_INTEGER): z.ZodType<string | number> {
  const range = most === Number.MAX_SAFE_INTEGER ? `at least ${least}` : `${least} to ${most}`;
  return z
    .union([z.string(), z.number()])
    .refine(
      (value) => Number.isInteger(bytes(value)) && bytes(value) >= least && bytes(value) <= most,
      `must be a size of ${range} bytes, as a number or with a unit, such as "64KB" or "10GB"`,
    );
}

/** One of a service's upper-case constants, in any case. */
export function constant(...choices: string[]): z.ZodType<string> {
  return z
    .string()
    .refine((value) => choices.includes(value.toUpperCase()), `must be one of ${choices.join(", ")}`)
    .meta({ examples: choices });
}

/** Text with a rule whose message depends on the value. `mistakeIn` gives that message, or nothing. */
export function judged(base: z.ZodString, mistakeIn: (value: string) => string | undefined): z.ZodString {
  return base.superRefine((value, context) => {
    const message = mistakeIn(value);
    if (message) context.addIssue({ code: "custom", message });
  });
}

/** An optional argument with its line in the reference. `fallback` says what holds when it is left out. */
export function optional<Type extends z.ZodType>(
  type: Type,
  description: string,
  fallback?: string,
): z.ZodOptional<Type> {
  return type.optional().meta({ description, ...(fallback && { fallback }) });
}

export const triggers = z.array(z.unknown());

const commonShape = {
  adopt: optional(
    z.boolean(),
    "Take over an object that already exists and is not this stack's. It is changed in place, never recreated.",
    "`false`",
  ),
  forceDestroy: optional(z.boolean(), "Allow deleting data that this stack did not put there.", "`false`"),
  timeout: optional(
    duration,
    "The longest that one create, update, refresh or delete may take.",
    `\`"${DEFAULT_TIMEOUT}"\``,
  ),
};

export type CommonArgs = z.infer<z.ZodObject<typeof commonShape>>;

/** The time for reading a resource's sources. A preview may not know its `timeout` yet. */
export function previewDeadline({ timeout = UNKNOWN }: CommonArgs): Deadline {
  return new Deadline(timeout === UNKNOWN ? DEFAULT_TIMEOUT : timeout);
}

/** A resource's arguments: its own, then those that every resource takes. */
export function resourceArgs<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodObject<Shape & typeof commonShape, z.core.$strict> {
  return z.strictObject({ ...shape, ...commonShape });
}

export const runState = optional(
  z.enum(["running", "stopped", "current"]),
  'Whether it runs. `"current"` leaves that as it is found.',
  '`"running"`',
);
