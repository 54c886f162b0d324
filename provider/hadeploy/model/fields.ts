// What the schemas of a description are made of.
import { z } from "zod";

export const str = z.string();
export const int = z.int();
export const bool = z.boolean();
export const strings = z.array(str);
export const [yes, no] = [bool.default(true), bool.default(false)];
export const scalars = z.record(str, z.union([str, z.number(), bool]));
export const mode = z.string({ error: 'must be in quotes, such as "0755"' });
export const state = z.enum(["started", "stopped", "current"]);

type AllOptional<Shape extends z.ZodRawShape> = { [Key in keyof Shape]: z.ZodOptional<Shape[Key]> };

export function optionals<Shape extends z.ZodRawShape>(shape: Shape): AllOptional<Shape> {
  return z.object(shape).partial().shape as AllOptional<Shape>;
}

type Conditional<Shape extends z.ZodRawShape> = z.ZodObject<
  Shape & { when: z.ZodOptional<typeof bool> },
  z.core.$strict
>;

export function item<Shape extends z.ZodRawShape>(shape: Shape): Conditional<Shape> {
  return z.strictObject({ ...shape, when: bool.optional() }) as unknown as Conditional<Shape>;
}

export function listOf<Item extends z.ZodType>(one: Item): z.ZodDefault<z.ZodArray<Item>> {
  return z.array(one).default(() => [] as never);
}

/** A rule between keys. It runs once each of them is valid. */
export function rule<Item>(key: string, message: string, holds: (item: Item) => unknown): z.core.$ZodCheck<Item> {
  return z.refine<Item>(holds, { path: [key], message });
}

export function together(first: string, second: string): z.core.$ZodCheck<object> {
  return z.superRefine<object>((value, context) => {
    const [given, missing] = first in value ? [first, second] : [second, first];
    if (given in value && !(missing in value))
      context.addIssue({ code: "custom", path: [given], message: `needs ${missing}` });
  });
}

export function apart(key: string, other: string): z.core.$ZodCheck<object> {
  return rule<object>(key, `cannot stand beside ${other}`, (value) => !(key in value && other in value));
}

export const kerberos = optionals({ principal: str, local_keytab_path: str, relay_keytab_path: str });

export const keytabRule = rule<object>(
  "principal",
  "needs a keytab's path beside it, and a keytab needs it",
  (value) => "principal" in value === Object.keys(value).some((key) => key.endsWith("_keytab_path")),
);

export const http = optionals({ validate_certs: bool, force_basic_auth: bool, url_username: str, url_password: str });
export const tls = {
  validate_certs: yes,
  no_log: bool.optional(),
  ...optionals({ ca_bundle_relay_file: str, ca_bundle_local_file: str }),
};
