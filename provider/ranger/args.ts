import { z } from "zod";
import { optional, resourceArgs } from "../core/schema";
import type { Problem } from "../core/validate";
import { holdsUnknown } from "../core/values";
import { accessesOf, HIERARCHIES, hierarchyFor, knownAccess, type Level, RECURSIVE, TYPES } from "./services";

const MAX_NAME_LENGTH = 255;
/** Ranger keeps 1,024 characters, and the owner mark needs the rest. */
const MAX_DESCRIPTION_LENGTH = 600;
const MAX_ITEMS = 1000;

const trimmed = z.string().regex(/^\S(.*\S)?$/, "must be one line, not empty, with no space at either end");
const name = trimmed.max(MAX_NAME_LENGTH, `may be ${MAX_NAME_LENGTH} characters long at most`);
const names = z.array(trimmed).max(MAX_ITEMS);
const conditions = z.record(name, names.min(1));

const rule = z
  .strictObject({
    users: optional(names, "Users. `{OWNER}` and `{USER}` are Ranger's stand-ins."),
    groups: optional(names, "Groups. `public` is everyone."),
    roles: optional(names, "Ranger roles."),
    accesses: names.describe("What they may, or may not, do."),
    conditions: optional(conditions, 'When the rule holds, as in `{ "ip-range": ["10.0.*"] }`.'),
    delegateAdmin: optional(z.boolean(), "Whether they may change policies on these resources.", "`false`"),
  })
  .meta({ title: "RangerRule" });

const rules = z.array(rule).max(MAX_ITEMS);

const selection = z.union([
  trimmed,
  names,
  z.strictObject({ except: names.min(1).describe("All but these.") }).meta({ title: "RangerExclusion" }),
]);

const level = (description: string, fallback?: string): z.ZodOptional<typeof selection> =>
  optional(selection, description, fallback);

const resources = z
  .strictObject({
    path: level("HDFS: paths."),
    database: level("Hive: databases."),
    table: level(
      "HBase: tables, as `namespace:table`. Hive: tables, or `[]` for the databases alone.",
      'in Hive `"*"`',
    ),
    columnFamily: level("HBase: column families.", '`"*"`'),
    column: level("HBase and Hive: columns. In Hive, `[]` is the tables alone.", '`"*"`'),
    udf: level("Hive: functions, in place of tables."),
    url: level("Hive: locations, in place of databases."),
    topic: level("Kafka: topics."),
    consumerGroup: level("Kafka: consumer groups."),
    transactionalId: level("Kafka: transactional ids."),
    cluster: level("Kafka: clusters."),
    delegationToken: level("Kafka: delegation tokens."),
    queue: level("YARN: queues, as `root.etl`."),
    topology: level("Storm: topologies."),
  })
  .meta({ title: "RangerResources" });

export const schema = resourceArgs({
  name: name.describe("Its name, which is unique in its service."),
  type: z.enum(TYPES).describe("The kind of service that it guards."),
  service: optional(name, "That service's name in Ranger.", "the only one of the type"),
  zone: optional(name, "Its security zone."),
  resources: resources.describe("What it covers. Names may hold `*` and `?`."),
  recursive: optional(z.boolean(), "Whether it also covers what lies below a path, URL or queue.", "`true`"),
  allow: optional(rules, "Who is allowed what."),
  allowExceptions: optional(rules, "Who is left out of `allow`."),
  deny: optional(rules, "Who is denied what. A denial wins over any policy's allowance."),
  denyExceptions: optional(rules, "Who is left out of `deny`."),
  denyAllElse: optional(z.boolean(), "Deny all that `allow` does not allow.", "`false`"),
  conditions: optional(conditions, "When the whole policy holds."),
  override: optional(z.boolean(), "Whether it wins over ordinary policies.", "`false`"),
  enabled: optional(z.boolean(), "Whether it is in force.", "`true`"),
  audit: optional(z.boolean(), "Whether accesses are logged.", "`true`"),
  description: optional(
    z.string().max(MAX_DESCRIPTION_LENGTH, `may be ${MAX_DESCRIPTION_LENGTH} characters long at most`),
    "Shown in Ranger, above the owner mark.",
  ),
  labels: optional(z.array(name).max(MAX_ITEMS), "Labels to search by."),
}).describe("An access policy in Apache Ranger, for HDFS, HBase, Hive, Kafka, YARN or Storm.");

