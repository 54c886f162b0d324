import { isIP } from "node:net";
import { z } from "zod";
import type { Context, Found, Lifecycle } from "../core/lifecycle";
import { constant, optional, resourceArgs, text } from "../core/schema";
import { holdsUnknown, same } from "../core/values";
import { type Binding, KafkaClient } from "./client";
import { Owners } from "./owners";

// The numbers of Kafka's protocol.
const RESOURCE_TYPES = { TOPIC: 2, GROUP: 3, CLUSTER: 4, TRANSACTIONAL_ID: 5, DELEGATION_TOKEN: 6 };
const PATTERN_TYPES = { LITERAL: 3, PREFIXED: 4 };
const PERMISSIONS = { ALLOW: 3, DENY: 2 };
const OPERATIONS = {
  ALL: 2,
  READ: 3,
  WRITE: 4,
  CREATE: 5,
  DELETE: 6,
  ALTER: 7,
  DESCRIBE: 8,
  CLUSTER_ACTION: 9,
  DESCRIBE_CONFIGS: 10,
  ALTER_CONFIGS: 11,
  IDEMPOTENT_WRITE: 12,
};

/** Kafka would store any other pair, to no effect. */
const APPLICABLE: Record<string, string> = {
  TOPIC: "ALL READ WRITE CREATE DELETE ALTER DESCRIBE DESCRIBE_CONFIGS ALTER_CONFIGS",
  GROUP: "ALL READ DELETE DESCRIBE DESCRIBE_CONFIGS ALTER_CONFIGS",
  CLUSTER: "ALL CREATE ALTER DESCRIBE CLUSTER_ACTION DESCRIBE_CONFIGS ALTER_CONFIGS IDEMPOTENT_WRITE",
  TRANSACTIONAL_ID: "ALL WRITE DESCRIBE",
  DELEGATION_TOKEN: "ALL DESCRIBE",
};

const THE_CLUSTER = "kafka-cluster";
const MAX_LENGTH = 2000;

const oneOf = (numbers: object): z.ZodType<string> => constant(...Object.keys(numbers));
const bounded = text.max(MAX_LENGTH, `may be ${MAX_LENGTH} characters long at most`);

const schema = resourceArgs({
  principal: bounded
    .regex(/^\w+:\S(.*\S)?$/, 'must have its type in front, as in "User:etl"')
    .describe('Who it is about, such as `"User:etl"`.'),
  operations: z
    .array(oneOf(OPERATIONS))
    .min(1)
    .describe("All that the principal is allowed, or denied, on the resource."),
  resourceType: oneOf(RESOURCE_TYPES).describe("The kind of resource."),
  resourceName: optional(bounded, 'Its name, or `"*"` for all. The cluster needs none.'),
  patternType: optional(oneOf(PATTERN_TYPES), "Whether the name is whole, or the start of names.", '`"LITERAL"`'),
  permission: optional(oneOf(PERMISSIONS), "A denial wins over any allowance.", '`"ALLOW"`'),
  host: optional(
    z.string().refine((host) => host === "*" || isIP(host) > 0, 'must be an IP address or "*": Kafka matches no names'),
    "The address that the principal connects from.",
    '`"*"`',
  ),
})
  .superRefine((args, context) => {
    if (holdsUnknown([args.resourceType, args.patternType])) return;
    const report = (path: (string | number)[], message: string): void =>
      context.addIssue({ code: "custom", path, message });
    const { resourceType, resourceName, patternType } = scopeOf(args);
    if (!resourceName) report(["resourceName"], "is needed for all but the cluster");
    else if (resourceType === "CLUSTER" && resourceName !== THE_CLUSTER)
      report(["resourceName"], "must be left out for the cluster");
    else if (
      resourceName.endsWith("*") &&
      (resourceName !== "*" || patternType === "PREFIXED") &&
      resourceType === "TOPIC"
    ) {
      report(["resourceName"], 'would match no topic: for a prefix, drop the "*" and set patternType: "PREFIXED"');
    }
    const applicable = APPLICABLE[resourceType]?.split(" ");
    for (const [index, operation] of args.operations.entries()) {
      const isIdle =
        Object.hasOwn(OPERATIONS, operation.toUpperCase()) && applicable?.includes(operation.toUpperCase()) === false;
      if (isIdle) report(["operations", index], `means nothing on a ${resourceType}: use ${applicable?.join(", ")}`);
    }
  })
  .describe("What one principal may, or may not, do to one Kafka resource.");

