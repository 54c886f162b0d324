// A policy as Ranger's API has it, and what a policy means whatever its order and grouping.
import { decodeMark, encodeMark, MARK_KEY, type Mark } from "../core/marks";
import { mapValues } from "../core/values";
import { type Args, isNone, RULE_KEYS, RULE_LISTS, type Rule, type RuleList, type Selection } from "./args";
import { hierarchyFor, knownAccess, LEVELS, type Level, RECURSIVE } from "./services";

const MARK_LINE = `${MARK_KEY}=`;

interface Condition {
  type: string;
  values?: string[];
}

interface Item {
  users?: string[];
  groups?: string[];
  roles?: string[];
  accesses?: { type: string; isAllowed?: boolean }[];
  conditions?: Condition[];
  delegateAdmin?: boolean;
}

interface Resource {
  values: string[];
  isExcludes?: boolean;
  isRecursive?: boolean;
}

/** Newer servers leave out what is empty. */
export type Policy = { [List in (typeof RULE_LISTS)[RuleList]]?: Item[] } & {
  id?: number;
  guid?: string;
  service: string;
  zoneName?: string;
  name: string;
  policyType?: number;
  policyPriority?: number;
  description?: string;
  isEnabled?: boolean;
  isAuditEnabled?: boolean;
  isDenyAllElse?: boolean;
  resources?: Record<string, Resource>;
  conditions?: Condition[];
  policyLabels?: string[];
  options?: object;
  additionalResources?: unknown[];
  validitySchedules?: unknown[];
};

function sorted(values: readonly string[] = []): string[] {
  return [...new Set(values)].sort();
}

function conditionsOf(declared: Rule["conditions"] = {}): Condition[] {
  return sorted(Object.keys(declared)).map((type) => ({ type, values: sorted(declared[type]) }));
}

/** Two conditions of one type must both hold, which no declaration can say. So the second gets a name of its own. */
function conditionsIn(list: Condition[] = []): Rule["conditions"] {
  const nameOf = (type: string, index: number): string =>
    list.findIndex((other) => other.type === type) === index ? type : `${type} (${index + 1})`;
  return list.length
    ? Object.fromEntries(list.map(({ type, values = [] }, index) => [nameOf(type, index), values]))
    : undefined;
}

function resourcesOf({ type, resources, recursive = true }: Args): Record<string, Resource> {
  const hierarchy = hierarchyFor(type, Object.keys(resources)) ?? (Object.keys(resources) as Level[]);
  const end = hierarchy.findIndex((key) => isNone(resources[key]));
  const named = hierarchy.slice(0, end < 0 ? undefined : end).map((key) => {
    const value = resources[key] ?? "*";
    const isExcludes = typeof value === "object" && !Array.isArray(value);
    const values = sorted(isExcludes ? value.except : [value].flat());
    return [LEVELS[key] ?? key, { values, isExcludes, isRecursive: recursive && RECURSIVE.includes(key) }];
  });
  return Object.fromEntries(named);
}

function resourcesIn({ resources = {} }: Policy, type: Args["type"]): Args["resources"] {
  const levelOf = (name: string): string => Object.entries(LEVELS).find(([, known]) => known === name)?.[0] ?? name;
  const found = Object.entries(resources).map(([name, { values, isExcludes }]): [string, Selection] => [
    levelOf(name),
    isExcludes ? { except: values } : values,
  ]);
  const levels = found.map(([key]) => key);
  const absent = hierarchyFor(type, levels)?.find((key) => !levels.includes(key));
  return Object.fromEntries(absent ? [...found, [absent, []]] : found);
}