export type Args = z.infer<typeof schema>;
export type Rule = z.infer<typeof rule>;
export type Selection = z.infer<typeof selection>;

export const RULE_LISTS = {
  allow: "policyItems",
  allowExceptions: "allowExceptions",
  deny: "denyPolicyItems",
  denyExceptions: "denyExceptions",
} as const;
export type RuleList = keyof typeof RULE_LISTS;
export const RULE_KEYS = Object.keys(RULE_LISTS) as RuleList[];

export function isNone(value: Selection | undefined): boolean {
  return Array.isArray(value) && value.length === 0;
}

function resourceMistakes({ type, resources: given, recursive }: Args): Problem[] {
  const levels = Object.keys(given) as Level[];
  const hierarchy = hierarchyFor(type, levels);
  if (!hierarchy) {
    const shapes = HIERARCHIES[type].map((one) => one.join(" > ")).join("; or ");
    return [{ path: ["resources"], message: `must name, for ${type}, from the top: ${shapes}` }];
  }
  const problems = levels.flatMap((key): Problem[] => {
    const [path, value, depth] = [["resources", key], given[key], hierarchy.indexOf(key)];
    if (isNone(value) && (type !== "hive" || depth === 0 || key === "udf"))
      return [{ path, message: "must not be empty" }];
    if (!isNone(value) && hierarchy.slice(1, depth).some((above) => isNone(given[above]))) {
      return [{ path, message: "cannot stand below an empty list" }];
    }
    const excludes = typeof value === "object" && !Array.isArray(value);
    return excludes && RECURSIVE.includes(key) ? [{ path, message: "cannot be an exclusion. Use a deny rule" }] : [];
  });
  if (recursive && !hierarchy.some((key) => RECURSIVE.includes(key))) {
    problems.push({ path: ["recursive"], message: "applies only to a path, a url or a queue" });
  }
  return problems;
}

function ruleMistakes(
  { users = [], groups = [], roles = [], accesses, delegateAdmin }: Rule,
  type: Args["type"],
  path: Problem["path"],
): Problem[] {
  const problems: Problem[] = [];
  if (!users.length && !groups.length && !roles.length)
    problems.push({ path, message: "must have users, groups or roles" });
  if (!accesses.length && !delegateAdmin) problems.push({ path: [...path, "accesses"], message: "must not be empty" });
  for (const [index, access] of accesses.entries()) {
    if (knownAccess(type, access)) continue;
    problems.push({ path: [...path, "accesses", index], message: `must be one of ${accessesOf(type).join(", ")}` });
  }
  return problems;
}

export function mistakesIn(args: Args): Problem[] {
  if (holdsUnknown(args.type)) return [];
  const problems = holdsUnknown(args.resources) ? [] : resourceMistakes(args);
  if (holdsUnknown(RULE_KEYS.map((key) => args[key]))) return problems;
  const has = (key: RuleList): boolean => Boolean(args[key]?.length);
  for (const key of RULE_KEYS) {
    problems.push(...(args[key] ?? []).flatMap((one, index) => ruleMistakes(one, args.type, [key, index])));
  }
  for (const key of ["allow", "deny"] as const) {
    if (has(`${key}Exceptions`) && !has(key))
      problems.push({ path: [`${key}Exceptions`], message: `has no effect without ${key}` });
  }
  if (args.denyAllElse === true && has("deny"))
    problems.push({ path: ["deny"], message: "is ignored beside denyAllElse. Remove one" });
  if (args.audit === false && !has("allow") && !has("deny"))
    problems.push({ path: ["audit"], message: "must be on in a policy with no rule" });
  return problems;
}