type Args = z.infer<typeof schema>;
type Scope = Record<"principal" | "resourceType" | "resourceName" | "patternType" | "permission" | "host", string>;

interface Live extends Found {
  operations: number[];
}

function scopeOf(args: Partial<Scope>): Scope {
  const { principal = "", resourceType = "", patternType = "LITERAL", permission = "ALLOW", host = "*" } = args;
  return {
    permission: permission.toUpperCase(),
    principal,
    host,
    resourceType: resourceType.toUpperCase(),
    patternType: patternType.toUpperCase(),
    resourceName: args.resourceName ?? (resourceType.toUpperCase() === "CLUSTER" ? THE_CLUSTER : ""),
  };
}

function bindingOf(args: Args): Binding {
  const { principal, host, resourceType, resourceName, patternType, permission } = scopeOf(args);
  return {
    principal,
    host,
    resourceName,
    resourceType: RESOURCE_TYPES[resourceType as "TOPIC"],
    resourcePatternType: PATTERN_TYPES[patternType as "LITERAL"],
    permissionType: PERMISSIONS[permission as "ALLOW"],
  };
}

const ascending = (numbers: number[]): number[] => [...new Set(numbers)].sort((a, b) => a - b);
const operationsOf = (args: Args): number[] =>
  ascending(args.operations.map((name) => OPERATIONS[name.toUpperCase() as "ALL"]));
const operationName = (number: number): string =>
  Object.entries(OPERATIONS).find(([, code]) => code === number)?.[0] ?? `${number}`;

/** The key is stored on the cluster, so the order of a scope's parts is fixed. */
const ownersOf = (context: Context, args: Args): Owners =>
  new Owners(context, `acl:${JSON.stringify(Object.values(scopeOf(args)))}`);

export const lifecycle: Lifecycle<Args, Live> = {
  noun: "Kafka ACL",
  service: "kafka",
  schema,
  outputs: {},
  identity: ["principal", "resourceType", "resourceName", "patternType", "permission", "host"],
  name(args) {
    const { permission, principal, host, resourceType, patternType, resourceName } = scopeOf(args);
    const from = host === "*" ? "" : ` from ${host}`;
    return `${permission} ${principal}${from} on ${resourceType} ${patternType === "PREFIXED" ? "prefix " : ""}"${resourceName}"`;
  },
  meaning: (args) => [scopeOf(args), operationsOf(args)],

  async read(context, args) {
    const operations = ascending(await new KafkaClient(context).aclOperations(bindingOf(args)));
    return operations.length ? { operations, mark: await ownersOf(context, args).markOf() } : undefined;
  },

  drift: ({ operations }, args) => ({
    args: { operations: same(operations, operationsOf(args)) ? undefined : operations.map(operationName) },
  }),

  create: (context, args) =>
    ownersOf(context, args).create(() => new KafkaClient(context).changeAcls(bindingOf(args), operationsOf(args), [])),

  async update(context, live, args) {
    const wanted = operationsOf(args);
    const added = wanted.filter((operation) => !live.operations.includes(operation));
    const removed = live.operations.filter((operation) => !wanted.includes(operation));
    await new KafkaClient(context).changeAcls(bindingOf(args), added, removed);
    await ownersOf(context, args).mark();
  },

  async delete(context, live, args) {
    await new KafkaClient(context).changeAcls(bindingOf(args), [], live.operations);
    await ownersOf(context, args).forget();
  },

  sweep: (context, args) => ownersOf(context, args).forget(),
};