export function policyOf(args: Args, service: string, mark: Mark): Policy {
  const itemOf = ({ users, groups, roles, accesses, conditions, delegateAdmin = false }: Rule): Item => ({
    ...mapValues({ users, groups, roles }, (list) => [...new Set(list)]),
    accesses: sorted(accesses.map((access) => knownAccess(args.type, access) ?? access)).map((type) => ({
      type,
      isAllowed: true,
    })),
    conditions: conditionsOf(conditions),
    delegateAdmin,
  });
  return {
    service,
    zoneName: args.zone,
    name: args.name,
    policyType: 0,
    policyPriority: args.override ? 1 : 0,
    description: `${args.description ?? ""}\n${MARK_LINE}${encodeMark(mark)}`.trim(),
    isEnabled: args.enabled ?? true,
    isAuditEnabled: args.audit ?? true,
    isDenyAllElse: args.denyAllElse ?? false,
    resources: resourcesOf(args),
    conditions: conditionsOf(args.conditions),
    policyLabels: sorted(args.labels),
    ...Object.fromEntries(RULE_KEYS.map((key) => [RULE_LISTS[key], (args[key] ?? []).map(itemOf)])),
  };
}

/** The description, without the mark's line. Ranger's web page may have joined the two, or added text after. */
function describe({ description = "" }: Policy): { text: string; mark: string | undefined } {
  const at = description.lastIndexOf(MARK_LINE);
  if (at < 0) return { text: description, mark: undefined };
  const rest = description.slice(at + MARK_LINE.length);
  const mark = /^\{.*?"token":"\w*"\}/.exec(rest)?.[0] ?? rest;
  return { text: description.slice(0, at) + rest.slice(mark.length), mark };
}

export function markOf(policy: Policy): Mark | undefined {
  return decodeMark(describe(policy).mark);
}

/** A live policy in the shape of the arguments. */
export function argsIn(policy: Policy, type: Args["type"]): Args {
  const ruleOf = ({ users, groups, roles, accesses = [], conditions, delegateAdmin }: Item): Rule => ({
    users,
    groups,
    roles,
    accesses: accesses.filter(({ isAllowed }) => isAllowed !== false).map((access) => access.type),
    conditions: conditionsIn(conditions),
    delegateAdmin,
  });
  return {
    name: policy.name,
    type,
    resources: resourcesIn(policy, type),
    recursive: Object.values(policy.resources ?? {}).some(({ isRecursive }) => isRecursive),
    ...Object.fromEntries(RULE_KEYS.map((key) => [key, (policy[RULE_LISTS[key]] ?? []).map(ruleOf)])),
    denyAllElse: policy.isDenyAllElse ?? false,
    conditions: conditionsIn(policy.conditions) ?? {},
    override: policy.policyPriority === 1,
    enabled: policy.isEnabled ?? true,
    audit: policy.isAuditEnabled ?? true,
    description: describe(policy).text.trim(),
    labels: policy.policyLabels ?? [],
  };
}

/** What each user, group and role gets under each set of conditions. */
function grantsIn(rules: Rule[] = []): Record<string, string[]> {
  const grants = new Map<string, string[]>();
  for (const rule of rules) {
    const terms = [conditionsOf(rule.conditions), rule.delegateAdmin ?? false];
    const accesses = rule.accesses.map((access) => access.toLowerCase());
    for (const kind of ["users", "groups", "roles"] as const) {
      for (const name of rule[kind] ?? []) {
        const key = JSON.stringify([kind, name, terms]);
        grants.set(key, sorted([...(grants.get(key) ?? []), ...accesses]));
      }
    }
  }
  return Object.fromEntries(grants);
}

/** By argument, in one spelling. */
export function meaningOf(args: Args): Partial<Record<keyof Args, unknown>> {
  const resources = resourcesOf(args);
  return {
    name: args.name,
    resources: mapValues(resources, ({ values, isExcludes }) => [values, isExcludes]),
    recursive: Object.values(resources).some(({ isRecursive }) => isRecursive),
    ...Object.fromEntries(RULE_KEYS.map((key) => [key, grantsIn(args[key])])),
    denyAllElse: args.denyAllElse ?? false,
    conditions: conditionsOf(args.conditions),
    override: args.override ?? false,
    enabled: args.enabled ?? true,
    audit: args.audit ?? true,
    description: (args.description ?? "").replaceAll("\r\n", "\n").trim(),
    labels: sorted(args.labels),
  };
}
