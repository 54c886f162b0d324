import { z } from "zod";
import { optional, scalar } from "../core/schema";
import { mapValues, same } from "../core/values";
import type { Attributes } from "./admin";

const KEY = /^coprocessor\$\d+$/i;
const USER_PRIORITY = 1_073_741_823;

const part = (what: string): z.ZodString =>
  z.string().regex(/^[^\s|,=]([^|,=\n]*[^\s|,=])?$/, `must be ${what} without "|", "," or "="`);

const coprocessor = z
  .strictObject({
    className: z
      .string()
      .regex(/^[\w$]+(\.[\w$]+)*$/, "must be a Java class's full name")
      .describe("Its class."),
    jar: optional(
      z.string().regex(/^[^\s|]+$/, 'must be a path or URI without spaces or "|"'),
      "The jar that holds it, such as an `HdfsFile`'s `uri`.",
      "HBase's class path",
    ),
    priority: optional(
      z
        .int()
        .min(0)
        .max(2 ** 31 - 1),
      "The lowest runs first.",
      `\`${USER_PRIORITY}\``,
    ),
    properties: optional(
      z.record(
        part("a key"),
        scalar.refine((value) => /^[^\s,]([^,\n]*[^\s,])?$/.test(`${value}`), 'must not be empty, nor hold ","'),
      ),
      "Its settings.",
    ),
  })
  .meta({ title: "HbaseCoprocessor" });

export type Coprocessor = z.infer<typeof coprocessor>;

export const coprocessors = z
  .array(coprocessor)
  .max(100)
  .refine((all) => new Set(all.map(({ className }) => className)).size === all.length, "must not repeat a class");

export function normalCoprocessor({ className, jar, priority = USER_PRIORITY, properties }: Coprocessor): Coprocessor {
  return { className, jar, priority, properties: mapValues(properties, String) };
}

/** HBase keeps one as `jar|class|priority|key=value,key=value`. */
function encode(declared: Coprocessor): string {
  const { jar = "", className, priority, properties = {} } = normalCoprocessor(declared);
  return [
    jar,
    className,
    priority,
    Object.entries(properties)
      .map((pair) => pair.join("="))
      .join(","),
  ].join("|");
}

function decode(text: string): Coprocessor {
  const [jar, className = "", priority, ...rest] = text.split("|").map((one) => one.trim());
  const pairs = [...rest.join("|").matchAll(/([^=,]+)=([^,]+)/g)].map(([, key, value]) => [key?.trim(), value?.trim()]);
  return {
    className,
    jar: jar || undefined,
    priority: priority ? Number(priority) : USER_PRIORITY,
    properties: Object.fromEntries(pairs),
  };
}

function find(live: Attributes, { className }: Coprocessor): [key: string, text: string] | undefined {
  return Object.entries(live).find(([key, text]) => KEY.test(key) && decode(text).className === className);
}

/** The table attributes for some coprocessors. A class keeps the number that it has, and a new one takes a free one. */
export function coprocessorAttributes(declared: readonly Coprocessor[] = [], live: Attributes = {}): Attributes {
  const taken = Object.keys(live).filter((key) => KEY.test(key));
  let last = Math.max(0, ...taken.map((key) => Number(key.split("$")[1])));
  return Object.fromEntries(
    declared.map((one) => {
      const [key = `coprocessor$${++last}`, text] = find(live, one) ?? [];
      return [key, text && same(decode(text), normalCoprocessor(one)) ? text : encode(one)];
    }),
  );
}

/** Those of the declared classes that the table has, or nothing when they are what is declared. */
export function driftedCoprocessors(
  declared: readonly Coprocessor[] = [],
  live: Attributes,
): Coprocessor[] | undefined {
  const found = declared.flatMap((one) => find(live, one)?.slice(1).map(decode) ?? []);
  return same(found, declared.map(normalCoprocessor)) ? undefined : found;
}
